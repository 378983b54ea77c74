"""Cards of points for ZINTG, which halves its step until all the points of a card have settled."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from pyscatter import _sweep
from pyscatter._types import ComplexArray, FloatArray

# From points and the fewest halvings on each panel, to a row of values for each point and a column
# of outcomes for each panel: L, N, ERRRE and ERRU.
Routine: TypeAlias = Callable[[FloatArray, FloatArray], tuple[ComplexArray, FloatArray]]

_HALVINGS, _UNSETTLED_POINT = 0, 1
_POINTS_PER_BLOCK = 4096


def solve_card(
    routine: Routine, y: FloatArray, panels: int, workers: int | None, keep: slice = slice(None)
) -> tuple[ComplexArray, FloatArray]:
    """What one call of ``routine`` would give, by short calls: kept terms as rows, and outcomes.

    No part of a card needs more halvings than the whole. So each block is given the most that any
    part has needed, until none asks for more. A sample of the card mostly finds them at once.
    """
    parts = _sweep.blocks(len(y), _POINTS_PER_BLOCK)
    sample, outcomes = routine(y[:: len(parts)], np.zeros(panels))
    if len(parts) == 1:
        return sample.T[keep], outcomes
    terms = np.empty((len(sample.T[keep]), len(y)), np.complex128)
    least = outcomes[_HALVINGS]

    def solve(part: slice) -> FloatArray:
        values, outcome = routine(y[part], least)
        terms[:, part] = values.T[keep]
        outcome[_UNSETTLED_POINT, outcome[_UNSETTLED_POINT] > 0] += part.start
        return outcome

    while True:
        by_block = np.array(_sweep.map_tasks(solve, parts, workers))
        if (by_block[:, _HALVINGS] == least).all():
            first_unsettled = (by_block[:, _UNSETTLED_POINT] > 0).argmax(axis=0)
            return terms, by_block[first_unsettled, :, np.arange(panels)].T
        least = by_block[:, _HALVINGS].max(axis=0)


def map_cards(
    solve: Callable[..., ComplexArray],
    keys: Sequence[FloatArray],
    y: FloatArray,
    rows: int,
    workers: int | None,
) -> ComplexArray:
    """The rows of ``solve(*key, y, workers)``, where the points that share all keys form a card."""
    values = np.empty((rows, len(y)), np.complex128)
    order = np.lexsort(keys)
    is_end = np.ones(len(y) + 1, bool)
    is_end[1:-1] = np.any([np.diff(key[order]) for key in keys], axis=0)
    ends = np.flatnonzero(is_end)
    cards = range(len(ends) - 1)

    def run(card: int) -> None:
        points = order[ends[card] : ends[card + 1]]
        key = (column[points[0]] for column in keys)
        values[:, points] = solve(*key, y[points], workers if len(cards) == 1 else None)

    _sweep.map_tasks(run, cards, workers)
    return values
