"""What a deck's values must satisfy. fortran/programs/deck_input.f90 has the same limits."""

import cmath
import re

from pyscatter.legacy.reading._cards import Field, Place
from pyscatter.legacy.reading._text import real_value

MOST_POINTS = 2_000_000
_MOST_ROWS = 5_000_000
_LONGEST = 100_000
_LARGEST_INTEGER = 2**31 - 1

_INTEGER = re.compile(r"[+-]?[0-9]+")


def parse_real(text: str, place: Place) -> float:
    value = real_value(text)
    if value is None:
        raise place.error(f"{text[:40]!r} is not a number")
    if not cmath.isfinite(value):
        raise place.error(f"{text[:40]!r} is not a finite number")
    return value


def parse_integer(text: str, place: Place) -> int:
    if not _INTEGER.fullmatch(text):
        raise place.error(f"{text[:40]!r} is not a whole number")
    if abs(float(text)) > _LARGEST_INTEGER:
        raise place.error(f"{text[:40]} is beyond the limit of {_LARGEST_INTEGER:,}")
    return int(float(text))


def length(field: Field[float], *, may_be_zero: bool = False) -> float:
    if field.value < 0:
        raise field.place.error(f"a length must not be negative, as {field.value:g} is")
    if field.value == 0 and not may_be_zero:
        raise field.place.error("must be positive")
    if field.value > _LONGEST:
        raise field.place.error(f"the limit is {_LONGEST:,} wavelengths")
    return field.value


def guide_width(field: Field[float]) -> float:
    if length(field) <= 0.5:
        raise field.place.error(f"a guide {field.value:g} wide is at or below its cut-off, 0.5")
    return field.value


def count(field: Field[int], limit: int) -> int:
    if field.value < 0:
        raise field.place.error(f"a count must not be negative, as {field.value} is")
    if field.value > limit:
        raise field.place.error(f"{field.value:,} is beyond the limit of {limit:,}")
    return field.value


class RowBudget:
    """Counts the points or bounces that a whole deck asks for."""

    def __init__(self) -> None:
        self._rows = 0

    def spend(self, field: Field[int], limit: int) -> int:
        self._rows += count(field, limit)
        if self._rows > _MOST_ROWS:
            raise field.place.error(f"the limit for the whole deck is {_MOST_ROWS:,}")
        return field.value
