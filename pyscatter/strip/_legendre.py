"""A short cut to the exact far field of the even current: Galerkin's method, Legendre polynomials.

Unless the strip is a conductor that current is bounded, and the far field converges like
terms^-6. On a strip of a few wavelengths with a moderate impedance, a few dozen terms then meet a
usual tolerance several times faster than the edge waves do.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import legvander
from scipy.special import j0, y0

from pyscatter._quadrature import gauss
from pyscatter._types import ComplexArray, FloatArray, IntArray
from pyscatter.strip import _harmonics
from pyscatter.strip._sheet import Sheet

_MOST_TERMS = 64  # beyond which little is gained on the edge waves
_TERMS_STEP = 4  # so that few sets of rules are ever built
_SMALLEST_TOLERANCE = 1e-11  # that the rule for the kernel supports


class _Rules(NamedTuple):
    """Quadrature rules for orthonormal polynomials on (-1, 1). They hold for every strip."""

    distances: FloatArray
    kernel_weights: FloatArray  # from a kernel at the distances to its matrices' distinct entries
    places: IntArray  # of the (parity, row, column) among those entries
    phases: FloatArray  # x cos phi, for x > 0 and the sampled angles
    wave_weights: FloatArray  # from a function of x > 0 to its (parity, row)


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
    rows, columns = np.triu_indices(size)
    places = np.empty((2, size, size), dtype=np.int64)
    numbers = np.arange(2 * len(rows)).reshape(2, -1)
    places[:, rows, columns] = places[:, columns, rows] = numbers
    half = 2 * nodes[size:] - 1
    return _Rules(
        distances,
        np.hstack(tuple(correlations[..., rows, columns])),
        places,
        np.outer(half, np.cos(np.radians(_harmonics.sample_angles(size)))),
        _polynomials(half, terms).mT * (4 * weights[size:]),
    )


def _likely_terms(sheet: Sheet, tol: float) -> float:
    """Enough for the shortest wave, for a layer or a damped wave at each edge, and for the tail."""
    contrast = sheet.ka * abs(sheet.admittance)
    return max(
        2 * _harmonics.harmonic_count(sheet.largest_phase, tol) - 2,
        1.1 * math.hypot(sheet.ka, contrast) + 8,
        (3 * contrast**2 / tol) ** (1 / 6),
    )


def moment_series(sheet: Sheet, tol: float) -> ComplexArray | None:
    """The current's moment as a series in both angles; None if few terms do not reach ``tol``."""
    likely = _likely_terms(sheet, tol)
    if sheet.odd or likely > _MOST_TERMS or tol < _SMALLEST_TOLERANCE:
        return None
    terms = _TERMS_STEP * math.ceil(likely / _TERMS_STEP)
    rules, size, ka = _rules(terms), terms // 2, sheet.ka

    distances, phases = ka * rules.distances, ka * rules.phases
    real, imaginary = np.array([j0(distances), y0(distances)]) @ rules.kernel_weights
    matrices = (real - 1j * imaginary)[rules.places]
    matrices.reshape(2, -1)[:, :: size + 1] += 2 * sheet.local_term / ka  # on the diagonals
    waves = rules.wave_weights @ np.array([np.cos(phases), np.sin(phases)])
    coefficients = np.linalg.solve(matrices, waves)
    samples = waves.mT @ coefficients

    # The terms left out fall like degree^-7, so they add up to terms/12 times the last one.
    last = np.abs(matrices[:, -1, -1, None] * coefficients[:, -1] ** 2).sum(axis=0).max()
    lowest_peak = np.abs(samples.diagonal(axis1=1, axis2=2).sum(axis=0)).min()
    if terms / 12 * last > tol / 2 * lowest_peak:
        return None
    return _harmonics.series_from_samples(_harmonics.PARITY * 4 * samples)
