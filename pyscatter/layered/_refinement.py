"""Step 8: refine the basis until two solutions agree."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple, Protocol

import numpy as np

from pyscatter._errors import warn
from pyscatter._types import ComplexArray
from pyscatter.layered._basis import Basis, bases_for
from pyscatter.layered._corners import Corners
from pyscatter.layered._grid import Grid
from pyscatter.layered._stack import beyond_range

_STEP = 20  # from one delta to the next
_LEAST_GAIN = 4  # of a step: the far field's error falls as delta, the near field's as its root
_MOST_GAIN = 2 * _STEP  # solutions that come closer than that agree by chance
_COARSEST, _FINEST = 1e-4, 1e-14
# Of the default tol. Rounding may take over soon after these, so a tighter tol is reached by steps.
_SAFE_SHARE, _SAFE_SHARE_IF_TALL = 1e-3, 0.1
_ROUNDING = 1e-16
_SLIVER = 4 * math.pi  # F of a thin scatterer in a standing wave, per area and unit of eps
_GIGABYTE = 1e9
_USUAL_MEMORY, _MOST_MEMORY = 1.5, 4.0  # in GB: at the default tol or above, and below it


class Quantity(Protocol):
    """What is to be computed of a grid: its far field, or its field at some points."""

    grid: Grid
    span: float  # the distance in x over which the half spaces must absorb
    default_tol: float
    least_peak: float  # errors are relative to the largest sample, or to this

    def first_delta(self, tol: float) -> float:
        """One that should just meet ``tol``."""

    def memory(self, bases: list[Basis]) -> float:
        """How many bytes `sample` would take."""

    def unresolved(self, corners: Corners, tol: float) -> float:
        """The error that the corners leave in every basis, if that is above ``tol``."""

    def sample(self, bases: list[Basis]) -> ComplexArray:
        """The values on which solutions are compared: the mean over these bases."""


class Refined(NamedTuple):
    """Bases, their samples, and the change from the samples before, relative to the peak."""

    bases: list[Basis]
    samples: ComplexArray
    change: float = math.inf


def refine(quantity: Quantity, tol: float) -> Refined:
    """Solve in ever finer bases until the samples settle to ``tol``, or warn that they do not."""
    grid, corners = quantity.grid, Corners(quantity.grid)
    bases_at = partial(bases_for, grid, corners, quantity.span)
    finest = max(_FINEST, corners.unresolved)
    safe_tol = quantity.default_tol * (_SAFE_SHARE_IF_TALL if grid.is_tall else _SAFE_SHARE)
    first = max(quantity.first_delta(max(tol, safe_tol)), _STEP * finest)
    # An estimate takes two solutions, so make sure that the second fits before solving the first.
    delta, bases = _affordable(quantity, tol, bases_at, min(first, _COARSEST) / _STEP)
    coarse = bases_at(delta * _STEP)
    best = Refined(coarse, quantity.sample(coarse))
    cause = "rounding, which a tall structure or a weak echo magnifies"
    while True:
        samples = quantity.sample(bases)
        peak = np.abs(samples).max(initial=quantity.least_peak)
        if peak == 0:  # nothing scatters
            best, error = Refined(bases, samples), 0.0
            break
        change = np.abs(samples - best.samples).max() / peak
        if not change < best.change:  # rounding has taken over
            error = best.change
            break
        error = change * max(1 / _LEAST_GAIN, change / best.change)  # or the gain seen, if less
        if best.change < math.inf:
            error = max(error, best.change / _MOST_GAIN / _LEAST_GAIN)
        best = Refined(bases, samples, change)
        # Past a corner's floor only the rest of the structure gains, so go there only for tol.
        if error <= tol or delta < max(_STEP * _FINEST, min(2 * finest, tol / 10)):
            break
        delta /= _STEP
        bases = bases_at(delta)
        if quantity.memory(bases) > (allowed := _gigabytes_allowed(quantity, tol)) * _GIGABYTE:
            cause = f"its limit of {allowed:g} GB of memory"
            break

    unresolved, corner = quantity.unresolved(corners, tol), "a sharp corner"
    error, cause = max(
        (error, corner if unresolved > error / 100 else cause),
        (unresolved, corner),
        (_thin_band_error(grid, peak), "rounding in a very thin layer"),
        (_flush_error(grid, peak), f"faces {grid.moved:.1e} apart, which it takes as flush"),
    )
    if not error <= tol:
        warn(
            f"the layered solver reached only about {error:.1e} of the peak, not tol={tol:g}, "
            f"because of {cause}"
        )
    return best


def _gigabytes_allowed(quantity: Quantity, tol: float) -> float:
    return _USUAL_MEMORY if tol >= quantity.default_tol else _MOST_MEMORY


def _affordable(
    quantity: Quantity, tol: float, bases_at: Callable[[float], list[Basis]], delta: float
) -> tuple[float, list[Basis]]:
    """A delta whose bases fit in memory, and those. Only a usual tol makes do with coarser ones."""
    allowed, coarsest = _gigabytes_allowed(quantity, tol), _COARSEST / _STEP
    while (needed := quantity.memory(bases := bases_at(delta)) / _GIGABYTE) > allowed:
        if tol < quantity.default_tol or delta == coarsest:
            limit = f"{_USUAL_MEMORY:g}, or {_MOST_MEMORY:g} for a tol below the default"
            raise beyond_range(
                f"the memory needed for tol={tol:g}, in GB,", round(needed, 2), limit
            )
        delta = min(delta * _STEP, coarsest)
    return delta, bases


def _thin_band_error(grid: Grid, peak: float) -> float:
    """Relative to the peak. It is the same in every basis, so the refinement cannot see it."""
    thinnest = min(grid.thicknesses, default=1)
    swamped = _ROUNDING / thinnest / max(peak, thinnest)  # what is added to its large stiffness
    misplaced = _ROUNDING * abs(grid.levels[0]) / thinnest  # its faces, if far from y = 0
    return max(swamped, misplaced) if peak else 0


def _flush_error(grid: Grid, peak: float) -> float:
    """Relative to the peak: the echo of the sliver that a moved face adds, or its share."""
    if not grid.moved:
        return 0
    media = (medium for profile in grid.profiles for medium in profile.media if medium)
    densest = max(medium.index_squared.real for medium in media)
    echo = _SLIVER * grid.moved * densest * max(sum(grid.widths), 1)
    share = grid.moved / min(grid.thicknesses, default=1)
    return max(echo / max(peak, echo), share)
