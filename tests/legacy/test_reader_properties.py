"""The Python reader against gfortran's READ, and against arbitrary bytes."""

import re

import numpy as np
import pytest

import pyscatter as ps
from pyscatter.legacy.programs._recognition import read_deck

from support import ignoring
from support.decks import random_deck, run_text, stand_alone
from support.mutations import PIECES, assert_rule, mistyped, mutated_deck, python_reading

PROGRAMS = ("dielrhp", "flap-backscatter", "flap-bounce")
TRIALS = 150


def respelled(deck, rng):
    """The same list-directed values, in other ways that Fortran allows."""

    def spelling(match):
        digits, power = match[1] + match[2], -len(match[2])
        return rng.choice([match[0], f"{digits}.D{power}", f"{digits}{power}", f"{match[0]}e+0"])

    deck = re.sub(r"([0-9]+)\.([0-9]+)", spelling, deck)
    return re.sub(" ", lambda _: rng.choice([" ", ",", " , ", "\t", "\n", ",\n", " 1*"]), deck)


@pytest.mark.parametrize("program", PROGRAMS)
def test_a_program_agrees_with_the_python_path_or_points_to_it(program):
    rng = np.random.default_rng(1968)
    agreeing = sum(assert_rule(program, mutated_deck(program, rng)) for _ in range(TRIALS))
    assert TRIALS / 10 < agreeing < TRIALS / 2


@pytest.mark.parametrize("program", PROGRAMS)
def test_a_mistyped_deck_is_read_as_gfortran_reads_it_or_not_in_silence(program):
    rng = np.random.default_rng(1968)
    compared = 0
    for _ in range(TRIALS):
        deck = mistyped(random_deck(program, rng), rng)
        printout, messages = python_reading(deck)
        if not messages and (fortran := stand_alone(program, deck)).status == 0:
            compared += 1
            assert printout == fortran.output, deck
    assert compared > TRIALS / 10


@pytest.mark.parametrize("seed", range(30))
def test_a_respelled_list_is_read_as_gfortran_reads_it(seed):
    rng = np.random.default_rng(seed)
    clean = random_deck("dielrhp", rng)
    deck = respelled(clean, rng)
    with ignoring():
        printout = run_text(deck).printout
    assert printout == stand_alone("dielrhp", deck).output == stand_alone("dielrhp", clean).output


@pytest.mark.parametrize("program", [None, *PROGRAMS])
def test_arbitrary_bytes_raise_only_deck_error(program):
    rng = np.random.default_rng(0)
    refused = 0
    for trial in range(1200):
        if trial % 3 == 0:
            data = rng.bytes(rng.integers(200))
        elif trial % 3 == 1:
            data = "".join(rng.choice(PIECES, rng.integers(120))).encode()
        else:
            encoding = rng.choice(["utf-8", "utf-16"])
            data = bytearray(random_deck(rng.choice(PROGRAMS), rng).encode(encoding))
            data[rng.integers(len(data))] = rng.integers(256)
        try:
            with ignoring(ps.DeckWarning):
                read_deck("deck", bytes(data), program)
        except ps.DeckError:
            refused += 1
    assert refused > 600
