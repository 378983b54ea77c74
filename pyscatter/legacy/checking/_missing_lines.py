"""Knowing a seeming title for what is left of a line of results, where such lines are missing."""

import operator
import re
import unicodedata
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pyscatter._types import IntArray
from pyscatter.legacy.checking import _figures
from pyscatter.legacy.checking._comparison import Omission
from pyscatter.legacy.checking._printout_lines import repaired
from pyscatter.legacy.checking._strays import Strays

_WORD = re.compile(r"(?<![^\W\d_])[^\W\d_]*[^\W\d_OolISBE][^\W\d_]*")  # not just misread digits
_DECIMAL = re.compile(r"\d*\.\d+")
_DIGITS_PER_SLIP = 7  # so that the old machine's rounding may change one beside the wrong one
_DIGITS_OF_AN_END = 5
_FEWEST_NUMBERS = 3
_REASON = "resembles a line of results that is missing"


class Placed(NamedTuple):
    """The old lines of one stream, terminal or printer, that have found their place."""

    numbers: IntArray  # in the file
    rows: IntArray  # among today's lines of that stream


class MissingLines:
    """Those of today's printed lines that an old printout lacks, in its midst or at its ends."""

    def __init__(self, own_texts: list[str], placed: Placed, strays: Strays) -> None:
        self._texts, self._placed, self._strays = own_texts, placed, strays
        self._bounds = np.r_[-1, placed.rows, len(own_texts)]

    def judged(self, stray: Omission) -> Omission:
        line, text, _, holds_data = stray
        after = self._placed.numbers.searchsorted(line)
        first, last = self._bounds[after] + 1, self._bounds[after + 1] - 1
        if holds_data or first > last or self._strays.is_echo(text):
            return stray
        if self._strays.is_evident_rule(text):
            return stray
        # One number is easily met by chance, so only the two nearest lines are tried for it.
        if (
            _figures.is_blotted(text)
            or self._has_loose_results(text, f"{self._texts[first]} {self._texts[last]}")
            or (self._holds_a_line(text) and not self._strays.quotes_a_card(text))
        ):
            return Omission(line, text, _REASON, holds_data=True)
        return stray

    def _has_loose_results(self, text: str, own_text: str) -> bool:
        """A line's worth of signed digits or unexplained decimals, or nearly one of its numbers."""
        if _figures.is_furniture(text):
            return False
        unaccounted = _figures.without_accounts(_figures.plain(text))
        figures = self._strays.foreign(_figures.figures(unaccounted))
        is_signed = any(figure.startswith("-") for figure in figures)
        if is_signed and sum(figure.digits for figure in figures) >= _figures.FEWEST_OF_A_LINE:
            return True
        loose = _DECIMAL.findall(" ".join(self._strays.foreign(_figures.unexplained(text))))
        slips = (_slips(own, old) for own in _DECIMAL.findall(own_text) for old in loose)
        return len(loose) >= _FEWEST_NUMBERS or any(count <= 1 for count in slips)

    def _holds_a_line(self, text: str) -> bool:
        """Whether nearly all the digits of any missing line stand among its own, in a row."""
        digits = _digits(_figures.closed_up(text))
        if len(digits) < _figures.FEWEST_OF_A_LINE:
            return False
        digits = f" {digits} "  # a line's first or last digit may be lost
        for start in range(len(digits)):
            stop = start + _DIGITS_OF_AN_END
            for own in self._by_either_end.get(digits[start:stop], ()):
                windows = digits[start : start + len(own)], digits[:stop][-len(own) :]
                if any(_slips(own, old) <= len(own) // _DIGITS_PER_SLIP for old in windows):
                    return True
        return False

    @cached_property
    def _by_either_end(self) -> dict[str, list[str]]:
        """The digits of the lines, by their first few and their last few; a slip spares one end."""
        rows = np.delete(np.arange(len(self._texts)), self._placed.rows)
        index = defaultdict(list)
        for own in {re.sub("[^0-9]", "", self._texts[row]) for row in rows}:
            if len(own) >= _figures.FEWEST_OF_A_LINE:
                index[own[:_DIGITS_OF_AN_END]].append(own)
                index[own[-_DIGITS_OF_AN_END:]].append(own)
        return index


def _digits(text: str) -> str:
    return re.sub("[^0-9]", "", repaired(_WORD.sub("", unicodedata.normalize("NFKC", text))))


def _slips(own: str, old: str) -> int:
    return sum(map(operator.ne, own, old)) if len(own) == len(old) else len(own)
