"""Comparing a typed table with a deck's results."""

from bisect import bisect
from collections import Counter
from itertools import pairwise

import numpy as np

from pyscatter._types import FloatArray, IntArray
from pyscatter.legacy.checking._agreement import Entries, Tolerance, deviation
from pyscatter.legacy.checking._evidence import Evidence, Omission, gathered
from pyscatter.legacy.checking.rounding import ErrorModel
from pyscatter.legacy.checking.rounding._estimates import (
    MACHINE_NOISE,
    Estimates,
    Expected,
    Part,
    joined,
)
from pyscatter.legacy.checking.rounding._first_node import FirstNodes
from pyscatter.legacy.checking.tables._columns import CASE_KEYS, Column, known_columns
from pyscatter.legacy.checking.tables._rows import Cell, Row, TableReader
from pyscatter.legacy.checking.titles import Strays
from pyscatter.legacy.programs._deck import Table

_CASES_SHOWN = 6
_NEARLY = 0.01
_WIDEST_KEY = 0.05  # a key is rounded too, but "3" or "90" means just that


class TypedTable:
    """A deck's results, ready to be compared with."""

    def __init__(
        self, program: str, table: Table, cards: list[str], model: ErrorModel, tolerance: Tolerance
    ) -> None:
        self._program, self._table, self._tolerance = program, table, tolerance
        self._nodes = FirstNodes(model.node_spreads() if tolerance.bits else np.empty(0))
        self._strays = Strays(program, cards)
        columns = known_columns(program, table, model if tolerance.bits else None)
        self._reader = TableReader(columns, self._strays)
        self._columns: dict[Column, tuple[Estimates, Expected]] = {}
        self._sorted_keys: dict[Column, tuple[IntArray, FloatArray, float]] = {}
        self._unnamed_cases: dict[frozenset[str | None], IntArray] = {}
        self.mixes_cases = False

    def has_header(self, texts: list[str]) -> bool:
        return self._reader.has_header(texts)

    def compare(self, texts: list[str]) -> Evidence:
        rows, candidates, lost = [], [], []
        for row in self._reader.rows(texts):
            if (fitting := self._candidates(row)).size:
                rows.append(row)
                candidates.append(fitting)
            else:
                where = ", ".join(f"{key.name} = {key.value:g}" for key in row.keys)
                reason = f"the deck has no point at {where}"
                lost.append(Omission(row.line, texts[row.line - 1], reason, True, is_surplus=True))
        places = self._places(rows, candidates)
        omissions = self._strays.in_gaps(self._reader.omissions, self._gaps(rows, places))

        pairs = zip(rows, places, strict=True)
        found = [(row.line, cell, place) for row, place in pairs for cell in row.results]
        old = np.array([cell.value for _, cell, _ in found])
        rounding = np.array([cell.rounding for _, cell, _ in found])
        estimates = self._gathered([(cell.column, place) for _, cell, place in found])
        nodes = self._nodes.fitted(estimates, old, rounding)
        new, margins, faults = nodes.expected(estimates)
        is_phase = estimates["part"] >= Part.PHASE
        entries = Entries(
            line=np.array([line for line, _, _ in found], int),
            name=np.array([cell.name for _, cell, _ in found], object),
            old=old,
            new=new,
            rounding=rounding,
            deviation=deviation(old, new, is_phase),
            allowance=rounding + margins + MACHINE_NOISE + self._tolerance.margin(new, is_phase),
            places=_row_labels(rows),
            case=estimates["case"] + 1,
            is_result=np.ones(len(old), bool),
            is_telling=np.array([cell.column.is_telling for _, cell, _ in found], bool),
        )
        notes = [*self._note_on_cases(rows, places), *nodes.notes()]
        return gathered(entries, faults, omissions + lost, self._reader.repairs, notes)

    def _column(self, column: Column) -> tuple[Estimates, Expected]:
        if column not in self._columns:
            estimates = column.estimates(self._table)
            self._columns[column] = estimates, self._nodes.expected(estimates)
        return self._columns[column]

    def _gathered(self, cells: list[tuple[Column, int]]) -> Estimates:
        columns = list(dict.fromkeys(column for column, _ in cells))
        starts = {column: index * len(self._table["case"]) for index, column in enumerate(columns)}
        indices = np.array([starts[column] + place for column, place in cells], int)
        return joined([self._column(column)[0] for column in columns]).take(indices)

    def _candidates(self, row: Row) -> IntArray:
        """The rows that the keys name. Where they fit several, those that agree best."""
        places = min(map(self._places_near, row.keys), key=len)
        offset = np.zeros(places.shape)
        for key in row.keys:
            today = self._column(key.column)[1]
            gaps = np.abs(today.values[places] - key.value)
            fits = gaps <= _key_margin(key) + today.margins[places]
            places, offset = places[fits], (offset + gaps)[fits]
        if places.size > 1:
            misses = np.zeros(places.shape)
            for cell in row.results:
                today, gaps = self._column(cell.column)[1], self._deviations(cell, places)
                extra = self._tolerance.margin(today.values[places], cell.column.part >= Part.PHASE)
                misses += gaps > cell.rounding + today.margins[places] + MACHINE_NOISE + extra
                # Else a wrong number would hide in a case that cannot be checked.
                misses += (today.faults[places] > 0) & (gaps > _NEARLY * abs(cell.value))
            # Keys with few digits fit their neighbours in a case too; those must not excuse a
            # wrong number. Between cases, which key is nearer is chance.
            _, cases = np.unique(self._table["case"][places], return_inverse=True)
            least = np.full(places.size, np.inf)
            np.minimum.at(least, cases, offset)
            nearest = offset <= least[cases] + MACHINE_NOISE
            places = places[nearest & (misses == misses[nearest].min())]
        return places

    def _places(self, rows: list[Row], candidates: list[IntArray]) -> list[int]:
        """Of a row's candidates, that of the case which most rows fit; then the nearest."""
        cases = [self._cases(row)[places] for row, places in zip(rows, candidates, strict=True)]
        votes = Counter(case for own in cases for case in set(own.tolist()))
        chosen = []
        for row, places, own in zip(rows, candidates, cases, strict=True):
            if places.size > 1:
                misfit = np.sum([self._deviations(cell, places) for cell in row.results], axis=0)
                support = [votes[case] for case in own.tolist()]
                places = places[np.lexsort((misfit + np.zeros(places.size), np.negative(support)))]
            chosen.append(int(places[0]))
        return chosen

    def _cases(self, row: Row) -> IntArray:
        """For each place, the first case that is like its own in all that the row does not name."""
        named = frozenset(key.column.key for key in row.keys)
        if named not in self._unnamed_cases:
            unnamed = [] if "case" in named else set(CASE_KEYS[self._program]) - named
            keys = np.c_[np.zeros(len(self._table["case"])), *(self._table[k] for k in unnamed)]
            _, firsts, likes = np.unique(keys, axis=0, return_index=True, return_inverse=True)
            self._unnamed_cases[named] = self._table["case"][firsts][likes.ravel()]
        return self._unnamed_cases[named]

    def _note_on_cases(self, rows: list[Row], places: list[int]) -> list[str]:
        firsts: dict[int, str] = {}
        for row, place in zip(rows, places, strict=True):
            case = self._table["case"][place]
            firsts.setdefault(int(self._cases(row)[place]), f"line {row.line} to case {case}")
        self.mixes_cases = len(firsts) > 1
        if not self.mixes_cases:
            return []
        shown = ", ".join(list(firsts.values())[:_CASES_SHOWN])
        return [
            f"The rows were matched to different cases, each to the one that it fits best: {shown}"
            f"{', ...' if len(firsts) > _CASES_SHOWN else '.'}\n"
            "A column 'case' would hold each row to its own."
        ]

    def _gaps(self, rows: list[Row], places: list[int]) -> dict[int, tuple[int, int]]:
        """The unread lines between two rows of one table that are no neighbours in the deck."""
        missing = [
            abs(after - before) - 1 if upper.header == lower.header else 0
            for (upper, before), (lower, after) in pairwise(zip(rows, places, strict=True))
        ]
        lines, missing = [row.line for row in rows], [0, *missing, 0]
        afters = {line: bisect(lines, line) for line, *_ in self._reader.omissions}
        return {line: (lines[i - 1], missing[i]) for line, i in afters.items() if missing[i] > 0}

    def _places_near(self, key: Cell) -> IntArray:
        if key.column not in self._sorted_keys:
            values, margins, _ = self._column(key.column)[1]
            order = np.argsort(values, kind="stable")
            self._sorted_keys[key.column] = order, values[order], margins.max(initial=0)
        order, values, drift = self._sorted_keys[key.column]
        margin = _key_margin(key) + drift
        first, last = values.searchsorted((key.value - margin, key.value + margin))
        return order[first:last]

    def _deviations(self, cell: Cell, places: IntArray) -> FloatArray:
        values = self._column(cell.column)[1].values[places]
        return deviation(np.array(cell.value), values, cell.column.part >= Part.PHASE)


def _row_labels(rows: list[Row]) -> dict[int, str]:
    """By line, the keys that tell the rows apart."""
    some_value = {key.name: key.value for row in rows for key in row.keys}
    varying = {key.name for row in rows for key in row.keys if key.value != some_value[key.name]}
    shown = varying or some_value
    return {
        row.line: " ".join(f"{key.name}={key.value:g}" for key in row.keys if key.name in shown)
        for row in rows
    }


def _key_margin(key: Cell) -> float:
    return min(key.rounding, _WIDEST_KEY) * 1.001 + 1e-9
