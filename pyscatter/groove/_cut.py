"""The waves that run along an impedance surface, as a finite sum of exponentials.

The function R(t) = -1/(p (p g + q)) is the spectrum of the surface's Green's function. Wrapping its
Fourier integral round the branch cut t = 1 - j s^2 and the surface-wave pole gives

    R(t) = sum of weight_n 2 t_n/(t_n^2 - t^2),

a kernel jk sum of weight_n exp(-jk t_n |x|). For p = 0 this holds for R(t) - R(0) = (g - 1)/q^2.

The integrand is even in s, so the midpoint rule in v, with s = scale sinh(v), converges
exponentially. Its error from the pole is known in closed form, and has the shape of one more node.
That node is the surface wave once the pole has crossed the cut, and fades smoothly before.
"""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from pyscatter._types import ComplexArray
from pyscatter.groove._surface import Surface

# Singularities at real t lie about pi/4 from the path in v: the error is exp(-2 pi 0.72/step).
_STEP = 0.125
_NEGLIGIBLE_SHARE = 1e-15
_ROOT_J = cmath.sqrt(1j)

DECAY = 38.0  # exp(-DECAY) is below rounding


@dataclass(frozen=True)
class SurfaceWaves:
    """The terms of the sum. Offsets are t_n - 1, kept apart so that t_n - cos(phi) is accurate."""

    offsets: ComplexArray
    weights: ComplexArray

    @property
    def wavenumbers(self) -> ComplexArray:
        """The t_n."""
        return 1 + self.offsets


def surface_waves(surface: Surface, nearest: float, farthest: float) -> SurfaceWaves:
    """A rule for integrands that vary on scales of |t - 1| from ``nearest`` to ``farthest``."""
    # The nodes are evenly spaced up to |t - 1| = scale^2, and spread out exponentially beyond.
    scale = math.sqrt(min(nearest / 4, 0.1))
    pole = _pole_near_cut(surface)
    if pole is None:
        return _along_cut(surface, scale, _STEP, farthest)

    pole_v = cmath.asinh(surface.ratio / (_ROOT_J * cmath.sqrt(1 + pole) * scale))
    # A node beside the pole would cancel against the correction, so keep the nodes away.
    steps = [_STEP * shrink for shrink in (1, 0.95, 0.9, 0.85, 0.8)]
    step = next((h for h in steps if abs(_interference(pole_v, h)) > 0.5), steps[-1])
    waves = _along_cut(surface, scale, step, farthest)
    share = 1 / _interference(pole_v, step)
    if abs(share) < _NEGLIGIBLE_SHARE:
        return waves
    offset = -(surface.ratio**2) / (1 + pole)
    residue = surface.ratio / (surface.p**2 * pole)
    return SurfaceWaves(np.append(waves.offsets, offset), np.append(waves.weights, share * residue))


def _interference(pole_v: complex, step: float) -> complex:
    """The midpoint rule misses the residue of a pole at ``pole_v``, divided by this."""
    return 1 + cmath.exp(2j * math.pi * pole_v / step)


def _pole_near_cut(surface: Surface) -> complex | None:
    """Of the two poles +-t, the one that can disturb the rule."""
    if surface.is_soft or surface.q == 0:
        return None
    pole = surface.pole
    # Only a pole close to the branch point is felt from above the real axis.
    return -pole if pole.imag > 0 and abs(pole - 1) > 0.5 else pole


def _along_cut(surface: Surface, scale: float, step: float, farthest: float) -> SurfaceWaves:
    """The midpoint rule in v, without the pole's term."""
    count = math.ceil(math.asinh(math.sqrt(farthest) / scale) / step)
    v = step * (np.arange(count) + 0.5)
    s = scale * np.sinh(v)
    offsets = np.asarray(-1j * s**2)
    dt = -2j * s * scale * np.cosh(v) * step
    g = _ROOT_J * s * np.sqrt(2 + offsets)
    p, q = surface.p, surface.q
    return SurfaceWaves(offsets, 1j / np.pi * g * dt / ((q - p * g) * (q + p * g)))
