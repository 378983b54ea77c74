"""When a printed number agrees with today's."""

import math
import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyscatter import _checks
from pyscatter._types import BoolArray, FloatArray, IntArray

PRECISIONS = {"single": 24, "double": 53}  # bits of the fraction

_FEWEST_BITS, _MOST_BITS = 16, 113
_DIGITS = re.compile(r"[+-]?([0-9]*(?:\.([0-9]*))?)(?:[EDQ]?([+-]?[0-9]+))?", re.I)
_RADIAN = math.degrees(1)


def half_unit(text: str) -> float:
    """Half a unit in the last place of a Fortran constant: how far rounding may have moved it."""
    match = _DIGITS.fullmatch(text)
    if not match:
        return 0.0
    return rounding(len(match[2] or ""), match[3] or "", is_zero=not match[1].strip("0."))


@lru_cache
def rounding(decimals: int, exponent: str, is_zero: bool) -> float:
    """An exponent without a sign is doubted: a scan makes 72.D6 of 72.06, and 0.0E1 of 0.031."""
    power = int(exponent or 0)
    if exponent.isdigit() and is_zero and power:
        power = -1 - len(exponent)
    elif exponent.isdigit() and power > decimals:
        power = 0
    return float(f"0.5e{power - decimals}")


def difference(old: FloatArray, new: FloatArray, is_phase: ArrayLike) -> FloatArray:
    """old - new, the short way round for phases."""
    with np.errstate(invalid="ignore", over="ignore"):
        gap = old - new
        return (
            np.where(is_phase, gap - 360 * np.round(gap / 360), gap)
            if np.count_nonzero(is_phase)
            else gap
        )


def deviation(old: FloatArray, new: FloatArray, is_phase: ArrayLike) -> FloatArray:
    """The size of the difference. What is not finite agrees only with its like."""
    gap = np.abs(difference(old, new, is_phase))
    if np.isfinite(gap).all():
        return gap
    alike = (old == new) | (np.isnan(old) & np.isnan(new))
    return np.where(alike, 0.0, np.nan_to_num(gap, nan=np.inf, posinf=np.inf))


def fraction_bits(precision: str | int | None) -> int | None:
    """What the argument ``precision`` means."""
    if isinstance(precision, str):
        if precision not in PRECISIONS:
            raise ValueError(
                f"precision must be 'single', 'double' or a number of bits, not {precision!r}"
            )
        return PRECISIONS[precision]
    if precision is None:
        return None
    return _checks.integer("precision", precision, _FEWEST_BITS, _MOST_BITS)


@dataclass(frozen=True)
class Tolerance:
    """What the user allows beyond the printed digits."""

    rtol: float
    atol: float
    bits: int | None

    def __bool__(self) -> bool:
        return bool(self.rtol or self.atol or self.bits)

    def __str__(self) -> str:
        names = {bits: f"{name} precision" for name, bits in PRECISIONS.items()}
        terms = [names.get(self.bits, f"{self.bits}-bit precision")] if self.bits else []
        limits = {"rtol": self.rtol, "atol": self.atol}
        terms += [f"{name} {value:g}" for name, value in limits.items() if value]
        return f"tolerance: {', '.join(terms) or 'the printed digits'}"

    def margin(self, new: FloatArray, is_phase: ArrayLike) -> Any:
        """What ``rtol`` and ``atol`` allow a result."""
        if not self.rtol:
            return self.atol
        size = np.where(np.isfinite(new), np.abs(new), 0)
        # A relative error r turns a complex number by r radians, however small its phase.
        size = np.where(is_phase, np.maximum(size, _RADIAN), size)
        return self.atol + self.rtol * size


@dataclass(frozen=True)
class Entries:
    """The numbers that were compared."""

    line: IntArray
    name: NDArray[Any]
    old: FloatArray
    new: FloatArray
    rounding: FloatArray  # of the old number
    deviation: FloatArray
    allowance: FloatArray
    places: dict[int, str] = field(default_factory=dict)  # the keys of a table's rows, by line
    # Older pickles lack these, and so rely on the defaults.
    case: IntArray | int = 1
    is_result: BoolArray | bool = True  # as opposed to a position or an echoed input
    is_telling: BoolArray | bool = True  # a result that depends on all the cards of its case

    @property
    def agrees(self) -> BoolArray:
        return self.deviation <= self.allowance

    def spelled(self, index: int) -> tuple[str, str]:
        """The old number to its printed digits, and the new one to one more."""
        old, new, rounding = self.old[index], self.new[index], self.rounding[index]
        if not (0 < rounding < math.inf and math.isfinite(old)):
            return f"{old:.7g}", f"{new:.7g}"
        decimals = -round(math.log10(2 * rounding))
        if 0 <= decimals <= 9:
            return f"{old:.{decimals}f}", f"{new:.{decimals + bool(self.places)}f}"
        return f"{old:.15g}", f"{new:.15g}"
