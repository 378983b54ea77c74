"""Long cards and series go in short steps, and give the bits of one compiled call."""

import contextvars
import io
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyscatter as ps
from pyscatter import _sweep
from pyscatter._core import api
from pyscatter._numerics import simpson
from pyscatter.flap import _listing, _sheet
from pyscatter.legacy._run import load
from pyscatter.legacy.programs import _flap_backscatter
from pyscatter.legacy.programs._deck import Options

from support import ignoring
from support.decks import backscatter_deck, run_text

GUIDE = ps.FlapGuide(0.761, 0.3205)


@pytest.mark.parametrize("seed", range(12))
def test_blocks_share_the_halvings_that_a_few_points_need(seed, monkeypatch):
    monkeypatch.setattr(simpson, "_POINTS_PER_BLOCK", 8)
    rng = np.random.default_rng(seed)
    geometry = rng.uniform((0.55, 0, 1), (1.5, 1.5, 60))
    y = np.full(37, -0.3)
    y[rng.integers(37, size=3)] = rng.uniform(-4, 4, 3)
    terms, outcomes = _listing.card_terms(*geometry, y, workers=1 + seed % 2)
    whole_terms, whole_outcomes = api.backscatter_terms(*geometry, y, np.zeros(12))
    assert_array_equal(terms.T, whole_terms)
    assert_array_equal(outcomes, whole_outcomes)


@pytest.mark.parametrize("lines", [1, 7])
def test_a_printout_does_not_depend_on_its_pieces(lines, monkeypatch):
    deck = backscatter_deck((0.761, 0.3205, 3, 5), (0.761, 0.57, 3, 3), (0.9, 0, 2, 1))
    whole = run_text(deck).printout
    monkeypatch.setattr(_flap_backscatter, "LINES_PER_PIECE", lines)
    assert run_text(deck).printout == whole


def test_a_long_card_needs_neither_its_panels_nor_its_whole_printout():
    points = 20_000
    deck = backscatter_deck((0.761, 0.3205, 3, points))
    tracemalloc.start()
    try:
        with ignoring():
            table = ps.legacy.run(io.StringIO(deck)).table
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 400 * points  # bytes: 800 MB for the longest card
    pieces = load("deck", deck.encode(), None, Options()).printout(table, Options())
    assert next(pieces).count("\n") < points


MANY = np.linspace(1, 9, 100_000)
LONG_WORK = {
    "one card": lambda: GUIDE.scattered_field(3, MANY, "listing"),
    "a deck": lambda: run_text(backscatter_deck((0.761, 0.3205, 3, 99_999))),
    "zintg": lambda: ps.special.zintg(1, 2, MANY, 0.761, 0.3205, 3),
    "listing's bounces": lambda: GUIDE.sheet_reflection(MANY[:20], "listing", 20_000),
    "rays' bounces": lambda: GUIDE.sheet_reflection(3, "rays", 100_000),
    "a far ray": lambda: GUIDE.scattered_field(3, 9e4, "rays"),
    "a close sheet": lambda: GUIDE.reflection(0.0005),
}


@pytest.mark.parametrize("work", LONG_WORK.values(), ids=LONG_WORK)
def test_long_work_is_a_loop_that_can_be_ended(work):
    def end_a_long_loop(steps):
        if len(steps) >= 20:
            raise InterruptedError
        return steps

    context = contextvars.copy_context()
    context.run(_sweep.watcher.set, end_a_long_loop)
    with ignoring(), pytest.raises(InterruptedError):
        context.run(work)


def test_the_patterns_of_a_close_sheet_may_be_found_in_blocks(monkeypatch):
    whole = GUIDE.reflection([0.02, 0.1])
    monkeypatch.setattr(_sheet, "_BLOCK_PRODUCTS", 2**16)
    assert_allclose(GUIDE.reflection([0.02, 0.1]), whole, rtol=0, atol=1e-12)
