"""Checking typed tables."""

import io
import re

import pytest

import pyscatter as ps

from support import REFERENCE
from support.decks import DECKS, EXAMPLES, backscatter_deck, command
from support.printouts import checked, printed_lines, status

TABLES, TYPED = DECKS["tables_1_2"], EXAMPLES["tables_1_2.csv"]
PLOTS = DECKS["volakis_fig11"]


def test_the_1968_tables_agree_to_one_percent_but_not_to_every_digit():
    strict = ps.legacy.check(TABLES, TYPED)
    direct = [name.startswith("E_D") for name in strict.table["name"]]
    assert (strict.compared, sum(direct), strict.table["agrees"][direct].sum()) == (160, 80, 77)
    outcome = command("check", TABLES, TYPED, "--rtol", 0.01, "--side-by-side")
    assert outcome.status == 0
    assert re.search(r"0\.14200 +0\.141969", outcome.output)
    assert "\n160 of 160 entries agree (tolerance: rtol 0.01)\n" in outcome.output


def test_a_table_may_name_its_quantity_in_a_column():
    outcome = ps.legacy.check(TABLES, REFERENCE / "flap_listing/printed_tables.csv", rtol=0.01)
    assert (outcome.compared, outcome.agreeing) == (164, 164)
    assert "not placed or read: 4" in str(outcome)  # the coefficients of a flap not in this deck


@pytest.mark.parametrize("separator", ["\t", "  ", ";", " | "])
def test_a_table_may_be_typed_with_any_separator_among_titles(separator):
    text = TYPED.read_text().replace(",", separator)
    text = text.replace(".", ",") if separator == ";" else text
    text = f"Tables I and II\n\n{text}# typed from the microfiche\nJune 3, 1995\n"
    outcome = checked(TABLES, text, rtol=0.01)
    assert (outcome.ok, outcome.agreeing) == (True, 160)


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("0.14607", "u.14607", "not a number"),
        ("0.14607", "#VALUE!", "not a number"),
        ("0.14607", "illegible", "not a number"),
        ("0.14607", "000", "not a number"),
        ("0.14607", "lost.", "'lost.' is not a number"),
        ("-0.2537", "-0.2900", "no point at"),
        ("0.761,", "#N/A,", "not a number"),
        ("0.761,", "#######,", "not a number"),
        ("0.761,", "# 0.761,", "not a number"),
        (",0.14607", "", "11 cells"),
        (",149.3\n", ",149.3,15O.2\n", "13 cells"),
        ("E_D_mag", "E_X_mag", "'E_X_mag' is not known"),
    ],
)
def test_nothing_in_a_table_is_dropped_in_silence(old, new, reason):
    outcome = checked(TABLES, TYPED.read_text().replace(old, new, 1), rtol=0.01)
    assert not outcome
    assert reason in "".join(outcome.unplaced.values())


@pytest.mark.parametrize("separator", [",", " "])
@pytest.mark.parametrize(
    "row",
    [
        "92.5 not legible",
        "#### #### ####",
        "torn torn torn",
        "92.5",
        "ditto 25.5 -9",
        "angle echowidth NaN",
    ],
)
@pytest.mark.parametrize("place", [1, 2, 3])
def test_an_unreadable_row_fails_wherever_it_stands(separator, row, place):
    lines = ["phi echowidth phase"]
    lines += [
        " ".join(f"{float(x):.1f}" for x in line.split()) for line in printed_lines(PLOTS)[:2]
    ]
    assert status(PLOTS, [line.replace(" ", separator) for line in lines]) == 0
    lines.insert(place, row)
    assert status(PLOTS, [line.replace(" ", separator) for line in lines]) == 1


@pytest.mark.parametrize("decimals", [None, 1])
def test_a_last_row_with_words_between_its_numbers_fails(decimals):
    rows = [line.split() for line in printed_lines(PLOTS)[:3]]
    lines = [
        "phi echowidth phase",
        *(" ".join(f"{float(x):.{decimals}f}" if decimals else x for x in row) for row in rows[:2]),
    ]
    assert checked(PLOTS, [*lines, "typed from pages 34 and 35"])
    assert not checked(PLOTS, [*lines, "at {} {:.5} and {}".format(*rows[2]).replace(".", "")])
    assert not checked(PLOTS, [*lines, "at 92.5 gives -3.1 and 45.2"])


def test_words_in_the_place_of_a_row_fail():
    header, *rows = TYPED.read_text().splitlines()
    assert checked(TABLES, [header, *rows[:10], "Table II", *rows[10:]], rtol=0.01)
    assert not checked(TABLES, [header, *rows[:3], "smudged", *rows[4:]], rtol=0.01)


@pytest.mark.parametrize(("name", "is_ok"), [("", True), ("Phase angle", False)])
def test_whole_numbers_under_an_unknown_name_fail_unless_they_count_the_rows(name, is_ok):
    rows = [
        ",".join([str(i), *line.split()[:2]]) for i, line in enumerate(printed_lines(PLOTS)[:3])
    ]
    assert checked(PLOTS, [f"{name},phi,echowidth", *rows]).ok == is_ok


def test_a_scanned_cell_is_repaired():
    outcome = checked(TABLES, TYPED.read_text().replace("0.14607", "O.l46o7"), rtol=0.01)
    assert (outcome.ok, outcome.compared, list(outcome.repaired)) == (True, 160, [3])


def test_rows_may_come_in_any_order_and_the_report_says_if_they_are_of_different_cases():
    lines = printed_lines(PLOTS)
    second_plot = checked(PLOTS, ["phi echowidth phase", lines[190], lines[185], lines[200]])
    assert (second_plot.ok, "different cases" in str(second_plot)) == (True, False)
    rows = [",".join(lines[index].split()) for index in (5, 6, 187)]
    mixed = checked(PLOTS, ["phi,echowidth,phase", *rows])
    assert mixed
    assert "line 2 to case 1, line 4 to case 2" in str(mixed)
    assert not checked(PLOTS, ["case,phi,echowidth,phase", *(f"1,{row}" for row in rows)])
    assert "different cases" not in str(ps.legacy.check(TABLES, TYPED))


def test_a_rounded_key_does_not_send_a_row_to_another_case():
    deck = backscatter_deck((0.7612, 0.32, 3, 1), (0.76, 0.32, 4, 1))
    table = ps.legacy.run(io.StringIO(deck)).table
    row = f"{table['y'][0]:.2f},{table['total'][0].real:.5f}"
    assert checked(deck, ["y,total_re", row])


@pytest.mark.parametrize("name", ["volakis_fig11", "tables_1_2", "bounce_short"])
@pytest.mark.parametrize("format_name", ["csv", "table"])
def test_the_commands_own_tables_agree(name, format_name):
    assert status(DECKS[name], command("run", DECKS[name], "--format", format_name).output) == 0
