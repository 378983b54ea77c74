"""Step 2: how much fine detail the corners put into the field.

Near a corner the field varies as distance^nu. Across a level it is then a sum of exponentials
exp(-g |y - level|), whose amplitudes fall as g^-nu.
"""

import cmath
import itertools
import math
from typing import NamedTuple

import numpy as np

from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.layered._grid import NO_SHEET, Grid, Medium

_RESOLUTION = 1e-15  # the smallest detail that rounding leaves, relative to the structure's own
_MILDEST = 2.0  # where only the wavenumber jumps, the field has a term r^2 log r
_ROUNDING = 1e-14  # of a squared cosine that should be 1, for a constant, or 0, for a whole nu


class _Side(NamedTuple):
    """What lies to the left or to the right of a corner."""

    impedance: complex
    media: tuple[Medium | None, ...]  # above and below


class Corners:
    """The exponent nu of each corner. Of those on one level, the basis serves the sharpest."""

    def __init__(self, grid: Grid) -> None:
        self._densest = WAVENUMBER * math.sqrt(
            max(abs(m.index_squared) for profile in grid.profiles for m in profile.media if m)
        )
        self._size = min([*grid.widths, *grid.thicknesses, 1 / self._densest])
        self._each: dict[tuple[float, float], float] = {}  # by x and y
        self._exponents: dict[float, float] = {}  # by y
        known: dict[frozenset[_Side], float] = {}  # a corner and its mirror image are alike
        for x, pair in zip(grid.junctions, itertools.pairwise(grid.profiles), strict=True):
            for level, y in enumerate(grid.levels):
                sides = [_Side(p.impedances[level], p.media[level : level + 2]) for p in pair]
                if (kind := frozenset(sides)) not in known:
                    known[kind] = _exponent(sides, grid.polarization == "E")
                if (nu := known[kind]) < math.inf:
                    self._each[x, y] = nu
                    self._exponents[y] = min(nu, self._exponents.get(y, nu))
        self._exponents = self._exponents or {grid.levels[0]: _MILDEST}

    @property
    def unresolved(self) -> float:
        """The share of the field's energy that lies too near to a corner for double precision."""
        return float(_RESOLUTION ** (2 * min(self._exponents.values())))

    def unresolved_at(self, x: FloatArray, y: FloatArray, tol: float) -> float:
        """The largest error that this leaves at some points, if that is above ``tol``.

        It grows as distance^-nu towards a corner, to the root of the share on the corner itself.
        """
        error = self.unresolved
        for (corner_x, corner_y), nu in self._each.items():
            if _RESOLUTION**nu > max(tol, error):
                distance = np.hypot(x - corner_x, y - corner_y).min() / self._size
                error = max(error, (_RESOLUTION**2 / max(distance, _RESOLUTION)) ** nu)
        return error

    def look_alike_from(self, *heights: float) -> bool:
        """Whether equal corners lie at equal distances from each of these heights."""
        corners = self._exponents.items()
        views = {frozenset((abs(h - y), round(nu, 9)) for y, nu in corners) for h in heights}
        return len(views) == 1

    def amplitudes(self, height: float, rates: ComplexArray | FloatArray) -> FloatArray:
        """With which each decay rate occurs at a height."""
        speeds = np.maximum(1, np.abs(rates) * self._size)
        each = [
            speeds**-nu * np.exp(-abs(height - y) * rates.real) for y, nu in self._exponents.items()
        ]
        return np.asarray(np.maximum.reduce(each))

    def fastest(self, height: float, delta: float) -> float:
        """The rate beyond which less than delta of the energy is left at a height."""
        fastest = self._densest
        for y, nu in self._exponents.items():
            at_corner = max(delta, _RESOLUTION ** (2 * nu)) ** (-0.5 / nu) / self._size
            damped = math.inf if y == height else -math.log(delta) / (2 * abs(height - y))
            fastest = max(fastest, min(at_corner, damped))
        return fastest


def _exponent(sides: list[_Side], is_e: bool) -> float:
    """The nu between the two sides of a corner; infinite if the field is smooth there."""
    if sides[0] == sides[1]:
        return math.inf
    squares = [square for square in _squared_cosines(sides, is_e) if abs(square - 1) > _ROUNDING]
    # Loss makes nu complex. The field falls by its real part, and only turns by the imaginary one.
    nu = min((cmath.acos(cmath.sqrt(square)).real * 2 / math.pi for square in squares), default=1)

    impedances = {side.impedance for side in sides}
    if impedances - {0, NO_SHEET}:  # it adds r log r, and from afar its end may look like an edge
        return min(nu, 0.5 if len(impedances) > 1 else 1)
    if any(abs(square) > _ROUNDING for square in squares):
        return nu
    # Metal that meets everything at right angles is a mirror.
    has_metal = 0 in impedances or any(None in side.media for side in sides)
    return math.inf if has_metal else _MILDEST


def _squared_cosines(sides: list[_Side], is_e: bool) -> tuple[complex, complex]:
    """cos(nu pi/2)^2 for the two fields that a corner of four quadrants can have.

    The flux across a ray between two quadrants is continuous if cos(nu pi/2) times the field on it
    is the mean of the field on the two neighbouring rays, weighted with the quadrants' a. Applied
    twice, that leads from the two vertical rays back to them: an eigenproblem of size two.
    """
    horizontal: list[tuple[complex, complex]] = []  # each ray's a above it and below it
    totals = [0j, 0j]  # each vertical ray's sum of a
    for impedance, media in sides:
        above, below = (medium.a if medium else 0j for medium in media)
        totals = [totals[0] + above, totals[1] + below]
        if not is_e and impedance != NO_SHEET:  # Hz has a value on each face of a sheet
            horizontal += [(above, 0), (0, below)]
        elif impedance != 0:  # Ez is zero on metal
            horizontal.append((above, below))

    def round_trip(start: int, end: int) -> complex:
        is_zero = is_e and any(side.media[start] is None for side in sides)
        if is_zero or not totals[start]:
            return 0
        return sum(a[start] * a[end] / sum(a) for a in horizontal if any(a)) / totals[start]

    upper, lower = round_trip(0, 0), round_trip(1, 1)
    spread = cmath.sqrt((upper - lower) ** 2 + 4 * round_trip(0, 1) * round_trip(1, 0))
    return (upper + lower + spread) / 2, (upper + lower - spread) / 2
