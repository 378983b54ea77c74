"""The half plane with two face impedances, in closed form (Maliuzhinets).

With p, q = sin, cos(phi/2), and for each face sin(theta) = eta for Hz or 1/eta for Ez,

    F = -EDGE_CONSTANT A(phi) A(phi0) N / (cos phi + cos phi0),
    N = c1 c2 - 1 + (c1 - c2)(q + q0) - 2 q q0,      c = sqrt(1 + sin theta).

A is p/sqrt(2) over Maliuzhinets's product of four half-plane functions. This is his spectrum with
the functional equation of psi applied, which makes it reciprocal and lays open its zeros and poles.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pyscatter import _checks, _sweep
from pyscatter._pattern import Scatterer, angle_pairs
from pyscatter._types import ComplexArray, FloatArray, Polarization
from pyscatter.sheets._directions import (
    EDGE_CONSTANT,
    INFINITY,
    Directions,
    cosine_sum,
    on_boundary,
)
from pyscatter.special import psipi

METHODS = ("exact",)

_ANGLES_PER_BLOCK = 1 << 14
_LARGEST_SINE = 1e40  # stands in for infinity; F is off by its inverse root
_TINY = 1e-300
_ROUNDING = 1e-15


@dataclass(frozen=True)
class HalfPlane(Scatterer):
    """An opaque half plane on y = 0, x > 0, with an impedance on each face.

    On a face the field obeys eta du/dn = jk u for E polarization and du/dn = jk eta u for H, where
    n points away from it. With a coating's impedance above and metal below, this is the "standard
    impedance" curve in figure 10 of Volakis.

    Args:
        eta_upper: The normalized impedance of the face at 0 degrees, with Re eta >= 0. Zero is
            metal, and infinity a magnetic conductor.
        eta_lower: The same for the face at 360 degrees.

    Example:
        >>> import pyscatter as ps
        >>> ps.HalfPlane(0.9 + 2.1j, 0).echowidth([30, 120], polarization="E").round(2)
        array([-11.51, -16.09])
    """

    eta_upper: complex
    eta_lower: complex

    def __post_init__(self) -> None:
        for name in ("eta_upper", "eta_lower"):
            eta = _checks.passive_impedance(name, getattr(self, name), allow_inf=True)
            object.__setattr__(self, name, complex(math.inf) if cmath.isinf(eta) else eta)

    def far_field(
        self,
        phi: ArrayLike,
        phi0: ArrayLike | None = None,
        *,
        polarization: str,
        method: str = "exact",
        tol: float | None = None,
        workers: int | None = None,
    ) -> Any:
        """The complex amplitude F of the diffracted far field F exp(-jk rho)/sqrt(rho).

        Args:
            phi: Direction of observation, in degrees from +x. Any angle: 0 runs along the upper
                face and 360 along the lower.
            phi0: Direction from which the wave arrives, likewise. None is backscatter.
            polarization: "E" or "H", the field that lies along z.
            method: "exact", Maliuzhinets's closed form, from `special.psipi`.
            tol: The error allowed, relative to the pattern's peak. It changes nothing, since the
                closed form is right to rounding.
            workers: Threads for a long sweep, as in `scipy.fft`.

        Returns:
            F in the broadcast shape of the angles; infinite on the boundary of a shadow or a
            reflection. It holds neither plane waves nor the surface wave of a reactive face.

        Example:
            >>> import pyscatter as ps
            >>> print(f"{ps.HalfPlane(0, 0).far_field(180, polarization='E'):.4f}")
            -0.1125+0.1125j
        """
        along_z = _checks.polarization(polarization)
        _checks.choice("method", method, METHODS)
        self._tolerance(tol)
        out, into, shape = angle_pairs(phi, phi0)
        sines = _brewster_sine(self.eta_upper, along_z), _brewster_sine(self.eta_lower, along_z)
        values = _sweep.map_blocks(
            partial(_far_field, sines), out, into, size=_ANGLES_PER_BLOCK, workers=workers
        )
        return _sweep.shaped(values, shape)


def _brewster_sine(eta: complex, polarization: Polarization) -> complex:
    """sin(theta), where theta is the complex grazing angle at which a face does not reflect."""
    top, bottom = (eta, 1 + 0j) if polarization == "H" else (1 + 0j, eta)
    if np.abs(top) / _LARGEST_SINE >= np.abs(bottom):
        return _LARGEST_SINE
    return top / bottom


def _far_field(sines: tuple[complex, complex], phi: FloatArray, phi0: FloatArray) -> ComplexArray:
    out, into = Directions.of(phi), Directions.of(phi0)
    (_, q), (p0, q0) = out.halves(), into.halves()
    upper, lower = (sine / (1 + cmath.sqrt(1 + sine)) for sine in sines)  # c - 1
    constant = upper + lower + upper * lower + (upper - lower) * q0
    slope = upper - lower - 2 * q0
    quotient = (constant + slope * q) / cosine_sum(out, into)

    # The denominator is 2 (q^2 - p0^2). A face that reflects nothing cancels the pole on its side.
    pole = np.copysign(p0, q)
    cancels = np.abs(constant + slope * pole) < _ROUNDING * np.abs(slope) * p0
    quotient[cancels] = slope[cancels] / (2 * (q + pole)[cancels])

    incoming = _amplitude(sines, into.degrees)
    field = -EDGE_CONSTANT * _amplitude(sines, out.degrees) * incoming * quotient
    # A grazing wave that its reflection cancels, or that meets the conditions, casts no shadow.
    diffracted = (incoming != 0) & ((constant != 0) | (slope != 0))
    return np.where(on_boundary(out, into) & diffracted & ~cancels, INFINITY, field)


def _amplitude(sines: tuple[complex, complex], degrees: FloatArray) -> ComplexArray:
    """A(phi). Each face takes a factor of p = 2 sin(phi/4) sin((360 - phi)/4)."""
    amplitude = np.full(len(degrees), math.sqrt(2), complex)
    for sine, from_face in zip(sines, np.radians([degrees, 360 - degrees]), strict=True):
        if abs(sine) > _TINY:  # otherwise the factor is 1, even along the face
            theta, centre = cmath.asin(sine), 1.5 * math.pi - from_face
            amplitude *= np.sin(from_face / 4) / np.sin((from_face + theta) / 4)
            amplitude *= psipi(centre - theta) / psipi(centre + theta)
    return amplitude
