"""Step 8: refine the basis until two solutions agree."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pyscatter._errors import warn
from pyscatter._types import ComplexArray
from pyscatter.layered._basis import Basis
from pyscatter.layered._corners import Corners
from pyscatter.layered._grid import Grid
from pyscatter.layered._junctions import Solution

_STEP = 20  # from one delta to the next
_LEAST_GAIN = 4  # of a step: the far field's error falls as delta, the near field's as its root
_COARSEST, _FINEST = 1e-4, 1e-14
_ROUNDING = 1e-16
_CORNER = "a sharp corner"
_MAGNIFIED = "rounding, which a tall structure or a weak echo magnifies"


class Refined(NamedTuple):
    """A solution, its samples, and their change from the one before, relative to their peak."""

    solution: Solution
    samples: ComplexArray
    change: float


def refine(
    grid: Grid,
    span: float,
    sample: Callable[[Solution], ComplexArray],
    tol: float,
    delta: float,
    least_peak: float = 0,
) -> Refined:
    """Solve from ``delta`` on until the samples settle to ``tol``, or warn that they do not."""
    corners = Corners(grid)
    finest = max(_FINEST, corners.unresolved)

    def solve(delta: float) -> Refined:
        solution = Solution(grid, Basis(grid, corners, span, delta))
        return Refined(solution, sample(solution), math.inf)

    delta = min(max(delta, _STEP * finest), _COARSEST)
    best = solve(delta)
    while True:
        delta /= _STEP
        finer = solve(delta)
        peak = np.abs(finer.samples).max(initial=least_peak)
        if peak == 0:  # nothing scatters
            return finer
        change = np.abs(finer.samples - best.samples).max() / peak
        if not change < best.change:  # rounding has taken over
            error = best.change
            break
        best, error = finer._replace(change=change), change / _LEAST_GAIN
        # Past a corner's floor only the rest of the structure gains, so go there only for tol.
        if error <= tol or delta < max(_STEP * _FINEST, min(2 * finest, tol / 10)):
            break

    # Two errors are the same in every basis. A thin strip's stiffness swamps what is added to it.
    thinnest = min(grid.thicknesses, default=1)
    error, cause = max(
        (error, _CORNER if corners.unresolved > error / 100 else _MAGNIFIED),
        (_ROUNDING / thinnest / max(peak, thinnest), "rounding in a very thin layer"),
        (corners.unresolved, _CORNER),
    )
    if not error <= tol:
        warn(
            f"the layered solver reached only about {error:.1e} of the peak, not tol={tol:g}, "
            f"because of {cause}"
        )
    return best
