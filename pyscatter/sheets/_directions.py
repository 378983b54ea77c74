"""Directions in degrees, with sines and cosines that stay accurate beside their zeros."""

from typing import NamedTuple, Self

import numpy as np

from pyscatter._types import BoolArray, FloatArray, Polarization

INFINITY = complex(np.inf)
EDGE_CONSTANT = complex(-np.exp(-0.25j * np.pi) / (4 * np.pi))  # of every diffraction coefficient

# Stands in for cos(90 degrees), so that every formula takes its limit from the side of 180.
_JUST_INSIDE = -1e-18
_ROUNDING_DEGREES = 1e-13


class Directions(NamedTuple):
    """Angles from 0 to 360 degrees. The two ends differ: they run along different faces."""

    degrees: FloatArray
    cos: FloatArray
    sin: FloatArray

    @classmethod
    def of(cls, degrees: FloatArray) -> Self:
        cos = _sine(np.where(degrees <= 180, 90 - degrees, degrees - 270))
        sin = _sine(
            np.select([degrees < 90, degrees > 270], [degrees, degrees - 360], 180 - degrees)
        )
        return cls(degrees, np.where(cos == 0, _JUST_INSIDE, cos), sin)

    def halves(self) -> tuple[FloatArray, FloatArray]:
        """The sine and the cosine of half the angle."""
        degrees = self.degrees
        return _sine(np.minimum(degrees, 360 - degrees) / 2), _sine((180 - degrees) / 2)


def _sine(degrees: FloatArray) -> FloatArray:
    return np.sin(np.radians(degrees))


def least_cosine(*degrees: FloatArray) -> float:
    """How close the angles come to the normal of the sheets."""
    return min(float(np.abs(Directions.of(angles).cos).min(initial=1)) for angles in degrees)


def cosine_sum(out: Directions, into: Directions) -> FloatArray:
    """cos phi + cos phi0, the denominator of a diffraction coefficient; 1 at its zeros."""
    total, difference = out.degrees + into.degrees, np.abs(out.degrees - into.degrees)
    product = 2 * Directions.of(total / 2).cos * Directions.of(difference / 2).cos
    accurate = np.where(out.cos * into.cos < 0, product, out.cos + into.cos)
    return np.where(on_boundary(out, into), 1, accurate)


def poles(out: Directions, into: Directions, polarization: Polarization) -> BoolArray:
    """Where conductors cast the boundary of a shadow or of a reflection."""
    # Hz passes untouched edge-on, and Ez along a face is cancelled by its reflection.
    return np.asarray(on_boundary(out, into) & (conductor_factor(into, polarization) != 0))


def on_boundary(out: Directions, into: Directions) -> BoolArray:
    """Whether the directions are those of a reflected or a transmitted plane wave."""
    reflection = np.abs(np.abs(out.degrees + into.degrees - 360) - 180)
    shadow = np.abs(np.abs(out.degrees - into.degrees) - 180)
    # Two angles on the same side of the normal can come close to a boundary, but not reach it.
    opposite = (out.cos * into.cos < 0) | (np.abs(out.cos + into.cos) <= -2 * _JUST_INSIDE)
    return np.asarray(opposite & (np.minimum(reflection, shadow) < _ROUNDING_DEGREES))


def conductor_factor(directions: Directions, polarization: Polarization) -> FloatArray:
    """The share of one direction in Sommerfeld's coefficient of the half plane.

    That is `EDGE_CONSTANT` times both shares over cos phi + cos phi0, and negated for Ez.
    """
    sine, cosine = directions.halves()
    return 2 * (cosine if polarization == "H" else sine)
