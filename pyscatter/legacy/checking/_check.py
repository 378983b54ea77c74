"""Checking an old printout against its deck."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import islice

import numpy as np

from pyscatter import _checks
from pyscatter.legacy._run import load
from pyscatter.legacy.checking._agreement import PRECISIONS, Tolerance, fraction_bits
from pyscatter.legacy.checking._comparison import Check
from pyscatter.legacy.checking._line_layouts import AS_PRINTED, labels, layouts
from pyscatter.legacy.checking.printouts._check import check_printout
from pyscatter.legacy.checking.printouts._lines import LineReader
from pyscatter.legacy.checking.rounding import error_model
from pyscatter.legacy.checking.tables._check import TypedTable
from pyscatter.legacy.programs._deck import Options
from pyscatter.legacy.reading._cards import MOST_BYTES
from pyscatter.legacy.reading._text import PathOrFile, plain_lines, read_bytes

_LINES_SAMPLED = 1000
_HINT = (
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
    that may hold results but cannot be compared fails the check.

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
    options = Options(branch=branch)
    job = load(name, data, program, options)
    results, cards = job.table(options), plain_lines(name, data)
    model = error_model(job, branch, tolerance.bits or PRECISIONS["double"])

    # Poles, and the numbers of a diverging series, are not finite; nor are their radii.
    with np.errstate(all="ignore"):
        outcome = _likelier_reading(
            texts,
            job.program,
            TypedTable(job.program, results, cards, model, tolerance),
            lambda: check_printout(
                texts, job.program, job.printout(results, options), cards, model, tolerance
            ),
        )
    hint = () if tolerance or outcome.ok else (_HINT,)
    return replace(outcome, _tolerance=str(tolerance), _notes=(*outcome._notes, *hint))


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
