"""The sheet's reflection as a series of bounces: Tsai and Rudduck (1968), (41) to (53).

With the round trip L = 2 (spacing + flap) and the wave g(s) = exp(-jks)/sqrt(s), let
p_m = g(2 spacing + m L) and q_m = g((m + 1) L). The report's line sources amount to

    Gamma_n = B p_(n-1) - sum over m < n of Gamma_m (K_D p_(n-1-m) + K_R q_(n-1-m)),

and all bounces together to B P / (1 + K_D P + K_R Q), where P and Q are the sums of p and q.
"""

import math

import numpy as np
from scipy.special import erfcx, roots_genlaguerre

from pyscatter._errors import warn
from pyscatter._sweep import map_blocks, watched
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.flap._common import nearest_resonance, phase_delay
from pyscatter.flap._power import warn_if_active, whole_reflection
from pyscatter.flap._rays import half_plane, warn_outside_rule_of_thumb

_NEAR_CUT_OFF = 0.55  # R_T has a pole at width 0.5
_DIRECT_TERMS = 8
_LAGUERRE_NODES, _LAGUERRE_WEIGHTS = roots_genlaguerre(8, -0.5)
_CIRCLE_POINTS = 129
_SPACING_RATIO = 1.1
_BLOCK_ENTRIES = 2**15


def axial_ray(width: float) -> complex:
    """R_T of (9): the singly and doubly diffracted rays that the TE01 mode sends along the axis."""
    half_angle = math.asin(1 / (2 * width)) / 2
    across = 1 / math.cos(np.pi / 4 - half_angle) - 1 / math.cos(np.pi / 4 + half_angle)
    rediffracted = -2 * half_plane(width, math.sqrt(0.5)) * phase_delay(width)
    return complex(2j / math.sin(half_angle) + 1j * across * rediffracted)


def _first_bounce_strength(width: float) -> complex:
    """B, which is C V1 in (43)."""
    cosine = math.sqrt((width - 0.5) * (width + 0.5)) / width
    return complex(axial_ray(width) ** 2 * np.exp(0.25j * np.pi)) / (
        2 * width * WAVENUMBER**2 * cosine
    )


def launch(width: float) -> tuple[complex, complex]:
    """R_T, and C of (14)."""
    ray = axial_ray(width)
    voltage = 1j * ray / math.sqrt(WAVENUMBER)  # V1 of (41)
    return ray, _first_bounce_strength(width) / voltage


def scaled_lerch(phase: FloatArray, shift: FloatArray) -> ComplexArray:
    """sqrt(j phase) times the sum over m >= 0 of exp(-j m phase)/sqrt(m + shift), |phase| <= pi.

    The factor keeps it finite at phase = 0. After a few terms, the rest is a Laplace integral,
    whose pole gives an error function and whose smooth part is left to Gauss-Laguerre.
    """
    exponent, rest = 1j * phase, shift + _DIRECT_TERMS
    head = sum(np.exp(-m * exponent) / np.sqrt(m + shift) for m in range(_DIRECT_TERMS))
    points = (node / rest + exponent for node in _LAGUERRE_NODES)
    smooth = sum(
        weight * (-1 / np.expm1(-x) - 1 / x)
        for x, weight in zip(points, _LAGUERRE_WEIGHTS, strict=True)
    )
    root = np.sqrt(exponent)
    tail = math.sqrt(np.pi) * erfcx(root * np.sqrt(rest)) + root * smooth / np.sqrt(np.pi * rest)
    total: ComplexArray = root * head + np.exp(-_DIRECT_TERMS * exponent) * tail
    return total


@np.errstate(all="ignore")  # absurd coefficients may overflow
def _closed_form(
    flap: float, spacing: FloatArray, phase: FloatArray, k_r: complex, k_d: complex
) -> tuple[ComplexArray, ComplexArray]:
    """P and 1 + K_D P + K_R Q, both times sqrt(j phase), if a round trip lags by ``phase``."""
    gap = spacing + flap
    round_trip = np.exp(-1j * phase) / np.sqrt(2 * gap)
    from_mouth = round_trip * phase_delay(-2 * flap) * scaled_lerch(phase, spacing / gap)
    from_ground_plane = round_trip * scaled_lerch(phase, np.ones(1))
    return from_mouth, np.sqrt(1j * phase) + k_d * from_mouth + k_r * from_ground_plane


def _all_bounces(flap: float, spacing: FloatArray, k_r: complex, k_d: complex) -> ComplexArray:
    """The infinite sum for B = 1."""
    phase = 2 * WAVENUMBER * nearest_resonance(spacing + flap)[1]
    numerator, denominator = _closed_form(flap, spacing, phase, k_r, k_d)
    return numerator / denominator


def _each_bounce(
    flap: float, spacing: FloatArray, bounces: int, k_r: complex, k_d: complex
) -> ComplexArray:
    """The first bounces for B = 1, a row for each spacing."""
    gap, trips = (spacing + flap)[:, None], np.arange(bounces)
    lag = phase_delay(2 * nearest_resonance(gap)[1] * (trips + 1))
    from_mouth = lag * phase_delay(-2 * flap) / np.sqrt(2 * spacing[:, None] + 2 * gap * trips)
    from_ground_plane = lag / np.sqrt(2 * gap * (trips + 1))
    terms: ComplexArray = from_mouth.copy()
    with np.errstate(all="ignore"):  # a diverging series may overflow
        feedback = (k_d * from_mouth + k_r * from_ground_plane)[:, ::-1].conj()
        for n in watched(range(1, bounces)):
            terms[:, n] -= np.vecdot(feedback[:, -n:], terms[:, :n])
    return terms


@np.errstate(all="ignore")
def bounce_terms(
    width: float, flap: float, spacing: float, bounces: int, k_r: complex, k_d: complex
) -> ComplexArray:
    """Each bounce's reflection coefficient."""
    (terms,) = _each_bounce(flap, np.array([spacing]), bounces, k_r, k_d)
    return np.asarray(_first_bounce_strength(width) * terms)


def diverges(flap: float, spacing: FloatArray, k_r: complex, k_d: complex) -> list[float]:
    """Those of the spacings at which the bounces grow without bound.

    The bounces are the Taylor coefficients of the closed form in exp(-j phase). They grow if its
    denominator has a zero inside the unit circle, that is, if it winds around zero on the circle.
    """
    sweep = np.linspace(1, -1, _CIRCLE_POINTS)
    phase = np.pi * sweep * np.abs(sweep)  # in equal steps of sqrt(phase), as the cusp needs
    denominator = _closed_form(flap, spacing[:, None], phase, k_r, k_d)[1]
    angle = np.unwrap(np.angle(denominator))
    return list(spacing[angle[:, -1] - angle[:, 0] > np.pi])


def _representatives(spacing: FloatArray) -> FloatArray:
    """The extremes of a sweep and a few between: divergence does not oscillate with the spacing."""
    ordered = np.sort(spacing)
    first = np.unique(np.floor(np.log(ordered) / math.log(_SPACING_RATIO)), return_index=True)[1]
    return np.union1d(ordered[first], ordered[-1:])


def warn_outside_range(width: float, spacing: FloatArray) -> None:
    """Warn where the bounce model fails, however it is summed."""
    warn_outside_rule_of_thumb(width, "spacing", spacing)
    if width < _NEAR_CUT_OFF:
        warn(
            f"width = {width:g} is below {_NEAR_CUT_OFF}: so near the cut-off, the rays' Gamma_p "
            "can be wrong by more than its size; use method='exact'"
        )


def sheet_reflection(
    width: float,
    flap: float,
    spacing: FloatArray,
    bounces: int | None,
    k_r: complex,
    k_d: complex,
    workers: int | None,
) -> ComplexArray:
    """Gamma_p of (53) at finite spacings; ``bounces=None`` sums all of them."""

    @np.errstate(all="ignore")
    def block_sum(block: FloatArray) -> ComplexArray:
        if bounces is None:
            return _all_bounces(flap, block, k_r, k_d)
        return np.asarray(_each_bounce(flap, block, bounces, k_r, k_d).sum(axis=1))

    size = _BLOCK_ENTRIES // max(bounces or 0, _DIRECT_TERMS) + 1
    sums = map_blocks(block_sum, spacing, size=size, workers=workers)
    with np.errstate(all="ignore"):
        gamma = _first_bounce_strength(width) * sums
    gamma[~np.isfinite(gamma)] = np.inf
    feeds_back = bounces is None or bounces > 1
    if feeds_back and (growing := diverges(flap, _representatives(spacing), k_r, k_d)):
        warn(
            f"the bounce series diverges at spacing = {growing[-1]:g}, so its sum means nothing. "
            "Either the sheet is too close, or the coefficients have the wrong sign: they are "
            "(K_R, K_D), and a deck's XA1 and XA2 are -K_R and -K_D"
        )
    else:
        warn_if_active(spacing, whole_reflection(width, flap, gamma))
    return gamma
