"""A complete set of sines or cosines across an opening, and the plane's field in that basis.

Mode n has n half periods across the width, and the wavenumber t = n/(2 width). The field is
singular at the edges, so a truncated series converges only as a low power of its length. But beyond
the last mode that can resonate, all the terms are smooth functions of n. There the sum over n is
replaced by a quadrature rule whose nodes, no longer integers, spread out exponentially. About a
hundred of them stand for 1e12 modes, whatever the edge's exponent or the thickness of its layer.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy.special import expm1, factorial

from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.groove._cut import SurfaceWaves

_RAMP = 3.6  # exp(-exp(_RAMP)) is below rounding, so the spreading sets in unnoticed
_REMAINDER_SERIES = 1 / factorial(np.arange(2, 16))


@dataclass(frozen=True)
class ApertureModes:
    """The modes of one symmetry. Each node stands for ``weights`` of them."""

    width: float
    sines: bool  # sines vanish at the edges; the other choice is cosines
    parity: int  # of n
    whole: int  # so many nodes come first that are single, true modes
    orders: FloatArray
    weights: FloatArray

    @classmethod
    def spread(
        cls, width: float, sines: bool, parity: int, whole: int, density: float, span: float
    ) -> "ApertureModes":
        """``whole`` true modes, then ``density`` nodes for each of ``span`` factors of e in n."""
        ramp = np.arange(-_RAMP, span + math.log(whole / density + 1), 1 / density)
        # Node i stands at mode i + excess, and its weight is the derivative of that by i.
        excess = density * np.exp(ramp - np.exp(-ramp))
        positions = np.arange(whole + len(ramp)) + np.pad(excess, (whole, 0))
        weights = 1 + np.pad(excess * (1 + np.exp(-ramp)) / density, (whole, 0))
        first = 2 if sines and parity == 0 else parity  # there is no sine with n = 0
        return cls(width, sines, parity, whole, first + 2 * positions, weights)

    @property
    def wavenumbers(self) -> FloatArray:
        """The t of each node."""
        return self.orders / (2 * self.width)

    @property
    def is_even(self) -> bool:
        """Whether the modes are even about the centre of the opening."""
        return self.sines == (self.parity == 1)

    @property
    def _amplitudes(self) -> FloatArray:
        """These normalize the modes, and share each weight between a row and a column."""
        return np.sqrt(np.where(self.orders == 0, 1, 2) * self.weights / self.width)

    def transforms(self, cosines: FloatArray) -> FloatArray:
        """The integrals of mode times exp(jkx c), over j if odd; a column for each c > 0."""
        half_phase = WAVENUMBER * self.width / 2
        t = self.wavenumbers[:, None]
        detuning = half_phase * (cosines - t)
        # edges/detuning is 0/0 where the wave matches a mode, and there equals a signed sinc.
        matched = np.abs(detuning) < 1
        edges = np.cos(half_phase * cosines) if self.parity else np.sin(half_phase * cosines)
        signs = (-1.0) ** ((np.rint(self.orders[:, None]) + 1) // 2)
        ratio = np.where(
            matched, signs * np.sinc(detuning / np.pi), edges / np.where(matched, 1, detuning)
        )
        slopes = (t if self.sines else cosines) / (t + cosines)
        return np.asarray(self.width * self._amplitudes[:, None] * slopes * ratio)

    def matrix(self, waves: SurfaceWaves) -> ComplexArray:
        """Galerkin's matrix of the plane's R(t) for cosines, and of R(t) - R(0) for sines.

        An exponential kernel leaves a mode unchanged but for a wave from each edge, so each term of
        the kernel adds a diagonal and a matrix of rank one.
        """
        t, t_wave = self.wavenumbers[:, None], waves.wavenumbers
        phase = WAVENUMBER * self.width
        # The least loss keeps a surface wave that matches a mode exactly from giving 0/0.
        detuning = (1 - t) + waves.offsets - 1e-40j
        slopes = (t if self.sines else t_wave) / (t + t_wave)
        overlaps = self._amplitudes[:, None] * slopes / detuning
        # 1 -+ exp(-jkw t_wave), taken from the closest mode so that its zero there is exact.
        closest = np.abs(detuning[: self.whole]).argmin(axis=0)
        edges = -expm1(-1j * phase * detuning[closest, np.arange(len(t_wave))])
        matrix = (overlaps * (2j / WAVENUMBER * waves.weights * edges)) @ overlaps.T

        true, spread = slice(self.whole), slice(self.whole, None)
        diagonal = np.einsum("ii->i", matrix)  # a view, through which the matrix is changed
        unbounded = 2 * slopes[spread] * (t[spread] / t_wave if self.sines else 1)
        diagonal[spread] += (unbounded / detuning[spread]) @ waves.weights
        # For a true mode the two parts have poles that cancel; this is their sum.
        remainder = 1j * phase * _exp_remainder(1j * phase * detuning[true])
        terms = slopes[true] ** 2 * (4 * remainder - 2 / t_wave)
        if self.orders[0] == 0:
            terms[0] = 2 * remainder[0]
        diagonal[true] = terms @ waves.weights
        return np.asarray(matrix)


def _exp_remainder(z: ComplexArray) -> ComplexArray:
    """(exp(-z) - 1 + z)/z^2."""
    small = np.abs(z) < 0.5
    values = np.empty_like(z)
    values[small] = polyval(-z[small], _REMAINDER_SERIES)
    large = z[~small]
    values[~small] = (np.exp(-large) - 1 + large) / large**2
    return values
