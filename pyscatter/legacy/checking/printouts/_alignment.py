"""Placing the lines of an old printout among today's, in order and at the least cost."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from pyscatter._types import FloatArray, IntArray

# The cost of pairing old lines with new ones: 0 if they agree, under 1 if they may, 1 to 2 if their
# results differ, up to 3 if their angle or position differs too, and infinite if they are unlike.
PairCost: TypeAlias = Callable[[IntArray, IntArray], FloatArray]

UNPLACED = -1

_GAP_COST = 0.8  # passing over new lines is better than a difference
_UNPLACED_COST = 2.4
_AGREEING, _DIFFERENT, _FAR_APART = 1e-9, 1.0, 1.55
_STEP = 16  # lines placed by one search, with as many again in view
_LEAP = 1024  # lines tried at once where they should follow
_SEARCH_BUDGET = 10_000_000  # pairs tried where the verdict does not hang on it


def align(old_count: int, new_count: int, cost: PairCost) -> IntArray:
    """For each old line the index of its new line, or `UNPLACED`.

    While all lines agree, a search goes as far as it must. It costs in proportion to the lines
    that it passes over, or else it proves a difference; so the time stays linear.
    """
    places = np.full(old_count, UNPLACED)
    first = position = 0
    budget, has_failed = _SEARCH_BUDGET, False
    while first < old_count:
        missing = (new_count - position) - (old_count - first)
        good_enough = _AGREEING if budget > 0 else _DIFFERENT
        if has_failed or missing <= 0:
            good_enough = _FAR_APART

        found = np.arange(position, min(position + _LEAP, position + old_count - first, new_count))
        misfits = cost(found - position + first, found) >= good_enough
        found = found[: np.append(misfits, True).argmax()]
        if len(found) >= 2 * _STEP or first + len(found) == old_count:
            found = found[: None if first + len(found) == old_count else -_STEP]
        else:
            view, reach = np.arange(first, min(first + 2 * _STEP, old_count)), 4 * _STEP
            while True:
                candidates = np.arange(position, min(position + reach, new_count))
                found = _cheapest_path(view, candidates, cost, free_start=position == 0)
                worst = np.inf if UNPLACED in found else cost(view, found).max()
                is_needed = worst >= _DIFFERENT and not has_failed
                is_done = worst < good_enough or reach >= missing + 4 * _STEP
                if is_done or not (is_needed or budget > 0):
                    break
                reach = min(8 * reach, missing + 4 * _STEP)
                budget -= 0 if is_needed else len(view) * reach
            has_failed = has_failed or worst >= _DIFFERENT
            found = found[:_STEP]
        places[first : first + len(found)] = found
        first, position = first + len(found), max(position, found.max() + 1)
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
