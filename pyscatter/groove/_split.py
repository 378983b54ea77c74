"""The Wiener-Hopf factor N of the kernel K(t) = N(t) N(-t), regular in the upper half plane.

It is L/L1, where L(t) L(-t) = p g + q. With a = q/p and l = ln(1 + a), for Re t <= 0,

    ln L = ln(p (1 - t))/2 + l/(2 (1 - t)) + t/(j pi) integral of f(z) dz/(z^2 - t^2),
    f(z) = ln(1 + a/g(z)) - l/(1 - z^2),

along a ray from 0 into the upper half plane. The trapezoidal rule in ln|z| converges exponentially.
"""

import cmath
import math

import numpy as np

from pyscatter._types import ComplexArray, FloatArray
from pyscatter.groove._surface import Surface

_STEP_PER_RADIAN = 0.175  # of the angle from the ray to a singularity: the error is exp(-36)
_LOG_SMALLEST_Z = -17.0  # f vanishes as z^2


def split_on_axis(insert: Surface, plane: Surface, t: FloatArray) -> ComplexArray:
    """N(t) for real t <= 0. The ray is the imaginary axis, where the Cauchy kernel is real."""
    z, samples = _sample_ray(insert, plane, math.pi / 2, float(np.abs(t).max(initial=1)))
    cauchy = np.add.outer(t**2, z.imag**2)
    np.reciprocal(cauchy, out=cauchy)
    parts = cauchy @ samples.view(np.float64).reshape(-1, 2)
    integral = -(parts[:, 0] + 1j * parts[:, 1])
    return _assemble(insert, plane, t.astype(np.complex128), integral)


def split(insert: Surface, plane: Surface, t: ComplexArray) -> ComplexArray:
    """N(t) for any t off the real axis beyond 1."""
    mirrored = t.real > 0
    left = np.where(mirrored, -t, t)
    integral = np.empty_like(left)
    for angle, chosen in ((math.pi / 4, left.imag >= 0), (3 * math.pi / 4, left.imag < 0)):
        if chosen.any():
            z, samples = _sample_ray(insert, plane, angle, np.abs(left[chosen]).max(initial=1))
            integral[chosen] = (1 / (z**2 - left[chosen, None] ** 2)) @ samples
    values = _assemble(insert, plane, left, integral)
    g = np.sqrt(1 - t[mirrored] ** 2)
    values[mirrored] = (insert.p * g + insert.q) / ((plane.p * g + plane.q) * values[mirrored])
    return values


def _sample_ray(
    insert: Surface, plane: Surface, angle: float, largest_t: float
) -> tuple[ComplexArray, ComplexArray]:
    """Nodes z, and f(z) dz of the insert less that of the plane."""
    ratios = [abs(surface.ratio) for surface in (insert, plane) if not surface.is_soft]
    # The integrand falls as t ln(a/z)/z^2 up to z = a, and as t a/z^3 from there.
    end = min(math.log(largest_t) + 40, math.log(max([largest_t, *ratios])) + 18)
    step = _STEP_PER_RADIAN * min(angle, math.pi - angle)
    z = np.exp(_LOG_SMALLEST_Z + step * np.arange((end - _LOG_SMALLEST_Z) / step) + 1j * angle)
    return z, (_integrand(insert, z) - _integrand(plane, z)) * z * step


def _integrand(surface: Surface, z: ComplexArray) -> ComplexArray:
    if surface.is_soft:
        return np.zeros_like(z)
    g = np.sqrt(1 - z**2)
    logarithm = np.log(g + surface.ratio) - np.log(g)
    return np.asarray(logarithm - cmath.log(1 + surface.ratio) / g**2)


def _assemble(
    insert: Surface, plane: Surface, t: ComplexArray, integral: ComplexArray
) -> ComplexArray:
    factor = np.exp(t * integral / (1j * np.pi))
    return np.asarray(factor * _closed_part(insert, t) / _closed_part(plane, t))


def _closed_part(surface: Surface, t: ComplexArray) -> ComplexArray | complex:
    if surface.is_soft:
        return cmath.sqrt(surface.q)
    growth = np.exp(cmath.log(1 + surface.ratio) / (2 * (1 - t)))
    return np.asarray(cmath.sqrt(surface.p) * np.sqrt(1 - t) * growth)
