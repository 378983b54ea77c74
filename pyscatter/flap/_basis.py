"""The unknowns of the exact solution, and their plane-wave spectra.

The exact solution measures X from the ground plane (the flaps end at X = flap) and Y from the
guide's axis. Every field is even in Y. There are two unknowns:

- the field M(Y) on the opening in the ground plane, in Y = width (stretch(z) - 1/2), 0 < z < 1.
  The stretch is cubic at both ends, which turns the powers r^(2/3), r^(4/3), ... of a corner
  without flaps into polynomials;
- the net current J(X) on each flap, in X = flap (1 - s^2), 0 < s < 1. Polynomials in s for
  J dX/ds carry the inverse square root at the flap's edge.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.polynomial.legendre import legint, legval, legvander
from numpy.typing import NDArray

from pyscatter._numerics.quadrature import gauss, gauss_panels
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray

# The functions' values at the nodes do not depend on the lengths, so a sweep of the frequency or
# the flap uses the same few tables again and again.
KEPT_TABLES = 8

# A short flap changes the field by about (k flap)^(4/3), but at its edge by (k flap)^(2/3).
_FAINT_FLAP = 1e-10
_NEGLIGIBLE_FLAP = 1e-15
_LONGEST_RULE = 96


def stretch(z: FloatArray) -> FloatArray:
    """Distance from the opening's lower end, in widths."""
    return z**3 * (10 + z * (6 * z - 15))


def stretch_slope(z: FloatArray) -> FloatArray:
    """The derivative of `stretch`."""
    return 30 * (z * (1 - z)) ** 2


def stretch_step(z: FloatArray, step: FloatArray) -> FloatArray:
    """stretch(z + step) - stretch(z) without cancellation. Three nodes integrate a quartic."""
    slopes = (w * stretch_slope(z + x * step) for x, w in zip(*gauss(3), strict=True))
    return step * sum(slopes)


def decay_rate(eta: NDArray[Any]) -> ComplexArray:
    """g in the wave exp(-g X) cos(eta Y); positive imaginary where the wave propagates."""
    # Adding 0j turns an imaginary part of -0.0 into +0.0, the right side of the cut.
    rate: ComplexArray = np.sqrt(eta**2 - WAVENUMBER**2 + 0j)
    return rate


def opening_functions(terms: int, z: FloatArray) -> tuple[FloatArray, FloatArray]:
    """M and dM/dz along a new last axis. dM/dz is twice an odd Legendre polynomial."""
    legendre = np.asarray(legvander(2 * z - 1, 2 * terms), dtype=float)
    degree = 2 * np.arange(terms) + 1
    return (legendre[..., 2::2] - legendre[..., :-2:2]) / (2 * degree + 1), 2 * legendre[..., 1::2]


def flap_functions(terms: int, s: FloatArray) -> FloatArray:
    """J dX/ds along a new last axis: the even Legendre polynomials."""
    return np.asarray(legvander(s, 2 * terms), dtype=float)[..., :-1:2]


def _smooth_rule(count: int) -> tuple[FloatArray, FloatArray]:
    """At least ``count`` Gauss nodes on (0, 1), in panels where one rule would be slow to find."""
    if count <= _LONGEST_RULE:
        return gauss(count)
    panels = math.ceil(1.5 * count / _LONGEST_RULE)
    return gauss_panels(np.linspace(0, 1, panels + 1), _LONGEST_RULE)


def _round_count(least: float) -> int:
    """A multiple of 8, so that like guides share their tables."""
    return 8 * math.ceil(least / 8)


@lru_cache(maxsize=KEPT_TABLES)
def _opening_table(terms: int, count: int) -> tuple[FloatArray, FloatArray]:
    """Nodes Y, and M dY at each, for integrals of even functions over an opening of unit width."""
    nodes, weights = _smooth_rule(count)
    z = nodes / 2
    return stretch(z) - 0.5, opening_functions(terms, z)[0] * (weights * stretch_slope(z))[:, None]


@lru_cache(maxsize=KEPT_TABLES)
def _flap_table(terms: int, count: int) -> tuple[FloatArray, FloatArray]:
    """Nodes s, and J dX at each."""
    s, weights = _smooth_rule(count)
    return s, flap_functions(terms, s) * weights[:, None]


@dataclass(frozen=True)
class Basis:
    """A guide, and how many functions describe its opening and its flaps."""

    width: float
    flap: float
    opening_terms: int
    flap_terms: int

    @classmethod
    def sized(cls, width: float, flap: float, clearance: float = math.inf) -> "Basis":
        """The usual basis for errors near 1e-10, with a sheet no closer than ``clearance``."""
        # A short flap puts detail of its own size at the ends of the opening.
        detail = min(30, 4 * flap**-0.27 - 4) if _FAINT_FLAP < flap < 1 else 0
        opening_terms = 7 + 4 * width + detail
        flap_terms = 5.3 + 4.5 * flap + math.sqrt(flap / min(clearance, width))
        if flap < _NEGLIGIBLE_FLAP:
            flap_terms = 0
        return cls(width, flap, math.ceil(opening_terms), math.ceil(flap_terms))

    def refined(self, factor: float) -> "Basis":
        """The same guide with ``factor`` times as many functions."""
        counts = (math.ceil(factor * terms) for terms in (self.opening_terms, self.flap_terms))
        return Basis(self.width, self.flap, *counts)

    @property
    def size(self) -> int:
        """The number of unknowns; the opening's come first."""
        return self.opening_terms + self.flap_terms

    def opening_series(self, amplitudes: ComplexArray, z: FloatArray) -> ComplexArray:
        """The sum of the opening's functions with these amplitudes."""
        slope = np.zeros(2 * self.opening_terms, dtype=complex)
        slope[1::2] = amplitudes
        return np.asarray(legval(2 * z - 1, legint(slope, lbnd=-1)), dtype=complex)

    def opening_spectrum(self, eta: NDArray[Any]) -> NDArray[Any]:
        """The integral of M cos(eta Y) dY: a row for each eta, a column for each function."""
        oscillation = self.width * np.abs(eta).max(initial=0)
        count = _round_count(12 + self.opening_terms + 0.3 * oscillation)
        y, weighted = _opening_table(self.opening_terms, count)
        spectrum: NDArray[Any] = self.width * np.cos(np.outer(eta, self.width * y)) @ weighted
        return spectrum

    def spectrum(self, eta: ComplexArray) -> ComplexArray:
        """What each function radiates as the wave exp(-g (X - flap)) cos(eta Y), a row per eta."""
        g = decay_rate(eta)[:, None]
        reach = self.flap * np.abs(g).max(initial=0)
        oscillation = WAVENUMBER * self.flap
        count = _round_count(8 + self.flap_terms + oscillation + 3 * math.sqrt(reach))
        s, weighted = _flap_table(self.flap_terms, count)
        height = self.flap * (1 - s**2)
        # exp(-g flap) 2 sinh(g X)/g, in a form that cannot overflow
        with_image = -np.exp(-g * self.flap * s**2) * np.expm1(-2 * g * height) / g
        flaps = with_image @ weighted
        return np.hstack(
            [
                np.exp(-g * self.flap) * self.opening_spectrum(eta),
                np.cos(eta * self.width / 2)[:, None] * flaps,
            ]
        )
