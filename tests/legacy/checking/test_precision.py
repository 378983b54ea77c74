"""The allowances that follow from an old machine's precision."""

import re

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
    random_deck,
    saved,
)
from support.printouts import PROGRAMS, checked, printed_lines, status

ROUNDING = REFERENCE / "rounding"
TABLES, TYPED = DECKS["tables_1_2"], EXAMPLES["tables_1_2.csv"]


@pytest.mark.parametrize(
    "row", reference_rows("rounding/index.csv"), ids=lambda row: row["printout"]
)
def test_printouts_of_other_arithmetics_get_the_right_verdict(row):
    deck, printout = ROUNDING / row["deck"], ROUNDING / row["printout"]
    assert status(deck, printout, "--precision", int(row["bits"])) == (row["expect"] == "fail")
    if slip := re.match(r"wrong digit in line (\d+)", row["what"]):
        table = checked(deck, printout, precision="single").table
        assert table["line"][~table["agrees"]].tolist() == [int(slip[1])]


def test_all_of_the_1968_tables_agrees_but_one_slip():
    outcome = ps.legacy.check(TABLES, TYPED, "single")
    assert (outcome.compared, outcome.set_apart) == (160, {})
    assert outcome.table["old"][~outcome.table["agrees"]].tolist() == [0.14200]
    assert checked(TABLES, TYPED.read_text().replace("0.14200", "0.14197"), precision="single")


def test_the_fit_finds_a_27_bit_machine_in_the_1968_tables():
    """Such a machine can make 1 + cos only a whole multiple of its last bit."""
    factors = re.findall(r"([\d.]+) in case", str(ps.legacy.check(TABLES, TYPED, "single")))
    true_value = 1 - np.cos(np.arctan2(1e-4, 2 * 0.3205))
    np.testing.assert_allclose(
        np.array(factors, float) ** 2 * true_value * 2**27, [3, 3], atol=0.03
    )


@pytest.mark.parametrize(("old", "new"), [("0.60299", "0.60399"), ("152.0", "152.2")])
def test_the_fit_does_not_absorb_a_wrong_digit(old, new):
    table = checked(TABLES, TYPED.read_text().replace(old, new), precision="single").table
    assert set(table["old"][~table["agrees"]]) == {0.14200, float(new)}


def test_the_fit_does_not_absorb_a_wrong_flap():
    deck = TABLES.read_text().replace("0.3205", "0.3215")
    outcome = checked(deck, TYPED.read_text().replace("0.3205", "0.3215"), precision="single")
    assert outcome.agreeing < 130


@pytest.mark.parametrize("program", PROGRAMS)
@pytest.mark.parametrize("seed", range(5))
def test_the_model_lays_its_numbers_out_as_the_port_prints_them(program, seed):
    deck = random_deck(program, np.random.default_rng(seed))
    outcome = checked(deck, printed_lines(deck), precision=100)
    assert outcome.agreeing == outcome.compared > 0
    # The flap programs' short pi leaves some allowance, so look at the deviations themselves.
    table = outcome.table
    assert np.percentile(table["deviation"], 70) < (0.005 if program == "dielrhp" else 1e-5)


@pytest.mark.parametrize("name", ["backscatter_511.chop27", "bounce_510.O0", "dielrhp_523.x87"])
def test_runs_of_a_rounded_printout_find_their_own_case(name):
    deck = ROUNDING / f"{name.partition('.')[0]}.deck"
    lines = (ROUNDING / f"{name}.out").read_text().splitlines()
    rng = np.random.default_rng(2)
    for cuts in np.sort(rng.integers(len(lines), size=(5, 4))):
        outcome = checked(
            deck, lines[slice(*cuts[:2])] + lines[slice(*cuts[2:])], precision="single"
        )
        assert outcome.agreeing == outcome.compared


def test_backscatter_of_dielrhp_is_undecided_and_the_message_says_what_would_help():
    deck = DECKS["volakis_fig10"]
    lines = printed_lines(deck)
    lines[3] = lines[3][:8] + "     NaN     NaN"
    lines[4] = lines[4][:8] + "*" * 16
    with saved("\n".join(lines)) as path:
        done = command("check", deck, path, "--precision", "single")
    assert done.status == 2
    assert re.search("backscatter.*phi0 - phi = 0.1 degree", done.messages)
    assert done.output.startswith("no result could be compared (tolerance: single precision)")

    outcome = checked(deck, lines, precision="single")
    assert (outcome.ok, sum(outcome.set_apart.values())) == (False, 2 * len(lines))
    assert (
        status(deck, [lines[0].replace("90.5", "90.7"), *lines[1:]], "--precision", "single") == 1
    )
    terminal = REFERENCE / "damaged_printouts/right_terminal.txt"
    assert status(terminal.with_name("three_points.deck"), terminal, "--precision", "single") == 2


def test_a_wrong_digit_does_not_hide_in_a_plot_that_is_set_apart():
    bistatic = dielrhp_plot(starts=(100.5, 100), steps=(7, 7))
    backscatter = dielrhp_plot(starts=(100, 100), steps=(7, 7))
    deck = dielrhp_deck(backscatter, bistatic, backscatter)
    lines = printed_lines(deck)[8:16]
    assert status(deck, lines, "--precision", "single") == 0
    for index in (0, 4, 7):
        phi, echowidth, phase = map(float, lines[index].split())
        wrong = [
            *lines[:index],
            f"{phi:8.3f}{echowidth + 0.2:8.3f}{phase:8.2f}",
            *lines[index + 1 :],
        ]
        assert status(deck, wrong, "--precision", "single") == 1


@pytest.mark.parametrize(
    ("deck", "reason"),
    [
        (dielrhp_deck(dielrhp_plot(starts=(133, 150), steps=(0, 10))), "multiple of 90"),
        (dielrhp_deck(dielrhp_plot(), dielrhp_plot(resistivity=0)), "RES = 0"),
        (backscatter_deck((0.761, 0.3, 33, 2)), "HANKEL"),
        (backscatter_deck((0.761, 0.3, 3, 2), (0.761, 0.4, 3, 3)), "fewer points"),
        (bounce_deck(0.761, (1.5, 0.3205, 200)), "a tenth"),
    ],
    ids=range(5),
)
def test_what_the_old_program_could_not_compute_is_counted_and_explained(deck, reason):
    lines = printed_lines(deck)
    outcome = checked(deck, lines, precision="single")
    assert outcome
    assert any(
        reason in text and f"{n}: {text}" in str(outcome) for text, n in outcome.set_apart.items()
    )
    assert (
        outcome.compared + sum(outcome.set_apart.values()) == checked(deck, lines, atol=1).compared
    )


def test_asterisks_on_both_sides_agree():
    deck = bounce_deck(0.761, (0.6, 0.3205, 16), coefficients=(3 + 2j, 2))
    lines = printed_lines(deck)
    assert "****" in "".join(lines)
    assert checked(deck, lines)
    assert checked(deck, lines, precision="single")


def test_the_terminal_of_a_single_precision_listing_agrees():
    deck, printout = ROUNDING / "terminal.deck", ROUNDING / "terminal.O0.out"
    outcome = checked(deck, printout, precision="single")
    assert (outcome.ok, outcome.unplaced, outcome.set_apart) == (True, {}, {})
    assert not checked(deck, printout)
    assert not checked(deck.read_text().replace("0.07", "0.0701"), printout, precision="single")


@pytest.mark.parametrize("name", ["volakis_fig8a", "tables_1_2", "bounce_short"])
def test_a_table_gets_the_same_allowances_as_a_printout(name):
    table = command("run", DECKS[name], "--format", "csv").output
    outcome = checked(DECKS[name], table, precision="single")
    assert outcome.agreeing == outcome.compared
    assert bool(outcome.set_apart) == (name == "volakis_fig8a")
