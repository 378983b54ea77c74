"""The exact current, as the waves that the two edges send to each other.

Lengths are in radians here (k = 1). Let K(s) = Q(s) Q(-s) be the factor that multiplies a current
exp(-jsx) in its integral equation, Q being regular below the real axis. By the Wiener-Hopf solution
of the half plane, an edge that meets the current exp(+jtx) answers with the waves

    sum over s of  strength(s) Q(t)/(s + t) exp(-jsx),

where s runs along the branch cut from s = 1 and takes in the surface wave's pole, and the strengths
are Q(s) times the jump or the residue of 1/K. On a strip each edge answers the incident wave and
the other edge's waves: an integral equation of the second kind in s. The cut is laid along a ray on
which the waves decay, and summed by the trapezoidal rule in log|s - 1|. So neither the width, nor
a thin edge layer, nor a slow surface wave costs more than its logarithm in unknowns.
"""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from pyscatter._numerics.quadrature import gauss
from pyscatter._numerics.split import split_function
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.strip import _harmonics
from pyscatter.strip._equation import CurrentEquation
from pyscatter.strip._harmonics import PARITY

_EPSILON = float(np.finfo(np.float64).eps)
_NARROW_STRIP_NODES = 64


@dataclass(frozen=True)
class EdgeWaves:
    """A current as the sum of amplitude (exp(-js(ka + x)) +- exp(-js(ka - x))) over its waves."""

    equation: CurrentEquation
    offsets: ComplexArray  # s - 1: the sampled plane waves, the cut, then the pole if there is one
    amplitudes: ComplexArray  # (parity in x, wave, sampled angle of incidence)
    residue: complex  # of 1/K at the surface wave's pole; 0 unless that wave crosses the strip
    resonance: float  # the factor by which its trips to and fro build that wave up

    def table(self, x: FloatArray) -> ComplexArray:
        """The waves at points of the strip, given in wavelengths."""
        distances = WAVENUMBER * (self.equation.width / 2 + PARITY * x[:, None])
        left, right = np.exp(-1j * distances * (1 + self.offsets))
        return np.asarray(left + PARITY * right)

    def current_series(self) -> ComplexArray:
        """The amplitudes of the waves, as series in the angle of incidence."""
        return np.asarray(self.amplitudes @ _harmonics.projector(self.amplitudes.shape[-1]))

    def moment_series(self) -> ComplexArray:
        """The current's moment, as a series in both angles."""
        ka, count = self.equation.ka, self.amplitudes.shape[-1]
        plane = self.offsets[:count, None]
        phase = np.exp(1j * ka * (1 + plane))
        along, against = _wave_integrals(np.array([-plane, plane + 2]), self.offsets, 2 * ka)
        samples = (along / phase + PARITY * (against * phase)) @ self.amplitudes
        return _harmonics.series_from_samples(samples)

    def square_series(self) -> ComplexArray:
        """The integral of |current|^2 dx, in wavelengths, as a series in phi0 and phi0 again."""
        if self._narrowness() > 1:  # the closed form would square the waves' cancellation
            nodes, weights = gauss(_NARROW_STRIP_NODES)
            v, half = math.pi * nodes, self.equation.width / 2
            values = self.table(half * np.cos(v)) @ self.current_series()
            return np.asarray(values.conj().mT * (math.pi * half * np.sin(v) * weights) @ values)
        length = 2 * self.equation.ka
        mirrored = -self.offsets.conj()[:, None]  # the conjugate wave has s = -1 + mirrored
        same_way = _wave_integral(self.offsets + mirrored, length)
        # Of two waves that run against each other, the less damped one is taken out as a factor.
        difference = self.offsets - mirrored + 2
        first_is_weaker = difference.imag <= 0
        slower = np.where(first_is_weaker, mirrored - 1, self.offsets + 1)
        opposed = np.exp(-1j * length * slower) * _wave_integral(
            np.where(first_is_weaker, difference, -difference), length
        )
        overlaps = 2 * (same_way + PARITY * opposed) / WAVENUMBER
        series = self.current_series()
        return np.asarray(series.conj().mT @ overlaps @ series)

    def current_rounding(self) -> float:
        """An estimate of the rounding error of the current, relative to its peak."""
        return self._cancellation() + self._phase_rounding() * self.resonance

    def moment_rounding(self, series: ComplexArray) -> float:
        """An estimate of the rounding error of the `moment_series`, relative to the peak."""
        if not self.residue:
            return self._cancellation()
        # By reciprocity the surface wave radiates as strongly as it is excited.
        excitation = np.abs(self.amplitudes[:, -1]).max()
        survival = math.exp(2 * self.equation.ka * self.offsets[-1].imag)
        share = 4 * survival * excitation**2 / abs(self.residue) / np.linalg.norm(series)
        return self._cancellation() + self._phase_rounding() * float(share)

    def _narrowness(self) -> float:
        """On a narrow strip the odd current is smaller by this factor than the waves in its sum."""
        return (
            1 / (self.equation.ka * max(1, abs(self.equation.admittance)))
            if self.equation.odd
            else 0
        )

    def _cancellation(self) -> float:
        return _EPSILON * (40 + 10 * self.equation.ka + 20 * self._narrowness())

    def _phase_rounding(self) -> float:
        """The surface wave's phase is no better known than the width and the impedance."""
        return 4 * _EPSILON * self.equation.ka * abs(self.offsets[-1]) if self.residue else 0.0


def _wave_integral(s: ComplexArray, length: float) -> ComplexArray:
    """The integral of exp(-jsx) from 0 to ``length``, for Im s <= 0."""
    rate = -1j * s - 1e-200  # which gives the limit at s = 0
    return np.asarray(np.expm1(rate * length) / rate)


def _wave_integrals(column: ComplexArray, row: ComplexArray, length: float) -> ComplexArray:
    """`_wave_integral` of column + row, at the cost of the exponentials of each alone."""
    first, second = np.expm1(-1j * length * column), np.expm1(-1j * length * row)
    s = column + row
    limit = np.full(s.shape, length, dtype=np.complex128)
    return np.asarray(np.divide(1j * (first + (1 + first) * second), s, out=limit, where=s != 0))


def _pole_offsets(admittance: complex) -> tuple[complex, complex]:
    """s - 1 at the roots of s^2 = 1 - b^2; first the one below the real axis, or on it."""
    root = cmath.sqrt(1 - admittance**2)
    right, left = -(admittance**2) / (1 + root), -root - 1
    return (left, right) if admittance.imag < 0 or root.imag > 0 else (right, left)


def _ray(
    smallest: float, largest: float, dip: float, clearance: float, tol: float
) -> tuple[ComplexArray, ComplexArray]:
    """Nodes and weights from 0 to infinity in the direction exp(-j dip).

    The integrand is analytic within the angle ``clearance`` of the ray, and its features lie
    between ``smallest`` and ``largest``. There the nodes are even in the logarithm. Outside, where
    the integrand falls off at least like a square root, they thin out exponentially.
    """
    nepers = math.log(1 / tol)
    step = 2 * math.pi * 0.85 * clearance / nepers
    low, high = math.log(smallest) - 2, math.log(largest) + 2
    tail = math.log(2 * nepers)
    even = step * np.arange(math.floor((low - tail) / step), math.ceil((high + tail) / step) + 1)
    below, above = np.exp(low - even), np.exp(even - high)
    nodes = np.exp(even - below + above) * cmath.exp(-1j * dip)
    return nodes, nodes * (step * (1 + below + above))


def _spectrum(
    equation: CurrentEquation, smallest: float, largest: float, tol: float
) -> tuple[ComplexArray, ComplexArray, complex]:
    """The offsets s - 1 of an edge's waves, their shares of 1/K, and the pole's residue."""
    b = equation.admittance
    pole_dip = math.pi
    if b != 0 and not equation.is_soft:
        pole, other = _pole_offsets(b)
        pole_dip = abs(cmath.phase(pole))
        smallest, largest = min(smallest, abs(pole), abs(other)), max(largest, abs(pole))

    # The ray halves the wider of the two sectors into which the pole cuts the lower half plane.
    passes_pole = pole_dip < math.pi / 2
    clearance = max(pole_dip, math.pi - pole_dip) / 2
    dip = math.pi - clearance if passes_pole else clearance
    offsets, weights = _ray(smallest, largest, dip, clearance, tol)

    gamma = -1j * np.sqrt(offsets) * np.sqrt(offsets + 2)
    shares = (2j / math.pi) * gamma * weights
    if equation.is_soft:
        return offsets, shares, 0
    scale = -1 if equation.odd else b**2
    shares *= scale / (b**2 - gamma**2)
    if not passes_pole:
        return offsets, shares, 0
    residue = -2 * scale * b / (1 + pole)
    return np.append(offsets, pole), np.append(shares, residue), residue


def _symbol(equation: CurrentEquation, gamma: FloatArray) -> ComplexArray:
    """K, given sqrt(1 - s^2)."""
    return np.asarray((equation.local_term + (gamma if equation.odd else 1 / gamma)) / 2)


def _factor(equation: CurrentEquation, s: ComplexArray) -> ComplexArray:
    """Q(s)."""
    if equation.is_soft:
        return np.asarray(1 / np.sqrt(2 + 2 * s))
    split = split_function(s, equation.admittance) / math.sqrt(2)
    return split if equation.odd else split / (cmath.sqrt(equation.admittance) * np.sqrt(1 + s))


def _quadrature_tolerance(equation: CurrentEquation, tol: float) -> float:
    """What ``tol`` asks of the sums, given cancellation on narrow strips, and resonances."""
    return max(
        1e-3 * tol * min(equation.ka, 1) / max(equation.surface_wavenumber, 1) ** 2, _EPSILON
    )


def solve(equation: CurrentEquation, tol: float, *, up_to_edges: bool = False) -> EdgeWaves:
    """The current for all angles of incidence.

    ``up_to_edges`` adds the short waves that matter only to the current right beside an edge.
    """
    ka = equation.ka
    target = _quadrature_tolerance(equation, tol)
    count = _harmonics.harmonic_count(ka, target)
    angles = np.radians(_harmonics.sample_angles(count))
    plane = -2 * np.sin(angles / 2) ** 2  # cos - 1, with all its digits near grazing
    shortest = ka * _EPSILON if up_to_edges else 2 * ka
    fastest = max(2, -math.log(target) / shortest)  # faster waves have died out by then
    offsets, shares, residue = _spectrum(equation, -plane[0], fastest, target)

    all_offsets = np.concatenate([plane, offsets])
    factors = _factor(equation, 1 + all_offsets)
    plane_factors, factors = factors[:count], factors[count:]
    strengths = (shares * factors)[:, None]

    # The current of an unbounded sheet, and the answer of an edge to it.
    phase = np.exp(1j * ka * (1 + plane))
    unbounded = 0.5 / _symbol(equation, np.sin(angles))
    arriving = unbounded * plane_factors / phase / (offsets[:, None] + plane + 2)
    leaving = 0.5 * phase / plane_factors / (offsets[:, None] - plane)
    first = strengths * (arriving + PARITY * leaving)

    # Only the waves that reach the other edge are unknowns.
    (reach,) = np.nonzero(2 * ka * offsets.imag > math.log(target))
    # A slow surface wave's huge phase has to be rounded here just as in `_wave_integrals`.
    transit = cmath.exp(-2j * ka) * np.exp(-2j * ka * offsets[reach]) * factors[reach]
    answer = PARITY * (strengths * transit / (offsets[:, None] + offsets[reach] + 2))
    system = np.eye(len(reach)) - answer[:, reach]
    crossing = np.linalg.solve(system, first[:, reach])
    amplitudes = np.concatenate(
        [PARITY * np.diag(unbounded * phase), first + answer @ crossing], axis=1
    )
    if not residue or reach[-1] != len(offsets) - 1:
        return EdgeWaves(equation, all_offsets, amplitudes, 0, 0)
    resonance = np.abs(np.linalg.solve(system, np.eye(len(reach))[-1])[:, -1]).max()
    return EdgeWaves(equation, all_offsets, amplitudes, residue, max(1, resonance))
