"""Checking old printouts: what passes, what fails, and what the report says."""

import re

import numpy as np
import pytest

import pyscatter as ps
from pyscatter.legacy.checking.printouts._alignment import align

from support import REFERENCE
from support.decks import DECKS, command, dielrhp_deck, dielrhp_plot, stand_alone
from support.printouts import DECIMAL, checked, printed_lines, scanned, status, with_wrong_digit

DAMAGED = REFERENCE / "damaged_printouts"
REBUILT = REFERENCE / "rebuilt_printouts"
SHEETS = DECKS["volakis_fig10"]

every_program = pytest.mark.parametrize(
    "deck", [DECKS[name] for name in ("volakis_fig11", "tables_1_2", "bounce_short")], ids=range(3)
)


def differing_lines(outcome):
    return outcome.table["line"][~outcome.table["agrees"]].tolist()


@every_program
def test_a_printout_agrees_with_itself_in_every_number(deck):
    lines = printed_lines(deck)
    outcome = checked(deck, lines)
    assert outcome
    assert outcome.compared >= len(DECIMAL.findall(" ".join(lines)))
    assert outcome.unplaced == outcome.repaired == outcome.set_apart == {}
    assert status(deck, lines) == 0


@pytest.mark.parametrize("path", sorted(DAMAGED.glob("*.txt")), ids=lambda path: path.stem)
def test_small_printouts_get_the_verdict_that_they_are_named_for(path):
    options = ("--rtol", 0.01) if "rtol" in path.name else ()
    assert status(DAMAGED / "three_points.deck", path, *options) == path.name.startswith("wrong")


@every_program
@pytest.mark.parametrize("part", [slice(-12, None), slice(20), slice(57, 90), slice(-1, None)])
def test_any_run_of_lines_is_placed_and_one_wrong_digit_in_it_is_found(deck, part):
    lines = printed_lines(deck)[part]
    assert checked(deck, lines)
    index = max(index for index, line in enumerate(lines) if DECIMAL.search(line))
    lines[index] = with_wrong_digit(lines[index])
    outcome = checked(deck, lines)
    assert differing_lines(outcome) == [index + 1]
    assert f"line {index + 1}" in str(outcome)
    assert status(deck, lines) == 1


def with_carriage_control(text):
    text = re.sub(r"\n\n ", "\n0", text)
    return "1" + text.lstrip("\n")[1:]


OTHER_PRINTERS = {
    "carriage control": with_carriage_control,
    "first column dropped": lambda text: re.sub("(?m)^ ", "", text),
    "D exponents": lambda text: re.sub(r"(?<=\d)E(?=[+-])", "D", text),
    "lower case": lambda text: re.sub(r"(?<=\d)E(?=[+-])", "e", text),
    "blank for plus": lambda text: text.replace("E+", "E "),
    "three-digit exponents": lambda text: re.sub(r"(E[+-])(\d\d)", r"\g<1>0\2 ", text),
    "no leading zeros": lambda text: re.sub(r"(?<=[ -])0\.", ".", text),
    "UTF-16 and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "a scan": lambda text: scanned(text, np.random.default_rng(1)),
}


@every_program
@pytest.mark.parametrize("form", OTHER_PRINTERS)
def test_another_printer_or_compiler_makes_no_difference(deck, form):
    text = "\n".join(printed_lines(deck))
    outcome = checked(deck, OTHER_PRINTERS[form](text))
    assert (outcome.ok, outcome.compared) == (True, checked(deck, text).compared)


def test_a_repaired_line_is_listed_as_it_was_read():
    lines = printed_lines(SHEETS)[:3]
    outcome = checked(SHEETS, [lines[0].replace("0", "O").replace("-", "\u2013"), *lines[1:]])
    assert (outcome.ok, outcome.repaired) == (True, {1: lines[0]})
    assert f"line 1: {lines[0].strip()!r}" in str(outcome)


@every_program
def test_page_headers_are_reported_but_are_no_difference(deck):
    lines = printed_lines(deck)
    lines[30:30] = ["\f1  JOB 4711   04/12/68   IBSYS 13.2     PAGE   2"]
    outcome = checked(deck, lines)
    assert outcome
    assert list(outcome.unplaced) == [31]
    assert str(outcome).endswith("not compared: 1")
    beside_a_cut = checked(deck, lines[:31] + lines[-25:])
    assert (beside_a_cut.ok, "PAGE" in str(beside_a_cut)) == (True, True)


@pytest.mark.parametrize("missing", [slice(180, 360), slice(1, 400), slice(170, 370), slice(5, -1)])
def test_lines_may_be_missing_between_similar_plots(missing):
    lines = printed_lines(DECKS["volakis_fig11"])
    del lines[missing]
    assert checked(DECKS["volakis_fig11"], lines).agreeing == 3 * len(lines)


def test_plots_that_differ_only_in_a_few_last_digits_are_told_apart():
    plots = [dielrhp_plot(resistivity=r, steps=(0, 1), points=120) for r in (1, 1.0005, 1.001)]
    deck = dielrhp_deck(*plots)
    lines = printed_lines(deck)
    assert 0 < sum(map(str.__ne__, lines[120:240], lines[240:])) < 60
    assert checked(deck, lines[:120] + lines[240:])
    assert checked(deck, lines[250:])


@every_program
@pytest.mark.parametrize(
    "stray", [" illegible", " ECHOWIDTH VERSUS ANGLE", " PAGE 2", " 17", " ..."]
)
def test_whatever_stands_in_the_place_of_a_line_is_data(deck, stray):
    lines = printed_lines(deck)
    index = next(i for i, line in enumerate(lines[40:], 40) if len(DECIMAL.findall(line)) > 2)
    assert checked(deck, [*lines[:index], stray, *lines[index:]])
    outcome = checked(deck, [*lines[:index], stray, *lines[index + 1 :]])
    assert (outcome.ok, list(outcome.unplaced)) == (False, [index + 1])


@every_program
def test_an_unreadable_or_surplus_line_of_data_fails_the_check(deck):
    lines = printed_lines(deck)
    index = next(i for i, line in enumerate(lines[40:], 40) if len(DECIMAL.findall(line)) > 2)
    for changed in ([lines[index].replace(".", ".u", 1)], [lines[index]] * 2):
        outcome = checked(deck, lines[:index] + changed + lines[index + 1 :])
        assert not outcome
        assert set(outcome.unplaced) & {index + 1, index + 2}


@pytest.mark.parametrize("text", ["", "\n\n", "Dear colleague,\nhere is the run.\n", b"\0\1\2"])
def test_nothing_to_compare_is_exit_2(text):
    assert status(DECKS["tables_1_2"], text) == 2


def test_the_printout_of_another_deck_fails():
    assert status(SHEETS, printed_lines(DECKS["volakis_fig8a"])) == 1
    assert status(DECKS["bounce_short"], printed_lines(DECKS["volakis_fig8a"])) == 2


def test_phases_wrap():
    phi, echowidth, phase = map(float, printed_lines(SHEETS)[3].split())
    assert checked(SHEETS, f"{phi:8.3f}{echowidth:8.3f}{phase - 360:8.2f}")
    assert not checked(SHEETS, f"{phi:8.3f}{echowidth:8.3f}{phase - 180:8.2f}")


def test_each_number_is_held_to_its_own_digits_or_the_tolerance():
    phi, echowidth, phase = map(float, printed_lines(SHEETS)[3].split())
    assert checked(SHEETS, f"{phi:8.1f}{echowidth:8.1f}{phase:8.1f}")
    shifted = f"{phi:8.3f}{echowidth + 0.05:8.3f}{phase:8.2f}"
    assert [status(SHEETS, shifted, "--atol", atol) for atol in (0, 0.04, 0.06)] == [1, 1, 0]
    rtol = 0.05 / abs(echowidth)
    assert [status(SHEETS, shifted, "--rtol", share * rtol) for share in (0.8, 1.2)] == [1, 0]


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("volakis_fig10", " 93.500", " 93.502"),
        ("tables_1_2", "F=     0.3205", "F=     0.3207"),
        ("tables_1_2", " -0.25367", " -0.25369"),
        ("bounce_short", "-0.1091934E+01", "-0.1091936E+01"),
    ],
)
def test_positions_and_echoed_inputs_get_no_tolerance(name, old, new):
    text = "\n".join(printed_lines(DECKS[name])).replace(old, new, 1)
    outcome = checked(DECKS[name], text, rtol=0.1, atol=0.1)
    assert len(differing_lines(outcome)) == 1


def test_the_summary_names_the_tolerance_and_a_strict_failure_points_to_precision():
    deck = dielrhp_deck(dielrhp_plot(steps=(0, 7)))
    lines = [with_wrong_digit(line) for line in printed_lines(deck)[:2]]
    strict, loose = (str(checked(deck, lines, atol=atol)) for atol in (0, 0.001))
    assert strict.startswith("4 of 6 entries agree (tolerance: the printed digits)\n")
    assert loose.startswith("4 of 6 entries agree (tolerance: atol 0.001)\n")
    assert ("--precision" in strict, "--precision" in loose) == (True, False)


def test_a_long_printout_is_checked_whole():
    """Its angles pass 1000 degrees, and so fill the column of the carriage control."""
    deck = dielrhp_deck(dielrhp_plot(steps=(0, 0.101), points=10_000))
    lines = printed_lines(deck)
    assert checked(deck, lines[-12:]).agreeing == 36
    lines[7000] = with_wrong_digit(lines[7000])
    outcome = checked(deck, lines)
    assert (outcome.compared, outcome.agreeing) == (30_000, 29_999)


def test_the_work_of_placing_grows_no_faster_than_the_lines():
    def pairs_tried(count):
        kept = np.flatnonzero(np.arange(count) // 200 % 10 != 1)
        tried = []

        def cost(lines, rows):
            tried.append(len(rows))
            return 2.5 * (kept[lines] != rows)

        assert (align(len(kept), count, cost) == kept).all()
        return sum(tried)

    assert pairs_tried(40_000) < 6 * pairs_tried(8000)


@pytest.mark.parametrize("iprint", [0, 1])
@pytest.mark.parametrize("resistivity", [0, 0.5])
def test_the_terminal_of_dielrhp_is_compared_alone_or_with_its_unit_2(iprint, resistivity):
    plots = dielrhp_plot(resistivity=resistivity), dielrhp_plot(separation=0.3, starts=(80, 100))
    deck = dielrhp_deck(*plots, iprint=iprint)
    done = stand_alone("dielrhp", deck)
    alone, both = checked(deck, done.terminal), checked(deck, done.terminal + done.output)
    assert (alone.ok, alone.unplaced, both.ok) == (True, {}, True)
    assert both.compared == alone.compared + 3 * 16
    assert checked(deck, done.output + done.terminal)

    lines = done.terminal.splitlines()
    for index in np.flatnonzero([bool(DECIMAL.search(line)) for line in lines])[:9]:
        wrong = re.sub(
            r"(\.\d)(\d)", lambda m: f"{m[1]}{(int(m[2]) + 1) % 10}", lines[index], count=1
        )
        assert differing_lines(checked(deck, [*lines[:index], wrong, *lines[index + 1 :]])) == [
            index + 1
        ]


def test_a_line_of_the_terminal_may_be_folded():
    text = (DAMAGED / "right_terminal.txt").read_text()
    folded = re.sub(r"([0-9)]) +\(", "\\1\n (", text)
    assert folded.count("\n") == text.count("\n") + 5
    assert checked(DAMAGED / "three_points.deck", folded).agreeing == 22


@pytest.mark.parametrize(
    ("printout", "rtol", "atol"),
    [
        ("tables_1_2.single.out", 0.04, 0.02),
        ("bounce_short.single.out", 1e-3, 1e-5),
        ("tables_1_2.double.out", 1e-4, 1e-5),
        ("bounce_short.double.out", 1e-4, 1e-5),
        ("random_sheets.double.out", 0, 0.01),
        ("random_sheets_m6.double.out", 0, 0.01),
    ],
)
def test_the_rebuilt_listings_agree_at_their_precision_or_a_blanket_tolerance(printout, rtol, atol):
    name, precision, _ = printout.split(".")
    deck = DECKS.get(name, REBUILT / f"{name}.deck")
    assert ps.legacy.check(deck, REBUILT / printout, precision)
    assert ps.legacy.check(deck, REBUILT / printout, rtol=rtol, atol=atol)
    assert not ps.legacy.check(deck, REBUILT / printout)


@pytest.mark.parametrize(
    "option", [{"rtol": -1}, {"precision": "half"}, {"precision": 3}, {"precision": 24.0}]
)
def test_a_bad_tolerance_is_named(option):
    ((name, value),) = option.items()
    with pytest.raises((ValueError, TypeError), match=name):
        checked(SHEETS, "", **option)
    refusal = command("check", SHEETS, SHEETS, f"--{name}", value)
    assert (refusal.status, name in refusal.messages) == (2, True)
