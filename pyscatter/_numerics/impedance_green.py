"""The Green's function of an impedance plane.

With a = 1/eta for E polarization and a = eta for H, and with R and R' the distances from the source
and from its image,

    G = -j/4 [H0(kR) - H0(kR') + 2 Q],
    Q = 1/pi integral of sin A/(sin A + a) exp(-jkR' cos(A - psi)) dA,

where psi is the elevation as seen from the image. On the path of steepest descent, z = (1 - j)
sin((A - psi)/2) is real and the exponential is a Gaussian. The trapezoidal rule in T, with
z = scale sinh T, converges exponentially once its error from the poles sin A = -a is added. That
same term is the surface wave where a pole has crossed the path.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import j0, y0

from pyscatter import _checks, _sweep
from pyscatter._errors import warn
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray

_STEP = 0.07
_POLE_REACH = 0.4  # in Im T: exp(-2 pi _POLE_REACH/_STEP) is below rounding
_GAUSSIAN_END = 6.0
_SIDES = np.array([-1, -1, 1])[:, None]  # from which each pole comes to the path
_SHIFTS = _STEP * np.arange(4) / 4
_LARGEST_RATIO = 1e100
_NEAREST, _FARTHEST = 1e-30, 1e9
_ACCURACY = 1e-10
_PHASE_ROUNDING = 2 * float(np.finfo(float).eps)
_BLOCK = 256


def impedance_green(
    dx: ArrayLike,
    y: ArrayLike,
    ysource: ArrayLike,
    eta: ArrayLike,
    *,
    polarization: str,
    workers: int | None = None,
) -> Any:
    """The field of a line source above a plane of impedance ``eta``.

    It solves (del^2 + k^2) G = -delta, with eta dG/dy = jk G on y = 0 for E polarization and
    dG/dy = jk eta G for H. Without the plane it would be -j/4 H0^(2)(kR).

    Args:
        dx: Distance along the plane from the source to the observer, in wavelengths.
        y: The observer's height, in wavelengths, zero or more.
        ysource: The source's height, likewise.
        eta: Normalized impedance, with Re eta >= 0. Zero is metal. A modulus below 1e-100
            counts as zero, and one above 1e100 as infinite.
        polarization: "E" or "H", the field that lies along z.
        workers: Threads for many points; -1 uses every core.

    Returns:
        Complex values in the broadcast shape of the arguments, surface wave included.

    The absolute error is below 1e-10 for every passive impedance. The source point is refused, as
    are lengths above 1e9. If a surface wave is so slow, or has run so far, that rounding spoils its
    phase, there is an `AccuracyWarning`.
    Source: Bindiganavale and Volakis (1993), equations (10), (11), (18) and (19), the last mended.

    >>> import pyscatter as ps
    >>> print(f"{ps.special.impedance_green(0.3, 0.2, 0.1, 0.75j, polarization='H'):.6f}")
    -0.105068+0.117960j
    """
    along_z = _checks.polarization(polarization)
    (along, height, source_height, impedance), shape = _sweep.flatten(
        dx=_bounded("dx", np.abs(_checks.real_array("dx", dx))),
        y=_bounded("y", _checks.positive_array("y", y, allow_zero=True)),
        ysource=_bounded("ysource", _checks.positive_array("ysource", ysource, allow_zero=True)),
        eta=_checks.passive_impedances("eta", eta),
    )
    if (np.hypot(along, height - source_height) < _NEAREST).any():
        raise ValueError("dx = 0 with y = ysource is the source point, where the field is infinite")
    ratio = _ratio(impedance, invert=along_z == "E")
    green, rounding = _sweep.map_blocks(
        _green, along, height, source_height, ratio, size=_BLOCK, workers=workers
    )
    if (worst := rounding.real.max(initial=0)) > _ACCURACY:
        warn(f"rounding of the surface wave's phase may cost {worst:.0e}")
    return _sweep.shaped(green, shape)


def _bounded(name: str, lengths: FloatArray) -> FloatArray:
    if (lengths > _FARTHEST).any():
        raise ValueError(f"{name} has a limit of {_FARTHEST:g} wavelengths, not {lengths.max():g}")
    return lengths


def _ratio(eta: ComplexArray, invert: bool) -> ComplexArray:
    """a, kept from zero and infinity. At these limits it is real, and carries no surface wave."""
    tiny, huge = np.abs(eta) < 1 / _LARGEST_RATIO, np.abs(eta) > _LARGEST_RATIO
    limited = np.where(tiny, 1 / _LARGEST_RATIO, np.where(huge, _LARGEST_RATIO, eta))
    return np.asarray(1 / limited if invert else limited, dtype=np.complex128)


def _green(dx: FloatArray, y: FloatArray, ysource: FloatArray, a: ComplexArray) -> ComplexArray:
    """Two rows: G, and what rounding of the surface wave's phase may cost."""
    direct, image = WAVENUMBER * np.hypot(dx, y - ysource), WAVENUMBER * np.hypot(dx, y + ysource)
    elevation = np.arctan2(y + ysource, dx)
    scale = np.minimum(1, image**-0.5)
    shift, waves, rounding = _pole_terms(image, elevation, scale, a)
    reflected = np.exp(-1j * image) * (_along_path(image, elevation, scale, a, shift) + waves)
    hankels = j0(direct) - j0(image) - 1j * (y0(direct) - y0(image))
    return np.array([-0.25j * (hankels + 2 * reflected / np.pi), rounding])


def _along_path(
    r: FloatArray, elevation: FloatArray, scale: FloatArray, a: ComplexArray, shift: FloatArray
) -> ComplexArray:
    end = math.asinh(_GAUSSIAN_END / math.sqrt(r.min(initial=1)))
    count = math.ceil(end / _STEP) + 1
    nodes = _STEP * np.arange(-count, count)[:, None] + shift
    z = scale * np.sinh(nodes)
    half_cosine = np.sqrt(1 - 0.5j * z**2)
    sine = np.sin(elevation) * (1 - 1j * z**2) + (1 + 1j) * np.cos(elevation) * z * half_cosine
    terms = sine / ((sine + a) * half_cosine) * (np.exp(-r * z**2) * np.cosh(nodes))
    return np.asarray((1 + 1j) * _STEP * scale * terms.sum(axis=0))


def _pole_terms(
    r: FloatArray, elevation: FloatArray, scale: FloatArray, a: ComplexArray
) -> tuple[FloatArray, ComplexArray, FloatArray]:
    """A shift that keeps the nodes off the poles; the poles' sum; and its rounding error."""
    brewster = np.arcsin(a)
    poles = np.array([-brewster, brewster - np.pi, brewster + np.pi])
    z = (1 - 1j) * np.sin((poles - elevation) / 2)
    places = np.arcsinh(z / scale)
    on_sheet = np.abs(poles.real - elevation) < np.pi
    near = on_sheet & (np.abs(places.imag) < _POLE_REACH)
    felt = near | (on_sheet & (_SIDES * places.imag > 0))

    turns = 2j * np.pi * _SIDES * (np.where(near, places, 0) - _SHIFTS[:, None, None]) / _STEP
    interference = np.where(near, 1 - np.exp(turns), 1)
    best = np.abs(interference).min(axis=1).argmax(axis=0)
    divisors = np.take_along_axis(interference, best[None, None], axis=0)[0] * np.cos(poles)

    # This is -r z^2, but formed from a, so that a lossless wave stays lossless however far it runs.
    root = np.sqrt((1 - a) * (1 + a))
    cosines = np.where((np.cos(poles) * root.conj()).real < 0, -root, root)
    delays = cosines * np.cos(elevation) - a * np.sin(elevation) - 1
    exponents = np.where(felt, -1j * r * delays, 0)
    terms = np.zeros_like(z)
    np.divide(2j * np.pi * _SIDES * a * np.exp(exponents), divisors, out=terms, where=felt)
    phase_errors = np.minimum(1, _PHASE_ROUNDING * (r + np.abs(exponents)))
    rounding = (np.abs(terms) * phase_errors).sum(axis=0) / (2 * np.pi)
    return _SHIFTS[best], terms.sum(axis=0), rounding
