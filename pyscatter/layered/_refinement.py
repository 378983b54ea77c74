"""Step 7: refine the basis until two solutions agree."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pyscatter._errors import warn
from pyscatter._types import ComplexArray
from pyscatter.layered._basis import Corners
from pyscatter.layered._grid import Grid
from pyscatter.layered._junctions import Solution

_STEP = 30  # from one delta to the next


class Refined(NamedTuple):
    """A solution, its samples, and an estimate of their error relative to their peak."""

    solution: Solution
    samples: ComplexArray
    error: float


def refine(
    grid: Grid,
    span: float,
    sample: Callable[[Solution], ComplexArray],
    tol: float,
    delta: float,
    least_peak: float = 1e-300,
) -> Refined:
    """Solve from ``delta`` on until the samples settle to ``tol``, or warn that they do not."""
    finest = Corners.of(grid).finest
    delta = min(max(delta, _STEP * finest), 1e-3)
    solution = Solution(grid, span, delta)
    best = Refined(solution, sample(solution), math.inf)
    while best.error > tol and delta > 3 * finest:
        delta = max(delta / _STEP, finest)
        solution = Solution(grid, span, delta)
        samples = sample(solution)
        peak = np.abs(samples).max(initial=least_peak)
        error = np.abs(samples - best.samples).max(initial=0) / peak
        if error > best.error:  # rounding has taken over
            best = best._replace(error=error)
            break
        best = Refined(solution, samples, error)
    if not best.error <= tol:
        warn(
            f"the layered solver reached only about {best.error:.0e} of the peak, not tol={tol:g}: "
            "a sharp corner, a tall structure or rounding limits it"
        )
    return best
