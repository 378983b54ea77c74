"""Galerkin's method on an opening in a plane, refined until it meets a tolerance."""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from scipy.fft import dct

from pyscatter import _sweep
from pyscatter._errors import OutOfRangeError, warn
from pyscatter._numerics.elimination import solve_in_steps
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.groove._cut import SurfaceWaves, surface_waves
from pyscatter.groove._modes import Modes
from pyscatter.groove._surface import Spectrum, Surface

MOST_WAVELENGTHS = 2000  # of the slowest wave across the opening; each costs an unknown

_REFINEMENTS = 6
_LONGEST_SPAN = 80.0
_TABLE_ENTRIES = 1 << 20


@dataclass(frozen=True)
class Aperture:
    """The equation (alpha + beta R) v = gamma exp(jkx cos phi0) on an opening in ``plane``.

    R is the operator of `Modes.matrix`. The other three are diagonal in the modes.
    """

    width: float
    plane: Surface
    sines: bool
    diagonals: Callable[[FloatArray], tuple[ComplexArray, ComplexArray, ComplexArray]]  # of t
    guided: tuple[complex, ...]  # the t of waves that may run across the opening
    tail_power: float = 1.0  # leaving out the modes beyond n costs n^-tail_power

    def solve(self, tol: float) -> Spectrum:
        """The spectrum of v. Warns if two refinements in a row do not agree to ``tol``."""
        cosines = _sample_cosines(self.width)
        couplings = np.abs(self.plane.coupling(np.sqrt(1 - cosines**2)))
        visibility = np.outer(couplings, couplings)
        resonant = self._resonant_modes()
        digits = math.log(1 / min(tol, 1e-4))
        samples = self._sample(cosines, resonant, digits, 0)
        for level in range(1, _REFINEMENTS):
            previous, samples = samples, self._sample(cosines, resonant, digits, level)
            change = (np.abs(samples - previous).sum(axis=0) * visibility).max()
            change /= self.tail_power  # a slow tail holds that much more than its latest stretch
            peak = (np.abs(samples).sum(axis=0) * visibility).max()
            if change <= tol * peak:
                break
        else:
            warn(f"the modal series reached {change / peak:.1e} of the peak, not tol = {tol:g}")
        return _ChebyshevSpectrum(samples)

    def _resonant_modes(self) -> int:
        """How many modes of each symmetry lie below the slowest wave that is weakly damped."""
        slowest = 1.0
        for wave in self.guided:
            damping, wavelengths = abs(cmath.phase(wave)), abs(wave) * self.width
            if damping < 0.7 and wavelengths <= MOST_WAVELENGTHS:
                slowest = max(slowest, abs(wave))
            elif damping < 0.2:
                raise OutOfRangeError(
                    f"width = {self.width:g} holds {wavelengths:.3g} wavelengths of a guided wave; "
                    f"the limit of a modal series is {MOST_WAVELENGTHS}"
                )
        return math.ceil(slowest * self.width)

    def _sample(
        self, cosines: FloatArray, resonant: int, digits: float, level: int
    ) -> ComplexArray:
        """The even and the odd part of V, between all pairs of ``cosines``."""
        density = digits / 7 * 1.4**level
        span = min((digits + 2 + 3 * level) / self.tail_power, _LONGEST_SPAN - 5 + level)
        whole = resonant + math.ceil((4 + resonant / 50) * 1.4**level)
        families = [
            Modes.spread(self.width, self.sines, parity, whole, density, span) for parity in (0, 1)
        ]
        families.sort(key=lambda modes: not modes.is_even)
        # The kernel's sum converges as the mode's wavenumber over that of its last term.
        lowest = max(1, whole / self.width, 0 if self.sines else abs(self.plane.ratio))
        farthest = max(1e16 * lowest, 1e4 * families[0].wavenumbers[-1])
        waves = surface_waves(self.plane, 1 / (WAVENUMBER * self.width), farthest)
        even, odd = (self._respond(modes, waves, cosines) for modes in families)
        return np.array([even, -odd])

    def _respond(self, modes: Modes, waves: SurfaceWaves, cosines: FloatArray) -> ComplexArray:
        alpha, beta, gamma = self.diagonals(modes.wavenumbers)
        matrix = beta[:, None] * modes.matrix(waves)
        matrix[np.diag_indices_from(matrix)] += alpha
        # Modal impedances run from zero to infinity; balanced rows let the pivoting cope.
        balance = 1 / np.abs(matrix).max(axis=1)
        matrix *= balance[:, None]
        transforms = modes.transforms(cosines)
        currents = solve_in_steps(matrix, (gamma * balance)[:, None] * transforms)
        return np.asarray(transforms.T @ currents)


def _sample_cosines(width: float) -> FloatArray:
    """The positive half of enough Chebyshev points to carry exp(jkbc) to rounding error."""
    half_phase = WAVENUMBER * width / 2
    count = math.ceil((half_phase + 11 * half_phase ** (1 / 3) + 6) / 2)
    return np.asarray(np.cos(np.pi * (np.arange(count) + 0.5) / (2 * count)))


class _ChebyshevSpectrum:
    """V as a double Chebyshev series in c and c0, so that no angle needs the modes again."""

    def __init__(self, samples: ComplexArray) -> None:
        count = samples.shape[1]
        # On half the points, the even polynomials are a DCT of type 2 and the odd ones of type 4.
        even = dct(dct(samples[0], 2, axis=0), 2, axis=1) / count**2
        even[0] /= 2
        even[:, 0] /= 2
        odd = dct(dct(samples[1], 4, axis=0), 4, axis=1) / count**2
        self.series = np.array([even, odd])

    def __call__(self, cosines: FloatArray, cosines0: FloatArray) -> ComplexArray:
        size = _TABLE_ENTRIES // (2 * self.series.shape[1])
        return _sweep.map_blocks(self._evaluate, cosines, cosines0, size=size)

    def _evaluate(self, cosines: FloatArray, cosines0: FloatArray) -> ComplexArray:
        # By reciprocity the matrix product can go to the side with fewer distinct angles.
        (few, at_few), (many, at_many) = sorted(
            (np.unique(side, return_inverse=True) for side in (cosines, cosines0)),
            key=lambda side: len(side[0]),
        )
        degree = 2 * self.series.shape[1] - 1
        left, right = chebvander(few, degree), chebvander(many, degree)
        spectrum = np.zeros(len(cosines), dtype=np.complex128)
        for parity, series in enumerate(self.series):
            rows = np.ascontiguousarray(left[:, parity::2]) @ series.view(np.float64)
            pairs = rows.view(np.complex128)[at_few], right[at_many, parity::2]
            spectrum += np.einsum("ij,ij->i", *pairs)
        return spectrum
