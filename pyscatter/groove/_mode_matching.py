"""The real filled groove in a metal plane: its waveguide modes, matched to the half space above."""

import cmath
import math

import numpy as np

from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray, Polarization
from pyscatter.groove._aperture import Aperture
from pyscatter.groove._impedances import modal_impedance
from pyscatter.groove._surface import HARD, SOFT, Pattern, radiate

_SLOWEST_TAIL = 0.01  # stands for a corner whose series does not converge at all
_PLASMON_MARGIN = 1.5  # their wavenumbers are only estimates


def groove_pattern(
    width: float, depth: float, eps: complex, mu: complex, polarization: Polarization, tol: float
) -> Pattern:
    """The far field of a groove, to ``tol``.

    The unknown v is the tangential electric field in the mouth, and (1/eta_n + Y) v is the incident
    wave, where eta_n is the impedance of mode n and Y the admittance of the half space: g for E
    polarization and 1/g for H. Each row is multiplied by eta_n, which is zero at some depths.
    """
    sines = polarization == "E"
    metal, sign = (SOFT, -1) if sines else (HARD, 1)

    def diagonals(t: FloatArray) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        eta = modal_impedance(eps, mu, depth, t, polarization)
        # For sines the aperture's operator R is Y - 1, and for cosines it is -Y.
        return (1 + eta, eta, eta) if sines else (np.ones_like(eta), -eta, eta)

    # The quasi-static field at the mouth depends on the filling through this ratio alone.
    loading = 1 / mu if sines else eps
    guided = (cmath.sqrt(eps * mu), *_plasmons(loading, eps * mu, depth))
    aperture = Aperture(width, metal, sines, diagonals, guided, _tail_power(loading))
    return radiate(aperture.solve(tol), metal, sign)


def _tail_power(loading: complex) -> float:
    """Twice the exponent nu of the field r^nu at a corner: tan(nu pi/2)^2 = 1 + 2 loading.

    A shallow groove looks like a knife edge until the modes resolve its depth, so at most 1.
    """
    if loading.real >= 0 or abs(1 + 2 * loading) > 1:
        return 1.0
    if loading == -1:
        return _SLOWEST_TAIL
    exponent = 2 / math.pi * cmath.atan(cmath.sqrt(1 + 2 * loading)).real
    return max(2 * abs(exponent), _SLOWEST_TAIL)


def _plasmons(loading: complex, index_squared: complex, depth: float) -> tuple[complex, ...]:
    """Estimates of the t of the slow waves on a filling with negative eps or mu."""
    if loading.real >= 0 or loading == -1:
        return ()
    on_half_space = cmath.sqrt((loading**2 - index_squared) / (loading**2 - 1))
    decay = cmath.atanh(-loading) / (WAVENUMBER * depth)
    on_thin_layer = cmath.sqrt(decay**2)  # so slow a wave has t = +-decay; this one has Re t >= 0
    return _PLASMON_MARGIN * on_half_space, _PLASMON_MARGIN * on_thin_layer
