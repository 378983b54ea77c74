"""The public names, the direction of imports, and the rules of the Fortran library."""

import ast
import importlib.metadata
import re
import subprocess
import sys

import pytest

import pyscatter as ps

from support import ROOT
from support.decks import DECKS

PROBLEMS = ("strip", "groove", "sheets", "flap")
LAYERS = {"cli": 4, "__main__": 5, "figures": 3, "legacy": 2} | dict.fromkeys(PROBLEMS, 1)
LIBRARY = [path for path in (ROOT / "fortran").glob("*/*.f90") if path.parent.name != "programs"]


def imported_parts(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("pyscatter"):
            yield from node.module.split(".")[1:2] or [alias.name for alias in node.names]


def test_imports_run_one_way():
    paths = [p for p in (ROOT / "pyscatter").rglob("*.py") if p != ROOT / "pyscatter/__init__.py"]
    assert len(paths) > 50
    for path in paths:
        own = path.relative_to(ROOT / "pyscatter").parts[0].removesuffix(".py")
        for part in set(imported_parts(path)) & LAYERS.keys() - {own}:
            assert LAYERS[part] < LAYERS.get(own, 0), f"{path} imports {part}"


def test_the_public_names_are_all_there():
    assert set(ps.__all__) >= {
        *("Strip", "ResistiveStrip", "ConductiveStrip", "Insert", "Groove", "coating_impedance"),
        *("SheetPair", "Layer", "Resistive", "PEC", "layer_reflection", "FlapGuide"),
        *("optimum_flaps", "special", "legacy", "DeckError", "DeckWarning", "AccuracyWarning"),
    }
    for module in (ps, ps.special, ps.legacy):
        assert all(getattr(module, name).__doc__ for name in module.__all__)


@pytest.mark.parametrize("name", ["volakis_fig10", "tables_1_2", "bounce_short"])
def test_running_a_deck_imports_no_heavy_library(name):
    script = (
        "import sys; from pyscatter.cli import main; main(sys.argv[1:]); "
        "print(*sys.modules, file=sys.stderr)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "run", DECKS[name]], capture_output=True, text=True, cwd=ROOT
    )
    modules = set(done.stderr.split())
    assert "pyscatter._core" in modules
    assert not modules & {"scipy", "matplotlib", "tqdm", "pyscatter.strip", "pyscatter.groove"}


def test_the_installed_package_has_every_module_and_deck():
    installed = {file.as_posix() for file in importlib.metadata.files("pyscatter")}
    sources = [*ROOT.glob("pyscatter/**/*.py"), ROOT / "pyscatter/py.typed"]
    wanted = {path.relative_to(ROOT).as_posix() for path in sources}
    wanted |= {
        f"pyscatter/{p.relative_to(ROOT).as_posix()}" for p in ROOT.glob("legacy_inputs/*/*")
    }
    assert wanted - installed == set()
    assert importlib.metadata.version("pyscatter") == ps.__version__


def test_the_fortran_library_has_no_state_jumps_or_terminal():
    forbidden = r"(?im)^[^!\n\"]*\b(common|save|go ?to|stop|equivalence|print|read|open)\b[ (*,\n]"
    assert len(LIBRARY) > 20
    for path in LIBRARY:
        source = path.read_text()
        assert not re.search(forbidden, source), path
        assert set(re.findall(r"\bwrite \((\w+|\*)", source)) <= {"line"}, path


def test_every_compiled_call_releases_the_gil():
    source = (ROOT / "fortran/bindings/api.f90").read_text()
    assert source.count("!f2py threadsafe") == source.count("end subroutine") > 0
