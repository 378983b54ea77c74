"""Step 7, near a boundary of reflection or shadow: a pole that is weak, or not there at all.

The pole's residue is the difference between the plane waves of the two outer stacks. Where those
agree, as a Salisbury screen's does with that of free space at normal incidence, F is finite. But
the basis leaves a small difference, and dividing by cos phi + cos phi0 would magnify it.
"""

import numpy as np
from scipy.special import sindg

from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.layered._incidence import PlaneWaves
from pyscatter.layered._junctions import Solution

_SAME_WAVE = 1e-13  # a smaller difference between the outer stacks' waves is rounding
_LEAST_STEP = 3e-5  # in radians of phase; it balances a central difference's error with rounding


def split_pole(
    solution: Solution, phi: FloatArray, phi0: FloatArray, difference: ComplexArray
) -> tuple[ComplexArray, ComplexArray]:
    """The probe's reaction with a difference, as an exact residue + slope k (cos phi + cos phi0).

    ``difference`` is the left stack's forced field less the right one's, [outer level, angle].
    """
    grid = solution.grid
    elevation = np.minimum(phi0, 360 - phi0)
    boundary = np.where(phi > 180, 180 + elevation, 180 - elevation)
    left, right = (PlaneWaves(grid, phi0, np.full(len(phi0), side)) for side in (False, True))
    exact = left.fields - right.fields
    exact[abs(exact) < _SAME_WAVE] = 0
    residue = (PlaneWaves(grid, boundary).drives * exact).sum(axis=0)

    # The slope is that of the chord from the boundary to phi, lengthened if it is very short.
    farthest = max(abs(grid.levels[0]), abs(grid.levels[-1]))
    least = np.degrees(_LEAST_STEP) * left.sines / (1 + WAVENUMBER * farthest)
    extension = np.maximum(0, least - abs(phi - boundary) / 2)
    start, end = np.minimum(phi, boundary) - extension, np.maximum(phi, boundary) + extension
    over_right = PlaneWaves(grid, phi).over_right  # the probe's stack must not change along it
    before, after = (
        PlaneWaves(grid, angles, over_right).line_sources(solution.basis) for angles in (start, end)
    )
    rise = ((after - before) * difference).sum(axis=0)
    run = -2 * WAVENUMBER * sindg((end + start) / 2) * sindg((end - start) / 2)
    return residue, np.divide(rise, run, out=np.zeros_like(rise), where=run != 0)
