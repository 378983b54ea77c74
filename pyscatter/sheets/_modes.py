"""The waves that two infinite sheets guide together. Lengths are multiplied by k."""

import cmath
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import scipy.linalg
from numpy.polynomial import polynomial

from pyscatter._types import ComplexArray, FloatArray
from pyscatter.sheets._channels import NEGLIGIBLE_WAVENUMBER, Channel, decay_constant
from pyscatter.sheets._contour import LARGEST_SCALE, Contour

_START_ANGLES = math.radians(1), math.radians(80)
_STARTS_PER_DECADE = 8
_NEWTON_STEPS = 60
_LONGEST_STEP = 0.5  # in ln g

# Distances relative to |g|.
_CONVERGED = 1e-8
_CLUSTER = 1e-6
_ON_AXIS = 1e-10

_LEAST_POWER = 2 * _CLUSTER  # relative to its parts; it vanishes where two modes merge


class Mode(NamedTuple):
    """A mode in the first quadrant of xi, or a real one that any loss would move there."""

    wavenumber: complex
    fields: ComplexArray  # the driving field of each current, upper sheet first


class MergingModesError(ArithmeticError):
    """Two modes have one wavenumber and one field, so that only loss can tell them apart."""


class Guide:
    """Two infinite sheets. Their modes solve r1 r2 exp(-2 g w) = 1, r being a reflection."""

    def __init__(self, upper: list[Channel], lower: list[Channel], width: float) -> None:
        self.upper, self.lower, self.width = upper, lower, width
        self.currents = upper + lower
        self.waves = [wave for current in self.currents for wave in current.waves()]
        self._polynomials = np.hstack([_reflection(upper), _reflection(lower)])
        # Without normal polarization, the energy balance keeps modes out of the first quadrant.
        self._has_backward_modes = any(current.normal for current in self.currents)

    def resonance_scale(self) -> float:
        """Half the radius of a disc about xi = 0 in which nothing resonates."""
        scales = LARGEST_SCALE * 0.7 ** np.arange(60)
        decay = decay_constant(np.append(scales * cmath.sqrt(1j), 0))
        upper, lower = self._denominators(decay)
        values = np.array([upper, lower, self._dispersion(decay)[0]])
        varies = (np.abs(values - values[:, -1:]) > np.abs(values[:, -1:]) / 4).any(axis=0)
        return float(scales[min(np.flatnonzero(varies).max(initial=-1) + 1, len(scales) - 1)])

    def backward_modes(self, density: int) -> list[Mode]:
        """The modes that a contour may meet when it is turned off the real axis."""
        if not self._has_backward_modes:
            return []
        return [mode for zeros in _clusters(self._zeros(density)) for mode in self._modes_at(zeros)]

    def has_no_other_modes(self, modes: list[Mode], contour: Contour) -> bool:
        """Whether the modes below a contour are as many as the argument principle demands.

        Along the real axis passivity keeps 1 - r1 r2 exp(-2 g w) from winding about zero. Its turns
        along the contour therefore count its zeros in between, less its poles: the spurious waves.
        """
        if not self._has_backward_modes:
            return True
        decay = decay_constant(contour.nodes)
        upper, lower = self._denominators(decay)
        phase = np.angle(self._dispersion(decay)[0]) - np.angle(upper) - np.angle(lower)
        turns = np.unwrap(np.append(0, phase))[-1] / (2 * math.pi)
        zeros = sum(contour.passes_above(mode.wavenumber) for mode in modes)
        poles = sum(contour.passes_above(wave.wavenumber) for wave in self.waves if wave.spurious)
        return bool(round(turns) == poles - zeros)

    def _denominators(self, decay: ComplexArray) -> ComplexArray:
        return np.asarray(polynomial.polyval(decay, self._polynomials[:, 1::4]))

    def _dispersion(self, decay: ComplexArray) -> tuple[ComplexArray, ComplexArray]:
        """The modal equation, cleared of its poles, and its derivative."""
        powers = np.vander(decay, len(self._polynomials), increasing=True)
        top1, bottom1, sum1, gap1, top2, bottom2, sum2, gap2 = (powers @ self._polynomials).T
        slopes = (powers[:, :-1] @ (self._polynomials[1:] * np.arange(1, 4)[:, None])).T
        exponent = -2 * self.width * decay
        round_trip = np.exp(exponent)
        # Two forms of one number: across a narrow gap the terms of the plain one may cancel.
        plain = bottom1 * bottom2 - round_trip * top1 * top2
        narrow = (sum1 * gap2 + gap1 * sum2) / 2 - np.expm1(exponent) * top1 * top2
        echo_slope = slopes[0] * top2 + top1 * (slopes[4] - 2 * self.width * top2)
        return (
            np.where(np.abs(exponent) < 0.1, narrow, plain),
            slopes[1] * bottom2 + bottom1 * slopes[5] - round_trip * echo_slope,
        )

    def _starts(self, density: int) -> ComplexArray:
        """Values of g around each sheet's own waves, and wherever the sheets interact."""
        own = [wave.decay for wave in self.waves]
        ring = np.outer([1e-4, 1e-2, 0.2], np.exp(1j * (0.3 + np.arange(6) * math.pi / 3)))
        starts = [np.outer(own, np.exp(ring)).ravel(), np.array(own)]
        if self.upper and self.lower:
            turns = np.exp(1j * np.linspace(*_START_ANGLES, 5 * density))
            starts.append(np.outer(_radii(1e-3, max(10, 50 / self.width), density), turns).ravel())
            starts.append(
                decay_constant(np.outer(_radii(0.03, 1, density), turns).ravel().astype(complex))
            )
        return np.hstack(starts).astype(complex)

    def _zeros(self, density: int) -> ComplexArray:
        """Newton's method in ln g from all the starts; most zeros come out many times."""
        decay, zeros = self._starts(density), []
        with np.errstate(all="ignore"):  # a start that runs away is dropped
            for _ in range(_NEWTON_STEPS):
                value, slope = self._dispersion(decay)
                step = np.where(value == 0, 0, value / (slope * decay))
                size = np.abs(step)
                decay = decay * np.exp(-step / np.maximum(1, size / _LONGEST_STEP))
                zeros.append(decay[size < _CONVERGED])
                decay = decay[(size >= _CONVERGED) & (decay.real > -0.2 * np.abs(decay))]
                if not len(decay):
                    break
        found = np.hstack(zeros)
        size = np.abs(found)
        in_quadrant = (found.real > _ON_AXIS * size) & (found.imag > -_CLUSTER * size)
        return np.asarray(found[in_quadrant & (size < NEGLIGIBLE_WAVENUMBER)])

    def _modes_at(self, zeros: ComplexArray) -> list[Mode]:
        """The backward modes in a cluster of zeros, from the eigenproblem linearized there.

        Two like sheets have two modes that rounding cannot separate; this yields both.
        """
        ends = zeros[0], zeros[np.abs(zeros - zeros[0]).argmax()]
        decay = complex(sum(ends) / 2)
        _, slope_parts, response = self._linearized(decay)
        slope = slope_parts.sum(axis=0)
        # Unlike the tangent, the chord is right at both ends.
        matrix = sum(self._linearized(end)[0] for end in ends) / 2
        sizes = np.abs(np.diag(matrix)) + np.abs(response)
        with np.errstate(all="ignore"):  # a singular slope gives an infinite shift
            shifts, vectors = scipy.linalg.eig(matrix / sizes, -slope / sizes)
        # Within half the gap between clusters, no mode can be claimed by two of them.
        beside = np.abs(zeros[:, None] - decay - shifts).min(axis=0) < _CLUSTER / 2 * abs(decay)
        if not beside.any():
            raise MergingModesError
        modes = []
        for shift, vector in zip(shifts[beside], vectors.T[beside] / sizes, strict=True):
            height = (decay + shift).imag / abs(decay)
            is_real = abs(height) < _ON_AXIS
            currents = response * vector
            power = (currents.conj() if is_real else currents) @ slope @ vector
            parts = np.abs(currents) @ np.abs(slope_parts) @ np.abs(vector)
            if abs(power) < _LEAST_POWER * parts.sum():
                raise MergingModesError
            # Loss lifts a real mode into the first quadrant if its power flows backward.
            if (-power.real if is_real else height) > 0:
                square = (1 + decay**2) + shift * (2 * decay + shift)
                wavenumber = cmath.sqrt(complex(square.real, abs(square.imag)))
                modes.append(Mode(wavenumber, vector / self._couplings(decay + shift)))
        return modes

    def _couplings(self, decay: complex) -> ComplexArray:
        """The amplitude of the wave that each current sends toward the other sheet."""
        down = [-decay if current.odd else 1 for current in self.upper]
        up = [decay if current.odd else 1 for current in self.lower]
        return np.array(down + up, complex)

    def _linearized(self, decay: complex) -> tuple[ComplexArray, ...]:
        """The modal matrix, the terms of its derivative in g, and each current's response.

        The matrix acts on the driving fields times the couplings, which balances its entries.
        """
        odd, resistance, tangential, normal = (
            np.array(column) for column in zip(*self.currents, strict=True)
        )
        is_upper = np.arange(len(odd)) < len(self.upper)
        response = tangential + normal * (1 + decay**2)
        own = 2 * resistance * np.where(odd, 1 / decay, decay)
        echo = -cmath.exp(-decay * self.width) * (is_upper != is_upper[:, None])
        radiation = np.diag(np.where(odd, 1, -1)) + echo
        matrix = np.diag(own) + radiation * response
        slope_parts = [
            np.diag(np.where(odd, -own, own) / decay),
            -self.width * echo * response,
            radiation * 2 * decay * normal,
        ]
        return matrix, np.array(slope_parts), response


def _clusters(zeros: ComplexArray) -> Iterator[ComplexArray]:
    """Groups of zeros, each farther than `_CLUSTER` from every zero of the others."""
    while len(zeros):
        inside, reached = np.zeros(len(zeros), bool), np.arange(len(zeros)) == 0
        while (reached != inside).any():
            inside = reached
            reached = (np.abs(zeros[:, None] / zeros[inside] - 1) <= _CLUSTER).any(axis=1)
        yield zeros[inside]
        zeros = zeros[~inside]


def _radii(smallest: float, largest: float, density: int) -> FloatArray:
    count = density * _STARTS_PER_DECADE * math.log10(largest / smallest)
    return np.geomspace(smallest, largest, math.ceil(count))


def _reflection(currents: list[Channel]) -> ComplexArray:
    """A sheet's reflection coefficient r as a ratio of cubics in g.

    The columns hold the coefficients of the numerator and the denominator, and of the numerators
    of 1 + r and 1 - r, which are formed without cancellation.
    """
    # The shares of r are driven/(own + driven) for the odd current, driven/(own - driven) else.
    parts = {True: np.array([[1], [0j]]), False: np.array([[1], [0j]])}
    for odd, resistance, tangential, normal in currents:
        if odd:
            part = np.array([[2 * resistance, 0], [0, tangential]])
        else:
            part = np.array([[0, 2 * resistance, 0], [tangential + normal, 0, normal]])
        parts[odd] = part / np.abs(part).max()
    neither, even_only, odd_only, both = (
        np.convolve(one, other) for one in parts[True] for other in parts[False]
    )
    columns = (
        odd_only + even_only,
        neither + odd_only - even_only - both,
        neither + 2 * odd_only - both,
        neither - 2 * even_only - both,
    )
    return np.pad(np.column_stack(columns).astype(complex), ((0, 4 - len(both)), (0, 0)))
