"""Checks of the arguments that the guide's quantities share."""

import numpy as np
from numpy.typing import ArrayLike

from pyscatter import _checks
from pyscatter._sweep import flatten
from pyscatter._types import FloatArray

_LONGEST = 1e9
_WIDEST_RANGE = 1e7


def _within_reach(name: str, lengths: FloatArray) -> FloatArray:
    if (np.isfinite(lengths) & (np.abs(lengths) > _LONGEST)).any():
        raise ValueError(f"{name} must not exceed {_LONGEST:g} wavelengths: its phase is lost")
    return lengths


def checked_lengths(name: str, value: ArrayLike, *, allow_inf: bool) -> FloatArray:
    return _within_reach(name, _checks.positive_array(name, value, allow_inf=allow_inf))


def checked_points(distance: ArrayLike, y: ArrayLike) -> tuple[list[FloatArray], tuple[int, ...]]:
    return flatten(
        distance=checked_lengths("distance", distance, allow_inf=False),
        y=_within_reach("y", _checks.real_array("y", y)),
    )


def checked_range(lower: float, upper: float) -> tuple[float, float]:
    lower = _checks.positive("lower", lower, allow_zero=True)
    upper = _checks.real("upper", upper)
    _within_reach("upper", np.array(upper))
    if not 0 <= upper - lower <= _WIDEST_RANGE:
        raise ValueError(
            f"upper must lie from 0 to {_WIDEST_RANGE:g} wavelengths above lower = {lower:g}, "
            f"not at {upper:g}"
        )
    return lower, upper


def coefficient_pair(value: ArrayLike) -> tuple[complex, complex]:
    pair = _checks.complex_array("coefficients", value)
    if pair.shape != (2,):
        raise ValueError(f"coefficients must be the pair (K_R, K_D), not of shape {pair.shape}")
    return complex(pair[0]), complex(pair[1])
