"""The formulas of Ikiz et al. (2001), slow and literal, in their convention exp(-iwt).

``printed=True`` leaves the slips in. The electric current's system is "even", the magnetic one's
"odd". The orders l and n of the paper are m and n here.
"""

from functools import cache

import mpmath
import numpy as np
from mpmath import gamma, psi, rgamma
from scipy.special import jv


def from_paper(pattern):
    """F, given the paper's phi."""
    return np.exp(0.25j * np.pi) * np.conj(pattern) / np.pi


def local_term(m, n, ka, odd):
    """Equation (53), or (52) with tau = 1, for even m + n."""
    if odd:
        return (
            8
            * ka
            * (-1) ** (abs(n - m) // 2)
            / (np.pi * (n + m + 3) * (n + m + 1) * (1 - (n - m) ** 2))
        )
    below = gamma((n - m + 1) / 2) * gamma((m - n + 3) / 2) * gamma((n + m + 3) / 2)
    return float(gamma((n + m + 1) / 2) / below)


@cache
@mpmath.workdps(25)
def field_series(m, n, ka, odd, printed=False):
    """Equation (55), or (54), for even m + n and ka up to about 3."""
    lam, mean, xi = int(odd), (m + n) // 2, mpmath.mpf(ka)
    power = lam + 1  # lambda + tau
    regular = logarithmic = finite = 0
    for k in range(22):
        middle = k + mean + (power + 1) / 2
        lower = k + 1, k + m + n + power + 1, k + n + lam + 1, k + m + 2, k + mean + 1 + lam
        upper = middle, middle + 0.5, k + mean + 0.5
        term = (-1) ** k * mpmath.gammaprod(upper, lower) * xi ** (2 * k + m + n + power)
        regular += term
        digammas = sum(psi(0, z) for z in upper) - sum(psi(0, z) for z in lower)
        logarithmic += term * (2 * mpmath.log(xi) + digammas)
    for k in range(-lam, mean):
        shift = mean - k if printed else k - mean
        finite += (
            gamma(mean - k)
            * gamma(k + 0.5)
            * gamma(k + (power + 1) / 2)
            * gamma(k + power / 2 + 1)
            * rgamma(k + 1 + lam)
            * rgamma(k + mean + power + 1)
            * rgamma(shift + m + (lam + 1 if printed else 2))
            * rgamma(shift + n + lam + 1)
            * xi ** (2 * k + power)
        )
    sign = 1 if printed and odd else -1
    return complex((regular + sign * 1j * (finite - logarithmic) / mpmath.pi) / (1 + lam))


def paper_far_field(ka, eta, theta, theta0, terms, printed=False):
    """phi_e and phi_m by (37), (41), (49) and (50), at angles in degrees other than theta0 = 90."""
    theta, theta0 = np.radians(theta), np.radians(theta0)
    orders = np.arange(terms)

    def system(weight, odd):
        def entry(m, n):
            return field_series(m, n, ka, odd) + weight * local_term(m, n, ka, odd)

        return [[0 if (m + n) % 2 else entry(m, n) for n in range(terms)] for m in range(terms)]

    drive = 4 * (-1.0) ** orders * jv(orders + 1, ka * np.cos(theta0)) / np.cos(theta0)
    x = np.linalg.solve(system(eta, odd=False), -1j * drive)
    y = np.linalg.solve(system(1 / eta, odd=True), (-1 if printed else 1) * np.sin(theta0) * drive)
    z = ka * np.cos(theta)[:, None]
    electric = (1 if printed else -1j) * np.pi / 4 * jv(orders, z) @ x
    return electric, ka * np.sin(theta) * np.pi / 4 * (jv(orders + 1, z) / z @ y)
