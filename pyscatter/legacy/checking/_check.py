"""Checking an old printout against its deck."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from itertools import islice

import numpy as np

from pyscatter import _checks
from pyscatter.legacy._run import load
from pyscatter.legacy.checking._agreement import PRECISIONS, Tolerance, fraction_bits
from pyscatter.legacy.checking._comparison import Check
from pyscatter.legacy.checking._finding import Finding, differ_smoothly
from pyscatter.legacy.checking._line_layouts import AS_PRINTED, labels, layouts
from pyscatter.legacy.checking.printouts._check import check_printout
from pyscatter.legacy.checking.printouts._lines import LineReader
from pyscatter.legacy.checking.rounding import error_model
from pyscatter.legacy.checking.rounding._estimates import EXPLANATIONS, Fault
from pyscatter.legacy.checking.tables._check import TypedTable
from pyscatter.legacy.programs._deck import Deck, Options
from pyscatter.legacy.programs._dielrhp import DielrhpDeck
from pyscatter.legacy.programs._flap_backscatter import BackscatterDeck
from pyscatter.legacy.programs._flap_bounce import BounceDeck
from pyscatter.legacy.reading._cards import MOST_BYTES
from pyscatter.legacy.reading._text import REAL, PathOrFile, plain_lines, read_bytes

_LINES_SAMPLED = 1000
_MOST_LONE_NUMBERS = 5
# At these precisions the error model, with its margin, all but covers the IBM 360's 21 bits.
_COARSE_BITS = {"dielrhp": 22, "flap-backscatter": 22, "flap-bounce": 24}
_COLUMNS_HINT = "A scan may have been split into columns. tesseract --psm 6 keeps the rows whole."
_PRECISION_HINT = (
    "Not every digit of an old printout is right. To allow for the old machine's rounding, give\n"
    "--precision single (in Python, precision='single')."
)


def check(
    deck: PathOrFile,
    printout: PathOrFile,
    precision: str | int | None = None,
    *,
    rtol: float = 0,
    atol: float = 0,
    program: str | None = None,
    branch: str = "passive",
) -> Check:
    """Run a deck by the ported program, and compare an old printout with it number by number.

    A number agrees if it is right to its own last printed digit, give or take the tolerance. A line
    that may hold results but cannot be compared fails the check. The outcome's `finding` says
    whether this deck printed these lines, even where a scan has spoiled some of them.

    Args:
        deck: The deck, as a path or an open file.
        printout: A whole printout, runs of its lines, or a table that names its columns; likewise.
        precision: Of the old machine: "single", "double", or the bits of its fraction, such as 27
            for the IBM 7094 and 21 for the IBM 360. Each number is allowed what rounding may have
            done to it, and those that the old program could not compute are set apart.
        rtol: A further relative tolerance for results, but not for angles, positions and echoed
            inputs. Phases wrap, and count as at least one radian.
        atol: The same, absolute.
        program: As for `run`.
        branch: As for `run`.

    >>> import pyscatter as ps
    >>> files = ps.legacy.examples()
    >>> ps.legacy.check(files["tables_1_2.deck"], files["tables_1_2.csv"], precision="single")
    <Check: 159 of 160 entries agree (tolerance: single precision)>
    """
    tolerance = Tolerance(
        _checks.positive("rtol", rtol, allow_zero=True),
        _checks.positive("atol", atol, allow_zero=True),
        fraction_bits(precision),
    )
    texts = plain_lines(*read_bytes("printout", printout))
    name, data = read_bytes("deck", deck, MOST_BYTES + 1)
    job, cards = load(name, data, program, Options(branch=branch)), plain_lines(name, data)

    @cache
    def compare(bits: int | None, branch: str) -> Check:
        options, allowed = Options(branch=branch), replace(tolerance, bits=bits)
        results = job.table(options)
        model = error_model(job, branch, bits or PRECISIONS["double"])
        return _likelier_reading(
            texts,
            job.program,
            TypedTable(job.program, results, cards, model, allowed),
            lambda: check_printout(
                texts, job.program, job.printout(results, options), cards, model, allowed
            ),
        )

    # Poles, and the numbers of a diverging series, are not finite; nor are their radii.
    with np.errstate(all="ignore"):
        outcome = compare(tolerance.bits, branch)
        finding = _finding(job, compare, tolerance.bits, branch)
    notes = (*outcome._notes, *_hints(outcome, finding, tolerance))
    return replace(outcome, _tolerance=str(tolerance), _notes=notes, _finding=finding)


def _finding(
    job: Deck, compare: Callable[[int | None, str], Check], bits: int | None, branch: str
) -> Finding:
    """The deck is blamed only if neither a coarser machine nor the other branch is the cause."""
    outcome, cards = compare(bits, branch), _first_cards(job)
    if not (finding := outcome._weighed(cards)).blames_deck:
        return finding
    coarse = min(bits or PRECISIONS["double"], _COARSE_BITS[job.program])
    lenient = compare(coarse, branch)
    # The error model gives up on DIELRHP's backscatter, so there the differences must speak.
    is_backscatter = EXPLANATIONS[Fault.BACKSCATTER] in lenient.set_apart
    if not (is_backscatter and differ_smoothly(outcome._entries)):
        finding = lenient._weighed(cards)
    if not finding.blames_deck:
        option = 21 if bits == PRECISIONS["single"] else "single"
        return Finding(f"because rounding may explain the differences; try --precision {option}")
    if isinstance(job, DielrhpDeck):
        other = "forward" if branch == "passive" else "passive"
        if any(compare(one, other)._weighed().answer == "same deck" for one in (bits, coarse)):
            return Finding(f"because the other branch of K+ fits; try --branch {other}")
    return finding


def _hints(outcome: Check, finding: Finding, tolerance: Tolerance) -> Iterator[str]:
    is_settled = finding.answer == "other deck" or "--precision" in finding.reason
    if outcome.agreeing < outcome.compared and not (tolerance or is_settled):
        yield _PRECISION_HINT
    lone_numbers = sum(bool(REAL.fullmatch(one.text.strip())) for one in outcome._omissions)
    if outcome._is_little_read(unread_per_read=1) or lone_numbers > _MOST_LONE_NUMBERS:
        yield _COLUMNS_HINT


def _first_cards(job: Deck) -> list[int]:
    if isinstance(job, DielrhpDeck):
        return [(plot.layer_card or plot.angle_card).number for plot in job.plots]
    assert isinstance(job, BackscatterDeck | BounceDeck)
    return [case.card.number for case in job.cases]


def _likelier_reading(
    texts: list[str], program: str, table: TypedTable, as_printout: Callable[[], Check]
) -> Check:
    """A title can look like a table's names, so the lines beneath it decide."""
    if not table.has_header(texts):
        return as_printout()
    printout = None
    if _is_as_printed(texts, program):
        printout = as_printout()
        if printout.ok:
            return printout
    typed = table.compare(texts)
    if printout is None:
        if typed.compared or typed.set_apart:
            return typed
        printout = as_printout()
    is_better = (typed.ok and not table.mixes_cases) or typed.agreeing > printout.agreeing
    return typed if is_better or not printout.compared else printout


def _is_as_printed(texts: list[str], program: str) -> bool:
    """Whether most lines that could be the program's have its own layout. Titles have no say."""
    reader = LineReader(layouts(program), labels(program))
    mended = map(reader.repaired, islice(texts, _LINES_SAMPLED))
    sample = list(filter(reader.read, mended))
    return 2 * sum(bool(AS_PRINTED.search(text)) for text in sample) > len(sample)
