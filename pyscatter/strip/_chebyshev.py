"""The method of Ikiz et al.: Chebyshev polynomials times the edge behaviour of a conductor.

With x = a cos v, the even current is 4/ka times the sum of j^n p_n cos(nv)/sin v, and the odd one
4 times the sum of j^n p_n sin((n + 1)v)/(n + 1). The p_n solve the paper's systems (37) and (41).
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import hankel2, jv

from pyscatter import _sweep
from pyscatter._numerics.quadrature import gauss_panels
from pyscatter._types import ComplexArray, FloatArray, IntArray
from pyscatter.strip import _harmonics
from pyscatter.strip._equation import CurrentEquation

MOST_TERMS = 2000

_FEWEST_DEFAULT_TERMS = 64  # the error falls only like 1/terms^2: this leaves about 1e-4
_NODES_PER_PANEL = 24
_NODES_PER_BLOCK = 1024


@dataclass(frozen=True)
class ChebyshevCurrent:
    """A current as a sum of the paper's basis functions."""

    equation: CurrentEquation
    coefficients: ComplexArray  # p_n: (parity of n, n, harmonic of the angle of incidence)
    transforms: FloatArray  # of the basis functions, likewise

    def table(self, x: FloatArray) -> FloatArray:
        """The basis functions at points inside the strip, given in wavelengths."""
        half = self.equation.width / 2
        sine = np.sqrt((half - x) / half * (half + x) / half)[:, None]
        v = np.arctan2(sine, x[:, None] / half)
        n = _harmonics.orders(self.coefficients.shape[1])[:, None, :]
        if self.equation.odd:
            return np.asarray(4 * np.sin((n + 1) * v) / (n + 1))
        return np.asarray(4 * np.cos(n * v) / (self.equation.ka * sine))

    def current_series(self) -> ComplexArray:
        """The weights of the basis functions, as series in the angle of incidence."""
        n = _harmonics.orders(self.coefficients.shape[1]).astype(np.int64)
        return np.asarray(np.array([1, 1j, -1, -1j])[n % 4, None] * self.coefficients)

    def moment_series(self) -> ComplexArray:
        """The current's moment, as a series in both angles."""
        return np.asarray(
            4 * math.pi * _harmonics.PARITY * (self.transforms.mT @ self.coefficients)
        )


def bessel_products(count: int, z: FloatArray) -> ComplexArray:
    """J_m(z) H_m^(2)(z) for m below ``count``, from ratios: apart, the two would overflow."""
    start = math.ceil(max(count, z.max()) + 8 * z.max() ** (1 / 3) + 20)
    bessel_ratios = np.empty((count, len(z)))
    ratio = np.zeros_like(z)
    for m in range(start, -1, -1):
        ratio = z / (2 * (m + 1) - z * ratio)  # J_(m+1)/J_m
        if m < count:
            bessel_ratios[m] = ratio
    hankel_ratios = np.empty((count, len(z)), dtype=np.complex128)
    hankel_ratios[0] = hankel2(1, z) / hankel2(0, z)
    for m in range(1, count):
        hankel_ratios[m] = 2 * m / z - 1 / hankel_ratios[m - 1]
    return np.asarray(-2j / (math.pi * z * (bessel_ratios - hankel_ratios)))  # by the Wronskian


def _hankel_integrals(size: int, ka: float) -> ComplexArray:
    """The integral (34) with tau = 0 and orders l, n below ``size``, at [(l + n)/2, |l - n|/2].

    It equals twice the integral of J_m H_m^(2)(ka cos t) cos((l - n) t) over 0 < t < pi/2, with
    m = (l + n)/2. The paper's series (54) and (55) lose all their digits near ka = 22.
    """
    ends = np.linspace(0, math.pi / 2, math.ceil((size + 2 * ka) * math.pi / 80) + 2)
    layers = ends[1] * 0.2 ** np.arange(22, 0, -1)  # towards the logarithm at cos t = 0
    nodes, weights = gauss_panels(np.concatenate([[0], layers, ends[1:]]), _NODES_PER_PANEL)
    half_difference = np.arange((size + 1) // 2)
    integrals = np.zeros((size, len(half_difference)), dtype=np.complex128)
    for part in _sweep.blocks(len(nodes), _NODES_PER_BLOCK):  # the nodes are pi/2 - t
        cosines = 2 * weights[part, None] * np.cos(2 * nodes[part, None] * half_difference)
        integrals += bessel_products(size, ka * np.sin(nodes[part])) @ cosines
    return np.asarray(integrals * (-1.0) ** half_difference)


def matrices(terms: int, ka: float, *, odd: bool) -> list[tuple[ComplexArray, FloatArray]]:
    """The paper's D and d, (34) and (52) or else (44) and (53), for even and for odd orders."""
    integrals = _hankel_integrals(terms + 2, ka)

    def plain(row: IntArray, column: IntArray) -> ComplexArray:
        return np.asarray(integrals[(row + column) // 2, np.abs(row - column) // 2])

    def divided(row: IntArray, column: IntArray) -> ComplexArray:
        return np.asarray(ka * (plain(row, column) + plain(row + 2, column)) / (2 * (row + 1)))

    pairs = []
    for parity in (0, 1):
        column = np.arange(parity, terms, 2)
        row = column[:, None]
        field = divided(row, column)
        sign = 1 - 2 * ((row - column) // 2 % 2)
        local = 4 * sign / (math.pi * (row + column + 1) * (row - column + 1))
        if odd:
            field = ka * (field + divided(row, column + 2)) / (2 * (column + 1))
            field -= plain(row + 1, column + 1)
            local *= 2 * ka / ((row + column + 3) * (1 - row + column))
        pairs.append((field, local))
    return pairs


def _bessel_series(size: int, ka: float) -> FloatArray:
    """J_n(ka cos phi), for ``size`` orders of each parity, as series in cos(m phi).

    The coefficients are 2 J_((n+m)/2)(ka/2) J_((n-m)/2)(ka/2), and half of that for m = 0.
    """
    count = _harmonics.harmonic_count(ka, 1e-16)
    n = _harmonics.orders(size).astype(np.int64)[:, :, None]
    m = _harmonics.orders(count).astype(np.int64)[:, None, :]
    bessel = jv(np.arange(-count, size + count), ka / 2)
    series = bessel[count + (n + m) // 2] * bessel[count + (n - m) // 2]
    return np.asarray(np.where(m == 0, 1, 2) * series)


def default_terms(equation: CurrentEquation) -> int:
    """Enough terms to follow the current's waves; if that is out of reach, the incident wave."""
    phase = equation.largest_phase
    terms = max(_FEWEST_DEFAULT_TERMS, math.ceil(phase + 6 * phase ** (1 / 3) + 10))
    if terms <= MOST_TERMS:
        return terms
    return min(MOST_TERMS, _FEWEST_DEFAULT_TERMS + math.ceil(1.2 * equation.ka))


def doubt(equation: CurrentEquation, terms: int) -> str | None:
    """Why ``terms`` polynomials cannot follow the current, if they cannot."""
    phase = equation.largest_phase
    needed = math.ceil(phase + 2 * phase ** (1 / 3))
    if terms >= needed:
        return None
    wave = "surface wave" if phase > equation.ka else "current"
    return (
        f"needs at least {needed} terms to follow the {wave} on this strip, and has {terms}; "
        "method='exact' has no such limit"
    )


def solve(equation: CurrentEquation, terms: int) -> ChebyshevCurrent:
    """The current for all angles of incidence, from ``terms`` polynomials."""
    size = (terms + 1) // 2
    bessel = _bessel_series(size + 1, equation.ka)
    # J_(n+1)(ka cos phi)/cos phi, with which the paper tests both equations
    tests = (
        equation.ka
        * (bessel[:, :-1] + bessel[:, 1:])
        / (2 * _harmonics.orders(size) + 2)[..., None]
    )
    coefficients = np.zeros(tests.shape, dtype=np.complex128)
    for parity, (field, local) in enumerate(matrices(terms, equation.ka, odd=equation.odd)):
        used = parity, slice(len(field))
        coefficients[used] = np.linalg.solve(field + equation.local_term * local, tests[used])
    return ChebyshevCurrent(equation, coefficients, tests if equation.odd else bessel[:, :-1])
