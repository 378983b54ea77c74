"""On seeded random decks: a wrong digit never passes, and a right printout always does."""

import re

import numpy as np
import pytest

from support.decks import random_deck
from support.printouts import (
    DAMAGES,
    DECIMAL,
    EXTRAS,
    PROGRAMS,
    checked,
    printed_lines,
    with_wrong_digit,
)

SEEDS = range(12)


def random_printout(program, seed):
    rng = np.random.default_rng([seed, PROGRAMS.index(program)])
    deck = random_deck(program, rng)
    return deck, printed_lines(deck), rng


def with_extras(lines, deck, rng):
    extras = [[extra] for extra in rng.choice(EXTRAS, 4)] + [deck.splitlines()]
    places = [0, len(lines), *rng.integers(len(lines) + 1, size=3)]
    lines = list(lines)
    for place, extra in sorted(zip(rng.permutation(places), extras, strict=True), reverse=True):
        lines[place:place] = extra
    return lines


@pytest.mark.parametrize("program", PROGRAMS)
@pytest.mark.parametrize("seed", SEEDS)
def test_a_wrong_digit_never_passes_whatever_is_done_to_its_line(program, seed):
    deck, lines, rng = random_printout(program, seed)
    with_numbers = [index for index, line in enumerate(lines) if DECIMAL.search(line)]
    for names in rng.choice(list(DAMAGES), (4, 2)):
        # At the end of a fragment no missing line gives the damaged one away.
        index = rng.choice(with_numbers)
        before, after = lines[max(index - 12, 0) : index], lines[index + 1 : index + 13]
        before, after = [(before, after), ([], after), (before, [])][rng.integers(3)]
        line = with_wrong_digit(lines[index], rng)
        for name in names[: rng.integers(1, 3)]:
            line = DAMAGES[name](line, rng)
        is_blotted_out = not line.strip("*")  # no digit is left, and it may as well be a rule
        assert is_blotted_out or not checked(deck, [*before, line, *after]), (names, line)


@pytest.mark.parametrize("program", PROGRAMS)
@pytest.mark.parametrize("seed", SEEDS)
def test_a_right_printout_passes_with_ordinary_extras_and_missing_lines(program, seed):
    deck, lines, rng = random_printout(program, seed)
    plain, adorned = checked(deck, lines), checked(deck, with_extras(lines, deck, rng))
    assert (adorned.ok, adorned.compared) == (True, plain.compared), str(adorned)

    cuts = np.sort(rng.integers(len(lines) + 1, size=6))
    kept = [line for i, line in enumerate(lines) if cuts.searchsorted(i, "right") % 2 == 0]
    if any(map(DECIMAL.search, kept)):
        assert checked(deck, [rng.choice(EXTRAS), *kept, rng.choice(EXTRAS)])


@pytest.mark.parametrize("program", PROGRAMS)
def test_every_ordinary_extra_is_harmless_anywhere(program):
    deck, lines, _ = random_printout(program, 0)
    half = len(lines) // 2
    outcome = checked(deck, [*EXTRAS, *lines[:half], *EXTRAS, *lines[half:], *EXTRAS])
    assert outcome, str(outcome)


@pytest.mark.parametrize(
    "line",
    [
        " x32.x55 -35.424  x01.##",
        " _x5 ?34 -19 660   x_ 20",
        "  9S 209 \N{EM DASH}lS 690  -36 04",
        "115:724-6:039-37:18",
        "????????Infinity26.70",
        "????????-nanNaN",
    ],
)
def test_a_line_without_an_evident_word_is_data_at_either_end(line):
    deck, lines, _ = random_printout("dielrhp", 0)
    assert not checked(deck, [line, *lines])
    assert not checked(deck, [*lines, line])


def test_a_wrong_digit_does_not_pass_as_a_further_decimal_of_its_neighbour():
    deck, lines, _ = random_printout("flap-backscatter", 0)
    index = max(i for i, line in enumerate(lines) if re.fullmatch(r" +\S+ +0\.\S+ +\S+", line))
    y, magnitude, phase = lines[index].split()
    lines[index] = f"{y}2{magnitude[1:]} {phase}"
    assert not checked(deck, lines)
