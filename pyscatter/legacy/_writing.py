"""Writing the deck of a problem."""

from __future__ import annotations

import reprlib
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from pyscatter import _checks, _sweep
from pyscatter._errors import DeckError
from pyscatter._pattern import ANGLE_ROUNDING, directions
from pyscatter._types import FloatArray
from pyscatter.flap._arguments import coefficient_pair
from pyscatter.flap._listing import MOST_BOUNCES
from pyscatter.legacy.programs import _flap_backscatter, _flap_bounce
from pyscatter.legacy.programs._recognition import read_deck
from pyscatter.legacy.reading._cards import COUNT_WIDTH, DATA_COLUMNS, REAL_WIDTH
from pyscatter.legacy.reading._fixed_format import CardFormat
from pyscatter.sheets._listing import program_input

if TYPE_CHECKING:
    from pyscatter.flap._guide import FlapGuide
    from pyscatter.sheets._pair import SheetPair


def backscatter_deck(guide: FlapGuide, distance: ArrayLike, points: int) -> str:
    """The text of a deck for the program flap-backscatter.

    Args:
        guide: Its width and flap are rounded to the four decimals of their fields.
        distance: From the flaps' edges, in wavelengths; also rounded to four decimals. Each
            distance gets a card.
        points: NF, from 1 to 99,999. They lie at y = -width/2 + i width/6, for i from 0.

    >>> import pyscatter as ps
    >>> print(ps.legacy.backscatter_deck(ps.FlapGuide(0.761, 0.3205), 3, 10), end="")
        0.7610    0.3205    3.0000   10
        0.0000    0.0000    0.0000    0
    """
    from pyscatter.flap._guide import FlapGuide  # needs SciPy, which running a deck does not

    _check_class("guide", guide, FlapGuide)
    layout = _flap_backscatter.CASE_FORMAT
    count = _checks.integer("points", points, 1, 10**COUNT_WIDTH - 1)
    cards = [
        _card(layout, [("width", guide.width), ("flap", guide.flap), ("distance", length)], count)
        for length in _lengths("distance", distance)
    ]
    cards.append(_end_card(layout))
    return _read_back(cards, "flap-backscatter", "guide, distance and points")


def bounce_deck(
    guide: FlapGuide,
    spacing: ArrayLike,
    bounces: int = 300,
    coefficients: ArrayLike | None = None,
) -> str:
    """The text of a deck for the program flap-bounce.

    Args:
        guide: Its width is rounded to four decimals, and its flap to six.
        spacing: From the flaps' edges to the sheet, in wavelengths, below 1000; rounded to six
            decimals. Each spacing gets a card.
        bounces: How many are summed, up to 20,000. The card's K is one more.
        coefficients: (K_R, K_D); by default ``guide.coefficients(method="listing")``. The card's
            XA1 and XA2 are their negatives, rounded to six decimals.

    >>> import pyscatter as ps
    >>> print(ps.legacy.bounce_deck(ps.FlapGuide(0.761, 0.3205), 2.5), end="")
        0.7610
      2.500000  0.320500 -1.082070 -0.409813  0.079462 -0.241622  301
      0.000000  0.000000  0.000000  0.000000  0.000000  0.000000    0
    """
    from pyscatter.flap._guide import FlapGuide  # needs SciPy, which running a deck does not

    _check_class("guide", guide, FlapGuide)
    layout = _flap_bounce.CASE_FORMAT
    count = _checks.integer("bounces", bounces, 0, MOST_BOUNCES) + 1
    spacings = _lengths("spacing", spacing)
    if coefficients is None:
        coefficients = guide.coefficients(method="listing")
    punched = [
        ("coefficients", -part) for k in coefficient_pair(coefficients) for part in (k.real, k.imag)
    ]
    cards = [
        _card(_flap_bounce.WIDTH_FORMAT, [("width", guide.width)]),
        *(_card(layout, [("spacing", d), ("flap", guide.flap), *punched], count) for d in spacings),
        _end_card(layout),
    ]
    return _read_back(cards, "flap-bounce", "guide, spacing and bounces")


def dielrhp_deck(pair: SheetPair, phi: ArrayLike, phi0: ArrayLike | None = None) -> str:
    """The text of a deck for DIELRHP, with the report's five orders of diffraction.

    The cards have free format, so no number of the pair is rounded.

    Args:
        pair: Its upper sheet is a `Layer`, `PEC` or None, and its lower one `Resistive`, `PEC` or
            None. A deck has no field for the branch, so that must be the default.
        phi: Directions of observation in degrees: one, or evenly spaced ones. Angles outside 0 to
            360 are first brought into that range.
        phi0: Directions of incidence, likewise. None is backscatter.

    >>> import pyscatter as ps
    >>> pair = ps.SheetPair(ps.Layer(5 - 1j, 0.1), ps.Resistive(1), 0.3)
    >>> print(ps.legacy.dielrhp_deck(pair, range(100, 261, 20), phi0=150), end="")
    1 0 3 5
    (5.0,-1.0) (1.0,0.0) 0.1
    0
    0.3
    (1.0,0.0)
    150.0 100.0
    0.0 20.0 9
    """
    from pyscatter.sheets._pair import SheetPair

    _check_class("pair", pair, SheetPair)
    if pair.branch != "passive":
        raise ValueError(
            f"pair has branch={pair.branch!r}, for which a deck has no field. Write the deck of "
            "the pair with the default branch, and name the branch when you run it"
        )
    try:
        sheets = program_input(pair.upper, pair.lower, pair.separation)
    except ValueError as error:
        raise ValueError(f"pair is not one that DIELRHP takes: {error}") from error
    observed = _row("phi", directions("phi", phi))
    incident = observed if phi0 is None else _row("phi0", directions("phi0", phi0))
    (observed, incident), _ = _sweep.flatten(phi=observed, phi0=incident)
    (start, step), (start0, step0) = _sweep_of("phi", observed), _sweep_of("phi0", incident)
    lies_on_sheet = sheets.separation == sheets.thickness / 2
    records: list[Sequence[complex]] = [
        (1, 0, sheets.bounce_order, 5),  # NPLOT, IPRINT, M, M2
        (sheets.eps, sheets.mu, sheets.thickness),
        *([(1,)] if lies_on_sheet else [(0,), (sheets.separation,)]),  # ISIM, and D
        (sheets.resistivity,),
        (start0, start),
        (step0, step, len(observed)),
    ]
    return _read_back([_list_card(record) for record in records], "dielrhp", "pair and phi")


def _check_class(name: str, problem: object, kind: type) -> None:
    if not isinstance(problem, kind):
        raise TypeError(f"{name} must be a {kind.__name__}, not {reprlib.repr(problem)}")


def _row(name: str, values: FloatArray) -> FloatArray:
    if values.ndim > 1 or not values.size:
        raise ValueError(f"{name} must be one number or a row of them, not of shape {values.shape}")
    return np.atleast_1d(values)


def _lengths(name: str, value: ArrayLike) -> FloatArray:
    return _row(name, _checks.positive_array(name, value))


def _sweep_of(name: str, angles: FloatArray) -> tuple[float, float]:
    """The first angle and the step."""
    start, steps = float(angles[0]), np.arange(len(angles))
    measured = float(angles[-1] - start) / max(len(angles) - 1, 1)
    # The short form comes first, so that a step of 0.1 is not written as 0.09999999999999432.
    for step in (float(f"{measured:.9g}"), measured):
        if np.abs(start + step * steps - angles).max() <= ANGLE_ROUNDING:
            return start, step
    raise ValueError(
        f"{name} must be evenly spaced within 0 to 360 degrees: a deck holds only the first angle "
        "and the step"
    )


def _card(layout: CardFormat, reals: Sequence[tuple[str, float]], count: int | None = None) -> str:
    """A card of fixed format. Each real comes with the name of the argument that gave it."""
    fields = []
    for name, value in reals:
        fields.append(f"{value:z{REAL_WIDTH}.{layout.decimals}f}")
        if len(fields[-1]) > REAL_WIDTH:
            raise ValueError(
                f"{name} does not fit a deck: {value:g} is too wide for the field "
                f"F{REAL_WIDTH}.{layout.decimals}"
            )
    return "".join(fields) + ("" if count is None else f"{count:{COUNT_WIDTH}d}")


def _end_card(layout: CardFormat) -> str:
    return _card(layout, [(name, 0) for name in layout.reals], 0)


def _list_card(values: Sequence[complex]) -> str:
    """List-directed values. They go on over a second card rather than past column 72."""
    words = (f"({v.real!r},{v.imag!r})" if isinstance(v, complex) else repr(v) for v in values)
    return textwrap.fill(" ".join(words), DATA_COLUMNS, break_on_hyphens=False)


def _read_back(cards: Sequence[str], program: str, arguments: str) -> str:
    """The deck's text. Its reader knows the limits, and sees the values as they were rounded."""
    text = "".join(f"{card}\n" for card in cards)
    try:
        read_deck("as written", text.encode(), program)
    except DeckError as error:
        raise ValueError(f"{arguments} do not fit a deck, {error}") from error
    return text
