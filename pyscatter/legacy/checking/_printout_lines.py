"""A printout's lines as numbers, whichever compiler and printer wrote them."""

import math
import re
from array import array
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from pyscatter._types import FloatArray, IntArray

# Fields may touch, so an exponent stops short of the next "0."; and "-117.04" is no exponent.
_TOKEN = re.compile(
    r"""(?P<digits>[+-]?(?:\d+\.(?P<decimals>\d*)|\.(?P<bare_decimals>\d+)))
        (?:[EDQ](?P<exponent>[+\-\ ]?(?:\d\d(?=0?\.\d)|\d{1,3}))
           |(?P<bare_exponent>[+-]\d{3})(?=0\.\d|[^\d.]|$))?
      |(?P<integer>[+-]?\d+)
      |(?P<special>\*{3,}|[+-]?(?:INFINITY|INF|NAN)(?![A-HJ-MO-Z]))
      |(?P<word>[A-Z][A-Z0-9]*|[^\s,])""",
    re.VERBOSE | re.ASCII,
)
_CARRIAGE_CONTROL = re.compile(r"[01+]|-\s")


class Line(NamedTuple):
    """A line taken apart."""

    shape: str  # its words, with x for each real number and i for each integer
    texts: list[str]
    values: list[float]
    roundings: list[float]  # half a unit in the last place; 0 for an integer


def parse(text: str) -> Line:
    shape, texts, values, roundings = [], [], [], []
    for token in _TOKEN.finditer(text.upper()):
        digits, decimals, bare_decimals, exponent, bare_exponent, integer, special, word = (
            token.groups()
        )
        if word:
            shape.append(word)
            continue
        shape.append("i" if integer else "x")
        texts.append(token[0])
        if digits:
            power = int(exponent or bare_exponent or 0)
            values.append(float(f"{digits}e{power}"))
            roundings.append(float(f"0.5e{power - len(decimals or bare_decimals or '')}"))
        else:
            values.append(math.nan if special and "*" in special else float(token[0]))
            roundings.append(0.0)
    return Line("".join(shape), texts, values, roundings)


def parse_old(text: str, shapes: Collection[str], indented: bool) -> Line:
    """Parse a line whose first column may hold a carriage-control character.

    ``indented`` says that the file has kept that column. If it has not, a leading 0 or 1 is a
    digit, unless the line makes sense only without it.
    """
    if not _CARRIAGE_CONTROL.match(text):
        return parse(text)
    whole, rest = parse(text), parse(text[1:])
    if whole.shape not in shapes:
        return rest
    return rest if indented and rest.shape in shapes else whole


@dataclass(frozen=True)
class NumberLines:
    """The lines that hold numbers, as rows of arrays that are padded with zeros."""

    numbers: IntArray  # in the file, from 1
    kinds: IntArray  # lines of one shape have one kind
    values: FloatArray
    roundings: FloatArray

    @classmethod
    def collect(cls, lines: Iterable[tuple[int, int, Line]], width: int) -> Self:
        """From each line's number, kind and contents."""
        labels, values, roundings = array("q"), array("d"), array("d")
        for number, kind, line in lines:
            padding = [0.0] * (width - len(line.values))
            labels.extend((number, kind))
            values.extend(line.values + padding)
            roundings.extend(line.roundings + padding)
        numbers, kinds = np.reshape(labels, (-1, 2)).astype(np.int64).T
        return cls(numbers, kinds, *(np.reshape(a, (-1, width)) for a in (values, roundings)))

    def __len__(self) -> int:
        return len(self.numbers)
