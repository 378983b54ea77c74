"""When a printed number agrees with today's."""

import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pyscatter._types import FloatArray

_DIGITS = re.compile(r"[+-]?[0-9]*(?:\.([0-9]*))?(?:[EDQ]?([+-]?[0-9]+))?", re.I)
_RADIAN = math.degrees(1)


def half_unit(text: str) -> float:
    """Half a unit in the last place of a Fortran constant: how far rounding may have moved it."""
    match = _DIGITS.fullmatch(text)
    return float(f"0.5e{int(match[2] or 0) - len(match[1] or '')}") if match else 0.0


def deviation(old: FloatArray, new: FloatArray, is_phase: ArrayLike) -> FloatArray:
    """|old - new|, the short way round for phases. What is not finite agrees only with its like."""
    with np.errstate(invalid="ignore", over="ignore"):
        gap = np.abs(old - new)
        if np.any(is_phase):
            gap = np.where(is_phase, np.abs(gap - 360 * np.round(gap / 360)), gap)
    if np.isfinite(gap).all():
        return gap
    alike = (old == new) | (np.isnan(old) & np.isnan(new))
    return np.where(alike, 0.0, np.nan_to_num(gap, nan=np.inf, posinf=np.inf))


@dataclass(frozen=True)
class Tolerance:
    """What the user allows beyond the printed digits."""

    rtol: float
    atol: float

    def allowance(self, new: FloatArray, rounding: ArrayLike, is_phase: ArrayLike) -> Any:
        """The largest deviation that counts as agreement."""
        size = np.where(np.isfinite(new), np.abs(new), 0)
        # A relative error r turns a complex number by r radians, however small its phase.
        size = np.where(is_phase, np.maximum(size, _RADIAN), size)
        return np.add(rounding, self.atol + self.rtol * size)
