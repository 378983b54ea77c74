"""Gaussian elimination and matrix products in short steps, so that Ctrl-C is seen between two."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import accumulate, pairwise

import numpy as np
from scipy.linalg import blas, lapack

from pyscatter._sweep import blocks
from pyscatter._types import ComplexArray, FloatArray

_PANEL = 96
_QUICK = 600  # so many unknowns take LAPACK a fraction of a second
# How much a block's diagonal may grow in one elimination, which costs as many digits: for a pivot
# of one block, and of two. Joining cures a pivot that is singular by chance. In a periodic
# structure a moderate growth recurs in every block, and further joining would only cost time.
_MOST_GROWTH = (1e3, 1e6)


class _Panel:
    """The first columns of some rows, factored with pivots from all those rows."""

    def __init__(self, columns: ComplexArray) -> None:
        factors, swaps, _ = lapack.zgetrf(columns)
        self._size = columns.shape[1]
        square, self._below = np.asfortranarray(factors[: self._size]), factors[self._size :].copy()
        # From the right, on transposes: BLAS then needs no copy in Fortran's order.
        self._solve = partial(blas.ztrsm, 1, square, side=1, trans_a=1)
        order = list(range(len(columns)))
        for row, other in enumerate(swaps.tolist()):
            order[row], order[other] = order[other], order[row]
        self._order = np.array(order)

    def eliminate(self, rows: ComplexArray) -> tuple[ComplexArray, ComplexArray]:
        """Of further columns: the pivot rows, and what is left of the others."""
        rows = rows[self._order]
        pivots = self._solve(rows[: self._size].T, lower=True, diag=True, overwrite_b=True).T
        rows[self._size :] -= self._below @ pivots
        return pivots, rows[self._size :]

    def substitute(self, pivots: ComplexArray) -> ComplexArray:
        """The panel's unknowns, from pivot rows that are rid of the later ones. It uses them up."""
        return np.asarray(self._solve(pivots.T, overwrite_b=True).T)


class _Factors:
    """Those of a square matrix."""

    def __init__(self, matrix: ComplexArray) -> None:
        self._steps = []
        while len(matrix) > _QUICK:
            panel = _Panel(matrix[:, :_PANEL])
            beside, matrix = panel.eliminate(matrix[:, _PANEL:])
            self._steps.append((panel, beside.copy()))  # a view would keep all the rows alive
        self._last = _Panel(matrix)

    def solve(self, sides: ComplexArray) -> ComplexArray:
        eliminated = []
        for panel, beside in self._steps:
            pivots, sides = panel.eliminate(sides)
            eliminated.append((panel, beside, pivots.copy()))
        solution = self._last.substitute(self._last.eliminate(sides)[0])
        for panel, beside, pivots in reversed(eliminated):
            solution = np.vstack([panel.substitute(pivots - beside @ solution), solution])
        return solution


def solve_in_steps(matrix: ComplexArray, sides: ComplexArray) -> ComplexArray:
    """The same as `numpy.linalg.solve`."""
    if len(matrix) > _QUICK:
        return _Factors(matrix).solve(sides)
    return np.asarray(np.linalg.solve(matrix, sides), dtype=np.complex128)


def product_in_steps(left: ComplexArray, right: ComplexArray) -> ComplexArray:
    """The same as ``left @ right``."""
    return _by_columns(left.__matmul__, right)


def _by_columns(
    function: Callable[[ComplexArray], ComplexArray], matrix: ComplexArray
) -> ComplexArray:
    """A function that treats each column alone, applied to a few at a time."""
    if max(matrix.shape) <= _QUICK:
        return function(matrix)
    return np.hstack([function(matrix[:, part]) for part in blocks(matrix.shape[1], _PANEL)])


def _balancing(block: ComplexArray) -> FloatArray:
    """A column of the factors by which rows and columns bring the diagonal to unit size."""
    sizes = np.abs(block.diagonal())
    return np.where(sizes > 0, sizes, 1)[:, None] ** -0.5


class BlockTridiagonal:
    """The factors L D L^T of a symmetric matrix, which arrives one block column at a time.

    ``first`` is the first block of the diagonal. Each further column is its block above the
    diagonal, and its block on it. Two blocks of factors are kept for each, or three where
    pivots are joined in pairs.
    """

    def __init__(
        self, first: ComplexArray, columns: Iterable[tuple[ComplexArray, ComplexArray]]
    ) -> None:
        self._steps: list[tuple[_Factors, ComplexArray]] = []  # D, and the block of L^T beside it
        # Rows and columns are scaled to a diagonal of unit size, so that pivots can be compared.
        scales = [_balancing(first)]
        pivot, limits = first * (scales[0] * scales[0].T), iter(_MOST_GROWTH)
        for above, diagonal in columns:
            before, own = scales[-1], _balancing(diagonal)
            scaled = above * (before * own.T), diagonal * (own * own.T)
            pivot = self._eliminate(pivot, *scaled, most_growth=next(limits, np.inf))
            if len(pivot) == len(own):
                limits = iter(_MOST_GROWTH)
            scales.append(own)
        self._last, self._scales = _Factors(pivot), np.vstack(scales).astype(np.complex128)

    def _eliminate(
        self, pivot: ComplexArray, above: ComplexArray, diagonal: ComplexArray, most_growth: float
    ) -> ComplexArray:
        """The next pivot. One that is nearly singular is not used alone, but joined to the next."""
        if len(pivot) > len(above):
            above = np.pad(above, [(len(pivot) - len(above), 0), (0, 0)])
        factored = _Factors(pivot)
        multipliers = _by_columns(factored.solve, above)
        if np.isfinite(multipliers).all():
            update = product_in_steps(above.T, multipliers)
            if abs(update.diagonal()).max() < most_growth:
                self._steps.append((factored, multipliers))
                return diagonal - update
        return np.block([[pivot, above], [above.T, diagonal]])

    def solve(self, sides: list[ComplexArray]) -> list[ComplexArray]:
        """The solution for right-hand sides, both in block rows."""
        solution = np.vstack(sides)
        solution *= self._scales
        rest, eliminated = solution, []
        for pivot, multipliers in self._steps:
            own, rest = rest[: len(multipliers)], rest[len(multipliers) :]
            following = rest[: multipliers.shape[1]]
            following -= multipliers.T @ own
            eliminated.append((pivot, multipliers, own, following))
        rest[:] = self._last.solve(rest)
        for pivot, multipliers, own, following in reversed(eliminated):
            own[:] = pivot.solve(own) - multipliers @ following
        solution *= self._scales
        ends = accumulate(map(len, sides), initial=0)
        return [solution[start:end] for start, end in pairwise(ends)]
