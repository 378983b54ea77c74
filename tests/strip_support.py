"""Checks of the strip that share no code with its exact solver."""

import cmath
import math

import numpy as np
from scipy.special import hankel2, spherical_jn

import pyscatter as ps
from pyscatter._quadrature import gauss_panels
from pyscatter.strip._chebyshev import bessel_products

K = 2 * math.pi


def even_strip(width, b):
    """The strip that has, in E polarization, only the even current of du/dn = jk b u."""
    return ps.ResistiveStrip(width, 1 / (2 * b))


def odd_strip(width, b):
    """The strip that has, in E polarization, only the odd current."""
    return ps.ConductiveStrip(width, b / 2)


def peak_error(values, truth):
    return np.abs(values - truth).max() / np.abs(truth).max()


def random_impedance(rng, smallest, largest):
    """Passive, even in the logarithm of its size; a third are lossless and a sixth real."""
    size = math.exp(rng.uniform(math.log(smallest), math.log(largest)))
    lossy = [cmath.exp(1j * angle) for angle in rng.uniform(-math.pi / 2, math.pi / 2, 3)]
    return size * [1j, -1j, 1, *lossy][rng.integers(6)]


def polynomial_terms(width, b, tol):
    """Polynomials that a Galerkin solution needs: its far field converges like terms^-6."""
    ka = math.pi * width
    phase = ka * (max(1, cmath.sqrt(1 - b * b).real) if b.imag > 0 else 1)
    return math.ceil(phase + 6 * phase ** (1 / 3) + 10 + (30 * (ka * abs(b)) ** 2 / tol) ** (1 / 6))


def legendre_far_field(width, b, phi, phi0, terms):
    """F of the even current, by Galerkin's method with Legendre polynomials."""
    ka = math.pi * width
    ends = np.linspace(0, math.pi / 2, math.ceil((terms + 2 * ka) / 20) + 2)
    ends = np.concatenate([[0], ends[1] * 0.2 ** np.arange(15, 0, -1), ends[1:]])
    t, weights = gauss_panels(ends, 24)
    products = bessel_products(terms + 1, ka * np.sin(t))
    half_differences = np.arange(terms // 2 + 1)
    cosines = np.cos(2 * t[:, None] * half_differences) * (-1.0) ** half_differences
    integrals = ((products[:-1] + products[1:]) * weights * np.sin(t)) @ cosines
    phi, phi0 = np.broadcast_arrays(phi, phi0)
    total = 0
    for parity in (0, 1):
        n = np.arange(parity, terms, 2)
        m = n[:, None]
        matrix = math.pi / (m + n + 1) * integrals[(m + n) // 2, abs(m - n) // 2]
        matrix += np.diag(math.pi / (b * ka * (2 * n + 1)))
        seen, lit = (spherical_jn(m, ka * np.cos(np.radians(a.ravel()))) for a in (phi, phi0))
        total += (-1) ** parity * (seen * np.linalg.solve(matrix, lit)).sum(axis=0)
    return -cmath.exp(0.25j * math.pi) * total.reshape(phi.shape)


def graded_rule(start, stop, longest=0.5):
    """Gauss panels from start to stop that shrink towards both ends, down to rounding."""
    half = (stop - start) / 2
    even = np.linspace(0, half, math.ceil(half / longest) + 1)
    steps = np.concatenate([[0], even[1] * 0.25 ** np.arange(24, 0, -1), even[1:]])
    distances, weights = gauss_panels(steps, 16)
    return distances, np.concatenate([start + distances, stop - distances]), np.tile(weights, 2)


def potential(current, width, x, longest=0.5):
    """The integral of current(x') H0^(2)(k|x - x'|) over the strip."""
    total = 0
    for edge in (-width / 2, width / 2):
        if edge != x:
            near, _, weights = graded_rule(0, abs(edge - x), longest)
            distances = np.concatenate([near, abs(edge - x) - near])
            points = np.clip(x + np.sign(edge - x) * distances, -width / 2, width / 2)
            total += np.sum(weights * current(points) * hankel2(0, K * distances))
    return total
