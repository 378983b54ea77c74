"""A typed table, whose first row names its columns, as rows of cells."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from pyscatter.legacy.checking._agreement import half_unit
from pyscatter.legacy.checking._evidence import Omission
from pyscatter.legacy.checking._spellings import cell_value, repaired
from pyscatter.legacy.checking.tables._columns import Column, plain_name
from pyscatter.legacy.checking.titles import Header, Strays, is_figure, is_row

_SEPARATORS = "\t;|,"
_VALUE_COLUMNS = ("corrected", "printed", "value")  # of the long form; the first filled one counts
_ROW_COUNTERS = ("", "unnamed0", "index", "row")
_LOST_POINT = re.compile(r"[+-]?0[+-]?[0-9]+")  # 000 would agree with 0.4
_OWN_COMMENT = re.compile(r"# (?:run|cases? [\d to]+): \w+ = ")  # as `pyscatter run` writes it
_LONGEST_ROW = 10_000


class Cell(NamedTuple):
    name: str
    column: Column
    value: float
    rounding: float


class Row(NamedTuple):
    line: int
    keys: list[Cell]
    results: list[Cell]
    header: int  # the line that names its columns


class _RowError(Exception):
    """Why a row cannot be compared."""


class TableReader:
    """Fills `omissions` and `repairs` as it reads."""

    def __init__(self, columns: dict[str, Column], strays: Strays) -> None:
        self._columns, self._strays = columns, strays
        self._strange_columns: set[str] = set()
        self.omissions: list[Omission] = []
        self.repairs: dict[int, str] = {}

    def has_header(self, texts: list[str]) -> bool:
        return any(map(self._header, texts))

    def rows(self, texts: list[str]) -> Iterator[Row]:
        header, header_line = None, 0
        for number, text in enumerate(texts, 1):
            if not text.strip(_SEPARATORS + ' -:"') or _OWN_COMMENT.match(text):
                continue
            if new_header := self._header(text):
                header, header_line = new_header, number
            elif header is None or self._strays.is_card(text):
                omission = self._strays.judged(number, text)
                self.omissions.append(omission._replace(is_beside_cut=False))
            else:
                try:
                    yield Row(number, *self._cells(header, number, text), header_line)
                except _RowError as error:
                    omission = self._strays.judged(number, text)
                    if omission.holds_data or self._is_row(header, text):
                        omission = Omission(number, text, str(error), holds_data=True)
                    self.omissions.append(omission)

    def _header(self, text: str) -> Header | None:
        if len(text) > _LONGEST_ROW or re.search(r"[0-9]\.|\.[0-9]| = ", text):
            return None
        text = text.lstrip("# ")
        separator = next((mark for mark in _SEPARATORS if mark in text.strip()), None)
        names = _split(text, separator)
        plain = set(map(plain_name, names))
        known = [self._columns[name] for name in plain & self._columns.keys()]
        is_long = "quantity" in plain and not plain.isdisjoint(_VALUE_COLUMNS)
        has_results = is_long or any(not column.key for column in known)
        has_keys = any(column.key for column in known)
        if not (has_results and has_keys) or any(cell_value(name) is not None for name in names):
            return None
        return Header(separator, names, ", " in text)

    def _cells(self, header: Header, number: int, text: str) -> tuple[list[Cell], list[Cell]]:
        """The filled cells of known columns: those that place the row, and its results."""
        if len(text) > _LONGEST_ROW:
            raise _RowError("too long for a row")
        texts = _split(text, header.separator)
        if len(texts) < len(header.names) or any(map(is_figure, texts[len(header.names) :])):
            raise _RowError(f"{len(texts)} cells stand under {len(header.names)} column names")
        cells, strangers, mended_text = [], set(), text
        for name, cell in _widened(list(zip(header.names, texts, strict=False))):
            column = self._columns.get(plain_name(name))
            if column is None:
                if is_figure(cell) and not (plain_name(name) in _ROW_COUNTERS and cell.isdigit()):
                    strangers.add(name)
            elif cell:
                is_scanned = cell_value(cell) is None and re.search("[0-9.]", cell)
                mended = repaired(cell) if is_scanned else cell
                value = cell_value(mended)
                if value is None or (not column.key and _LOST_POINT.fullmatch(mended)):
                    raise _RowError(f"{name}: {cell[:40]!r} is not a number")
                if is_scanned:
                    mended_text = mended_text.replace(cell, mended)
                cells.append(Cell(name, column, value, half_unit(mended.replace(",", "."))))

        keys = [cell for cell in cells if cell.column.key]
        if not keys or (len(keys) == len(cells) and not strangers):
            raise _RowError("the row lacks its position or its results")
        for name in sorted(strangers - self._strange_columns):
            reason = f"the column {name!r} is not known, here and below"
            self.omissions.append(Omission(number, text, reason, holds_data=True))
        self._strange_columns |= strangers
        if mended_text != text:
            self.repairs[number] = mended_text
        return keys, [cell for cell in cells if not cell.column.key]

    def _is_row(self, header: Header, text: str) -> bool:
        if len(text) > _LONGEST_ROW:
            return True
        return is_row(text, _split(text, header.separator), header, self._strays)


def _split(text: str, separator: str | None) -> list[str]:
    if separator is None:
        return text.split()
    return [cell.strip() for cell in next(csv.reader([text], delimiter=separator))]


def _widened(cells: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """A row of the long form, which names its quantity in a cell, as a row of the usual form."""
    by_name = {plain_name(name): cell for name, cell in cells}
    if "quantity" not in by_name:
        return cells
    value = next(filter(None, map(by_name.get, _VALUE_COLUMNS)), "")
    others = [pair for pair in cells if plain_name(pair[0]) not in ("quantity", *_VALUE_COLUMNS)]
    return [*others, (by_name["quantity"], value)]
