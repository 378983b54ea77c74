"""The 1968 programs, through their compiled port."""

import numpy as np

from pyscatter import _checks, _sweep
from pyscatter._core import api
from pyscatter._errors import warn
from pyscatter._types import BoolArray, ComplexArray, FloatArray

MOST_BOUNCES = 20_000

_INTEGRAL_END = 11  # wavelengths beside each edge
_TABLE_POINTS = 10  # the report took K_R and K_D from the runs for its tables
_SPACINGS_PER_BLOCK = 64


def card_points(width: float, count: int) -> FloatArray:
    """Where Appendix I observes: from the axis outward, in sixths of the width."""
    return api.backscatter_points(width, count)


def field_parts(
    width: float, flap: float, distance: float, y: FloatArray
) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
    """E_D, E_RD + E_RS and E_TS for the points of one card, of which there is at least one."""
    direct, reflected, total, _ = api.backscatter_fields(width, flap, distance, y)
    return direct, reflected, total


def warn_outside_range(width: float, distance: FloatArray, y: FloatArray) -> None:
    """Warn of points where the old quadrature no longer gives the report's own integral."""
    if (np.abs(y + width / 2) > _INTEGRAL_END + width / 2).any():
        warn(
            f"y lies more than {_INTEGRAL_END} wavelengths beside an edge, beyond the end of the "
            "listing's integral; method='rays' integrates to infinity"
        )
    # The integrand has a peak as wide as the distance, and at most 32 steps cross a panel.
    if (distance < max(width, 1) / 16).any():
        warn("distance is too small for the listing's Simpson rule; use method='exact'")


def scattered_field(
    width: float, flap: float, distance: FloatArray, y: FloatArray, workers: int | None
) -> ComplexArray:
    """E_TS. The points that share a distance form one card, which Simpson's rule tests as one."""
    warn_outside_range(width, distance, y)
    total = np.empty(y.shape, np.complex128)

    def run_card(points: slice) -> None:
        card = order[points]
        total[card] = field_parts(width, flap, distance[card[0]], y[card])[2]

    order = np.argsort(distance, kind="stable")
    starts = np.unique(distance[order], return_index=True)[1].tolist()
    _sweep.map_tasks(run_card, list(map(slice, starts, [*starts[1:], None])), workers)
    return total


def coefficients(width: float, flap: float, distance: float) -> tuple[complex, complex]:
    """K_R and K_D, which Appendix I prints as XA1 and XA2."""
    distance = _checks.positive("distance", distance)
    y = card_points(width, _TABLE_POINTS)
    warn_outside_range(width, np.array([distance]), y[:1])
    k_r, k_d = api.backscatter_fields(width, flap, distance, y)[3]
    return complex(k_r), complex(k_d)


def bounce_sums(
    width: float,
    flap: float,
    spacing: FloatArray,
    bounces: int,
    xa1: complex,
    xa2: complex,
    workers: int | None,
) -> tuple[ComplexArray, BoolArray]:
    """Gamma_p for the coefficients as punched, and where its series diverges."""
    gamma = np.zeros(spacing.shape, np.complex128)
    diverges = np.zeros(spacing.shape, bool)
    with_sheet = np.flatnonzero(np.isfinite(spacing))

    def run_block(block: slice) -> None:
        part = with_sheet[block]
        gamma[part], diverges[part] = api.bounce_sums(width, flap, spacing[part], xa1, xa2, bounces)

    _sweep.map_tasks(run_block, _sweep.blocks(with_sheet.size, _SPACINGS_PER_BLOCK), workers)
    return gamma, diverges


def warn_if_active(gamma: ComplexArray) -> None:
    if (np.abs(gamma) > 1).any():
        warn("the bounce model exceeds |Gamma| = 1, which no passive guide can; use method='exact'")


def sheet_reflection(
    width: float,
    flap: float,
    spacing: FloatArray,
    bounces: int,
    k_r: complex,
    k_d: complex,
    workers: int | None,
) -> ComplexArray:
    """Gamma_p after ``bounces`` bounces."""
    bounces = _checks.integer("bounces", bounces, 0, MOST_BOUNCES)
    gamma, diverges = bounce_sums(width, flap, spacing, bounces, -k_r, -k_d, workers)
    if diverges.any():
        warn(
            f"the bounce series diverges at spacing {spacing[diverges].max():g}. Check the sign of "
            "the coefficients: they are (K_R, K_D), minus a deck's XA1 and XA2. If it is right, "
            "the sheet is too close"
        )
    else:
        warn_if_active(gamma)
    return gamma
