"""Step 2: how much fine detail the corners put into the field.

Near a corner the field varies as distance^nu. Across a level it is then a sum of exponentials
exp(-g |y - level|), whose amplitudes fall as g^-nu.
"""

import itertools
import math

import numpy as np

from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.layered._grid import NO_SHEET, Grid, Profile

_RESOLUTION = 1e-15  # the smallest detail that rounding leaves, relative to the structure's own
_MILDEST = 2.0  # where only the wavenumber jumps, the field has a term r^2 log r


class Corners:
    """The sharpest corner of each level that has one."""

    def __init__(self, grid: Grid) -> None:
        self._densest = WAVENUMBER * math.sqrt(
            max(abs(m.index_squared) for profile in grid.profiles for m in profile.media if m)
        )
        self._size = min([*grid.widths, *grid.thicknesses, 1 / self._densest])
        pairs = {frozenset(pair) for pair in itertools.pairwise(grid.profiles)}
        self._exponents: dict[float, float] = {}  # by height
        for (level, height), pair in itertools.product(enumerate(grid.levels), pairs):
            nu = _exponent(level, grid.polarization == "E", *pair)
            if nu < self._exponents.get(height, math.inf):
                self._exponents[height] = nu
        self._exponents = self._exponents or {grid.levels[0]: _MILDEST}

    @property
    def unresolved(self) -> float:
        """The share of the field's energy that lies too near to a corner for double precision."""
        return float(_RESOLUTION ** (2 * min(self._exponents.values())))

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


def _exponent(level: int, is_e: bool, left: Profile, right: Profile) -> float:
    """The nu at which a level meets a junction; infinite if the field is smooth there."""
    sides = [(side.impedances[level], side.media[level : level + 2]) for side in (left, right)]
    if sides[0] == sides[1]:
        return math.inf
    # Four right angles make a ring of rays. With the rays as the nodes of a graph, and each
    # quadrant's a as the weight of an edge, cos(nu pi/2) is an eigenvalue of its random walk.
    # Nodes 0 and 1 are the vertical rays; then come each side's, twice in case a sheet cuts it.
    weights, is_zero = np.zeros((6, 6)), np.zeros(6, dtype=bool)
    for upper_face, (impedance, media) in zip((2, 4), sides, strict=True):
        is_cut = impedance != NO_SHEET and not is_e
        is_zero[upper_face] = is_e and impedance == 0
        for vertical, medium in enumerate(media):
            if medium:
                weights[vertical, upper_face + vertical * is_cut] = abs(medium.a)
            else:
                is_zero[vertical] = is_e
    weights += weights.T
    roots = np.sqrt(weights.sum(axis=0))
    free = (roots > 0) & ~is_zero
    cosines = np.linalg.eigvalsh(weights[free][:, free] / np.outer(roots[free], roots[free]))
    nu = math.acos(cosines[cosines < 1 - 1e-14].max(initial=0)) * 2 / math.pi

    impedances = {side[0] for side in sides}
    if impedances - {0, NO_SHEET}:  # it adds r log r, and from afar its end may look like an edge
        return min(nu, 0.5 if len(impedances) > 1 else 1)
    if nu < 1 - 1e-9:
        return nu
    # Metal that meets everything at right angles is a mirror.
    return math.inf if 0 in impedances or None in sides[0][1] + sides[1][1] else _MILDEST
