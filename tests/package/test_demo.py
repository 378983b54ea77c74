"""The script behind `make demo`."""

import runpy
import shlex

import pytest

import pyscatter as ps

from support import ROOT
from support.decks import EXAMPLES, command


@pytest.fixture
def demo(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "legacy_inputs").symlink_to(ROOT / "legacy_inputs")
    return runpy.run_path(str(ROOT / "docs/demo.py"))["main"]


def test_it_fills_one_screen_finds_the_slip_and_suggests_commands_that_work(demo, capsys, tmp_path):
    assert demo() == 0
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) < 24
    assert max(map(len, lines)) <= 80
    assert any("0.14200, but should be 0.14197" in line for line in lines)
    assert any("81 of 160 entries agree to the last digit" in line for line in lines)
    assert (tmp_path / "demo.png").read_bytes().startswith(b"\x89PNG")
    suggested = [shlex.split(line)[1:] for line in lines if line.startswith("  pyscatter")]
    assert [command(*words).status for words in suggested] == [0, 0, 0]


@pytest.mark.parametrize(("old", "new"), [("0.14200", "0.14197"), ("0.14607", "0.14687")])
def test_it_fails_on_any_other_verdict(demo, monkeypatch, tmp_path, old, new):
    typed = tmp_path / "typed.csv"
    typed.write_text(EXAMPLES["tables_1_2.csv"].read_text().replace(old, new))
    monkeypatch.setattr(ps.legacy, "examples", lambda: EXAMPLES | {"tables_1_2.csv": typed})
    assert demo() == 1
