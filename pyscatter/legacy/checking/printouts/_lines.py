"""A printout's lines as numbers, whichever compiler, printer and scanner they came through."""

import math
import re
from array import array
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from pyscatter._types import FloatArray, IntArray
from pyscatter.legacy.checking._agreement import rounding
from pyscatter.legacy.checking._spellings import INFINITY, MICROSOFT_SPECIAL, NAN
from pyscatter.legacy.checking.printouts._repairs import Repairs

# Fields may touch, so an exponent stops short of the next number; and "-117.04" is no exponent.
_TOKEN = re.compile(
    rf"""(?P<special>\*{{3,}}
           |[+-]?(?:{MICROSOFT_SPECIAL}(?:[+-]\d+)?|(?:{INFINITY}|{NAN})(?![A-HJ-MO-Z])))
      |(?P<digits>[+-]?(?:\d+\.(?P<decimals>\d*)|\.(?P<bare_decimals>\d+)))
        (?:[EDQ](?P<exponent>[+\-\ ]?(?:\d\d(?=\d?\.\d)|\d{{1,3}}))
           |(?P<bare_exponent>[+-]\d{{3}})(?=0\.\d|[^\d.]|$))?
      |(?P<integer>[+-]?\d+)(?!,\.)
      |(?P<word>[A-Z][A-Z0-9]*|[^\s,])""",
    re.VERBOSE | re.ASCII,
)
_CARRIAGE_CONTROL = re.compile(r"[01+]|-\s")
_DOTTED_DATE = re.compile(r"\d\.\d\d?\.\d")  # which would read as two numbers that touch
_OVERFLOW = re.compile(r"\*{3,}")
_MOST_NUMBERS = 12
_LONGEST_LINE = 1000


class Line(NamedTuple):
    """A line taken apart."""

    shape: str  # its words, with x for each real number and i for each integer
    values: list[float]
    roundings: list[float]  # half a unit in the last place; 0 for an integer


def parse(text: str) -> Line:
    shape, values, roundings = [], [], []
    for (
        special,
        digits,
        decimals,
        bare_decimals,
        exponent,
        bare_exponent,
        integer,
        word,
    ) in _TOKEN.findall(text.upper()):
        shape.append(word or ("i" if integer else "x"))
        if digits:
            exponent = exponent or bare_exponent
            values.append(float(f"{digits}e{exponent.lstrip()}" if exponent else digits))
            roundings.append(rounding(len(decimals or bare_decimals), exponent, not values[-1]))
        elif not word:
            infinite = -math.inf if special.startswith("-") else math.inf
            values.append(float(integer) if integer else infinite if "INF" in special else math.nan)
            roundings.append(0.0)
    return Line("".join(shape), values, roundings)


class LineReader:
    """Reads the lines that have one of the given shapes."""

    def __init__(self, shapes: Collection[str], labels: Collection[str] = ()) -> None:
        self._shapes, self._repairs = shapes, Repairs(labels)

    def read(self, text: str, indented: bool = False) -> Line | None:
        """The first column may hold a carriage-control character.

        ``indented`` says that the file has kept that column. If it has not, a leading 0 or 1 is a
        digit, unless the line makes sense only without it.
        """
        if len(text) > _LONGEST_LINE or _DOTTED_DATE.search(text):
            return None
        if not _CARRIAGE_CONTROL.match(text):
            return self.shaped(text)
        first, second = (text[1:], text) if indented else (text, text[1:])
        return self.shaped(first) or self.shaped(second)

    def repaired(self, text: str, indented: bool = False) -> str:
        """With the fewest repairs that make it readable; else as it is."""
        readings = self._repairs.readings(text) if len(text) <= _LONGEST_LINE else ()
        return next((one for one in readings if self.read(one, indented)), text)

    def shaped(self, text: str) -> Line | None:
        line = parse(text)
        if line.shape in self._shapes:
            return line
        if line.shape == "ETAR:x":  # the port's line for RES = 0
            return self.shaped(f"ETAR: ({line.values[0]},0.)")
        if "." in text and "***" in text:  # the asterisks of neighbouring fields run together
            widest = max(_OVERFLOW.findall(text), key=len)
            for fields in range(2, _MOST_NUMBERS):
                line = parse(text.replace(widest, " ***" * fields + " ", 1))
                if line.shape in self._shapes:
                    return line
        return None


@dataclass(frozen=True)
class NumberLines:
    """The lines that hold numbers, and all their numbers in one row."""

    numbers: IntArray  # in the file, from 1
    kinds: IntArray  # lines of one shape have one kind
    values: FloatArray
    roundings: FloatArray

    @classmethod
    def collect(cls, lines: Iterable[tuple[int, int, Line]]) -> Self:
        """From each line's number, kind and contents."""
        labels, values, roundings = array("q"), array("d"), array("d")
        for number, kind, line in lines:
            labels.extend((number, kind))
            values.extend(line.values)
            roundings.extend(line.roundings)
        numbers, kinds = np.reshape(labels, (-1, 2)).astype(np.int64).T
        return cls(numbers, kinds, np.asarray(values), np.asarray(roundings))
