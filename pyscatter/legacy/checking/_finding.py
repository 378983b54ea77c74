"""Did this deck print these lines? `decide` goes through the causes, and names the first."""

import re
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from pyscatter.legacy.checking._agreement import PRECISIONS, Entries
from pyscatter.legacy.checking._differences import differ_smoothly, has_long_run, suspects
from pyscatter.legacy.checking._evidence import Evidence
from pyscatter.legacy.checking.rounding._estimates import EXPLANATIONS, Fault

Answer: TypeAlias = Literal["same deck", "other deck", "unclear"]

_MOST_UNREAD = 2  # numbers, for each one that was read
_LEAST_AGREEING = 0.75  # share, in a scan of the same deck
# A wide tolerance hides a slight change of the deck, so enough results must agree to four digits.
_CLOSE, _FEWEST_CLOSE, _LEAST_CLOSE = 1e-4, 6, 0.4
# At these precisions the error model, with its margin, all but covers the IBM 360's 21 bits.
_COARSE_BITS = {"dielrhp": 22, "flap-backscatter": 22, "flap-bounce": 24}
_CASES_NAMED = 3
_NUMBER = re.compile(r"\d+(?:\.\d*)?(?:[ED][-+]?\d+)?", re.IGNORECASE)


class Finding(NamedTuple):
    reason: str  # and what to do next: the rest of the report's sentence
    answer: Answer = "unclear"
    is_settled: bool = False  # the cause is known, so the report needs no further hints


class Inquiry(NamedTuple):
    """What a finding needs beyond the evidence, which a stored outcome no longer has."""

    program: str
    first_cards: Sequence[int]  # of each case
    bits: int | None
    branch: str
    compare: Callable[[int | None, str], Evidence]  # again, with other bits or the other branch
    other_program: Callable[[], str | None]  # whose layout the lines have, if not the deck's


def decide(seen: Evidence, inquiry: Inquiry | None = None) -> Finding:
    entries, cards = seen._entries, inquiry.first_cards if inquiry else ()

    if inquiry and not seen.ok and (program := inquiry.other_program()):
        advice = f"but the deck is for {inquiry.program}"
        return Finding(f"because this looks like {program}'s printout, {advice}", is_settled=True)
    if seen._is_out_of_order:
        advice = "put the pages in order, and leave out any that is repeated"
        return Finding(f"because lines agree only out of their order; {advice}", is_settled=True)
    if is_little_read(seen):
        return Finding("because little could be read; scan or type the page again")

    # The deck is blamed only if neither a coarser machine nor the other branch is the cause.
    if suspects(entries):
        if not inquiry:
            return Finding("because this outcome was stored by an older version; check again")
        if not (blamed := suspects(_despite_rounding(seen, inquiry)._entries)):
            option = 21 if inquiry.bits and inquiry.bits <= PRECISIONS["single"] else "single"
            advice = f"try --precision {option}"
            return Finding(
                f"because rounding may explain the differences; {advice}", is_settled=True
            )
        if branch := _fitting_branch(inquiry):
            return Finding(f"because the other branch of K+ fits; try --branch {branch}")
        results, advice = f"results{_of(blamed.cases, cards)}", "check the deck's values"
        if blamed.differ_in_runs:
            return Finding(f"because {results} differ in runs; {advice}", "other deck", True)
        return Finding(f"because {results} differ more than a scan explains; {advice}")
    if any(omission.is_surplus for omission in seen._omissions):
        return Finding("because the deck has no place for some lines; check its values")

    # Nothing speaks against the deck, but enough must speak for it.
    if seen._cases_set_apart or seen._is_undecided:
        results = f"the results that depend on the cards{_of(seen._cases_set_apart, cards)}"
        return Finding(f"because {results} were set apart; see the reason below")
    if _has_other_input(entries):
        return Finding("because an input is printed differently; compare the paper with the deck")
    if seen._cases_absent:
        results = f"the results that depend on the cards{_of(seen._cases_absent, cards)}"
        return Finding(f"because {results} are absent; give more of the printout")
    if seen.agreeing < _LEAST_AGREEING * seen.compared:
        return Finding("because many numbers differ; look at the lines below on the paper")
    if has_long_run(entries):
        return Finding("because signs or leading digits differ line after line; look at the paper")
    if _has_few_close_results(entries):
        return Finding("because too few results agree closely; give more of the printout")

    if not seen.ok:
        return Finding("so look at these lines on the paper", "same deck")
    if seen.absent:
        return Finding("as far as the printout goes", "same deck")
    return Finding("and nothing needs attention", "same deck")


def is_little_read(seen: Evidence, unread_per_read: int = _MOST_UNREAD) -> bool:
    """An unread line may be a mere piece, so it counts at least as much as a line that was read."""
    usual = max(seen.compared, 1) / max(len(np.unique(seen._entries.line)), 1)
    counts = {
        one: max(len(_NUMBER.findall(one.text)), usual) for one in seen._omissions if one.holds_data
    }
    unread = sum(count for one, count in counts.items() if not one.is_surplus)
    read = seen.compared + sum(seen.set_apart.values()) + sum(counts.values()) - unread
    return not read or unread > unread_per_read * read


def _despite_rounding(seen: Evidence, inquiry: Inquiry) -> Evidence:
    """The evidence if the old machine was as coarse as any."""
    lenient = inquiry.compare(_coarse_bits(inquiry), inquiry.branch)
    # The error model gives up on DIELRHP's backscatter, so there the differences must speak.
    is_backscatter = EXPLANATIONS[Fault.BACKSCATTER] in lenient.set_apart
    return seen if is_backscatter and differ_smoothly(seen._entries) else lenient


def _fitting_branch(inquiry: Inquiry) -> str | None:
    if inquiry.program != "dielrhp":
        return None
    other = "forward" if inquiry.branch == "passive" else "passive"
    trials = (inquiry.compare(bits, other) for bits in (inquiry.bits, _coarse_bits(inquiry)))
    return other if any(decide(trial).answer == "same deck" for trial in trials) else None


def _coarse_bits(inquiry: Inquiry) -> int:
    return min(inquiry.bits or PRECISIONS["double"], _COARSE_BITS[inquiry.program])


def _has_other_input(entries: Entries) -> bool:
    """Whether a line differs that holds nothing but inputs."""
    lines, is_result = np.broadcast_arrays(entries.line, entries.is_result)
    return not entries.agrees[~np.isin(lines, lines[is_result])].all()


def _has_few_close_results(entries: Entries) -> bool:
    is_close = entries.deviation <= np.fmax(2 * entries.rounding, _CLOSE * np.abs(entries.new))
    is_close = is_close[entries.agrees & entries.is_result]
    return bool(is_close.sum() < max(_FEWEST_CLOSE, _LEAST_CLOSE * len(is_close)))


def _of(cases: Sequence[int], first_cards: Sequence[int]) -> str:
    """Words that name a few cases among several."""
    if len(first_cards) < 2 or not 0 < len(cases) <= _CASES_NAMED:
        return ""
    return " of " + " and ".join(f"case {case} (card {first_cards[case - 1]})" for case in cases)
