"""The report's small-width solution: one pulse of current, matched at the insert's centre."""

import numpy as np
from scipy.special import sindg

from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray, Polarization
from pyscatter.groove._cut import DECAY, surface_waves
from pyscatter.groove._surface import (
    HARD,
    LINE_SOURCE,
    SOFT,
    Pattern,
    Surface,
    contrast,
    no_scattering,
    radiate,
)


def pulse_pattern(width: float, insert: Surface, plane: Surface) -> Pattern:
    """Equations (22), (28), (32) and (33), mended."""
    moment = width / _pulse_response(width, insert, plane)
    return radiate(lambda c, c0: np.full(c.shape, moment), plane, contrast(insert, plane))


def printed_pattern(
    width: float, insert: Surface, plane: Surface, polarization: Polarization
) -> Pattern:
    """Equations (22) to (33) as they stand, with Z0 = 1.

    With T = jk times the integral of the Green's function over the insert, their integrals give

        chi_e = eta / (1 + (eta + 1/eta1) T),
        chi_h = sin(phi0) / (eta1 (1 - eta1 T) + eta (1 - 2j eta1 T)).
    """
    p, q, p1, q1 = insert.p, insert.q, plane.p, plane.q
    if (p1 if polarization == "E" else q1) == 0:  # (32) and (33) have the factor eta1
        return no_scattering
    green = _pulse_response(width, SOFT, plane)  # T/p1
    if polarization == "E":
        chi_e = p / (q + (p * p1 + q * q1) * green)
        return lambda phi, phi0: -LINE_SOURCE * width * chi_e * p1 * plane.coupling(sindg(phi))

    scale = p * q1 / (p * q1 * _pulse_response(width, HARD, plane) + q * (1 - 2j * q1 * green))
    dual = Surface(q1, p1)  # (33) has the other polarization's factor

    def pattern(phi: FloatArray, phi0: FloatArray) -> ComplexArray:
        sines = sindg(phi)
        return np.asarray(LINE_SOURCE * width * scale * sindg(phi0) * sines * dual.coupling(sines))

    return pattern


def _pulse_response(width: float, insert: Surface, plane: Surface) -> complex:
    """K * (a unit pulse) at the pulse's centre: K(0), less what the missing flanks would add."""
    half_phase = WAVENUMBER * width / 2
    waves = surface_waves(plane, 1 / half_phase, DECAY / half_phase)
    t = waves.wavenumbers
    flanks = 2 * np.sum(waves.weights * np.exp(-1j * half_phase * t) / t)
    return complex((insert.p + insert.q) / (plane.p + plane.q) + contrast(insert, plane) * flanks)
