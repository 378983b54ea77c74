"""Knowing a seeming title for what is left of a line of results, where such lines are missing."""

import operator
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from pyscatter._types import IntArray
from pyscatter.legacy.checking._evidence import Omission
from pyscatter.legacy.checking.titles import _figures
from pyscatter.legacy.checking.titles._strays import Strays

_MANTISSA = re.compile(r"\d*\.\d{2,}")
_LENGTHS = range(3, _figures.MOST_OF_A_NUMBER + 1)
_LINES_OF_A_PAGE = 60  # among many more, some line would fit by chance
# The digits that give a line away. The more ways there are to fit by chance, the more it takes.
_OF_ONE_NUMBER, _OF_SEPARATE_NUMBERS, _OF_A_STRING = 3, 7, 9
_SMALLEST_SHARE = 0.4
_REASON = "may be what is left of a line of results that is missing"


class Placed(NamedTuple):
    """The old lines of one stream, terminal or printer, that have found their place."""

    numbers: IntArray  # in the file
    rows: IntArray  # among today's lines of that stream


class MissingLines:
    """Those of today's printed lines that an old printout lacks, in its midst or at its ends."""

    def __init__(self, own_texts: list[str], placed: Placed, strays: Strays) -> None:
        self._placed, self._strays = placed, strays
        self._bounds = np.r_[-1, placed.rows, len(own_texts)]
        self._numbers = lru_cache(4 * _LINES_OF_A_PAGE)(lambda row: _numbers(own_texts[row]))

    def judged(self, strays: list[Omission]) -> Iterator[Omission]:
        places = self._placed.numbers.searchsorted([stray.line for stray in strays]).tolist()
        crowds, repeats = Counter(places), Counter(stray.text for stray in strays)
        for stray, place in zip(strays, places, strict=True):
            line, text, _, holds_data, *_ = stray
            frames = crowds[place] > 1 or repeats[text] > 1
            is_settled = holds_data or self._strays.is_evident_rule(text, frames)
            missing = range(self._bounds[place] + 1, self._bounds[place + 1])
            if not is_settled and self._may_be_one(missing, text):
                yield Omission(line, text, _REASON, holds_data=True)
            else:
                yield stray._replace(is_beside_cut=bool(missing) and not self._strays.is_echo(text))

    def _may_be_one(self, missing: range, text: str) -> bool:
        if not missing or self._strays.is_echo(text):
            return False
        if self._strays.has_remains(text) or self._has_a_nearest_number(missing, text):
            return True
        return self._has_several_numbers(missing, text) and not self._strays.quotes_a_card(text)

    def _has_a_nearest_number(self, missing: range, text: str) -> bool:
        """Whether a number that nothing explains is nearly one of the first or the last line."""
        if _figures.is_furniture(plain := _figures.plain(text)):
            return False
        loose = self._strays.foreign(_figures.figures(_figures.unexplained(plain)))
        nearest = self._numbers(missing[0]) | self._numbers(missing[-1])
        return _shared_digits(nearest, _numbers(" ".join(loose))) >= _OF_ONE_NUMBER

    def _has_several_numbers(self, missing: range, text: str) -> bool:
        """Whether it has those of one line, whatever their points and the words beside them."""
        runs = _figures.digit_runs(text)
        if len(digits := "".join(runs)) < _OF_SEPARATE_NUMBERS:
            return False
        apart = {run.lstrip("0") for run in (*runs, *map("".join, pairwise(runs)))}
        anywhere = {digits[i : i + length] for i in range(len(digits)) for length in _LENGTHS}
        near = map(self._numbers, {*missing[:_LINES_OF_A_PAGE], *missing[-_LINES_OF_A_PAGE:]})
        return any(
            _shared_digits(own, old) >= max(fewest, _SMALLEST_SHARE * _telling_digits(own))
            for own in near
            if own & anywhere
            for old, fewest in ((apart, _OF_SEPARATE_NUMBERS), (anywhere, _OF_A_STRING))
        )


def _numbers(text: str) -> set[str]:
    """Their significant digits."""
    numbers = (number.replace(".", "").lstrip("0") for number in _MANTISSA.findall(text))
    return {number for number in numbers if len(number) in _LENGTHS}


def _telling_digits(numbers: Iterable[str]) -> int:
    """Final zeros are too common to tell anything."""
    return sum(len(number.rstrip("0")) for number in numbers)


def _shared_digits(own: set[str], old: set[str]) -> int:
    """In the numbers that are equal, and in one with a wrong digit."""
    slipped = (
        _telling_digits([number]) - 1
        for number, other in product(own - old, old - own)
        if len(number) == len(other) and sum(map(operator.ne, number, other)) == 1
    )
    return _telling_digits(own & old) + max(slipped, default=0)
