"""The waves that two infinite sheets guide together. Lengths are multiplied by k."""

import cmath
import math
from typing import NamedTuple

import numpy as np
import scipy.linalg
from numpy.polynomial import polynomial

from pyscatter._types import ComplexArray, FloatArray
from pyscatter.sheets._channels import NEGLIGIBLE_WAVENUMBER, Channel, decay_constant
from pyscatter.sheets._contour import LARGEST_SCALE

_START_ANGLES = math.radians(1), math.radians(80)
_STARTS_PER_DECADE = 8
_NEWTON_STEPS = 60
_LONGEST_STEP = 0.5  # in ln g

# Distances relative to |g|.
_CONVERGED = 1e-8
_CLUSTER = 1e-6
_ON_AXIS = 1e-10

_LEAST_POWER = 1e-5  # relative to its parts; below it the direction of a mode is in doubt


class Mode(NamedTuple):
    """A mode in the first quadrant of xi, or a real one that any loss would move there."""

    wavenumber: complex
    fields: ComplexArray  # the driving field of each current, upper sheet first


class MergingModesError(ArithmeticError):
    """A forward and a backward mode coincide, so that only loss can tell them apart."""


class Guide:
    """Two infinite sheets. Their modes solve r1 r2 exp(-2 g w) = 1, r being a reflection."""

    def __init__(self, upper: list[Channel], lower: list[Channel], width: float) -> None:
        self.upper, self.lower, self.width = upper, lower, width
        self.currents = upper + lower
        self._polynomials = np.hstack([_reflection(upper), _reflection(lower)])

    def resonance_scale(self) -> float:
        """Half the radius of a disc about xi = 0 in which nothing resonates."""
        scales = LARGEST_SCALE * 0.7 ** np.arange(60)
        decay = decay_constant(np.append(scales * cmath.sqrt(1j), 0))
        _, upper, _, lower = polynomial.polyval(decay, self._polynomials)
        values = np.array([upper, lower, self._dispersion(decay)[0]])
        varies = (np.abs(values - values[:, -1:]) > np.abs(values[:, -1:]) / 4).any(axis=0)
        return float(scales[min(np.flatnonzero(varies).max(initial=-1) + 1, len(scales) - 1)])

    def backward_modes(self, density: int = 1) -> list[Mode]:
        """The modes that a contour may meet when it is turned off the real axis."""
        if not any(current.normal for current in self.currents):
            return []  # the energy balance then keeps every mode out of the first quadrant
        modes: list[Mode] = []
        remaining = self._zeros(density)
        while len(remaining):
            modes += self._modes_beside(complex(remaining[0]))
            remaining = remaining[np.abs(remaining / remaining[0] - 1) > _CLUSTER]
        return modes

    def _dispersion(self, decay: ComplexArray) -> tuple[ComplexArray, ComplexArray]:
        """The modal equation, cleared of its poles, and its derivative."""
        powers = np.vander(decay, len(self._polynomials), increasing=True)
        top1, bottom1, top2, bottom2 = (powers @ self._polynomials).T
        slopes = (powers[:, :-1] @ (self._polynomials[1:] * np.arange(1, 4)[:, None])).T
        round_trip = np.exp(-2 * self.width * decay)
        echo_slope = slopes[0] * top2 + top1 * (slopes[2] - 2 * self.width * top2)
        return (
            bottom1 * bottom2 - round_trip * top1 * top2,
            slopes[1] * bottom2 + bottom1 * slopes[3] - round_trip * echo_slope,
        )

    def _starts(self, density: int) -> ComplexArray:
        """Values of g around each sheet's own waves, and wherever the sheets interact."""
        own = [wave.decay for current in self.currents for wave in current.waves()]
        ring = np.outer([1e-4, 1e-2, 0.2], np.exp(1j * (0.3 + np.arange(6) * math.pi / 3)))
        starts = [np.outer(own, np.exp(ring)).ravel(), np.array(own)]
        if self.upper and self.lower:
            turns = np.exp(1j * np.linspace(*_START_ANGLES, 5 * density))
            starts.append(np.outer(_radii(1e-3, max(10, 50 / self.width), density), turns).ravel())
            starts.append(decay_constant(np.outer(_radii(0.03, 1, density), turns).ravel()))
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

    def _modes_beside(self, decay: complex) -> list[Mode]:
        """The backward modes at a zero, from the eigenproblem linearized there.

        Two like sheets have two modes that rounding cannot separate; this yields both.
        """
        matrix, slope, response, coupling = self._linearized(decay)
        sizes = np.abs(np.diag(matrix)) + np.abs(response)
        with np.errstate(all="ignore"):  # a singular slope gives an infinite shift
            shifts, vectors = scipy.linalg.eig(matrix / sizes, -slope / sizes)
        beside = np.abs(shifts) <= _CLUSTER * abs(decay)
        if not beside.any():
            raise MergingModesError
        modes = []
        for shift, vector in zip(shifts[beside], vectors.T[beside] / sizes, strict=True):
            height = (decay + shift).imag / abs(decay)
            if abs(height) < _ON_AXIS:
                # Loss lifts a real mode into the first quadrant if its power flows backward.
                currents = response * vector
                power = np.vdot(currents, slope @ vector).real
                scale = np.abs(currents) @ np.abs(currents) / abs(decay)
                if abs(power) < _LEAST_POWER * scale:
                    raise MergingModesError
                height = -power
            if height > 0:
                square = (1 + decay**2) + shift * (2 * decay + shift)
                wavenumber = cmath.sqrt(complex(square.real, abs(square.imag)))
                modes.append(Mode(wavenumber, vector / coupling))
        return modes

    def _linearized(self, decay: complex) -> tuple[ComplexArray, ...]:
        """The modal matrix and its derivative in g, and each current's response and coupling.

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
        slope = np.diag(np.where(odd, -own, own) / decay) - self.width * echo * response
        slope += radiation * 2 * decay * normal
        return matrix, slope, response, np.where(odd, np.where(is_upper, -decay, decay), 1)


def _radii(smallest: float, largest: float, density: int) -> FloatArray:
    count = density * _STARTS_PER_DECADE * math.log10(largest / smallest)
    return np.geomspace(smallest, largest, math.ceil(count))


def _reflection(currents: list[Channel]) -> ComplexArray:
    """A sheet's reflection coefficient as a ratio of cubics in g: two columns of coefficients."""
    top, bottom = np.zeros(1, complex), np.ones(1, complex)
    for odd, resistance, tangential, normal in currents:
        if odd:
            part = np.array([[0, tangential], [2 * resistance, tangential]])
        else:
            total = tangential + normal
            part = np.array([[total, 0, normal], [-total, 2 * resistance, -normal]])
        part = part / np.abs(part).max()
        top = np.convolve(top, part[1]) + np.convolve(bottom, part[0])
        bottom = np.convolve(bottom, part[1])
    return np.pad(np.column_stack([top, bottom]), ((0, 4 - len(top)), (0, 0)))
