"""Checking an old printout against its deck."""

from pyscatter import _checks
from pyscatter.legacy._run import Run, run
from pyscatter.legacy.checking._agreement import Tolerance
from pyscatter.legacy.checking._comparison import Check
from pyscatter.legacy.checking._printout_check import Printout
from pyscatter.legacy.checking._table_check import TypedTable
from pyscatter.legacy.checking._table_columns import known_columns
from pyscatter.legacy.reading._text import FilePath, plain_lines, read_bytes


def check(
    deck: FilePath,
    printout: FilePath,
    *,
    rtol: float = 0,
    atol: float = 0,
    program: str | None = None,
    branch: str = "passive",
) -> Check:
    """Run a deck by the ported program, and compare an old printout with it number by number.

    A number agrees if it is right to its own last printed digit, or misses that by no more than
    ``atol + rtol * |today's value|``. Phases wrap, and count as at least one radian for ``rtol``.

    Args:
        deck: The deck.
        printout: A whole printout, a run of its lines, or a table that names its columns.
        rtol: Relative tolerance.
        atol: Absolute tolerance.
        program: As for `run`.
        branch: As for `run`.

    >>> import pyscatter as ps
    >>> files = ps.legacy.examples()
    >>> ps.legacy.check(files["tables_1_2.deck"], files["tables_1_2.csv"], rtol=0.01)
    <Check: 160 of 160 entries agree>
    """
    tolerance = Tolerance(
        _checks.positive("rtol", rtol, allow_zero=True),
        _checks.positive("atol", atol, allow_zero=True),
    )
    texts = plain_lines(*read_bytes("printout", printout))
    return _compare(run(deck, program=program, branch=branch), texts, tolerance)


def _compare(result: Run, texts: list[str], tolerance: Tolerance) -> Check:
    printout = Printout(result.program, result.printout or "", tolerance)
    table = TypedTable(known_columns(result.program, result.table), tolerance)
    today = table if table.recognizes(texts, printout.has_heading) else printout
    entries, omissions = today.compare(texts)
    return Check(entries, tuple(sorted(omissions)))
