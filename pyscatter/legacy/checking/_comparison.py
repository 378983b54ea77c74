"""The outcome of a check. Stored pickles find its classes, and `Entries`, under this module."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyscatter.legacy.checking._agreement import Entries
from pyscatter.legacy.checking._finding import Answer, Finding, differences, doubts
from pyscatter.legacy.checking._report import report
from pyscatter.legacy.checking.rounding._estimates import EXPLANATIONS, Fault
from pyscatter.legacy.programs._deck import Table


class Omission(NamedTuple):
    """A line that was not compared."""

    line: int
    text: str
    reason: str
    holds_data: bool  # as opposed to a title or a page header
    is_surplus: bool = False  # it was read, but the deck has no place for it
    is_beside_cut: bool = True  # lines are missing here, so a seeming title may be one of them


@dataclass(frozen=True, eq=False, repr=False)
class Check:
    """How an old printout compares with today's results, as `check` returns it.

    Its text is the report of ``pyscatter check``, and its truth value is `ok`.
    """

    _entries: Entries
    _omissions: tuple[Omission, ...]
    # Pickles of format version 1 lack these, and so rely on the defaults.
    _repairs: tuple[tuple[int, str], ...] = ()
    _set_apart: tuple[tuple[str, int], ...] = ()
    _is_undecided: bool = False  # every result was set apart
    _tolerance: str = ""
    _notes: tuple[str, ...] = ()
    _finding: Finding | None = None

    @property
    def compared(self) -> int:
        """How many numbers were compared."""
        return len(self._entries.line)

    @property
    def agreeing(self) -> int:
        """How many of them agree."""
        return int(self._entries.agrees.sum())

    @property
    def ok(self) -> bool:
        """Whether a result was compared, all of it agrees, and no line of data was left out."""
        return self.compared > 0 and not self._is_undecided and not self._has_failed

    @property
    def finding(self) -> Answer:
        """Whether this deck printed these lines: "same deck", "other deck" or "unclear"."""
        return self._found.answer

    @property
    def table(self) -> Table:
        """A row for each number compared: line, name, old, new, deviation, agrees."""
        names = ("line", "name", "old", "new", "deviation", "agrees")
        return {name: getattr(self._entries, name).copy() for name in names}

    @property
    def unplaced(self) -> dict[int, str]:
        """Why each line that could not be placed or read was left out, by its number."""
        return {omission.line: omission.reason for omission in self._omissions}

    @property
    def repaired(self) -> dict[int, str]:
        """How each line with a scan's confusions was read, by its number."""
        return dict(self._repairs)

    @property
    def set_apart(self) -> dict[str, int]:
        """How many numbers the old program could not compute, by the reason."""
        return dict(self._set_apart)

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return f"<Check: {self._summary()}>"

    def __str__(self) -> str:
        return report(self)

    @property
    def _found(self) -> Finding:
        """An older pickle has no finding, nor a deck with which to rule out rounding."""
        if (finding := self._weighed()).blames_deck and not self._finding:
            return Finding("because this outcome was stored by an older version; check again")
        return finding

    def _weighed(self, cards: Sequence[int] = ()) -> Finding:
        if self._finding:
            return self._finding
        if self._is_little_read(unread_per_read=2):  # what was read may be pieces of other lines
            return Finding("because little could be read; scan or type the page again")
        if finding := differences(self._entries, cards):
            return finding
        if any(omission.is_surplus for omission in self._omissions):
            return Finding("because the deck has no place for some lines; check its values")
        advice = "and nothing needs attention" if self else "so look at these lines on the paper"
        return doubts(self._entries, bool(self._set_apart)) or Finding(advice, "same deck")

    def _is_little_read(self, unread_per_read: int) -> bool:
        surplus = sum(omission.is_surplus for omission in self._omissions)
        read = len(np.unique(self._entries.line)) + surplus
        return self._missed - surplus > unread_per_read * read or not (read or self._set_apart)

    @property
    def _missed(self) -> int:
        return sum(omission.holds_data for omission in self._omissions)

    @property
    def _has_failed(self) -> bool:
        return self.agreeing < self.compared or self._missed > 0

    def _summary(self) -> str:
        summary = f"{self.agreeing} of {self.compared} entries agree"
        if not self.compared or (self._is_undecided and not self._has_failed):
            summary = "no result could be compared"
        summary += f" ({self._tolerance})" if self._tolerance else ""
        counts = {
            "set apart": sum(self.set_apart.values()),
            "lines repaired": len(self._repairs),
            "lines of data not placed or read": self._missed,
        }
        return "; ".join([summary, *(f"{what}: {n}" for what, n in counts.items() if n)])


def concluded(
    entries: Entries,
    faults: NDArray[np.int8],
    omissions: Iterable[Omission],
    repairs: dict[int, str],
    notes: Iterable[str],
) -> Check:
    """The outcome, with the entries that have a fault set apart."""
    kept = faults == Fault.NONE
    counts = np.bincount(faults, minlength=len(Fault))
    arrays = {name: value[kept] for name, value in vars(entries).items() if name != "places"}
    return Check(
        Entries(**arrays, places=entries.places),
        tuple(sorted(omissions)),
        tuple(sorted(repairs.items())),
        tuple((text, int(counts[fault])) for fault, text in EXPLANATIONS.items() if counts[fault]),
        _is_undecided=not (kept.all() or (kept & entries.is_result).any()),
        _notes=tuple(notes),
    )


def exit_status(check: Check) -> int:
    """0 for a pass, 1 for a failure, and 2 if nothing speaks for either."""
    if check.ok:
        return 0
    return 1 if check._has_failed and (check.compared or check.set_apart) else 2
