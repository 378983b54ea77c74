"""Did this deck print this page? A scan spoils numbers here and there, another deck in runs."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from pyscatter._types import BoolArray, IntArray
from pyscatter.legacy.checking._agreement import Entries

Answer: TypeAlias = Literal["same deck", "other deck", "unclear"]

_RUN, _FEWEST_LINES = 6, 3  # differences in a row that mean another deck, and their lines
_LEAST_AGREEING, _MOST_UNEXPLAINED = 0.75, 0.1  # shares, in a scan of the same deck
# A wide tolerance hides a slight change of the deck, so enough results must agree to four digits.
_CLOSE, _FEWEST_CLOSE, _LEAST_CLOSE = 1e-4, 6, 0.4
_TAIL = 30  # allowances; the digits below that seldom agree by chance
_SMOOTH_RUN, _SMOOTH_STEP = 12, 0.15
_CASES_NAMED = 3


class Finding(NamedTuple):
    reason: str  # and what to do next: the rest of the report's sentence
    answer: Answer = "unclear"
    blames_deck: bool = False


def differences(entries: Entries, cards: Sequence[int]) -> Finding | None:
    """If some case differs more than a scan explains. ``cards`` are the cases' first cards."""
    cases = np.broadcast_to(entries.case, entries.line.shape)
    kept = np.flatnonzero(entries.is_result & (entries.agrees | ~_is_misread(entries)))
    kept = kept[np.argsort(cases[kept], kind="stable")]
    numbers, starts = np.unique(cases[kept], return_index=True)
    answers = np.array([_answer(entries, own) for own in np.split(kept, starts)[1:]], str)
    worst: Answer = "other deck" if "other deck" in answers else "unclear"
    if not (suspects := numbers[answers == worst].tolist()):
        return None
    # Short cases, such as the rows of a table, make a run only together.
    answer: Answer = "other deck" if _answer(entries, kept) == "other deck" else worst
    named = " and ".join(f"case {case} (card {cards[case - 1]})" for case in suspects if cards)
    where = f" of {named}" if len(cards) > 1 and len(suspects) <= _CASES_NAMED else ""
    how = "in runs" if answer == "other deck" else "more than a scan explains"
    return Finding(f"because results{where} differ {how}; check the deck's values", answer, True)


def doubts(entries: Entries, has_set_apart: bool) -> Finding | None:
    """If the numbers do not show the deck to be the same, although no case differs."""
    cases, is_result, lines = np.broadcast_arrays(entries.case, entries.is_result, entries.line)
    is_close = entries.deviation <= np.fmax(2 * entries.rounding, _CLOSE * np.abs(entries.new))
    is_close = is_close[entries.agrees & is_result]
    if has_set_apart and not (is_result.any() and np.isin(cases, cases[is_result]).all()):
        return Finding("because a whole case was set apart; see the reason below")
    if not entries.agrees[~np.isin(lines, lines[is_result])].all():
        return Finding("because an input is printed differently; compare the paper with the deck")
    if entries.agrees.sum() < _LEAST_AGREEING * len(lines):
        return Finding("because many numbers differ; look at the lines below on the paper")
    if is_close.sum() < max(_FEWEST_CLOSE, _LEAST_CLOSE * len(is_close)):
        return Finding("because too few results agree closely; give more of the printout")
    return None


def differ_smoothly(entries: Entries) -> bool:
    """Whether the differences change little down a column, where rounding errors would jump."""
    gaps = np.where(entries.deviation > 2 * entries.allowance, entries.old - entries.new, np.nan)
    columns = (gaps[entries.name == name] for name in set(entries.name))
    return any(_has_run(abs(np.diff(g) / g[1:]) < _SMOOTH_STEP, _SMOOTH_RUN) for g in columns)


def _answer(entries: Entries, results: IntArray) -> Answer:
    """For the results of one case, without those that are evidently misread."""
    differs, names = ~entries.agrees[results], entries.name[results]
    is_far = entries.deviation[results] > 2 * entries.allowance[results]
    runs = [is_far, *(is_far[names == name] for name in set(names[is_far]))]
    # One line may be misplaced, and one column mislabelled.
    is_wide = len(set(entries.line[results][is_far])) >= _FEWEST_LINES
    is_wide &= len(set(names[differs])) >= min(2, len(set(names)))
    if is_wide and any(_has_run(flags, _RUN) for flags in runs):
        return "other deck"
    # A scan seldom makes a number just miss, as a slight change of the deck does.
    is_many = differs.sum() > max(len(results) > 2, _MOST_UNEXPLAINED * len(results))
    return "unclear" if is_many or (differs & ~is_far).sum() > 1 else "same deck"


def _is_misread(entries: Entries) -> BoolArray:
    """Whether only the sign, the leading digits or the exponent differ, as in 9.738 for 0.738."""
    old, new = np.abs(entries.old), np.abs(entries.new)
    with np.errstate(all="ignore"):
        place = 10 ** np.ceil(np.log10(_TAIL * entries.allowance))
        tail = np.abs((old - new + place / 2) % place - place / 2)
        return np.asarray((tail <= entries.allowance) | (np.abs(np.log10(old / new)) > 8))


def _has_run(flags: BoolArray, length: int) -> bool:
    return b"\1" * length in flags.tobytes()
