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
from pyscatter._numerics.products import real_times_complex
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.groove._cut import SurfaceWaves, surface_waves
from pyscatter.groove._modes import ApertureModes
from pyscatter.groove._surface import Spectrum, Surface

MOST_WAVELENGTHS = 2000  # of the slowest wave across the opening; each costs an unknown

_REFINEMENTS = 6
_TABLE_ENTRIES = 1 << 20

# The size of the basis; see `ApertureModes.spread`. These numbers are empirical. They only set the
# cost, because the basis grows until two results agree.
_COARSEST_TOLERANCE = 1e-4  # a smaller basis could agree with the next one by chance
_DECAY_PER_DENSITY = 7  # the quadrature over the modes errs by about exp(-7 density)
_SPARE_MODES, _MODES_PER_SPARE = 4, 50  # true modes beyond the resonant ones: 4, and 1 for each 50
_GROWTH = 1.4  # of the density and of the spare modes, at each refinement
_SPARE_SPAN, _SPAN_PER_REFINEMENT = 2, 3
_LONGEST_FIRST_SPAN = 75.0

# A guided wave's damping is the phase of its t, in radians.
_RESONANT_DAMPING = 0.7  # a wave that is damped less gets true modes up to its wavenumber
_SHARP_DAMPING = 0.2  # one that is damped less than this cannot do without them


@dataclass(frozen=True)
class Aperture:
    """The equation (alpha + beta R) v = gamma exp(jkx cos phi0) on an opening in ``plane``.

    R is the operator of `ApertureModes.matrix`. The other three are diagonal in the modes.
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
        visibility = np.outer(couplings, couplings)  # turns V into the size of the far field
        resonant = self._resonant_modes()
        decay = math.log(1 / min(tol, _COARSEST_TOLERANCE))
        samples = self._sample(cosines, resonant, decay, 0)
        for level in range(1, _REFINEMENTS):
            previous, samples = samples, self._sample(cosines, resonant, decay, level)
            change = (np.abs(samples - previous).sum(axis=0) * visibility).max()
            # Where the series converges slowly, the modes still left out outweigh those just added.
            change /= self.tail_power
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
            if damping < _RESONANT_DAMPING and wavelengths <= MOST_WAVELENGTHS:
                slowest = max(slowest, abs(wave))
            elif damping < _SHARP_DAMPING:
                raise OutOfRangeError(
                    f"width = {self.width:g} holds {wavelengths:.3g} wavelengths of a guided wave; "
                    f"the limit of a modal series is {MOST_WAVELENGTHS}"
                )
        return math.ceil(slowest * self.width)

    def _sample(self, cosines: FloatArray, resonant: int, decay: float, level: int) -> ComplexArray:
        """The even and the odd part of V, between all pairs of ``cosines``."""
        even, odd = self._bases(resonant, decay, level)
        waves = self._kernel_waves(even)
        # The transforms leave out a factor j of each odd mode, and V holds two of them.
        return np.array([self._respond(even, waves, cosines), -self._respond(odd, waves, cosines)])

    def _bases(self, resonant: int, decay: float, level: int) -> list[ApertureModes]:
        """The even and the odd modes, for an error of exp(-decay), refined ``level`` times."""
        density = decay / _DECAY_PER_DENSITY * _GROWTH**level
        whole = resonant + math.ceil((_SPARE_MODES + resonant / _MODES_PER_SPARE) * _GROWTH**level)
        # The modes beyond n = exp(span) are left out, which costs exp(-span tail_power).
        span = (decay + _SPARE_SPAN + _SPAN_PER_REFINEMENT * level) / self.tail_power
        span = min(span, _LONGEST_FIRST_SPAN + level)
        bases = [
            ApertureModes.spread(self.width, self.sines, parity, whole, density, span)
            for parity in (0, 1)
        ]
        return sorted(bases, key=lambda modes: not modes.is_even)

    def _kernel_waves(self, modes: ApertureModes) -> SurfaceWaves:
        """The plane's kernel as a sum of waves that is long enough for these modes."""
        # For each mode the sum errs by the mode's wavenumber over that of the last wave. The true
        # modes need that at rounding error; the last mode matters so little that 1e-4 will do.
        of_true_modes = max(1, modes.whole / self.width, 0 if self.sines else abs(self.plane.ratio))
        farthest = max(1e16 * of_true_modes, 1e4 * modes.wavenumbers[-1])
        return surface_waves(self.plane, 1 / (WAVENUMBER * self.width), farthest)

    def _respond(
        self, modes: ApertureModes, waves: SurfaceWaves, cosines: FloatArray
    ) -> ComplexArray:
        """Solve for a wave from each of the cosines, and give V towards each of them."""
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
    # The series' terms are J_n(kb), which die out within a few times (kb)^(1/3) beyond n = kb.
    degree = half_phase + 11 * half_phase ** (1 / 3) + 6
    count = math.ceil(degree / 2)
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
            rows = real_times_complex(np.ascontiguousarray(left[:, parity::2]), series)
            spectrum += np.einsum("ij,ij->i", rows[at_few], right[at_many, parity::2])
        return spectrum
