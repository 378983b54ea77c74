"""Each cause of a finding, and each threshold from both sides."""

import io
import pickle

import numpy as np
import pytest

import pyscatter as ps

from support import REFERENCE
from support.decks import DECKS, backscatter_deck
from support.printouts import checked, printed_lines, status

DECK = ps.legacy.dielrhp_deck(
    ps.SheetPair(ps.Layer(5 - 1j, 0.05), ps.Resistive(1), 0.4), np.arange(101, 181), 120
)
LINES = printed_lines(DECK)
BOUNCES = DECKS["bounce_short"].read_text()


def sentence(outcome):
    return str(outcome).splitlines()[1]


def changed(rows, *, times=(1, 1, 1), plus=(0, 0, 0), lines=LINES):
    numbers = np.loadtxt(lines)
    numbers[rows] = numbers[rows] * times + plus
    return ["{:8.3f}{:8.3f}{:8.2f}".format(*row) for row in numbers]


@pytest.mark.parametrize("change", [{"plus": (0, 3, 0)}, {"times": (1, 1, -1)}], ids=str)
@pytest.mark.parametrize(("count", "finding"), [(5, "same deck"), (6, "unclear"), (56, "unclear")])
def test_a_run_of_signs_or_leading_digits_is_no_misreading(change, count, finding):
    outcome = checked(DECK, changed(slice(count), **change))
    assert (outcome.finding, outcome.compared - outcome.agreeing) == (finding, count)


@pytest.mark.parametrize(("count", "finding"), [(2, "same deck"), (3, "other deck")])
def test_six_differences_in_a_row_mean_another_deck(count, finding):
    assert checked(DECK, changed(slice(count), plus=(0, 0.123, 1.23))).finding == finding


@pytest.mark.parametrize(("count", "finding"), [(16, "same deck"), (17, "unclear")])
def test_a_scan_explains_scattered_differences_in_a_tenth_of_the_results(count, finding):
    outcome = checked(DECK, changed(slice(0, 4 * count, 4), plus=(0, 0.123, 0)))
    assert (outcome.finding, "more than a scan" in sentence(outcome)) == (finding, count == 17)


@pytest.mark.parametrize(("count", "finding"), [(1, "same deck"), (2, "unclear")])
def test_a_scan_explains_one_near_miss(count, finding):
    # The allowance is 0.002, so this is neither within it nor twice as far.
    outcome = checked(DECK, changed(slice(0, 9 * count, 9), plus=(0, 0.003, 0)), atol=0.001)
    assert (outcome.finding, outcome.compared - outcome.agreeing) == (finding, count)


@pytest.mark.parametrize(("count", "is_many"), [(30, False), (31, True)])
def test_many_numbers_differ_from_a_quarter_on(count, is_many):
    outcome = checked(DECK, changed(slice(0, 2 * count, 2), times=(1, -1, -1)))
    assert outcome.compared - outcome.agreeing == 2 * count
    assert ("many numbers differ" in sentence(outcome)) == is_many
    assert outcome.finding == ("unclear" if is_many else "same deck")


@pytest.mark.parametrize(("count", "finding"), [(2, "unclear"), (3, "same deck")])
def test_six_results_must_agree_closely(count, finding):
    assert checked(DECK, LINES[:count]).finding == finding


@pytest.mark.parametrize(("joined", "is_little"), [(12, False), (13, True), (74, True)])
def test_what_was_not_read_is_counted_in_numbers(joined, is_little):
    wrong = changed(slice(None), plus=(0, 0.123, 0))[6 : 6 + joined]
    outcome = checked(DECK, [*LINES[:6], "".join(wrong)])
    assert ("little could be read" in sentence(outcome)) == is_little
    assert outcome.finding == ("unclear" if is_little else "same deck")


@pytest.mark.parametrize(("distance", "finding"), [(20, "same deck"), (40, "unclear")])
def test_a_case_is_not_judged_by_what_is_left_when_the_rest_is_set_apart(distance, finding):
    """From a distance of 32 on, the listing's HANKEL spoils all that depends on the flap."""
    deck = backscatter_deck((0.761, 0.3205, distance, 7))
    outcome = checked(deck, printed_lines(deck), precision="single")
    assert (outcome.ok, outcome.finding) == (True, finding)
    assert ("set apart" in sentence(outcome)) == (finding == "unclear")


def test_another_flap_is_not_the_same_deck_where_only_the_direct_field_is_left():
    lines = printed_lines(backscatter_deck((0.761, 0.3205, 40, 7)))
    lines = [line for line in lines if "F=" not in line]
    deck = backscatter_deck((0.761, 0.8205, 40, 7))
    assert checked(deck, lines, precision="single").finding == "unclear"


def test_the_case_that_is_set_apart_is_named():
    deck = backscatter_deck((0.761, 0.3205, 3, 4), (0.761, 0.3205, 40, 4))
    outcome = checked(deck, printed_lines(deck), precision="single")
    assert "of case 2 (card 2) were set apart" in sentence(outcome)


def test_a_case_is_not_judged_without_the_results_that_depend_on_its_cards():
    lines = [line for line in printed_lines(BOUNCES) if "=" in line]
    outcome = checked(BOUNCES, lines, precision="single")
    assert (outcome.ok, outcome.finding, "are absent" in sentence(outcome)) == (
        True,
        "unclear",
        True,
    )

    deck = backscatter_deck((0.761, 0.3205, 3, 7))
    lines = [line.strip() for line in printed_lines(deck)]
    direct = lines.index("DIRECT DIFFRACTED")
    reflected = lines.index("REFLECTED DIFFRACTED PLUS GEOMETRICAL OPTICS STRIP")
    assert checked(deck, lines[direct:reflected]).finding == "unclear"
    assert checked(deck, lines[reflected:-2]).finding == "same deck"


@pytest.mark.parametrize(("column", "finding"), [("direct", "unclear"), ("total", "same deck")])
def test_a_table_of_the_direct_field_says_nothing_of_the_flap(column, finding):
    deck = backscatter_deck((0.761, 0.3205, 3, 7))
    table = ps.legacy.run(io.StringIO(deck)).table
    rows = [f"{y:.4f},{abs(z):.6f}" for y, z in zip(table["y"], table[column], strict=True)]
    outcome = checked(deck, [f"y,{column}_mag", *rows])
    assert (outcome.ok, outcome.finding, outcome.absent) == (True, finding, 0)


def test_a_part_passes_and_the_absent_lines_are_counted():
    outcome = checked(DECK, LINES[:40])
    assert (outcome.ok, outcome.finding, outcome.absent) == (True, "same deck", 40)
    assert "40 of the deck's 80 lines of numbers are absent" in str(outcome)
    assert "nothing needs attention" not in str(outcome)
    assert status(DECK, LINES[:40]) == 0

    assert checked(DECK, LINES[::4]).absent == 60
    assert checked(DECK, [*LINES[:9], " 110.000 -1?.?45  33.1?", *LINES[10:]]).absent == 0
    assert "absent" not in str(checked(DECK, LINES))


@pytest.mark.parametrize(
    "lines", [LINES[40:] + LINES[:40], 2 * LINES[:40], LINES + LINES[:9]], ids=range(3)
)
def test_swapped_and_repeated_pages_are_named(lines):
    outcome = checked(DECK, lines)
    assert (outcome.ok, outcome.finding) == (False, "unclear")
    assert "put the pages in order, and leave out any that is repeated" in sentence(outcome)


OWN_DECKS = {
    "dielrhp": DECK,
    "flap-bounce": BOUNCES,
    "flap-backscatter": backscatter_deck((0.761, 0.3205, 3, 7)),
}


@pytest.mark.parametrize("own", OWN_DECKS)
@pytest.mark.parametrize("printer", OWN_DECKS)
def test_another_programs_printout_is_named(own, printer):
    report = str(checked(OWN_DECKS[own], printed_lines(OWN_DECKS[printer])[3:]))
    assert (f"looks like {printer}'s printout" in report) == (own != printer)
    assert "tesseract" not in report


@pytest.mark.parametrize(
    ("precision", "advice"), [(None, "single"), (27, "single"), ("single", "21")]
)
def test_the_advice_is_the_next_coarser_precision(precision, advice):
    deck, printout = (
        REFERENCE / f"rounding/{name}"
        for name in ("backscatter_526.deck", "backscatter_526.hex.out")
    )
    assert sentence(checked(deck, printout, precision=precision)).endswith(f"--precision {advice}.")
    assert checked(deck, printout, precision=21).finding == "same deck"


def test_a_stored_finding_keeps_its_words():
    right, altered = pickle.loads((REFERENCE / "scans/checks_94321cf.pickle").read_bytes())
    assert (right.finding, altered.finding, right.absent) == ("same deck", "other deck", 0)
    assert sentence(altered).endswith("differ in runs; check the deck's values.")
