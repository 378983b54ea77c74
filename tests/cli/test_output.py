"""Formats, files, pipes, pictures and the terminal."""

import csv
import io
import json
import os
import pty
import re
import shlex
import subprocess
import sys
import termios

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyscatter as ps

from support import REFERENCE
from support.decks import DECKS, EXAMPLES, command

PYSCATTER = [sys.executable, "-m", "pyscatter"]
COMMANDS = ("run", "check", "examples", "strip", "insert", "groove", "sheets", "flap", "figures")
STRIP = ("strip", "--width", 1, "--eta", 1, "--phi", "0:90:30")
STORED = REFERENCE / "format_1"
PNG = b"\x89PNG"

every_program = pytest.mark.parametrize("name", ["volakis_fig11", "tables_1_2", "bounce_short"])


def csv_columns(text):
    names, *rows = csv.reader(io.StringIO(text))
    return dict(zip(names, np.array(rows, float).T, strict=True))


@every_program
def test_run_gives_the_printout_or_the_table_to_the_last_bit(name):
    run = ps.legacy.run(DECKS[name])
    assert command("run", DECKS[name]) == (0, run.printout, "", "")
    from_csv = csv_columns(command("run", DECKS[name], "--format", "csv").output)
    from_json = json.loads(command("run", DECKS[name], "--format", "json").output)["columns"]
    for columns in (from_csv, from_json):
        for key, values in run.table.items():
            if np.iscomplexobj(values):
                assert_array_equal(columns[f"{key}_re"], values.real)
                assert_array_equal(columns[f"{key}_im"], values.imag)
            else:
                assert_array_equal(columns[key], values)


def test_other_methods_give_a_table_and_no_printout():
    assert "gamma_mag" in command("run", DECKS["bounce_short"], "--method", "exact").output
    outcome = command("run", DECKS["bounce_short"], "--method", "rays", "--format", "printout")
    assert (outcome.status, outcome.output) == (2, "")


@pytest.mark.parametrize("name", ["sheets", "backscatter", "bounce"])
@pytest.mark.parametrize("format_name", ["csv", "json"])
def test_results_stored_in_format_1_keep_their_fields_and_values(name, format_name):
    deck, stored = STORED / f"{name}.deck", (STORED / f"{name}.{format_name}").read_text()
    today = command("run", deck, "--format", format_name).output
    if format_name == "csv":
        assert ps.legacy.check(deck, STORED / f"{name}.csv", atol=1e-9)
        old, new = csv_columns(stored), csv_columns(today)
    else:
        old, new = json.loads(stored), json.loads(today)
        assert old.keys() <= new.keys()
        for key in ("format", "format_version", "command", "parameters", "conventions"):
            assert old[key] == new[key]
        old, new = old["columns"], new["columns"]
    assert list(old) == list(new)
    assert_allclose(list(new.values()), list(old.values()), rtol=1e-9, atol=1e-12)


def test_a_sweep_stored_in_format_1_keeps_its_fields_and_values():
    old = json.loads((STORED / "strip.json").read_text())
    new = json.loads(command(*STRIP, "--format", "json").output)
    assert (old["parameters"], list(old["columns"])) == (new["parameters"], list(new["columns"]))
    for name in ("phi", "exact_far_field_re", "exact_far_field_im"):
        assert_allclose(new["columns"][name], old["columns"][name], atol=1e-8)


def test_the_files_suffix_chooses_the_format(tmp_path):
    assert command(*STRIP, "-o", tmp_path / "a.csv") == (0, "", "", "")
    assert (tmp_path / "a.csv").read_text() == command(*STRIP, "--format", "csv").output


@pytest.mark.parametrize(
    "words",
    [("run", DECKS["volakis_fig9a"], "--method", "rays"), (*STRIP, "--phi0", "inf")],
    ids=["run", "strip"],
)
def test_a_failed_run_harms_no_file_and_leaves_none(words, tmp_path):
    files = [tmp_path / "results.csv", tmp_path / "picture.png"]
    for file in files:
        file.write_text("earlier")
    assert command(*words, "-o", files[0], "--plot", files[1]).status == 2
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"] * 2


def test_the_deck_is_never_overwritten(tmp_path):
    deck = tmp_path / "job.deck"
    deck.write_bytes(DECKS["bounce_short"].read_bytes())
    assert "would overwrite the deck" in command("run", deck, "-o", deck).messages
    assert deck.read_bytes() == DECKS["bounce_short"].read_bytes()


def test_a_missing_file_or_folder_is_named(tmp_path):
    missing = tmp_path / "no" / "such.csv"
    for words in (
        ("run", missing),
        ("check", DECKS["tables_1_2"], missing),
        (*STRIP, "-o", missing),
    ):
        outcome = command(*words)
        assert (outcome.status, outcome.messages.count(str(missing))) == (2, 1)


def test_examples_are_copied_but_not_over_changed_files(tmp_path):
    assert command("examples", "-o", tmp_path).status == 0
    assert {file.name for file in tmp_path.iterdir()} == set(EXAMPLES)
    (tmp_path / "tables_1_2.deck").write_text("mine")
    assert command("examples", "-o", tmp_path).status == 2
    assert (tmp_path / "tables_1_2.deck").read_text() == "mine"


def test_a_deck_may_come_through_a_pipe_and_the_reader_may_leave_early():
    with DECKS["tsai_fig18"].open() as deck:
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen([*PYSCATTER, "run", "-"], stdin=deck, **pipes) as process:
            assert b"0.7610" in process.stdout.readline()
            process.stdout.close()
            assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_a_terminal_shows_a_progress_bar():
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    line = "strip --width 1:3:1 --eta 1 --phi 90"
    subprocess.run([*PYSCATTER, *line.split()], stdout=subprocess.PIPE, stderr=terminal, check=True)
    os.write(terminal, b"end")
    shown = os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
    assert b"0%|" in shown


@pytest.mark.parametrize("name", ["", *COMMANDS])
def test_the_example_of_each_help_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command("examples", "-o", ".")
    example = re.search(r"example:\n  (.*)", command(*name.split(), "--help").output)[1]
    for line in example.split("&&"):
        assert command(*shlex.split(line)[1:]).status == 0


@every_program
def test_a_run_can_be_plotted(name, tmp_path):
    outcome = command("run", DECKS[name], "--plot", tmp_path / "a.png")
    assert outcome == command("run", DECKS[name])
    assert (tmp_path / "a.png").read_bytes().startswith(PNG)


def test_a_sweep_can_be_plotted_with_a_curve_for_each_method(tmp_path):
    command(*STRIP, "--method", "exact", "--method", "chebyshev", "--plot", tmp_path / "a.svg")
    picture = (tmp_path / "a.svg").read_text()
    for label in ("exact", "chebyshev", "phi (degrees)"):
        assert f"<!-- {label} -->" in picture


@pytest.mark.parametrize("words", [(*STRIP, "--plot", "a.png"), ("figures",)], ids=["plot", "all"])
def test_without_matplotlib_the_message_says_how_to_get_it(words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    outcome = command(*words)
    assert (outcome.status, list(tmp_path.iterdir())) == (2, [])
    assert "pip install matplotlib" in outcome.messages
