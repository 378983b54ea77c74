"""The exact solution for the insert: the two junctions, interacting to all orders.

Summed to all orders, the even and the odd factor are Fourier transforms of currents on the insert,
and so entire functions of c = cos(phi). Their terms are not: they cancel at grazing, and at all
angles if the insert is narrow. There the factors are interpolated, from probes spread over about
1/(kb) in c, mostly at complex angles, where nothing cancels.
"""

import numpy as np
from numpy.polynomial import chebyshev

from pyscatter._errors import warn
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.groove._junctions import Junctions, combine
from pyscatter.groove._surface import Pattern, Surface, contrast, radiate

_PROBES = 18  # the series falls as the Bessel function J_n(kb reach), and J_18(2) = 1e-16
_NODES = chebyshev.chebpts1(_PROBES)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, _PROBES - 1))
_REACHES = np.linspace(1.5, 2, 11)  # in units of 1/(kb)

_EPSILON = float(np.finfo(float).eps)
_USUAL_ERROR = 2e-11
_CHECK_ANGLES = np.linspace(0, 180, 13)


def exact_pattern(width: float, insert: Surface, plane: Surface, tol: float) -> Pattern:
    """The far field of an insert, to rounding error. Warns if even that exceeds ``tol``."""
    solution = _AllOrders(width, insert, plane)
    if solution.rounding_bound() > tol:
        twin = _AllOrders(width * (1 + 8 * _EPSILON), insert, plane, closer=3)
        angles = np.repeat(_CHECK_ANGLES, len(_CHECK_ANGLES))
        angles0 = np.tile(_CHECK_ANGLES, len(_CHECK_ANGLES))
        first, second = (radiate(s.spectrum, plane, 1)(angles, angles0) for s in (solution, twin))
        # Two samples of rounding error may lie closer to each other than to the truth.
        error = 3 * np.abs(first - second).max() / np.abs(first).max()
        if error > tol:
            warn(f"rounding limits this insert to about {error:.0e} of the peak, not tol = {tol:g}")
    return radiate(solution.spectrum, plane, contrast(insert, plane))


class _AllOrders:
    def __init__(self, width: float, insert: Surface, plane: Surface, closer: float = 1) -> None:
        """``closer`` moves the nodes of the quadrature, for a second opinion."""
        self.lowest, self.highest, probes = _place_probes(WAVENUMBER * width / 2, insert.pole)
        self.junctions = Junctions(width, insert, plane, np.abs(probes - 1).min() / closer)
        # The unknowns are the fields at the waves' t. They are all of one size, as pivoting needs.
        bounce = self.junctions.cauchy * self.junctions.launched
        identity, ones = np.eye(len(bounce)), np.ones(len(bounce))
        fields = np.column_stack([np.linalg.solve(identity - s * bounce, s * ones) for s in (1, -1)])
        self.resonance = np.abs(fields).max()
        self.amplitudes = self.junctions.launched[:, None] * fields
        even, odd = self._summed(probes)
        self.series = _TO_SERIES @ np.column_stack([even, odd / probes])

    def rounding_bound(self) -> float:
        """A generous estimate of the relative error, which a sharp resonance magnifies."""
        fastest_phase = 2 * self.junctions.half_phase * np.abs(self.junctions.waves.offsets).max()
        return float(self.resonance * (_USUAL_ERROR + _EPSILON * fastest_phase))

    def spectrum(self, cosines: FloatArray, cosines0: FloatArray) -> ComplexArray:
        steps = np.full(len(cosines), self.junctions.specular_step)
        return combine(self._factors, cosines, cosines0, steps)

    def _factors(self, cosines: FloatArray) -> tuple[ComplexArray, ComplexArray]:
        even, odd = np.empty((2, len(cosines)), dtype=np.complex128)
        probed = cosines**2 >= self.lowest
        even[probed], odd[probed] = self._interpolated(cosines[probed])
        if not probed.all():
            even[~probed], odd[~probed] = self._summed(cosines[~probed])
        return even[None], odd[None]

    def _summed(self, cosines: FloatArray) -> tuple[ComplexArray, ComplexArray]:
        left, right = self.junctions.radiated(cosines, self.amplitudes)
        return left[0] + left[1] + right[0] + right[1], left[0] + left[2] - right[0] - right[2]

    def _interpolated(self, cosines: FloatArray) -> tuple[ComplexArray, ComplexArray]:
        x = 2 * (cosines**2 - self.lowest) / (self.highest - self.lowest) - 1
        parts = chebyshev.chebvander(x, _PROBES - 1) @ self.series.view(np.float64)
        even, odd_over_cosine = parts.view(np.complex128).T
        return even, odd_over_cosine * cosines


def _place_probes(half_phase: float, pole: complex) -> tuple[float, float, FloatArray]:
    """An interval of c^2 round grazing, and its Chebyshev points in c.

    Of several intervals, the one is taken whose points stay farthest from the branch point and from
    the surface wave.
    """
    reaches = _REACHES[:, None] / half_phase
    lowest, highest = np.maximum(1 - reaches, 0) ** 2, (1 + reaches) ** 2
    probes = np.sqrt(lowest + (highest - lowest) * (_NODES + 1) / 2)
    best = np.minimum(np.abs(probes - 1), np.abs(probes - pole)).min(axis=1).argmax()
    return lowest[best, 0], highest[best, 0], probes[best]
