"""The Wiener-Hopf factor of b + sqrt(1 - s^2), in closed form."""

import cmath
import math

import numpy as np
from scipy.special import zeta

from pyscatter._types import ComplexArray

# Taylor coefficients of the integral of t/sinh t, divided by its limit v, in powers of v^2.
# They are used for |v| <= pi/2, where each term is a quarter of the one before.
_EVEN = np.arange(0, 54, 2)
_TAYLOR = 2 * (-1.0) ** (_EVEN // 2) * (1 - 2.0 ** (1 - _EVEN)) * zeta(_EVEN)
_TAYLOR /= math.pi**_EVEN * (_EVEN + 1)

_TINY = 1e-300


def _sinh_integral(limit: ComplexArray) -> ComplexArray:
    """The integral of t/sinh t from 0 to ``limit``, cut along the imaginary axis beyond j pi."""
    sign = np.where(limit.real < 0, -1, 1)
    v = sign * limit + _TINY  # keeps v log v finite at zero

    # Half a turn brings v into |Im v| <= pi/2, and changes the sign of sinh.
    turns = np.rint(v.imag / math.pi)
    flip = 1 - 2 * (turns % 2)
    reduced = v - 1j * math.pi * turns

    # Landen's identity S(v) + S(u) = pi^2/4 - u v, for u = log coth(v/2), lets the series be
    # summed at whichever of the two is smaller.
    tangent = np.tanh(reduced / 2)
    dual = -np.log(np.abs(tangent)) - 1j * np.angle(tangent)  # np.log is ten times slower near 1
    direct = np.abs(reduced) <= np.abs(dual)
    small = np.where(direct, reduced, dual)
    series = small * (np.vander(small * small, len(_TAYLOR), increasing=True) @ _TAYLOR)
    chi = np.where(direct, math.pi**2 / 4 - dual * reduced - series, series)
    return np.asarray(sign * (math.pi**2 / 4 - flip * (chi + dual * v)))


def split_function(s: ComplexArray, admittance: complex) -> ComplexArray:
    """G(s), regular and free of zeros below the real axis, with G(s) G(-s) = b + sqrt(1 - s^2).

    ``s`` is a flat array, and the admittance b is finite with Re b >= 0. With s = cos(theta) and
    b = sin(chi), G = sqrt(cos theta + cos chi) exp(I), where I is the integral of t/(2 pi sin t)
    from theta - chi to theta + chi. The principal branches used here hold for Re s > 0, at s = 0,
    and throughout Im s < 0 if Im b > 0. The relative error is 1e-13 or so at most.
    """
    theta, chi = np.arccos(s), cmath.asin(admittance)
    limits = np.array([theta + chi, theta - chi])
    upper, lower = _sinh_integral(1j * limits.ravel()).reshape(2, -1)
    # I is singular where theta + chi = pi. The zero that cancels this must be rounded alike.
    cosine_sum = 2 * np.sin((math.pi - limits[0]) / 2 + 0.5j * _TINY) * np.cos(limits[1] / 2)
    return np.asarray(np.sqrt(cosine_sum) * np.exp((upper - lower) / (2j * math.pi)))
