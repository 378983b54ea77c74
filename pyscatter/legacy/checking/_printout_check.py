"""Comparing an old printout, or a run of its lines, with today's."""

import re
from collections.abc import Iterator

import numpy as np

from pyscatter._types import FloatArray, IntArray
from pyscatter.legacy.checking._agreement import Tolerance, deviation
from pyscatter.legacy.checking._alignment import UNPLACED, align
from pyscatter.legacy.checking._comparison import Entries, Omission
from pyscatter.legacy.checking._line_layouts import QUADRATURE_REPORTS, layout
from pyscatter.legacy.checking._printout_lines import Line, NumberLines, parse, parse_old

_WIDEST_LINE = {"dielrhp": 3, "flap-backscatter": 11, "flap-bounce": 7}
_LONGEST_LINE = 1000
# Both sides are rounded. Just under the sum keeps neighbours in the last place apart.
_ROUNDING_SHARE = 0.999


class Printout:
    """Today's printout, ready to be compared with."""

    def __init__(self, program: str, text: str, tolerance: Tolerance) -> None:
        self._tolerance = tolerance
        self._left_out = QUADRATURE_REPORTS if tolerance.rtol or tolerance.atol else ()
        self._headings = {""}
        self._kinds: dict[str, int] = {}
        self._lines = NumberLines.collect(self._own_lines(text), _WIDEST_LINE[program])

        self._names = np.full((len(self._kinds), _WIDEST_LINE[program]), "", dtype=object)
        self._is_key, self._is_phase, self._is_count = np.zeros((3, *self._names.shape), bool)
        for shape, kind in self._kinds.items():
            numbers = re.findall("[ix]", shape)
            names, keys = layout(program, shape, len(numbers))
            self._names[kind, : len(names)] = names
            self._is_key[kind, :keys] = True
            self._is_phase[kind, : len(names)] = [name.endswith("phase") for name in names]
            self._is_count[kind, : len(names)] = [number == "i" for number in numbers]
        self._is_used = self._names != ""

    def has_heading(self, text: str) -> bool:
        return parse_old(text, self._headings, indented=True).shape in self._headings

    def compare(self, texts: list[str]) -> tuple[Entries, list[Omission]]:
        omissions: list[Omission] = []
        old = NumberLines.collect(self._old_lines(texts, omissions), self._names.shape[1])
        places = align(len(old), len(self._lines), lambda i, j: self._cost(old, i, j))
        for number in old.numbers[places == UNPLACED].tolist():
            reason = "no line of the deck's printout fits here"
            omissions.append(Omission(number, texts[number - 1], reason, holds_data=True))

        placed = np.flatnonzero(places != UNPLACED)
        rows, kinds = places[placed], old.kinds[placed]
        used = self._is_used[kinds]
        gaps, allowances = self._measure(old, placed, rows)
        entries = Entries(
            line=np.repeat(old.numbers[placed], used.sum(axis=1)),
            name=self._names[kinds][used],
            old=old.values[placed][used],
            new=self._lines.values[rows][used],
            rounding=old.roundings[placed][used],
            deviation=gaps[used],
            allowance=allowances[used],
        )
        return entries, omissions

    def _own_lines(self, text: str) -> Iterator[tuple[int, int, Line]]:
        for number, line in enumerate(map(parse, text.splitlines()), 1):
            if not line.values:
                self._headings.add(line.shape)
            elif line.shape not in self._left_out:
                yield number, self._kinds.setdefault(line.shape, len(self._kinds)), line

    def _old_lines(
        self, texts: list[str], omissions: list[Omission]
    ) -> Iterator[tuple[int, int, Line]]:
        shapes = {*self._headings, *self._kinds, *self._left_out}
        labels = set(re.findall("[A-Z]{2,}", " ".join(shapes)))
        indented = 2 * sum(text.startswith(" ") for text in texts) > sum(map(bool, texts))
        for number, text in enumerate(texts, 1):
            line = parse_old(text, shapes, indented) if len(text) < _LONGEST_LINE else None
            if line and line.shape in self._kinds:
                yield number, self._kinds[line.shape], line
            elif line and line.shape in self._left_out:
                reason = "a report of Simpson's rule, which is not compared to a tolerance"
                omissions.append(Omission(number, text, reason, holds_data=False))
            elif not line or line.shape not in self._headings:
                omissions.append(Omission.unread(number, text, labels))

    def _measure(
        self, old: NumberLines, lines: IntArray, rows: IntArray
    ) -> tuple[FloatArray, FloatArray]:
        """Each number's deviation, and how much is allowed."""
        kinds, new = old.kinds[lines], self._lines.values[rows]
        is_phase = self._is_phase[kinds]
        rounding = _ROUNDING_SHARE * (old.roundings[lines] + self._lines.roundings[rows])
        allowance = self._tolerance.allowance(new, rounding, is_phase)
        allowance = np.where(self._is_count[kinds], 0, allowance)
        return deviation(old.values[lines], new, is_phase), allowance

    def _cost(self, old: NumberLines, lines: IntArray, rows: IntArray) -> FloatArray:
        """Of pairing lines with rows, or one line with each row; see `PairCost`."""
        alike = old.kinds[lines] == self._lines.kinds[rows]
        lines, rows = lines if len(lines) == 1 else lines[alike], rows[alike]
        kinds = old.kinds[lines]
        gaps, allowances = self._measure(old, lines, rows)
        differs = gaps > allowances
        with np.errstate(invalid="ignore", over="ignore"):
            size = np.abs(old.values[lines]) + np.abs(self._lines.values[rows])
            distance = np.where(gaps > 0, np.sqrt(np.fmin(gaps / size, 1)), 0)
        costs = np.full(len(alike), np.inf)
        costs[alike] = (
            (differs + distance).sum(axis=1) / (2 * self._is_used[kinds].sum(axis=1))
            + differs.any(axis=1)
            + (differs & self._is_key[kinds]).any(axis=1)
        )
        return costs
