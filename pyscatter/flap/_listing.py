"""The 1968 programs, through their compiled port."""

from functools import partial

import numpy as np

from pyscatter import _checks, _sweep
from pyscatter._core import api
from pyscatter._errors import warn
from pyscatter._numerics import simpson
from pyscatter._types import BoolArray, ComplexArray, FloatArray
from pyscatter.flap._power import warn_if_active, whole_reflection

MOST_BOUNCES = 20_000

_INTEGRAL_END = 11  # wavelengths beside each edge
_TABLE_POINTS = 10  # the report took K_R and K_D from the runs for its tables
_PANELS = 1 + _INTEGRAL_END
_SPACINGS_PER_BLOCK = 64

# The rows of `card_terms`.
RAYS = slice(4)  # ED1, ED2, EDD1 and EDD2
INTEGRALS = slice(4, 4 + _PANELS)  # over the mouth, and over each wavelength beside it
FIELDS = slice(4 + _PANELS, None)  # E_D, E_RD + E_RS and E_TS


def card_points(width: float, count: int) -> FloatArray:
    """Where Appendix I observes: from the axis outward, in sixths of the width."""
    return api.backscatter_points(width, count)


def card_terms(
    width: float,
    flap: float,
    distance: float,
    y: FloatArray,
    workers: int | None = None,
    keep: slice = slice(None),
) -> tuple[ComplexArray, FloatArray]:
    """All that Appendix I computes for one card, and for each panel how Simpson's rule fared."""
    routine = partial(api.backscatter_terms, width, flap, distance)
    return simpson.solve_card(routine, y, _PANELS, workers, keep)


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


def field_parts(
    width: float, flap: float, distance: FloatArray, y: FloatArray, workers: int | None
) -> ComplexArray:
    """E_D, E_RD + E_RS and E_TS as rows. The points that share a distance form one card."""
    warn_outside_range(width, distance, y)

    def solve(distance: float, y: FloatArray, workers: int | None) -> ComplexArray:
        return card_terms(width, flap, distance, y, workers, FIELDS)[0]

    return simpson.map_cards(solve, [distance], y, 3, workers)


def coefficients(width: float, flap: float, distance: float) -> tuple[complex, complex]:
    """K_R and K_D, which Appendix I prints as XA1 and XA2."""
    distance = _checks.positive("distance", distance)
    y = card_points(width, _TABLE_POINTS)
    warn_outside_range(width, np.array([distance]), y[:1])
    terms, _ = card_terms(width, flap, distance, y)
    k_r, k_d = api.backscatter_coefficients(width, flap, distance, terms[:, 0])
    return complex(k_r), complex(k_d)


def launch(width: float) -> tuple[complex, complex]:
    """R_T and C."""
    *_, total_ray, coupling, _ = api.bounce_launch(width)
    return complex(total_ray), complex(coupling)


def bounce_terms(
    width: float, flap: float, spacing: float, bounces: int, k_r: complex, k_d: complex
) -> ComplexArray:
    """Each bounce's reflection coefficient."""
    fields = api.bounce_terms(width, flap, spacing, -k_r, -k_d, max(bounces, 1))
    with np.errstate(all="ignore"):  # a diverging series may overflow
        return launch(width)[1] * fields[:bounces]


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

    def run_block(part: slice) -> None:
        gamma[part], diverges[part] = api.bounce_sums(width, flap, spacing[part], xa1, xa2, bounces)

    # The work grows as the square of the bounces, and no block has more than the longest series.
    size = min(_SPACINGS_PER_BLOCK, MOST_BOUNCES**2 // max(bounces, 1) ** 2)
    _sweep.map_tasks(run_block, _sweep.blocks(spacing.size, size), workers)
    return gamma, diverges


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
        warn_if_active(spacing, whole_reflection(width, flap, gamma))
    return gamma
