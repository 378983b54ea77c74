"""Scanned pages: the repairs, the finding, and a report of one screen."""

import pickle
import re
from collections import Counter

import numpy as np
import pytest

import pyscatter as ps

from support import REFERENCE, reference_rows
from support.decks import (
    DECKS,
    EXAMPLES,
    backscatter_deck,
    bounce_deck,
    command,
    dielrhp_deck,
    dielrhp_plot,
)
from support.printouts import checked, printed_lines, with_wrong_digit

SCANS, ROUNDING = REFERENCE / "scans", REFERENCE / "rounding"
TABLES, GUIDE = DECKS["tables_1_2"], SCANS / "p09.deck"
LABELLED = "A2= 2.0000 BTP= -0.1992378E-01 -0.5810732E-01 ETP= -0.2573642E+00 -0.3369171E+00"


def sentence(outcome):
    return str(outcome).splitlines()[1]


def plots(*permittivities, points=8):
    return dielrhp_deck(
        *(dielrhp_plot(eps=eps, steps=(0, 7), points=points) for eps in permittivities)
    )


def test_most_of_a_scan_is_compared_and_the_finding_is_mostly_right_and_never_wrong():
    findings, read, printed = {"same deck": Counter(), "other deck": Counter()}, 0, 0
    for row in reference_rows("scans/index.csv"):
        page, precision = row["page"], row["precision"] or None
        own, scan = SCANS / f"{page}.deck", SCANS / f"{page}.scan.txt"
        printed += checked(own, SCANS / f"{page}.paper.txt", precision=precision).compared
        for deck in (own, *(SCANS / name for name in row["wrong_decks"].split())):
            outcome = checked(deck, scan, precision=precision)
            findings["same deck" if deck == own else "other deck"][outcome.finding] += 1
            read += outcome.compared if deck == own else 0
            assert len(str(outcome).splitlines()) <= 50
            assert sentence(outcome).startswith(f"Finding: {outcome.finding}, ")
    assert read >= 0.75 * printed
    for truth, counts in findings.items():
        assert set(counts) <= {truth, "unclear"}
        assert counts[truth] >= 0.8 * counts.total()


@pytest.mark.parametrize(
    ("printed", "scanned"),
    [
        *(("-0.58", f"{minus}0.58") for minus in ("~", "--", "~-", "=")),
        *(("0.58", f"0{point}58") for point in (",", ",.", ".,", ". ", " .", "-")),
        *(("0.58", f"{zero}.58") for zero in "@©Q"),
        *(("732E", f"732{letter}") for letter in "£€FKB"),
        *(("BTP", label) for label in ("BIP", "BEP", "BrP")),
        ("ETP", "EIP"),
        ("732E-01", "732E-01: _"),
        ("171E+00", "171E+00  (see below)"),
    ],
)
def test_a_misread_mark_is_repaired_and_a_wrong_digit_beside_it_is_found(printed, scanned):
    line = LABELLED.replace(printed, scanned)
    outcome = checked(GUIDE, [line], precision="single")
    assert (outcome.ok, outcome.compared, list(outcome.repaired)) == (True, 5, [1])
    wrong = checked(GUIDE, [line.replace("810732", "890732")], precision="single")
    assert (wrong.compared, wrong.agreeing) == (5, 4)


@pytest.mark.parametrize("tail", ["S", "lO", "xx", "NaN", "and 5", "_ _5"])
def test_what_may_be_digits_after_a_line_is_no_remark(tail):
    assert not checked(GUIDE, [f"{LABELLED} {tail}"], precision="single")


def test_all_rows_of_the_1968_tables_are_compared_as_printed():
    outcome = checked(TABLES, SCANS / "tables_1_2_as_printed.txt", precision="single")
    assert (len(set(outcome.table["line"])), outcome.finding) == (40, "same deck")
    assert outcome.table["old"][~outcome.table["agrees"]].tolist() == [0.14200]


@pytest.mark.parametrize("page", ["p07", "p09", "p28"])
def test_a_page_split_into_columns_is_unclear_and_the_report_names_the_remedy(page):
    outcome = checked(SCANS / f"{page}.deck", SCANS / f"{page}.columns.txt")
    assert outcome.finding == "unclear"
    assert "tesseract --psm 6" in str(outcome)
    assert len(str(outcome).splitlines()) <= 50
    assert "tesseract" not in str(checked(SCANS / f"{page}.deck", SCANS / f"{page}.scan.txt"))


@pytest.mark.parametrize(
    ("deck", "value", "altered", "card"),
    [
        (plots(3, 5, 7), "(5.0,", "(5.05,", 7),
        (backscatter_deck(*((0.7, 0.3, d, 3) for d in (2, 3, 4))), "3.0000", "3.0010", 2),
        (bounce_deck(0.7, *((d, 0.3, 6) for d in (2, 3, 4))), "3.0000", "3.0010", 3),
    ],
    ids=range(3),
)
def test_one_altered_card_among_many_is_named(deck, value, altered, card):
    outcome = checked(deck.replace(value, altered), printed_lines(deck))
    assert outcome.finding == "other deck"
    assert f"of case 2 (card {card}) differ" in sentence(outcome)


def test_a_typed_table_gets_a_finding():
    rows = ["phi echowidth phase", *printed_lines(plots(5))]
    rows = [",".join(row.split()) for row in rows]
    assert checked(plots(5), [*rows[:-1], with_wrong_digit(rows[-1])]).finding == "same deck"
    assert checked(plots(5.05), rows).finding == "other deck"
    one_column_wrong = [rows[0], *(re.sub(r"[^,]+$", "10.00", row) for row in rows[1:])]
    assert checked(plots(5), one_column_wrong).finding == "unclear"


@pytest.mark.parametrize(
    ("deck", "printout", "precision"),
    [
        (TABLES, EXAMPLES["tables_1_2.csv"], None),
        (ROUNDING / "bounce_510.deck", ROUNDING / "bounce_510.O0.out", None),
        (GUIDE, SCANS / "p09.scan.txt", "double"),
    ],
    ids=range(3),
)
def test_rounding_is_not_taken_for_another_deck(deck, printout, precision):
    outcome = checked(deck, printout, precision=precision)
    assert (outcome.finding, "--precision single" in sentence(outcome)) == ("unclear", True)


def test_in_backscatter_erratic_differences_are_unclear_and_smooth_ones_mean_another_deck():
    deck = DECKS["volakis_fig10"].read_text()
    lines = printed_lines(deck)[:40]
    rows = np.loadtxt(lines) + np.random.default_rng(0).normal(size=(40, 3)) * (0, 0.3, 2)
    assert (
        checked(deck, ["{:8.3f}{:8.3f}{:8.2f}".format(*row) for row in rows]).finding == "unclear"
    )
    assert checked(deck.replace("(5.0,", "(5.05,"), lines).finding == "other deck"


def test_the_other_branch_is_not_taken_for_another_deck():
    deck = plots(4)
    outcome = checked(deck, printed_lines(deck), branch="forward")
    assert (outcome.finding, "--branch passive" in sentence(outcome)) == ("unclear", True)


def test_swapped_pages_are_not_taken_for_another_deck():
    deck = plots(3, 5, 7)
    lines = printed_lines(deck)
    outcome = checked(deck, [*lines[:8], *lines[16:], *lines[8:16]])
    assert (outcome.finding, "order" in sentence(outcome)) == ("unclear", True)


def test_agreement_alone_does_not_make_the_same_deck():
    lines = printed_lines(plots(5))
    assert checked(plots(5), lines).finding == "same deck"
    assert checked(plots(5), lines[:1]).finding == "unclear"
    assert checked(plots(5, points=7), lines).finding == "unclear"
    assert checked(plots(5.05), lines, rtol=0.1).finding == "unclear"

    # The direct rays do not depend on the flap, so only its echo differs.
    direct = printed_lines(backscatter_deck((0.7, 0.3, 3, 4)))[:11]
    assert checked(backscatter_deck((0.7, 0.4, 3, 4)), direct).finding == "unclear"


def test_the_report_shows_ten_lines_of_a_kind_and_side_by_side_shows_all():
    deck, scan = SCANS / "p09.deck", SCANS / "p09.scan.txt"
    repaired = checked(deck, scan, precision="single").repaired
    brief, whole = (
        command("check", deck, scan, "--precision", "single", *option).output
        for option in ([], ["--side-by-side"])
    )
    listed = [
        sum(repr(text.strip()) in out for text in repaired.values()) for out in (brief, whole)
    ]
    assert listed == [10, len(repaired)]
    assert f"... and {len(repaired) - 10} more" in brief


def test_outcomes_of_earlier_versions_print_and_have_a_finding():
    right, altered = pickle.loads((SCANS / "checks_61c1478.pickle").read_bytes())
    assert (right.finding, altered.finding) == ("same deck", "unclear")
    first = pickle.loads((REFERENCE / "format_1/objects.pickle").read_bytes())["checks"]
    assert first[0].finding == "same deck"
    for outcome in (right, altered, *first):
        assert outcome.finding in sentence(outcome)


def test_a_finding_survives_pickling():
    outcome = ps.legacy.check(SCANS / "p09.altered0.deck", SCANS / "p09.scan.txt", "single")
    assert (outcome.finding, str(pickle.loads(pickle.dumps(outcome)))) == (
        "other deck",
        str(outcome),
    )


def test_the_guesswork_about_titles_has_one_way_in():
    package = REFERENCE.parents[1] / "pyscatter"
    users = [path for path in package.rglob("*.py") if "checking.titles." in path.read_text()]
    assert {path.parent.name for path in users} == {"titles"}
