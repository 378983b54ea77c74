"""Placing the lines of an old printout among today's, in order and at the least cost."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from pyscatter._types import FloatArray, IntArray

# The cost of pairing old lines with new ones: near 0 if they agree, 1 to 2 if their results
# differ, up to 3 if their angle or position differs too, and infinite if they are unlike in shape.
PairCost: TypeAlias = Callable[[IntArray, IntArray], FloatArray]

UNPLACED = -1

_GAP_COST = 0.8  # passing over new lines is better than a difference
_UNPLACED_COST = 2.4
_AGREEING, _NEARLY_AGREEING = 1.0, 1.55
_STEP = 16  # lines placed at a time, with as many again in view
_SEARCH_BUDGET = 40_000_000  # pairs tried beyond the nearest, so that the time stays linear


def align(old_count: int, new_count: int, cost: PairCost) -> IntArray:
    """For each old line the index of its new line, or `UNPLACED`."""
    places = np.full(old_count, UNPLACED)
    position, budget = 0, _SEARCH_BUDGET
    for first in range(0, old_count, _STEP):
        view = np.arange(first, min(first + 2 * _STEP, old_count))
        found = position + np.arange(len(view))
        good_enough = _NEARLY_AGREEING if position else _AGREEING
        if found[-1] >= new_count or cost(view, found).max() >= good_enough:
            reach = max(4 * _STEP, budget // (8 * _STEP) if position or first else new_count)
            candidates = np.arange(position, min(position + reach, new_count))
            budget -= len(view) * len(candidates) if first else 0
            found = _cheapest_path(view, candidates, cost, free_start=position == 0)
        places[first : first + _STEP] = found[:_STEP]
        position = max(position, found[:_STEP].max() + 1)
    return places


def _cheapest_path(
    lines: IntArray, candidates: IntArray, cost: PairCost, free_start: bool
) -> IntArray:
    """Dynamic programming; ``total[n]`` is the least cost with n candidates used or passed over."""
    total = np.full(len(candidates) + 1, 0.0 if free_start else np.inf)
    total[0] = 0
    states = np.arange(len(total), dtype=np.int32)
    choices = []
    for line in lines:
        least = np.minimum.accumulate(total)
        origin = np.maximum.accumulate(np.where(total == least, states, 0))
        origin = np.where(total <= least + _GAP_COST, states, origin)
        paired = np.minimum(total, least + _GAP_COST)[:-1] + cost(np.array([line]), candidates)
        total = total + _UNPLACED_COST
        choices.append(
            np.r_[np.int32(UNPLACED), np.where(paired < total[1:], origin[:-1], UNPLACED)]
        )
        total[1:] = np.minimum(total[1:], paired)

    places = np.full(len(lines), UNPLACED)
    state = int(total.argmin())
    for index in reversed(range(len(lines))):
        if choices[index][state] != UNPLACED:
            places[index] = candidates[state - 1]
            state = choices[index][state]
    return places
