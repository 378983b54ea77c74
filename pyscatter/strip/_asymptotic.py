"""The paper's formulas for narrow and for wide strips, mended, as moments of the two currents."""

import math

import numpy as np

from pyscatter._types import ComplexArray, FloatArray
from pyscatter.strip._equation import CurrentEquation, sine

WIDEST_NARROW_STRIP = 0.05
NARROWEST_WIDE_STRIP = 2.0  # also the least width sin(phi0)^2

_LOW_FREQUENCY_ERROR = 0.1


def _self_impedance(ka: float) -> complex:
    """The term of (68) that a conductor leaves, times 2/pi."""
    return ka * (1 - 2j / math.pi * (np.euler_gamma + math.log(ka / 4)))


def low_frequency_moment(equation: CurrentEquation) -> complex:
    """Equation (68) for the even current, and (66) in (50) for the odd one."""
    ka = equation.ka
    if equation.odd:
        return 3 * math.pi**2 * ka**2 / (8 * ka * equation.local_term - 3j * math.pi)
    return 4 * ka / (8 / math.pi**2 * equation.local_term + _self_impedance(ka))


def low_frequency_doubt(equation: CurrentEquation) -> str | None:
    """Why `low_frequency_moment` is out of its range, if it is."""
    if equation.width > WIDEST_NARROW_STRIP:
        return f"holds for widths up to {WIDEST_NARROW_STRIP:g}, not {equation.width:g}"
    if equation.ka * equation.surface_wavenumber > 0.5:
        return "leaves out the surface wave that resonates on this strip"
    if equation.odd or equation.is_soft:
        return None
    # The paper's one basis function is a conductor's current. Where the impedance prevails the
    # current is uniform, and the factor 8/pi^2 should be 1.
    mended = 4 * equation.ka / (equation.local_term + _self_impedance(equation.ka))
    error = abs(low_frequency_moment(equation) / mended - 1)
    if error > _LOW_FREQUENCY_ERROR:
        return (
            f"is about {error:.0%} off here: equation (68) assumes a conductor's current, and "
            "with this impedance the current is nearly uniform"
        )
    return None


def high_frequency_moment(
    equation: CurrentEquation, phi: FloatArray, phi0: FloatArray
) -> ComplexArray:
    """Equations (60) and (61), which add up to (62)."""
    gamma = np.abs(sine(phi))
    detuning = sine(phi + 90) + sine(phi0 + 90)
    aperture = 4 * equation.ka * np.sinc(equation.width * detuning)
    if equation.odd:  # which radiates nothing at grazing, where b + gamma may vanish
        return np.asarray(aperture / (equation.local_term + np.maximum(gamma, 1e-100)))
    return np.asarray(aperture * gamma / (1 + equation.local_term * gamma))


def high_frequency_doubt(equation: CurrentEquation, phi0: FloatArray) -> str | None:
    """Why `high_frequency_moment` is out of its range, if it is."""
    if equation.width < NARROWEST_WIDE_STRIP:
        return f"holds for widths from {NARROWEST_WIDE_STRIP:g} on, not {equation.width:g}"
    # Nearer to grazing, each edge lies within two Fresnel zones of the other's shadow boundary.
    lowest = float(np.abs(sine(phi0)).min(initial=1))
    if lowest < math.sqrt(NARROWEST_WIDE_STRIP / equation.width) - 1e-12:
        return (
            f"needs width sin(phi0)^2 >= {NARROWEST_WIDE_STRIP:g}, but for the wave that arrives "
            f"{math.degrees(math.asin(lowest)):.3g} degrees from the strip's plane it is "
            f"{equation.width * lowest**2:.4g}. Use method='exact' there"
        )
    if equation.surface_wavenumber:
        return "leaves out the surface wave that runs to and fro on this strip"
    return None
