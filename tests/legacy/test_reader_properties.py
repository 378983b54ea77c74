"""The Python reader against gfortran's READ, and against arbitrary bytes."""

import re
import warnings

import numpy as np
import pytest

import pyscatter as ps
from pyscatter.legacy.programs._recognition import read_deck

from support import ignoring
from support.decks import random_deck, run_text, stand_alone

PROGRAMS = ("dielrhp", "flap-backscatter", "flap-bounce")
PIECES = [*"0123456789.,+-*/()DEe \t\n", "  ", "2*", "1*", "E-1", "D+0", ",,", "\n\n"]
TRIALS = 150


def mistyped(deck, rng):
    """Overtype, insert or delete in one or two places."""
    for _ in range(rng.integers(1, 3)):
        start, piece = rng.integers(len(deck)), rng.choice(PIECES)
        piece, length = [(piece, len(piece)), (piece, 0), ("", 1)][rng.integers(3)]
        deck = deck[:start] + piece + deck[start + length :]
    return deck


def respelled(deck, rng):
    """The same list-directed values, in other ways that Fortran allows."""

    def spelling(match):
        digits, power = match[1] + match[2], -len(match[2])
        return rng.choice([match[0], f"{digits}.D{power}", f"{digits}{power}", f"{match[0]}e+0"])

    deck = re.sub(r"([0-9]+)\.([0-9]+)", spelling, deck)
    return re.sub(" ", lambda _: rng.choice([" ", ",", " , ", "\t", "\n", ",\n", " 1*"]), deck)


def silent_printout(deck, program):
    """None if the Python path refuses the deck or warns of how it reads it."""
    with warnings.catch_warnings():
        warnings.simplefilter("error", ps.DeckWarning)
        try:
            with ignoring():
                return run_text(deck, program=program).printout
        except (ps.DeckError, ps.DeckWarning):
            return None


@pytest.mark.parametrize("program", PROGRAMS)
def test_a_mistyped_deck_is_read_as_gfortran_reads_it_or_not_in_silence(program):
    rng = np.random.default_rng(1968)
    compared = 0
    for _ in range(TRIALS):
        deck = mistyped(random_deck(program, rng), rng)
        printout = silent_printout(deck, program)
        if printout is not None and (fortran := stand_alone(program, deck)).status == 0:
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
