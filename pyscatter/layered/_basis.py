"""Step 3: the functions of y in which all sections expand the field.

Each region gets a few functions that reproduce its plane waves, and the exponentials of the
corners, but for a share delta of their energy. Only one function of a region is nonzero on each of
its faces. Those come first, the upper face's before the lower's.
"""

import math
from itertools import accumulate

import numpy as np

from pyscatter.layered._bands import Band
from pyscatter.layered._corners import Corners
from pyscatter.layered._grid import Grid
from pyscatter.layered._half_spaces import HalfSpace

_DETUNING = 0.1  # of the half spaces' admittance, over the root of delta


class Basis:
    """The functions of all regions, numbered downward."""

    def __init__(self, above: HalfSpace, bands: list[Band], below: HalfSpace) -> None:
        self.bands, self.half_spaces = bands, (above, below)
        self.regions: list[HalfSpace | Band] = [above, *bands, below]
        self.counts = [len(region.mass) for region in self.regions]
        self.starts = list(accumulate(self.counts, initial=0))
        # For each level, the functions that are 1 just above it and just below it.
        lower_faces = [0, *(start + 1 for start in self.starts[1:-2])]
        self.faces = np.array([lower_faces, self.starts[1:-1]]).T

    def functions(self, region: int) -> slice:
        """The numbers of a region's functions."""
        return slice(self.starts[region], self.starts[region + 1])


def bases_for(grid: Grid, corners: Corners, span: float, delta: float) -> list[Basis]:
    """One basis, or for a tall structure two whose results are to be averaged.

    The better the half spaces absorb, the more the leaky modes grow across tall air, until rounding
    swamps their sum. So there the half spaces are made to reflect a little, once with each sign.
    The mean keeps only that reflection's square, which falls with delta like every other error.
    """
    bands = [Band(grid, region, corners, delta) for region in range(1, len(grid.levels))]
    above = HalfSpace(grid.levels[0], corners, span, delta)
    is_shared = grid.is_grounded or corners.look_alike_from(grid.levels[0], grid.levels[-1])
    below = above if is_shared else HalfSpace(grid.levels[-1], corners, span, delta)
    if not grid.is_tall:
        return [Basis(above, bands, below)]
    factors = (1 + sign * _DETUNING * math.sqrt(delta) for sign in (1, -1))
    return [Basis(above.scaled(factor), bands, below.scaled(factor)) for factor in factors]
