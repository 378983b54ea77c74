"""The outcome of a check, and its report."""

import math
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from pyscatter._text_table import aligned
from pyscatter._types import BoolArray, FloatArray, IntArray
from pyscatter.legacy.programs._deck import Table

_WORST_SHOWN = 10
_COLUMNS_SIDE_BY_SIDE = 4
_DECIMAL = re.compile(r"[0-9]?[.,][0-9]+|\*{3,}(?=.*[0-9]\.)")


class Omission(NamedTuple):
    """A line that was not compared."""

    line: int
    text: str
    reason: str
    holds_data: bool  # as opposed to a title or a page header

    @classmethod
    def unread(cls, line: int, text: str, labels: Collection[str] = ()) -> Self:
        """A line of no known form. It holds data if it has more decimals than strange words."""
        words = [word for word in re.findall("[A-Z]{2,}", text.upper()) if word not in labels]
        if len(_DECIMAL.findall(text[:1000])) > len(words) and "PAGE" not in words:
            return cls(line, text, "cannot be read as a line of this deck's results", True)
        return cls(line, text, "taken for a title or a page header", False)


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
        """Whether something was compared, all of it agrees, and no line of data was left out."""
        is_whole = not any(omission.holds_data for omission in self._omissions)
        return 0 < self.compared == self.agreeing and is_whole

    @property
    def table(self) -> Table:
        """A row for each number compared: line, name, old, new, deviation, agrees."""
        names = ("line", "name", "old", "new", "deviation", "agrees")
        return {name: getattr(self._entries, name).copy() for name in names}

    @property
    def unplaced(self) -> dict[int, str]:
        """Why each line that could not be placed or read was left out, by its number."""
        return {omission.line: omission.reason for omission in self._omissions}

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return f"<Check: {self._summary()}>"

    def __str__(self) -> str:
        return "\n".join([self._summary(), *self._worst(), *self._left_out()])

    def _summary(self) -> str:
        summary = f"{self.agreeing} of {self.compared} entries agree"
        summary = summary if self.compared else "nothing could be compared"
        missed = sum(omission.holds_data for omission in self._omissions)
        return f"{summary}; lines of data not placed or read: {missed}" if missed else summary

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

    def _left_out(self) -> Iterator[str]:
        if self._omissions:
            yield "\nNot compared:"
        for line, text, reason, _ in self._omissions:
            yield f"line {line}: {reason}: {text.strip()[:132]!r}"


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
