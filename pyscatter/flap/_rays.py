"""The backscatter of a plane wave by wedge diffraction: Tsai and Rudduck (1968), (15) to (40).

Inside this module a field is an envelope: it lacks the phase of the straight path, exp(-jk r) from
an edge or exp(-jk distance) from the mouth. So nothing loses digits far away.
"""

import math
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import hankel2e, wofz

from pyscatter._errors import OutOfRangeError, warn
from pyscatter._numerics.quadrature import gauss_panels
from pyscatter._sweep import blocks, map_blocks, watched
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.flap._common import halvings, map_groups, phase_delay, power_of_two_below

_CLOSEST = 1e-6
_FARTHEST_OFF_AXIS = 1e5  # the work grows with the distance from the axis
_FAR_FIELD = 1e16  # from this distance on, K_R and K_D equal their limits to rounding
_ASYMPTOTIC_HANKEL = 1e6
_SMOOTH_KERNEL = 0.5  # from this distance on, panels of one wavelength resolve the kernel
_PANEL_NODES = 16
_DESCENT = np.array([1, 3, 7])  # depths; the integrand falls by exp(-4) or more per wavelength
_EIGHTH_TURN = np.exp(0.25j * np.pi)


def warn_outside_rule_of_thumb(width: float, name: str, distances: FloatArray) -> None:
    """The report trusts its rays farther away than the width, for widths up to a wavelength."""
    rule = "outside the range of the rays (Tsai and Rudduck's rule of thumb)"
    if width > 1:
        warn(f"width = {width:g} is above one wavelength, {rule}; use method='exact'")
    if (distances < width).any():
        warn(
            f"{name} = {distances.min():g} is less than the width {width:g}, {rule}; "
            "use method='exact'"
        )


def half_plane(radius: Any, cosine: Any) -> ComplexArray:
    """The envelope of -VB(r, angle, n=2) for cosine = cos(angle/2) >= 0. VB is odd in it."""
    argument = _EIGHTH_TURN**3 * np.sqrt(2 * WAVENUMBER * radius) * cosine
    return np.asarray(wofz(argument) / 2, dtype=complex)


def _second_diffraction(width: float, radius: Any, bracket: Any) -> ComplexArray:
    """(18), (24): a ray that crossed the mouth, given the difference of its two VB terms."""
    incident = -math.sqrt(2) / (_EIGHTH_TURN * WAVENUMBER) * phase_delay(width)
    return np.asarray(incident * bracket / np.sqrt(radius + width), dtype=complex)


def _direct(width: float, distance: FloatArray, offset: FloatArray) -> ComplexArray:
    """E_D of (20), at ``offset`` from the axis."""
    total = np.zeros(len(distance), dtype=complex)
    for outward in (offset - width / 2, -offset - width / 2):
        radius, angle = np.hypot(distance, outward), np.arctan2(outward, distance)
        reduced, turn = width * radius / (width + radius), np.pi / 4 + angle / 2
        bracket = -half_plane(reduced, np.cos(turn)) - half_plane(reduced, np.sin(turn))
        rays = _second_diffraction(width, radius, bracket)
        rays -= 2 * half_plane(radius, np.cos(angle / 2))
        total += rays * phase_delay(outward**2 / (radius + distance))
    return total


def _reflected_diffraction(width: float, flap: float, outward: ComplexArray) -> ComplexArray:
    """(25), less the phase exp(-2jk flap): an edge's rays, back in the plane of the mouth."""
    radius = np.sqrt(outward**2 + 4 * flap**2)
    # Of half the angle beta; continued analytically to complex points.
    cosine = np.sqrt((radius + 2 * flap) / (2 * radius))
    sine = outward / (2 * radius * cosine)
    reduced = width * radius / (width + radius)
    bracket = half_plane(reduced, (cosine - sine) / math.sqrt(2)) - half_plane(
        reduced, (cosine + sine) / math.sqrt(2)
    )
    rays = 2 * half_plane(radius, sine) - _second_diffraction(width, radius, bracket)
    return rays * np.exp(-1j * WAVENUMBER * outward**2 / (radius + 2 * flap))


def _kernel(distance: FloatArray, across: NDArray[Any]) -> ComplexArray:
    """Twice the derivative of the Green's function, (22)."""
    radius = np.sqrt(distance**2 + across**2)
    argument = WAVENUMBER * radius
    hankel = _EIGHTH_TURN**3 * np.sqrt(2 / (np.pi * argument)) * (1 - 0.375j / argument)
    moderate = np.abs(argument) < _ASYMPTOTIC_HANKEL  # SciPy's function ends at large arguments
    hankel[moderate] = hankel2e(1, argument[moderate])
    detour = np.exp(-1j * WAVENUMBER * across**2 / (radius + distance))
    kernel: ComplexArray = -0.5j * WAVENUMBER * distance / radius * hankel * detour
    return kernel


def _path(
    width: float, flap: float, reach: float, distance: FloatArray, offset: FloatArray
) -> ComplexArray:
    """Panel ends from the axis outwards, measured from the edge, for points within ``reach``.

    The integrand of (28) falls only as the inverse square. So the path leaves the real axis
    beyond all branch points, and runs down to where the integrand has vanished.
    """
    turn = math.ceil(reach + 2 * flap + 2)
    ends = [np.arange(-math.ceil(width / 2), turn + 1), halvings(1, max(flap, 1e-10))]
    for close in np.flatnonzero(distance < _SMOOTH_KERNEL):
        steps, foot = halvings(1, distance[close]), offset[close] - width / 2
        ends += [foot - steps, foot + steps]
    real = np.unique(np.maximum(np.concatenate(ends), -width / 2))
    return np.append(real, turn - 1j * _DESCENT)


def _reflected_block(
    width: float, flap: float, reach: float, distance: FloatArray, offset: FloatArray
) -> ComplexArray:
    """The envelope of E_R, by the integrals (28) and (33) folded about the axis."""
    path = _path(width, flap, reach, distance, offset)
    total = np.zeros(len(distance), dtype=complex)
    for panels in watched(blocks(len(path) - 1, 64)):
        outward, weights = gauss_panels(path[panels.start : panels.stop + 1], _PANEL_NODES)
        # Across the mouth the source is the constant of (31); beyond the edge it is (25).
        beyond = outward.real > 0
        weights[beyond] *= _reflected_diffraction(width, flap, outward[beyond])
        for side in (offset, -offset):
            total += _kernel(distance[:, None], side[:, None] - width / 2 - outward) @ weights
    return total


def _envelopes(
    width: float, flap: float, distance: FloatArray, y: FloatArray, workers: int | None
) -> tuple[ComplexArray, ComplexArray]:
    """E_D exp(jk distance) and E_R exp(jk (distance + 2 flap))."""
    offset = np.abs(y + width / 2)
    reach = 2 * power_of_two_below(np.maximum(offset, 0.5))
    integrate = partial(_reflected_block, width, flap)
    reflected = np.empty(len(y), dtype=complex)
    # A close point needs panels of its own.
    for points, size in ((distance >= _SMOOTH_KERNEL, 128), (distance < _SMOOTH_KERNEL, 1)):
        reflected[points] = map_groups(
            integrate, reach[points], distance[points], offset[points], size=size, workers=workers
        )
    direct = map_blocks(partial(_direct, width), distance, offset, size=2**16, workers=workers)
    return direct, reflected


def check_range(distance: FloatArray, y: FloatArray) -> None:
    """Refuse points that the rays' integral cannot reach."""
    if (distance < _CLOSEST).any():
        raise OutOfRangeError(
            f"distance must be at least {_CLOSEST:g} for method='rays', not {distance.min():g}"
        )
    if (np.abs(y) > _FARTHEST_OFF_AXIS).any():
        raise OutOfRangeError(f"y must lie within +-{_FARTHEST_OFF_AXIS:g} for method='rays'")


def _check_points(width: float, distance: FloatArray, y: FloatArray) -> None:
    check_range(distance, y)
    warn_outside_rule_of_thumb(width, "distance", distance)


def field_parts(
    width: float,
    flap: float,
    distance: float | FloatArray,
    y: FloatArray,
    workers: int | None = None,
) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
    """E_D of (20), E_R = E_RD + E_RS of (28) and (33), and the total (36), at a flat array of y."""
    distances = np.broadcast_to(np.asarray(distance, dtype=float), y.shape)
    _check_points(width, distances, y)
    direct, reflected = _envelopes(width, flap, distances, y, workers)
    from_mouth = phase_delay(distances)
    from_ground_plane = from_mouth * phase_delay(2 * flap)
    direct, reflected = direct * from_mouth, reflected * from_ground_plane
    return direct, reflected, direct + reflected - from_ground_plane


def line_sources(
    width: float, flap: float, distance: FloatArray, workers: int | None = None
) -> tuple[ComplexArray, ComplexArray]:
    """K_R and K_D of (40) and (39), matched to the field on the axis at each distance."""
    distance = np.minimum(distance, _FAR_FIELD)
    direct, reflected = _envelopes(
        width, flap, distance, np.full(len(distance), -width / 2), workers
    )
    return reflected * np.sqrt(distance + 2 * flap), direct * np.sqrt(distance)


def coefficients(
    width: float, flap: float, distance: FloatArray, workers: int | None
) -> tuple[ComplexArray, ComplexArray]:
    """`line_sources`, with the checks of the rays' range."""
    _check_points(width, distance, np.zeros(0))
    return line_sources(width, flap, distance, workers)
