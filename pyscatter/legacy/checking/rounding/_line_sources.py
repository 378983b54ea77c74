"""The line source that matches a field on the guide's axis (Tsai and Rudduck's Tables I and II)."""

import numpy as np
from numpy.typing import ArrayLike

from pyscatter._types import WAVENUMBER, ComplexArray
from pyscatter.flap._common import matched_line_source, phase_delay
from pyscatter.legacy.checking.rounding._estimates import Uncertain


def cylindrical_wave(distance: ArrayLike) -> ComplexArray:
    return np.asarray(phase_delay(distance) / np.sqrt(distance))


def strength(on_axis: Uncertain, depth: ArrayLike, unit: float) -> Uncertain:
    """Of the source at ``depth``. ``unit`` is the relative error of the old arithmetic."""
    return (on_axis * (1 / cylindrical_wave(depth))).widened(np.multiply(depth, unit * WAVENUMBER))


def line_field(on_axis: Uncertain, depth: ArrayLike, offset: Uncertain, unit: float) -> Uncertain:
    """Its field at ``offset`` from the axis."""
    path = np.hypot(depth, offset.value.real)
    field = on_axis * matched_line_source(1, depth, offset.value.real)
    return field.widened(WAVENUMBER * (unit * path + offset.radius))
