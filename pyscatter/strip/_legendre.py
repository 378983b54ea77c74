"""A short cut to the exact far field of the even current: Galerkin's method, Legendre polynomials.

Unless the strip is a conductor that current is bounded, and the far field converges like
terms^-6. On a strip of a few wavelengths with a moderate impedance, a few dozen terms then meet a
usual tolerance many times faster than the edge waves do. This module chooses the terms and
builds the quadrature rules; fortran/extras/strip/legendre_strip.f90 solves.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import legvander

from pyscatter import _kernels
from pyscatter._core import api
from pyscatter._numerics.quadrature import gauss
from pyscatter._types import ComplexArray, FloatArray
from pyscatter.strip import _harmonics
from pyscatter.strip._equation import CurrentEquation

_MOST_TERMS = 64  # beyond which little is gained on the edge waves
_TERMS_STEP = 4  # so that few sets of rules are ever built
_SMALLEST_TOLERANCE = 1e-11  # that the rule for the kernel supports


class _Rules(NamedTuple):
    """Quadrature rules for orthonormal polynomials on (-1, 1), which hold for every strip.

    They are laid out as Fortran takes them, so that no call copies them.
    """

    distances: FloatArray
    kernel_weights: FloatArray  # from a kernel at the distances to its matrices' triangles
    phases: FloatArray  # x cos phi, for each sampled angle at each x > 0
    wave_weights: FloatArray  # from a function of x > 0 to the polynomials of each parity
    projector: FloatArray  # from the sampled angles to the harmonics of each parity


def _polynomials(x: FloatArray, terms: int) -> FloatArray:
    """The orthonormal polynomials: (parity of the degree, *x.shape, degree)."""
    values = legvander(x, terms - 1) * np.sqrt(np.arange(terms) + 0.5)
    return np.array([values[..., ::2], values[..., 1::2]])


@cache
def _rules(terms: int) -> _Rules:
    # A kernel of |x - x'| needs one integral only, against the polynomials' correlations.
    # The fourth power crowds the distances towards the kernel's logarithm.
    roots, root_weights = gauss(2 * terms + 24)
    distances, distance_weights = 2 * roots**4, 8 * roots**3 * root_weights
    nodes, weights = gauss(terms)
    overlap = 2 - distances[:, None]
    x = overlap * nodes - 1
    areas = 2 * distance_weights[:, None] * overlap * weights  # x' lies on either side of x
    weighted = _polynomials(x, terms) * areas[..., None]
    correlations = weighted.mT @ _polynomials(x + distances[:, None], terms)

    size = terms // 2
    rows, columns = np.tril_indices(size)
    half = 2 * nodes[size:] - 1
    rules = (
        distances,
        np.hstack(tuple(correlations[..., columns, rows])).T,
        np.outer(half, np.cos(np.radians(_harmonics.sample_angles(size)))).ravel(),
        np.moveaxis(_polynomials(half, terms) * (4 * weights[size:, None]), 0, -1),
        _harmonics.projector(size).real.T,
    )
    return _Rules(*map(np.asfortranarray, rules))


def _likely_terms(equation: CurrentEquation, tol: float) -> float:
    """Enough for the shortest wave, for a layer or a damped wave at each edge, and for the tail."""
    contrast = equation.ka * abs(equation.admittance)
    return max(
        2 * _harmonics.harmonic_count(equation.largest_phase, tol) - 2,
        1.1 * math.hypot(equation.ka, contrast) + 8,
        (3 * contrast**2 / tol) ** (1 / 6),
    )


def moment_series(equation: CurrentEquation, tol: float) -> ComplexArray | None:
    """The current's moment as a series in both angles; None if few terms do not reach ``tol``."""
    likely = _likely_terms(equation, tol)
    if equation.odd or likely > _MOST_TERMS or tol < _SMALLEST_TOLERANCE:
        return None
    terms = _TERMS_STEP * math.ceil(likely / _TERMS_STEP)
    series, last_share = api.legendre_series(
        equation.ka, equation.local_term, *_rules(terms), _kernels.BUILD
    )
    # The terms left out fall like degree^-7, so they add up to terms/12 times the last one.
    return series.T if terms / 12 * last_share <= tol / 2 else None
