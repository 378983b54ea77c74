"""Checks of the strip that share no code with its exact solver."""

import cmath
import math

import numpy as np
from scipy.special import hankel2, spherical_jn

import pyscatter as ps
from pyscatter._numerics.quadrature import gauss_panels
from pyscatter.strip._chebyshev import bessel_products

K = 2 * math.pi


def even_strip(width, b):
    """The strip that has, in E polarization, only the even current of du/dn = jk b u."""
    return ps.ResistiveStrip(width, 1 / (2 * b))


def odd_strip(width, b):
    """The strip that has, in E polarization, only the odd current."""
    return ps.ConductiveStrip(width, b / 2)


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
    arguments = [ka * np.cos(np.radians(angles.ravel())) for angles in (phi, phi0)]
    total = 0
    for parity in (0, 1):
        n = np.arange(parity, terms, 2)
        m = n[:, None]
        matrix = math.pi / (m + n + 1) * integrals[(m + n) // 2, abs(m - n) // 2]
        matrix += np.diag(math.pi / (b * ka * (2 * n + 1)))
        # SciPy 1.14 gives NaN for a negative argument, so the parity supplies the sign.
        seen, lit = (spherical_jn(m, abs(x)) * np.sign(x) ** parity for x in arguments)
        total += (-1) ** parity * (seen * np.linalg.solve(matrix, lit)).sum(axis=0)
    return -cmath.exp(0.25j * math.pi) * total.reshape(phi.shape)


def graded_rule(length, longest=0.5):
    """Gauss panels on (0, length) that shrink towards both ends, down to rounding."""
    half = length / 2
    even = np.linspace(0, half, math.ceil(half / longest) + 1)
    steps = np.concatenate([[0], even[1] * 0.25 ** np.arange(24, 0, -1), even[1:]])
    nodes, weights = gauss_panels(steps, 16)
    return np.concatenate([nodes, length - nodes]), np.tile(weights, 2)


def potential(current, width, x, longest):
    """The integral of current(x') H0^(2)(k|x - x'|) over the strip, for x inside it."""
    total = 0
    for edge in (-width / 2, width / 2):
        distances, weights = graded_rule(abs(edge - x), longest)
        points = np.clip(x + np.sign(edge - x) * distances, -width / 2, width / 2)
        total += np.sum(weights * current(points) * hankel2(0, K * distances))
    return total


def longest_panel(b):
    """One length of the shortest wave on the strip."""
    return 1 / max(2, abs(cmath.sqrt(1 - b * b))) if b.imag > 0 else 0.5


def even_residual(width, b, phi0, x, tol):
    """How far the even current misses J/(2b) + (k/4) int J H0 dx' = u_i, over the larger term."""

    def current(points):
        return even_strip(width, b).currents(points, phi0, polarization="E", tol=tol).electric

    local = current(x) / (2 * b)
    radiated = K / 4 * potential(current, width, x, longest_panel(b))
    incident = cmath.exp(1j * K * x * math.cos(math.radians(phi0)))
    return abs(local + radiated - incident) / max(1, abs(local))


def odd_residual(width, b, phi0, x, step, tol):
    """How far the odd current misses its equation on (x - step, x + step).

    With V = int mu H0 dx', the equation is V'' + k^2 V = 4k sin(phi0) u_i - 2kb mu. Integrated
    against sin(k(step - |t|))/k, it needs no derivative.
    """

    def current(points):
        return -odd_strip(width, b).currents(points, phi0, polarization="E", tol=tol).magnetic

    left, middle, right = (
        potential(current, width, x + shift, longest_panel(b)) for shift in (-step, 0, step)
    )
    t, weights = graded_rule(step, longest_panel(b))
    points = x + np.array([t, -t])
    angle = math.radians(phi0)
    weights = weights * np.sin(K * (step - t))
    driven = np.sum(4 * math.sin(angle) * np.exp(1j * K * points * math.cos(angle)) * weights)
    local = np.sum(2 * b * current(points) * weights)
    radiated = left + right - 2 * math.cos(K * step) * middle
    return abs(radiated + local - driven) / max(abs(driven), abs(local), abs(middle))
