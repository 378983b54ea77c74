"""Checking an old printout against its deck."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np

from pyscatter import _checks
from pyscatter.legacy._run import load
from pyscatter.legacy.checking._agreement import PRECISIONS, Tolerance, fraction_bits
from pyscatter.legacy.checking._comparison import Check
from pyscatter.legacy.checking._evidence import Evidence
from pyscatter.legacy.checking._finding import Inquiry, decide, is_little_read
from pyscatter.legacy.checking._line_layouts import AS_PRINTED, KEY_DECIMALS, labels, layouts
from pyscatter.legacy.checking.printouts._check import check_printout
from pyscatter.legacy.checking.printouts._lines import LineReader
from pyscatter.legacy.checking.rounding import error_model
from pyscatter.legacy.checking.tables._check import TypedTable
from pyscatter.legacy.programs._deck import Deck, Options
from pyscatter.legacy.programs._dielrhp import DielrhpDeck
from pyscatter.legacy.programs._flap_backscatter import BackscatterDeck
from pyscatter.legacy.programs._flap_bounce import BounceDeck
from pyscatter.legacy.programs._recognition import PROGRAMS
from pyscatter.legacy.reading._cards import MOST_BYTES
from pyscatter.legacy.reading._text import REAL, PathOrFile, plain_lines, read_bytes
from pyscatter.legacy.scanning._scan import Scan, read_printout

_LINES_SAMPLED = 1000
_MOST_LONE_NUMBERS = 5
_COLUMNS_HINT = (
    "If this text comes from a scan, it may have been split into columns. Check the scan itself,\n"
    "or read it with tesseract --psm 6, which keeps the rows whole."
)
_PRECISION_HINT = (
    "Not every digit of an old printout is right. To allow for the old machine's rounding, give\n"
    "--precision single (in Python, precision='single')."
)


def check(
    deck: PathOrFile,
    printout: PathOrFile | Sequence[PathOrFile],
    precision: str | int | None = None,
    *,
    rtol: float = 0,
    atol: float = 0,
    program: str | None = None,
    branch: str = "passive",
    pages: str | Iterable[int] | None = None,
) -> Check:
    """Run a deck by the ported program, and compare an old printout with it number by number.

    A number agrees if it is right to its own last printed digit, give or take the tolerance. A line
    that may hold results but cannot be compared fails the check. The outcome's `finding` says
    whether this deck printed these lines, even where a scan has spoiled some of them.

    Args:
        deck: The deck, as a path or an open file.
        printout: A whole printout, runs of its lines, or a table that names its columns; likewise.
            It may also be a scan: a PDF, PNG, JPEG or TIFF file, or a list of them. That needs
            the extra "scan" and the program tesseract.
        precision: Of the old machine: "single", "double", or the bits of its fraction, such as 27
            for the IBM 7094 and 21 for the IBM 360. Each number is allowed what rounding may have
            done to it, and those that the old program could not compute are set apart.
        rtol: A further relative tolerance for results, but not for angles, positions and echoed
            inputs. Phases wrap, and count as at least one radian.
        atol: The same, absolute.
        program: As for `run`.
        branch: As for `run`.
        pages: Those to read of a scan, such as "31-38" or [2, 1]. They count from 1, through all
            the files.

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
    name, data = read_bytes("deck", deck, MOST_BYTES + 1)
    job, cards = load(name, data, program, Options(branch=branch)), plain_lines(name, data)
    read = read_printout(printout, pages)
    if isinstance(read, Scan):
        scan, texts = read, read.text.replace("\f", "").split("\n")
    else:
        scan, texts = None, plain_lines(*read)

    @cache
    def compare(bits: int | None, branch: str) -> Evidence:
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

    other_program = partial(_other_program, texts, job.program)
    inquiry = Inquiry(
        job.program, _first_cards(job), tolerance.bits, branch, compare, other_program
    )
    # Poles, and the numbers of a diverging series, are not finite; nor are their radii.
    with np.errstate(all="ignore"):
        seen = replace(compare(tolerance.bits, branch), _scan=scan)
        finding = decide(seen, inquiry)
    if not finding.is_settled:
        seen = replace(seen, _notes=(*seen._notes, *_hints(seen, tolerance)))
    return Check(seen, str(tolerance), finding)


def _hints(seen: Evidence, tolerance: Tolerance) -> Iterator[str]:
    if seen.agreeing < seen.compared and not tolerance:
        yield _PRECISION_HINT
    lone_numbers = sum(bool(REAL.fullmatch(one.text.strip())) for one in seen._omissions)
    is_split = is_little_read(seen, unread_per_read=1) or lone_numbers > _MOST_LONE_NUMBERS
    if is_split and not seen._scan:
        yield _COLUMNS_HINT


def _first_cards(job: Deck) -> list[int]:
    if isinstance(job, DielrhpDeck):
        return [(plot.layer_card or plot.angle_card).number for plot in job.plots]
    assert isinstance(job, BackscatterDeck | BounceDeck)
    return [case.card.number for case in job.cases]


def _likelier_reading(
    texts: list[str], program: str, table: TypedTable, as_printout: Callable[[], Evidence]
) -> Evidence:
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
    sample = _readable(texts, program)
    return 2 * sum(bool(AS_PRINTED.search(text)) for text in sample) > len(sample)


def _other_program(texts: list[str], own: str) -> str | None:
    """The program that printed most of the lines with numbers, if that is not the deck's."""

    @cache
    def count(program: str) -> int:
        # Two programs print lines of three numbers, but DIELRHP has fewer decimals.
        decimals = re.compile(rf"\.\d{{{KEY_DECIMALS[program]}}}")
        lines = filter(AS_PRINTED.search, _readable(texts, program))
        return sum(bool(decimals.search(text)) for text in lines)

    likeliest = max(PROGRAMS, key=count)
    with_numbers = sum("." in text for text in texts[:_LINES_SAMPLED])
    return likeliest if count(likeliest) > max(2 * count(own), with_numbers / 2) else None


def _readable(texts: list[str], program: str) -> list[str]:
    """Those of the first lines that could be the program's, once they are repaired."""
    reader = LineReader(layouts(program), labels(program))
    return list(filter(reader.read, map(reader.repaired, texts[:_LINES_SAMPLED])))
