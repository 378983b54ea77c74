"""The outcome of a check, and its report."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyscatter._text_table import aligned
from pyscatter._types import BoolArray, FloatArray, IntArray
from pyscatter.legacy.checking.rounding._estimates import EXPLANATIONS, Fault
from pyscatter.legacy.programs._deck import Table

_WORST_SHOWN = 10
_COLUMNS_SIDE_BY_SIDE = 4


class Omission(NamedTuple):
    """A line that was not compared."""

    line: int
    text: str
    reason: str
    holds_data: bool  # as opposed to a title or a page header


@dataclass(frozen=True)
class Entries:
    """The numbers that were compared."""

    line: IntArray
    name: NDArray[Any]
    old: FloatArray
    new: FloatArray
    rounding: FloatArray  # of the old number
    deviation: FloatArray
    allowance: FloatArray
    places: dict[int, str] = field(default_factory=dict)  # the keys of a table's rows, by line

    @property
    def agrees(self) -> BoolArray:
        return self.deviation <= self.allowance

    def spelled(self, index: int) -> tuple[str, str]:
        """The old number to its printed digits, and the new one to one more."""
        old, new, rounding = self.old[index], self.new[index], self.rounding[index]
        if not (0 < rounding < math.inf and math.isfinite(old)):
            return f"{old:.7g}", f"{new:.7g}"
        decimals = -round(math.log10(2 * rounding))
        if 0 <= decimals <= 9:
            return f"{old:.{decimals}f}", f"{new:.{decimals + bool(self.places)}f}"
        return f"{old:.15g}", f"{new:.15g}"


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

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return f"<Check: {self._summary()}>"

    def __str__(self) -> str:
        sections = {
            "Set apart, since the old program could not compute them:": [
                f"{count}: {reason}" for reason, count in self._set_apart
            ],
            "Repaired, and compared as:": [
                f"line {line}: {text.strip()[:132]!r}" for line, text in self._repairs
            ],
            "Not compared:": [
                f"line {line}: {reason}: {text.strip()[:132]!r}"
                for line, text, reason, _ in self._omissions
            ],
        }
        lines = [self._summary(), *self._worst()]
        for heading, body in sections.items():
            lines += ["", heading, *body] if body else []
        return "\n".join([*lines, *(f"\n{note}" for note in self._notes)])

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

    def _worst(self) -> Iterator[str]:
        entries = self._entries
        differing = np.flatnonzero(~entries.agrees)
        if not differing.size:
            return
        with np.errstate(divide="ignore", over="ignore"):
            excess = entries.deviation[differing] / entries.allowance[differing]
        worst = differing[np.argsort(-excess, kind="stable")[:_WORST_SHOWN]]
        rows = [
            [
                f"line {entries.line[index]}",
                entries.name[index],
                *entries.spelled(index),
                f"{entries.deviation[index]:.3g}",
                f"{entries.allowance[index]:.3g}",
            ]
            for index in worst
        ]
        yield f"\nThe worst differences ({len(worst)} of {len(differing)}):"
        yield from aligned([["", "entry", "old", "today", "off by", "allowed"], *rows])


def concluded(
    entries: Entries,
    faults: NDArray[np.int8],
    is_result: BoolArray,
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
        _is_undecided=not (kept.all() or (kept & is_result).any()),
        _notes=tuple(notes),
    )


def exit_status(check: Check) -> int:
    """0 for a pass, 1 for a failure, and 2 if nothing speaks for either."""
    if check.ok:
        return 0
    return 1 if check._has_failed and (check.compared or check.set_apart) else 2


def side_by_side(check: Check) -> Iterator[str]:
    """Every old number beside today's, with a star on those that differ."""
    entries = check._entries
    agrees = entries.agrees
    lines = [list(group) for _, group in groupby(range(check.compared), entries.line.__getitem__)]
    for names, group in groupby(lines, lambda indices: tuple(entries.name[indices])):
        block = list(group)
        for first in range(0, len(names), _COLUMNS_SIDE_BY_SIDE):
            band = slice(first, first + _COLUMNS_SIDE_BY_SIDE)
            rows = [["", *(word for name in names[band] for word in (name, "today "))]]
            for indices in block:
                line = int(entries.line[indices[0]])
                rows.append([entries.places.get(line, f"line {line}")])
                for index in indices[band]:
                    old, new = entries.spelled(index)
                    rows[-1] += [old, new + (" " if agrees[index] else "*")]
            yield from (*aligned(rows), "")
