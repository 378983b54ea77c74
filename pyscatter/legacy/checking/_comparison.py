"""The outcome of a check. Stored pickles find it, `Entries` and `Omission` under this module."""

from collections.abc import Iterator
from dataclasses import dataclass

from pyscatter.legacy.checking._agreement import Entries  # noqa: F401
from pyscatter.legacy.checking._evidence import Evidence, Omission  # noqa: F401
from pyscatter.legacy.checking._finding import Answer, Finding, decide
from pyscatter.legacy.checking._report import report, side_by_side, summary


@dataclass(frozen=True, eq=False, repr=False)
class Check(Evidence):
    """How an old printout compares with today's results, as `check` returns it.

    Its text is the report of ``pyscatter check``, and its truth value is `ok`.
    """

    # Older pickles lack these, and so rely on the defaults.
    _tolerance: str = ""
    _finding: Finding | None = None

    @property
    def finding(self) -> Answer:
        """Whether this deck printed these lines: "same deck", "other deck" or "unclear"."""
        return self._found.answer

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return f"<Check: {summary(self, self._tolerance)}>"

    def __str__(self) -> str:
        return report(self, self._tolerance, self._found)

    def _side_by_side(self) -> Iterator[str]:
        return side_by_side(self, self._tolerance, self._found)

    @property
    def _found(self) -> Finding:
        return self._finding or decide(self)


def exit_status(check: Check) -> int:
    """0 for a pass, 1 for a failure, and 2 if nothing speaks for either."""
    if check.ok:
        return 0
    return 1 if check._has_failed and (check.compared or check.set_apart) else 2
