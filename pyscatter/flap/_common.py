"""Small tools that several methods need: phases, graded panels, groups."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from pyscatter._sweep import map_blocks
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray


def phase_delay(length: ArrayLike) -> ComplexArray:
    """exp(-jk length), with whole wavelengths removed first so that long paths lose no digits."""
    fraction = np.mod(np.asarray(length, dtype=float), 1)
    return np.asarray(np.exp(-1j * WAVENUMBER * fraction), dtype=complex)


def matched_line_source(
    on_axis: ArrayLike, source_distance: ArrayLike, offset: ArrayLike
) -> ComplexArray:
    """At ``offset`` from the axis, the wave of a line source that gives ``on_axis`` on it."""
    radius = np.hypot(source_distance, offset)
    detour = np.square(offset) / (radius + source_distance)
    return np.asarray(np.sqrt(source_distance / radius) * phase_delay(detour) * np.asarray(on_axis))


def nearest_resonance(gap: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Order n of the nearest resonance gap = n/2 of ground plane and sheet, and gap - n/2.

    A resonance is a square-root cusp, at which the rounding of spacing + flap would cost half
    the digits. So a gap within rounding of a resonance counts as on it.
    """
    order = np.round(2 * gap)
    detuning = gap - order / 2
    return order, np.where(np.abs(detuning) < 4 * np.spacing(gap), 0.0, detuning)


def resonant_orders(least_gap: float, greatest_gap: float) -> range:
    """The n for which the resonance gap = n/2 lies between these two gaps, or on one of them."""
    (first, last), (first_detuning, last_detuning) = nearest_resonance(
        np.array([least_gap, greatest_gap])
    )
    return range(max(int(first + (first_detuning > 0)), 1), int(last - (last_detuning < 0)) + 1)


def halvings(largest: float, smallest: float) -> FloatArray:
    """Ascending powers of 1/2 times ``largest``, the first no larger than ``smallest``."""
    count = max(0, math.ceil(math.log2(largest / smallest)))
    return largest * 2.0 ** np.arange(-count, 1)


def power_of_two_below(value: FloatArray) -> FloatArray:
    """The largest power of two that does not exceed each positive value."""
    return 2.0 ** np.floor(np.log2(value))


def map_groups(
    function: Callable[..., ComplexArray],
    keys: FloatArray,
    *arrays: FloatArray,
    size: int,
    workers: int | None,
) -> ComplexArray:
    """``function(key, *blocks)`` over the points that share a key, in the points' own order."""
    result = np.empty(keys.shape, dtype=complex)
    for key in np.unique(keys):
        members = keys == key
        parts = (array[members] for array in arrays)
        result[members] = map_blocks(partial(function, key), *parts, size=size, workers=workers)
    return result
