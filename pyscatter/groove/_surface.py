"""Impedance surfaces, and the far field of a current that lies on one.

Throughout this package t = kx/k is the normalized wavenumber along the surface, and
g = sqrt(1 - t^2), with Im g <= 0, the one normal to it. An insert with the boundary condition
(p, q), in a plane with (p1, q1), carries a current v that solves

    K * v = exp(jkx cos phi0) on the insert,    K(t) = (p g + q)/(p1 g + q1).

Each method computes the spectrum V = integral of v exp(jkx cos phi) dx; `radiate` does the rest.
"""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy.special import cosdg, sindg

from pyscatter._numerics.split import split_function
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray, Polarization

# Both take two flat arrays, for the observation and the incidence.
Spectrum: TypeAlias = Callable[[FloatArray, FloatArray], ComplexArray]  # cosines to V
Pattern: TypeAlias = Callable[[FloatArray, FloatArray], ComplexArray]  # degrees to F

LINE_SOURCE = math.sqrt(WAVENUMBER / (2 * math.pi)) * cmath.exp(0.25j * math.pi)

# A larger q/p would matter only on lengths below 1e-30 wavelengths.
_LARGEST_RATIO = 1e30
# Smaller coefficients count as zero, because dividing by them would overflow.
_SMALLEST_COEFFICIENT = 1e-250
_COARSE_ANGLES = np.linspace(0, 180, 13)


@dataclass(frozen=True)
class Surface:
    """The boundary condition p du/dy = jk q u. It serves both polarizations, and metal too."""

    p: complex
    q: complex

    @classmethod
    def of(cls, eta: complex, polarization: Polarization) -> "Surface":
        """The condition on a surface of impedance ``eta``."""
        # A power of two keeps huge impedances from overflowing, and rounds nothing.
        scale = 0.5 ** math.frexp(max(1.0, abs(eta.real), abs(eta.imag)))[1]
        p, q = (c if abs(c) > _SMALLEST_COEFFICIENT else 0 for c in (eta * scale, scale))
        return cls(p, q) if polarization == "E" else cls(q, p)

    @property
    def is_soft(self) -> bool:
        """Whether the condition is u = 0, for all that double precision can tell."""
        return abs(self.q) > _LARGEST_RATIO * abs(self.p)

    @property
    def ratio(self) -> complex:
        """a = q/p: the admittance for E polarization, the impedance for H."""
        return complex(math.inf if self.is_soft else self.q / self.p)

    @property
    def pole(self) -> complex:
        """The t at which g^2 = a^2. It is the wavenumber of a surface wave if Im a > 0."""
        if self.is_soft:
            return complex(math.inf)
        root = cmath.sqrt(1 - self.ratio**2)
        return complex(root.real, -abs(root.imag)) if self.ratio.imag > 0 else root

    def split(self, t: ComplexArray) -> ComplexArray:
        """The Wiener-Hopf factor L(-t) of p g + q = L(t) L(-t), for Re t >= 0 or Im t < 0."""
        if self.is_soft:
            return np.full(t.shape, cmath.sqrt(self.q))
        mirrored = t.real < 0
        factor = split_function(np.where(mirrored, -t, t), self.ratio)
        factor[mirrored] = (np.sqrt(1 - t[mirrored] ** 2) + self.ratio) / factor[mirrored]
        return cmath.sqrt(self.p) * factor

    def coupling(self, sines: FloatArray) -> ComplexArray:
        """s/(p s + q), to which the field of a plane wave on this surface is proportional."""
        if self.q == 0:  # the one surface on which a grazing wave survives
            return np.full(sines.shape, 1 / self.p, dtype=np.complex128)
        return np.asarray(sines / (self.p * sines + self.q), dtype=np.complex128)


SOFT, HARD = Surface(0, 1), Surface(1, 0)  # u = 0 and du/dy = 0: metal in E and in H polarization


def contrast(insert: Surface, plane: Surface) -> complex:
    """q p1 - q1 p, which vanishes with the scattered field."""
    return insert.q * plane.p - plane.q * insert.p


def radiate(spectrum: Spectrum, plane: Surface, strength: complex) -> Pattern:
    """The far field of a current on ``plane``. For an insert, ``strength`` is the contrast."""

    def pattern(phi: FloatArray, phi0: FloatArray) -> ComplexArray:
        couplings = plane.coupling(sindg(phi)) * plane.coupling(sindg(phi0))
        return -2 * LINE_SOURCE * strength * couplings * spectrum(cosdg(phi), cosdg(phi0))

    return pattern


def coarse_samples(pattern: Pattern) -> ComplexArray:
    """F between all pairs of a few angles, the specular pairs among them."""
    phi, phi0 = np.meshgrid(_COARSE_ANGLES, _COARSE_ANGLES)
    return pattern(phi.ravel(), phi0.ravel())


def no_scattering(phi: FloatArray, phi0: FloatArray) -> ComplexArray:
    """The pattern of an unbroken plane."""
    return np.zeros(phi.shape, dtype=np.complex128)
