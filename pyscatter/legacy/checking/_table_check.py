"""Comparing a typed table, whose first row names its columns, with a deck's results."""

import csv
import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pyscatter._types import FloatArray, IntArray
from pyscatter.legacy.checking._agreement import Tolerance, deviation, half_unit
from pyscatter.legacy.checking._comparison import Entries, Omission
from pyscatter.legacy.checking._table_columns import Column, plain_name
from pyscatter.legacy.reading._text import real_value

_SEPARATORS = "\t;|,"
_VALUE_COLUMNS = ("corrected", "printed", "value")  # of the long form; the first filled one counts
_COMMENT = re.compile(r"\s*#(?![A-Z/0]+[!?,;\t])")  # but not a spreadsheet's #N/A or #DIV/0!
_LONGEST_ROW = 10_000
_MACHINE_NOISE = 1e-12  # a table may have all 17 digits, and come from another processor


class _Header(NamedTuple):
    separator: str | None  # None is white space
    names: list[str]


class _Cell(NamedTuple):
    name: str
    column: Column
    value: float
    rounding: float


class _RowError(Exception):
    """Why a row cannot be compared."""


class _NoSuchPointError(_RowError):
    """The row is sound, but the deck did not ask for it."""


class TypedTable:
    """A deck's results, ready to be compared with."""

    def __init__(self, columns: dict[str, Column], tolerance: Tolerance) -> None:
        self._columns = columns
        self._tolerance = tolerance
        self._sorted_keys: dict[str, tuple[IntArray, FloatArray]] = {}

    def recognizes(self, texts: list[str], is_printout_heading: Callable[[str], bool]) -> bool:
        return any(self._header(text) and not is_printout_heading(text) for text in texts)

    def compare(self, texts: list[str]) -> tuple[Entries, list[Omission]]:
        header = None
        omissions: list[Omission] = []
        found: list[tuple[int, _Cell, float]] = []
        strange_columns: set[str] = set()
        for number, text in enumerate(texts, 1):
            if not text.strip(_SEPARATORS + ' -:"'):
                continue
            if new_header := self._header(text.lstrip("# ")):
                header = new_header
            elif _COMMENT.match(text):
                omissions.append(Omission(number, text, "a comment", holds_data=False))
            elif header is None:
                omissions.append(Omission.unread(number, text))
            else:
                try:
                    cells, strangers = self._read_row(header, text)
                    row = self._place(cells)
                except _RowError as error:
                    is_sound = isinstance(error, _NoSuchPointError)
                    holds_data = is_sound or Omission.unread(number, text).holds_data
                    omissions.append(Omission(number, text, str(error), holds_data))
                    continue
                found += [(number, cell, cell.column.values[row]) for cell in cells]
                for name in sorted(strangers - strange_columns):
                    reason = f"the column {name!r} is not known, here and below"
                    omissions.append(Omission(number, text, reason, holds_data=True))
                strange_columns |= strangers
        return self._entries(found), omissions

    def _header(self, text: str) -> _Header | None:
        if len(text) > _LONGEST_ROW or re.search(r"[0-9]\.|\.[0-9]| = ", text):
            return None
        separator = next((mark for mark in _SEPARATORS if mark in text.strip()), None)
        names = _split(text, separator)
        plain = set(map(plain_name, names))
        known = [self._columns[name] for name in plain & self._columns.keys()]
        is_long = "quantity" in plain and not plain.isdisjoint(_VALUE_COLUMNS)
        has_results = is_long or any(not column.is_key for column in known)
        has_keys = any(column.is_key for column in known)
        return _Header(separator, names) if has_results and has_keys else None

    def _read_row(self, header: _Header, text: str) -> tuple[list[_Cell], set[str]]:
        """The filled cells of known columns, and the names of other columns that hold results."""
        if len(text) > _LONGEST_ROW:
            raise _RowError("too long for a row")
        texts = _split(text, header.separator)
        surplus = texts[len(header.names) :]
        if len(texts) < len(header.names) or any(_number(cell) is not None for cell in surplus):
            raise _RowError(f"{len(texts)} cells stand under {len(header.names)} column names")
        cells, strangers = [], set()
        for name, cell in _widened(list(zip(header.names, texts, strict=False))):
            column, value = self._columns.get(plain_name(name)), _number(cell)
            if column is None:
                if value is not None and not cell.isdigit():
                    strangers.add(name)
            elif value is not None:
                cells.append(_Cell(name, column, value, half_unit(cell.replace(",", "."))))
            elif cell:
                raise _RowError(f"{name}: {cell[:40]!r} is not a number")
        return cells, strangers

    def _place(self, cells: list[_Cell]) -> int:
        """The row that the keys name. Where they fit several cases, the one that agrees best."""
        keys = [cell for cell in cells if cell.column.is_key]
        if not keys or len(keys) == len(cells):
            raise _RowError("the row lacks its position or its results")
        rows = min(map(self._rows_at, keys), key=len)
        for key in keys:
            rows = rows[np.abs(key.column.values[rows] - key.value) <= _key_margin(key)]
        if not rows.size:
            where = ", ".join(f"{key.name} = {key.value:g}" for key in keys)
            raise _NoSuchPointError(f"the deck has no point at {where}")
        for group in (keys, cells):
            if rows.size > 1:
                misfit = np.sum([_deviations(cell, rows) for cell in group], axis=0)
                rows = rows[misfit <= misfit.min() + _MACHINE_NOISE]
        return int(rows[0])

    def _rows_at(self, key: _Cell) -> IntArray:
        if key.name not in self._sorted_keys:
            order = np.argsort(key.column.values, kind="stable")
            self._sorted_keys[key.name] = order, key.column.values[order]
        order, values = self._sorted_keys[key.name]
        margin = _key_margin(key)
        first, last = values.searchsorted((key.value - margin, key.value + margin))
        return order[first:last]

    def _entries(self, found: list[tuple[int, _Cell, float]]) -> Entries:
        places = _row_labels([(number, cell) for number, cell, _ in found if cell.column.is_key])
        found = [entry for entry in found if not entry[1].column.is_key]
        old = np.array([cell.value for _, cell, _ in found])
        new = np.array([value for _, _, value in found])
        rounding = np.array([cell.rounding for _, cell, _ in found])
        is_phase = np.array([cell.column.is_phase for _, cell, _ in found], bool)
        noise = Tolerance(_MACHINE_NOISE, _MACHINE_NOISE).allowance(new, rounding, is_phase)
        return Entries(
            line=np.array([number for number, _, _ in found], int),
            name=np.array([cell.name for _, cell, _ in found], object),
            old=old,
            new=new,
            rounding=rounding,
            deviation=deviation(old, new, is_phase),
            allowance=self._tolerance.allowance(new, noise, is_phase),
            places=places,
        )


def _row_labels(keys: list[tuple[int, _Cell]]) -> dict[int, str]:
    """By line, the keys that tell the rows apart."""
    some_value = {cell.name: cell.value for _, cell in keys}
    varying = {cell.name for _, cell in keys if cell.value != some_value[cell.name]}
    labels: dict[int, list[str]] = {}
    for number, cell in keys:
        if cell.name in varying or not varying:
            labels.setdefault(number, []).append(f"{cell.name}={cell.value:g}")
    return {number: " ".join(words) for number, words in labels.items()}


def _split(text: str, separator: str | None) -> list[str]:
    if separator is None:
        return text.split()
    return [cell.strip() for cell in next(csv.reader([text], delimiter=separator))]


def _number(cell: str) -> float | None:
    """A comma that has survived the splitting is a decimal comma."""
    if re.fullmatch("[+-]?(inf|infinity|nan)", cell.lower()):
        return float(cell)
    return real_value(cell.replace(",", ".")) if len(cell) < 100 else None


def _widened(cells: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """A row of the long form, which names its quantity in a cell, as a row of the usual form."""
    by_name = {plain_name(name): cell for name, cell in cells}
    if "quantity" not in by_name:
        return cells
    value = next(filter(None, map(by_name.get, _VALUE_COLUMNS)), "")
    others = [pair for pair in cells if plain_name(pair[0]) not in ("quantity", *_VALUE_COLUMNS)]
    return [*others, (by_name["quantity"], value)]


def _key_margin(key: _Cell) -> float:
    """A key is rounded too, but "3" or "90" means just that."""
    return min(key.rounding, 0.05) * 1.001 + 1e-9


def _deviations(cell: _Cell, rows: IntArray) -> FloatArray:
    return deviation(np.array(cell.value), cell.column.values[rows], cell.column.is_phase)
