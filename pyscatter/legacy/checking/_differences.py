"""Where the differences lie. A scan spoils numbers here and there, and another deck in runs."""

from typing import NamedTuple

import numpy as np

from pyscatter._types import BoolArray, IntArray
from pyscatter.legacy.checking._agreement import Entries

_RUN, _FEWEST_LINES = 6, 3  # differences in a row that are no chance, and their lines
_MOST_UNEXPLAINED = 0.1  # of a case's results, in a scan of the same deck
_TAIL = 30  # allowances; the digits below that seldom agree by chance
_SMOOTH_RUN, _SMOOTH_STEP = 12, 0.15


class Suspects(NamedTuple):
    """The cases whose results differ more than a scan explains."""

    cases: list[int]
    differ_in_runs: bool


def suspects(entries: Entries) -> Suspects | None:
    cases = np.broadcast_to(entries.case, entries.line.shape)
    kept = np.flatnonzero(entries.is_result & (entries.agrees | ~_may_be_misread(entries)))
    kept = kept[np.argsort(cases[kept], kind="stable")]
    numbers, starts = np.unique(cases[kept], return_index=True)
    results = dict(zip(numbers.tolist(), np.split(kept, starts)[1:], strict=True))
    if in_runs := [case for case, own in results.items() if _differ_in_runs(entries, own)]:
        return Suspects(in_runs, True)
    if often := [case for case, own in results.items() if _differ_often(entries, own)]:
        # Short cases, such as the rows of a table, make a run only together.
        return Suspects(often, _differ_in_runs(entries, kept))
    return None


def has_long_run(entries: Entries) -> bool:
    """Whether results differ line after line, even if each alone may be misread."""
    results = np.flatnonzero(np.broadcast_to(entries.is_result, entries.line.shape))
    return _has_run_of_far_results(entries, results)


def differ_smoothly(entries: Entries) -> bool:
    """Whether the differences change little down a column, where rounding errors would jump."""
    gaps = np.where(entries.deviation > 2 * entries.allowance, entries.old - entries.new, np.nan)
    columns = (gaps[entries.name == name] for name in set(entries.name))
    return any(_has_run(abs(np.diff(g) / g[1:]) < _SMOOTH_STEP, _SMOOTH_RUN) for g in columns)


def _differ_in_runs(entries: Entries, results: IntArray) -> bool:
    """One column may be mislabelled, so it takes two, if there are two."""
    names = entries.name[results]
    is_wide = len(set(names[_differs(entries, results)])) >= min(2, len(set(names)))
    return is_wide and _has_run_of_far_results(entries, results)


def _has_run_of_far_results(entries: Entries, results: IntArray) -> bool:
    """Across the lines or down a column. One line may be misplaced, so it takes several."""
    is_far, names = _is_far(entries, results), entries.name[results]
    if len(set(entries.line[results][is_far])) < _FEWEST_LINES:
        return False
    columns = (is_far[names == name] for name in set(names[is_far]))
    return any(_has_run(flags, _RUN) for flags in (is_far, *columns))


def _differ_often(entries: Entries, results: IntArray) -> bool:
    differs = _differs(entries, results)
    is_many = differs.sum() > max(len(results) > 2, _MOST_UNEXPLAINED * len(results))
    # A scan seldom makes a number just miss, as a slight change of the deck does.
    return bool(is_many or (differs & ~_is_far(entries, results)).sum() > 1)


def _differs(entries: Entries, results: IntArray) -> BoolArray:
    """Not from `Entries.agrees`, which would go through the whole printout for each case."""
    return ~(entries.deviation[results] <= entries.allowance[results])


def _is_far(entries: Entries, results: IntArray) -> BoolArray:
    return entries.deviation[results] > 2 * entries.allowance[results]


def _may_be_misread(entries: Entries) -> BoolArray:
    """Whether only the sign, the leading digits or the exponent differ, as in 9.738 for 0.738."""
    old, new = np.abs(entries.old), np.abs(entries.new)
    with np.errstate(all="ignore"):
        place = 10 ** np.ceil(np.log10(_TAIL * entries.allowance))
        tail = np.abs((old - new + place / 2) % place - place / 2)
        return np.asarray((tail <= entries.allowance) | (np.abs(np.log10(old / new)) > 8))


def _has_run(flags: BoolArray, length: int) -> bool:
    return b"\1" * length in flags.tobytes()
