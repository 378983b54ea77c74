"""The insert's two junctions, and the waves that pass between them.

Split the kernel as K(t) = N(t) N(-t), with N regular in the upper half plane. A junction alone then
radiates exp(jkbc)/N(-c), where c = cos(phi) and b is the half width. The waves t_n that it sends
along the insert reach the other junction through the Cauchy matrix m_n/(t_i + t_n). Because of that
structure the spectrum separates, at every order of diffraction:

    V(c, c0) = j [odd(c) even(c0) + even(c) odd(c0)] / (2k (c + c0)).

So each angle costs one sum over the waves, and each pair of angles a few multiplications.
"""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import numpy as np

from pyscatter import _sweep
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.groove._cut import DECAY, surface_waves
from pyscatter.groove._surface import Surface, contrast

# From cosines >= 0 to the even and the odd factor, each with a row per order of diffraction.
Factors: TypeAlias = Callable[[FloatArray], tuple[ComplexArray, ComplexArray]]

_SPECULAR_POINTS = 5
_BLOCK = 1 << 13
_CACHED_ANGLES = 512  # so many rows of a Cauchy matrix stay in the processor's cache


class Junctions:
    """Both ends of an insert, ready for cosines that stay ``nearest`` or more from 1."""

    def __init__(self, width: float, insert: Surface, plane: Surface, nearest: float) -> None:
        self.insert, self.plane = insert, plane
        self.half_phase = WAVENUMBER * width / 2
        self.waves = surface_waves(insert, nearest, DECAY / (WAVENUMBER * width))
        t = self.waves.wavenumbers
        phase = 2 * self.half_phase
        crossing = np.exp(-1j * phase) * np.exp(-1j * phase * self.waves.offsets)
        reflection = -contrast(insert, plane) * self._kernel_factor(t) ** 2
        # The m_n: the strength with which each wave, once launched, arrives at the other junction.
        self.launched: ComplexArray = reflection * self.waves.weights * crossing
        self.cauchy: ComplexArray = np.reciprocal(np.add.outer(t, t))

    def radiated(self, cosines: FloatArray, amplitudes: ComplexArray) -> ComplexArray:
        """What the left and the right junction radiate towards cosines >= 0, which may exceed 1.

        The axes are junction, source and cosine. Source 0 is the junction alone. One follows for
        each column of ``amplitudes``, the strengths of the waves that arrive at it. Each junction
        is its own origin of phase.
        """
        sums = np.ones((2, 1 + amplitudes.shape[1], len(cosines)), dtype=np.complex128)
        factor = np.empty(len(cosines), dtype=np.complex128)
        for part in _sweep.blocks(len(cosines), _CACHED_ANGLES):
            factor[part] = self._kernel_factor(cosines[part].astype(np.complex128))
            for side, gaps in enumerate((1 + cosines[part], 1 - cosines[part])):
                sums[side, 1:, part] = amplitudes.T @ (1 / np.add.outer(self.waves.offsets, gaps))
        g = -1j * np.sqrt((cosines - 1) * (cosines + 1) + 0j)
        # The left junction has the factor 1/N(c) = N(-c)/K(c), and the right one 1/N(-c).
        sums[0] *= factor * (self.plane.p * g + self.plane.q) / (self.insert.p * g + self.insert.q)
        sums[1] /= factor
        return sums

    def centred(self, cosines: FloatArray, fields: ComplexArray) -> ComplexArray:
        """Refer the phase of what the two junctions radiate to the insert's centre."""
        right = np.exp(1j * self.half_phase * cosines)
        return np.asarray(fields * np.array([right.conj(), right])[:, None])

    def _kernel_factor(self, t: ComplexArray) -> ComplexArray:
        """N(-t)."""
        return self.insert.split(t) / self.plane.split(t)

    @property
    def specular_step(self) -> float:
        """A change of cosine over which the pattern is nearly a polynomial."""
        return min(0.1 / self.half_phase, 0.01)


def combine(
    factors: Factors, cosines: FloatArray, cosines0: FloatArray, steps: FloatArray
) -> ComplexArray:
    """V for pairs of cosines. Where |c + c0| is below ``steps``, the 0/0 is interpolated."""
    near = np.abs(cosines + cosines0) < steps
    spectrum = np.empty(len(cosines), dtype=np.complex128)
    spectrum[~near] = _quotient(factors, cosines[~near], cosines0[~near])
    if near.any():
        spectrum[near] = _near_specular(factors, cosines[near], cosines0[near], steps[near])
    return spectrum


def _quotient(factors: Factors, cosines: FloatArray, cosines0: FloatArray) -> ComplexArray:
    distinct, places = np.unique(np.abs([cosines, cosines0]), return_inverse=True)
    here, there = places.reshape(2, -1)
    even, odd = factors(distinct)
    # Order i of one factor meets those orders of the other that keep the total within the last.
    even0, odd0 = np.cumsum(even, axis=0)[::-1], np.cumsum(odd, axis=0)[::-1]
    numerator = np.sign(cosines) * (odd[:, here] * even0[:, there]).sum(axis=0)
    numerator += np.sign(cosines0) * (even[:, here] * odd0[:, there]).sum(axis=0)
    return np.asarray(0.5j / WAVENUMBER * numerator / (cosines + cosines0))


def _near_specular(
    factors: Factors, cosines: FloatArray, cosines0: FloatArray, steps: FloatArray
) -> ComplexArray:
    """At fixed c - c0, V is even in c + c0, so Neville's scheme runs in its square."""
    middle = (cosines - cosines0) / 2
    half_sums = np.arange(1, _SPECULAR_POINTS + 1)[:, None] * steps / 2
    c, c0 = half_sums + middle, half_sums - middle
    flat = _sweep.map_blocks(partial(_quotient, factors), c.ravel(), c0.ravel(), size=_BLOCK)
    values, distances = flat.reshape(c.shape), (c + c0) ** 2 - (cosines + cosines0) ** 2
    for level in range(1, _SPECULAR_POINTS):
        inner, outer = distances[:-level], distances[level:]
        values = (outer * values[:-1] - inner * values[1:]) / (outer - inner)
    return np.asarray(values[0])
