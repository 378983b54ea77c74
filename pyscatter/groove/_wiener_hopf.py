"""The exact solution for the insert: the two junctions, interacting to all orders.

Summed to all orders, the even and the odd factor are Fourier transforms of currents on the insert,
and so entire functions of c = cos(phi). Their terms are not: they cancel at grazing, and at all
angles if the insert is narrow. There the factors are interpolated, from probes spread over about
1/(kb) in c, mostly at complex angles, where nothing cancels.

Away from grazing, each junction's field is smooth in ln(1 - c) once its phase is taken out, and is
interpolated too. So an angle costs one short Chebyshev series, whatever the width.
"""

import math

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander
from scipy.fft import dct

from pyscatter._errors import warn
from pyscatter._numerics.products import real_times_complex
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.groove._junctions import Junctions, combine
from pyscatter.groove._surface import Pattern, Surface, coarse_samples, contrast, radiate

_PROBES = 18  # the series falls as the Bessel function J_n(kb reach), and J_18(2) = 1e-16
_JUNCTION_SAMPLES = 56  # reach rounding error on the longest interval, that of the widest insert
_REACHES = np.linspace(1.5, 2, 11)  # in units of 1/(kb)

_EPSILON = float(np.finfo(float).eps)
_USUAL_ERROR = 2e-11  # relative, without a resonance


def exact_pattern(width: float, insert: Surface, plane: Surface, tol: float) -> Pattern:
    """The far field of an insert, to rounding error. Warns if even that exceeds ``tol``."""
    solution = _AllOrders(width, insert, plane)
    if solution.rounding_bound() > tol:
        # The same insert on other nodes, and wider by a rounding error, shows the actual error.
        twin = _AllOrders(width * (1 + 8 * _EPSILON), insert, plane, closer=3)
        first, second = (coarse_samples(radiate(s.spectrum, plane, 1)) for s in (solution, twin))
        # Two samples of rounding error may lie closer to each other than to the truth.
        error = 3 * np.abs(first - second).max() / np.abs(first).max()
        if error > tol:
            warn(f"rounding limits this insert to about {error:.0e} of the peak, not tol = {tol:g}")
    return radiate(solution.spectrum, plane, contrast(insert, plane))


class _AllOrders:
    """The even and the odd factor of V, as series in the cosine."""

    def __init__(self, width: float, insert: Surface, plane: Surface, closer: float = 1) -> None:
        """``closer`` moves the nodes of the quadrature, for a second opinion."""
        self.lowest, self.highest, probes = _place_probes(WAVENUMBER * width / 2, insert.pole)
        self.junctions = Junctions(width, insert, plane, np.abs(probes - 1).min() / closer)
        # The unknowns are the fields at the waves' t. They are all of one size, as pivoting needs.
        bounce = self.junctions.cauchy * self.junctions.launched
        identity, ones = np.eye(len(bounce)), np.ones(len(bounce))
        symmetries = 1, -1  # even and odd
        fields = np.array([np.linalg.solve(identity - s * bounce, s * ones) for s in symmetries])
        self.resonance = np.abs(fields).max()
        self.amplitudes = (self.junctions.launched * fields).T

        even, odd = self._even_and_odd(probes, self._junction_fields(probes))
        self.near_grazing = _Interpolant(self.lowest, self.highest, np.array([even, odd / probes]))
        if self.lowest > 0:
            end = math.log1p(-math.sqrt(self.lowest))  # ln(1 - c) where the probes take over
            cosines = -np.expm1(_chebyshev_points(end, 0, _JUNCTION_SAMPLES))
            self.off_grazing = _Interpolant(end, 0, self._junction_fields(cosines))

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
        if probed.any():
            near = cosines[probed]
            even[probed], odd_over_cosine = self.near_grazing(near**2)
            odd[probed] = odd_over_cosine * near
        if not probed.all():
            off = cosines[~probed]
            even[~probed], odd[~probed] = self._even_and_odd(off, self.off_grazing(np.log1p(-off)))
        return even[None], odd[None]

    def _junction_fields(self, cosines: FloatArray) -> ComplexArray:
        """The axes are junction, symmetry (even, odd) and cosine."""
        fields = self.junctions.radiated(cosines, self.amplitudes)
        return fields[:, :1] + fields[:, 1:]

    def _even_and_odd(
        self, cosines: FloatArray, fields: ComplexArray
    ) -> tuple[ComplexArray, ComplexArray]:
        """The sum and the difference of the two junctions' fields."""
        left, right = self.junctions.centred(cosines, fields)
        return left[0] + right[0], left[1] - right[1]


class _Interpolant:
    """Polynomials through values at `_chebyshev_points`, which run along the last axis."""

    def __init__(self, start: float, end: float, values: ComplexArray) -> None:
        self.start, self.end, self.shape = start, end, values.shape[:-1]
        count = values.shape[-1]
        series = dct(values.reshape(-1, count)[:, ::-1]).T / count
        series[0] /= 2
        self.series = np.ascontiguousarray(series)

    def __call__(self, points: FloatArray) -> ComplexArray:
        x = 2 * (points - self.start) / (self.end - self.start) - 1
        values = real_times_complex(np.asarray(chebvander(x, len(self.series) - 1)), self.series)
        return values.T.reshape(*self.shape, -1)


def _chebyshev_points(start: float | FloatArray, end: float | FloatArray, count: int) -> FloatArray:
    return start + (end - start) * (chebpts1(count) + 1) / 2


def _place_probes(half_phase: float, pole: complex) -> tuple[float, float, FloatArray]:
    """An interval of c^2 round grazing, and its Chebyshev points in c.

    Of several intervals, the one is taken whose points stay farthest from the branch point and from
    the surface wave.
    """
    reaches = _REACHES[:, None] / half_phase
    lowest, highest = np.maximum(1 - reaches, 0) ** 2, (1 + reaches) ** 2
    probes = np.sqrt(_chebyshev_points(lowest, highest, _PROBES))
    best = np.minimum(np.abs(probes - 1), np.abs(probes - pole)).min(axis=1).argmax()
    return lowest[best, 0], highest[best, 0], probes[best]
