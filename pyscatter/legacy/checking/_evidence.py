"""What a comparison found, before any conclusion about the deck is drawn from it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyscatter.legacy.checking._agreement import Entries
from pyscatter.legacy.checking.rounding._estimates import EXPLANATIONS, Fault
from pyscatter.legacy.programs._deck import Table
from pyscatter.legacy.scanning._scan import Scan


class Omission(NamedTuple):
    """A line that was not compared."""

    line: int
    text: str
    reason: str
    holds_data: bool  # as opposed to a title or a page header
    is_surplus: bool = False  # it was read, but the deck has no place for it
    is_beside_cut: bool = True  # lines are missing here, so a seeming title may be one of them


@dataclass(frozen=True, eq=False, repr=False)
class Evidence:
    _entries: Entries
    _omissions: tuple[Omission, ...]
    # Older pickles lack these, and so rely on the defaults.
    _repairs: tuple[tuple[int, str], ...] = ()
    _set_apart: tuple[tuple[str, int], ...] = ()
    _is_undecided: bool = False  # every result was set apart
    _notes: tuple[str, ...] = ()
    _cases_set_apart: tuple[int, ...] = ()  # no result was left that depends on all their cards
    _cases_absent: tuple[int, ...] = ()  # the printout begins them, but has no such result
    _lines_of_deck: int = 0  # of numbers, that the deck prints
    _lines_placed: int = 0
    _is_out_of_order: bool = False  # lines that do not fit where they stand agree elsewhere
    _scan: Scan | None = None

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

    @property
    def absent(self) -> int:
        """How many lines of numbers the deck prints that the printout lacks; 0 for a table."""
        return max(self._lines_of_deck - self._lines_placed - self._missed, 0)

    def place(self, line: int) -> str:
        """Where to find a line that `table`, `unplaced` or `repaired` names.

        For a scan this is its page, and its place among the printed lines of that page.
        """
        return "page {}, line {}".format(*self._scan.places[line]) if self._scan else f"line {line}"

    @property
    def _missed(self) -> int:
        return sum(omission.holds_data for omission in self._omissions)

    @property
    def _has_failed(self) -> bool:
        return self.agreeing < self.compared or self._missed > 0


def gathered(
    entries: Entries,
    faults: NDArray[np.int8],
    omissions: Iterable[Omission],
    repairs: dict[int, str],
    notes: Iterable[str],
) -> Evidence:
    """The evidence, with the entries that have a fault set apart."""
    kept = faults == Fault.NONE
    counts = np.bincount(faults, minlength=len(Fault))
    arrays = {name: value[kept] for name, value in vars(entries).items() if name != "places"}
    cases = np.asarray(entries.case)
    present, judged = cases[entries.is_telling], cases[entries.is_telling & kept]
    return Evidence(
        Entries(**arrays, places=entries.places),
        tuple(sorted(omissions)),
        tuple(sorted(repairs.items())),
        tuple((text, int(counts[fault])) for fault, text in EXPLANATIONS.items() if counts[fault]),
        _is_undecided=not (kept.all() or (kept & entries.is_result).any()),
        _notes=tuple(notes),
        _cases_set_apart=tuple(np.setdiff1d(present, judged).tolist()),
        _cases_absent=tuple(np.setdiff1d(cases, present).tolist()),
    )
