"""Two conducting half planes, in closed form (Weinstein).

The parts of the field that are even and odd about the middle plane decouple. Each has the kernel
of one half plane times G(xi) G(-xi) = 1 +- exp(-jkw sqrt(1 - xi^2)).
"""

import math

import numpy as np

from pyscatter import _sweep
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray, Polarization
from pyscatter.sheets._contour import FULL_PRECISION, LARGEST_SCALE, Contour
from pyscatter.sheets._directions import (
    EDGE_CONSTANT,
    INFINITY,
    Directions,
    conductor_factor,
    cosine_sum,
    least_cosine,
    poles,
)

_ANGLES_PER_BLOCK = 2048
_LEAST_DETUNING = 1e-60  # keeps ln G finite at a cut-off; F moves by its square root


def far_field(
    separation: float,
    phi: FloatArray,
    phi0: FloatArray,
    polarization: Polarization,
    workers: int | None,
) -> ComplexArray:
    """F at any angles from 0 to 360 degrees."""

    def block(phi: FloatArray, phi0: FloatArray) -> ComplexArray:
        angles, index = np.unique(np.hstack([phi, phi0]), return_inverse=True)
        directions = Directions.of(angles)
        parts = np.array([_part(separation, sign, directions) for sign in (1, -1)])
        parts *= conductor_factor(directions, polarization)
        products = parts[:, index[: len(phi)]] * parts[:, index[len(phi) :]]
        out, into = Directions.of(phi), Directions.of(phi0)
        constant = EDGE_CONSTANT if polarization == "H" else -EDGE_CONSTANT
        field = constant * products.mean(axis=0) / cosine_sum(out, into)
        return np.where(poles(out, into, polarization), INFINITY, field)

    return _sweep.map_blocks(block, phi, phi0, size=_ANGLES_PER_BLOCK, workers=workers)


def _part(separation: float, sign: int, directions: Directions) -> ComplexArray:
    """(1 +- exp(-jkw sin phi))/G(cos phi), without the 0/0 that this has beside the sheets."""
    width = WAVENUMBER * separation
    # The phase across the gap, counted from the nearest cut-off; the remainder is exact.
    turns = math.remainder(separation, 1)
    if sign > 0:
        turns -= math.copysign(0.5, turns)
    detuning = 2 * math.pi * turns or _LEAST_DETUNING

    def kernel(xi: ComplexArray, sine: ComplexArray | FloatArray) -> ComplexArray:
        return np.asarray(-np.expm1(1j * (width * xi**2 / (1 + sine) - detuning)))

    nearest = min(least_cosine(directions.degrees), math.sqrt(abs(detuning) / width))
    end = 2 * FULL_PRECISION / min(width, math.sqrt(width))  # ln G has died away by then
    contour = Contour.avoiding([], min(LARGEST_SCALE, nearest / 2), end, FULL_PRECISION)
    left = -np.abs(directions.cos) + 0j
    logs = np.log(kernel(contour.nodes, np.sqrt(1 - contour.nodes**2)))
    split = np.exp(contour.log_split(logs, left))
    upward = np.where(directions.cos < 0, kernel(left, np.abs(directions.sin)) / split, split)
    mirrored = sign * np.exp(-1j * width * directions.sin) * upward
    return np.where(directions.degrees > 180, mirrored, upward)
