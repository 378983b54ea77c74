"""Every example in the README, the manual and the docstrings runs, and shows what it prints.

In Markdown, ``pycon`` and ``console`` blocks are compared with their output, ``python`` blocks are
executed, and so are the commands of this package in ``sh`` blocks.
"""

import doctest
import importlib
import os
import re
import subprocess

import pytest

from support import ROOT
from support.decks import SEARCH_PATH

PAGES = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("*/**/README.md")]
PAGES = sorted(page for page in PAGES if not page.relative_to(ROOT).parts[0].startswith("."))
MODULES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted(ROOT.glob("pyscatter/**/*.py"))
    if ">>>" in path.read_text()
]
OWN_COMMAND = re.compile(r"(?m)^(?:pyscatter|dielrhp|flap-backscatter|flap-bounce)\b(?:.*\\\n)*.*")
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def page_name(page):
    return page.relative_to(ROOT).as_posix()


def shell(line):
    return subprocess.run(
        ["bash", "-c", line],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        env=os.environ | {"PATH": SEARCH_PATH},
    )


def run_block(language, code, names):
    if language == "python":
        exec(code, names)
    elif language == "pycon":
        test = doctest.DocTestParser().get_doctest(code, names, "example", None, 0)
        assert not doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed
        names.update(test.globs)
    elif language == "sh":
        for line in OWN_COMMAND.findall(code):
            done = shell(line)
            assert done.returncode == 0, f"{line}\n{done.stdout}"
    elif language == "console":
        for line, shown in re.findall(r"(?m)^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", code):
            printed = shell(line).stdout
            assert doctest.OutputChecker().check_output(shown, printed, FLAGS), printed


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_a_pages_examples_run_and_its_links_lead_somewhere(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder in ("legacy_inputs", "tests"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    text, names = page.read_text(), {}
    for language, code in re.findall(r"(?ms)^```(\w*)\n(.*?)^```", text):
        run_block(language, code, names)

    prose = re.sub(r"(?s)```.*?```", "", text)
    for target, anchor in re.findall(r"\]\((?!http)([^)#\s]*)(?:#([^)]*))?\)", prose):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", linked.read_text())
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


@pytest.mark.parametrize("name", MODULES)
def test_the_docstrings_examples_are_true(name):
    failed, attempted = doctest.testmod(importlib.import_module(name), optionflags=FLAGS)
    assert (failed, attempted > 0) == (0, True)
