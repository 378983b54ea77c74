"""Formats, flags and messages."""

import csv
import io
import json
import re
import shlex
import subprocess
import sys
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyscatter as ps

from support import REFERENCE
from support.decks import DECKS, command

PYSCATTER = [sys.executable, "-m", "pyscatter"]
PROBLEMS = ("strip", "insert", "groove", "gap", "sheets", "half-plane", "flap")
COMMANDS = ("run", "check", "link-flags", "examples", *PROBLEMS, "figures")
STRIP = ("strip", "--width", 1, "--eta", 1, "--phi", "0:90:30")
STORED = REFERENCE / "format_1"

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


@pytest.mark.parametrize("name", ["sheets", "backscatter", "bounce"])
def test_several_methods_share_a_decks_inputs_and_prefix_their_results(name):
    def columns(*methods):
        options = [f"--method={method}" for method in methods]
        return csv_columns(command("run", STORED / f"{name}.deck", *options, "--format=csv").output)

    both, expected = columns("listing", "exact"), {}
    for method in ("listing", "exact"):
        for key, values in columns(method).items():
            is_result = key.endswith(("_re", "_im", "_db", "bounces"))
            expected[f"{method}_{key}" if is_result else key] = values
    assert list(both) == list(expected)
    assert_array_equal(list(both.values()), list(expected.values()))
    table = command("run", STORED / f"{name}.deck", "--method=listing", "--method=exact").output
    assert re.search(r"listing_\w*phase_deg .* exact_\w*phase_deg\n", table)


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


def test_a_deck_may_come_through_a_pipe_and_the_reader_may_leave_early():
    with DECKS["tsai_fig18"].open() as deck:
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen([*PYSCATTER, "run", "-"], stdin=deck, **pipes) as process:
            assert b"0.7610" in process.stdout.readline()
            process.stdout.close()
            assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize("name", ["", *COMMANDS])
def test_the_example_of_each_help_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command("examples", "-o", ".")
    example = re.search(r"example:\n  (.*)", command(*name.split(), "--help").output)[1]
    for line in example.split("&&"):
        assert command(*shlex.split(line)[1:]).status == 0


def test_the_bare_command_lists_the_commands():
    outcome = command()
    assert (outcome.status, outcome.output) == (2, "")
    assert set(re.findall(r"(?m)^    ([a-z-]+)\b", outcome.messages)) == set(COMMANDS)


@pytest.mark.parametrize("again", [("--width", 2), ("--width=2",)])
def test_of_a_flag_given_twice_the_last_holds_with_a_warning(again):
    outcome = command(*STRIP, *again, "--method", "exact", "--method", "chebyshev")
    assert "width = 2," in outcome.output
    assert outcome.messages == (
        "pyscatter: warning: --width is given more than once; the last one holds\n"
    )


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("strip --widht 1 --eta 1", "unknown option --widht; did you mean --width?"),
        ("strip -width 1 --eta 1", "unknown option -width; did you mean --width?"),
        ("strip --width 1 --eta 1 --pol=H", "did you mean --polarization?"),
        ("run --xyz", "unknown option --xyz\n"),
        ("--verison", "--verison"),
        ("strip --width 1 --eta=--", "--eta: expected a value"),
        ("strip --width 1 --eta 1 --method=--", "--method: expected a value"),
        ("examples -o--", "-o: expected a value"),
    ],
)
def test_a_bad_flag_is_named(line, message):
    outcome = command(*line.split())
    assert (outcome.status, outcome.output) == (2, "")
    assert message in outcome.messages


def test_another_librarys_warning_is_not_taken_for_ours(monkeypatch):
    def far_field(*_, **__):
        warnings.warn("from elsewhere", UserWarning, stacklevel=1)
        return 1

    monkeypatch.setattr(ps.Strip, "far_field", far_field)
    with pytest.warns(UserWarning, match="from elsewhere"):
        outcome = command(*STRIP, "--format", "json")
    assert (json.loads(outcome.output)["warnings"], outcome.messages) == ([], "")
