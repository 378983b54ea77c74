"""Beneath a typed table's names: whether an unreadable line is a row or a remark."""

import re
from typing import NamedTuple

from pyscatter.legacy.checking._spellings import cell_value
from pyscatter.legacy.checking.titles import _figures
from pyscatter.legacy.checking.titles._strays import Strays

_COMMENT = re.compile(r"\s*#")
_SMALL_OR_YEAR = re.compile(r"-?[1-9][0-9]{0,2}|(?:19|20)[0-9]{2}")
_MOST_WORDS_OF_A_CELL = 2


class Header(NamedTuple):
    separator: str | None  # None is white space
    names: list[str]
    is_spaced: bool  # a blank follows its commas, as in prose


def is_row(text: str, cells: list[str], header: Header, strays: Strays) -> bool:
    """Every line is, but prose that accounts for its few numbers, or a comment."""
    if strays.has_remains(text):
        return True
    plain = _figures.plain(text)
    runs = _figures.runs(_figures.unexplained(plain))
    if max(map(len, runs)) >= max(len(header.names) - 1, 2):
        return True
    # Names and units explain a few numbers, but not one for every column.
    numbers = [one for one in _figures.figures(plain) if not _SMALL_OR_YEAR.fullmatch(one)]
    if len(numbers) >= len(header.names) and strays.foreign(numbers):
        return True
    first = next(filter(None, cells), "")
    if not first or (_COMMENT.match(text) and not is_figure(first)):
        return False
    loose = strays.foreign(figure for run in runs for figure in run)
    has_decimals = not all(one.is_whole for one in loose)
    return has_decimals or _is_cut_up(header, text, cells, len(loose))


def _is_cut_up(header: Header, text: str, cells: list[str], loose_figures: int) -> bool:
    """Whether the line is laid out as a row, whatever its cells hold."""
    filled = list(filter(None, cells))
    if cell_value(filled[0]) is not None or (len(filled) > 1 and len(set(filled)) == 1):
        return True
    if header.separator is None:
        return len(cells) == len(header.names) <= 2 * loose_figures
    is_prose = any(len(cell.split()) > _MOST_WORDS_OF_A_CELL for cell in filled)
    is_prose = is_prose and not all(re.search("[0-9]", cell) for cell in filled)
    is_prose = is_prose or (text.count(", ") == len(cells) - 1 and not header.is_spaced)
    is_full = len(cells) >= len(header.names) and len(filled) > 1
    return (is_full and not is_prose) or (len(cells) > 1 and is_figure(filled[0]))


def is_figure(cell: str) -> bool:
    """Perhaps with a unit; but a remark may begin with a number."""
    if len(cell.split()) > _MOST_WORDS_OF_A_CELL:
        return False
    return cell_value(cell) is not None or bool(_figures.runs(_figures.plain(cell))[0])
