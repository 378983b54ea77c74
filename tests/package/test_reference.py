"""docs/reference.md, and what help() shows."""

import inspect
import re
import runpy

import pyscatter as ps

from support import ROOT

SCRIPT = runpy.run_path(str(ROOT / "docs/make_reference.py"))
NAMES = SCRIPT["public_names"]()
SUBMODULES = (ps.legacy, ps.plot, ps.special)
MEMBERS = {
    f"{name}.{member}": getattr(kind, member)
    for name, kind in NAMES.items()
    if inspect.isclass(kind)
    for member in SCRIPT["public_members"](kind)
}


def test_the_page_is_what_the_docstrings_say():
    stored = (ROOT / "docs/reference.md").read_text(encoding="utf-8")
    assert stored == SCRIPT["page"](), "run 'make reference'"


def test_every_public_name_has_an_entry_and_a_docstring():
    page = (ROOT / "docs/reference.md").read_text(encoding="utf-8")
    assert len(NAMES) == sum(len(module.__all__) for module in (ps, *SUBMODULES)) - 3
    assert {"Groove.far_field", "Strip.echowidth", "legacy.Check.ok"} <= MEMBERS.keys()
    for name, thing in (NAMES | MEMBERS).items():
        assert re.search(rf"(?m)^#+ {name}( objects)?$", page), name
        assert inspect.getdoc(thing), name


def test_every_signature_is_short():
    for name, thing in (NAMES | MEMBERS).items():
        if callable(thing) and not (inspect.isclass(thing) and issubclass(thing, Exception)):
            assert len(str(inspect.signature(thing))) < 300, name
