"""Gaussian elimination a panel of columns at a time, so that Ctrl-C is seen between two panels."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from scipy.linalg import blas, lapack

from pyscatter._types import ComplexArray

_PANEL = 96
_QUICK = 600  # so many unknowns take LAPACK a fraction of a second


class _Panel:
    """The first columns of some rows, factored with pivots from all those rows."""

    def __init__(self, columns: ComplexArray) -> None:
        factors, swaps, _ = lapack.zgetrf(columns)
        self._size = columns.shape[1]
        square, self._below = np.asfortranarray(factors[: self._size]), factors[self._size :]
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
        """The panel's unknowns, from pivot rows that are rid of the later ones."""
        return np.asarray(self._solve(pivots.T).T)


def solve_in_steps(matrix: ComplexArray, sides: ComplexArray) -> ComplexArray:
    """The same as `numpy.linalg.solve`."""
    steps = []
    while len(matrix) > _QUICK:
        panel = _Panel(matrix[:, :_PANEL])
        beside, matrix = panel.eliminate(matrix[:, _PANEL:])
        pivots, sides = panel.eliminate(sides)
        steps.append((panel, beside, pivots))
    solution = np.linalg.solve(matrix, sides)
    for panel, beside, pivots in reversed(steps):
        solution = np.vstack([panel.substitute(pivots - beside @ solution), solution])
    return np.asarray(solution, dtype=np.complex128)


class BlockTridiagonal:
    """The factors of a matrix that is given as its blocks [row, column].

    Pivots are sought in two block rows, since one block alone may be singular.
    """

    def __init__(self, blocks: Mapping[tuple[int, int], ComplexArray], count: int) -> None:
        def block_row(row: int) -> ComplexArray:
            return np.hstack([blocks[row, c] for c in (row - 1, row, row + 1) if 0 <= c < count])

        self._steps = []
        for row in range(count):
            if row == 0:
                rest = block_row(0)
            size = len(rest)
            if row + 1 < count:
                below = block_row(row + 1)
                padding = np.zeros((size, below.shape[1] - rest.shape[1]))
                rest = np.vstack([np.hstack([rest, padding]), below])
            panel = _Panel(rest[:, :size])
            beside, rest = panel.eliminate(rest[:, size:])
            self._steps.append((panel, beside))

    def solve(self, sides: list[ComplexArray]) -> list[ComplexArray]:
        """The solution for right-hand sides, both in block rows."""
        solution, rest = [], sides[:1]
        for row, (panel, _) in enumerate(self._steps):
            pivots, remainder = panel.eliminate(np.vstack(rest + sides[row + 1 : row + 2]))
            solution.append(pivots)
            rest = [remainder]
        for row, (panel, beside) in reversed(list(enumerate(self._steps))):
            if later := solution[row + 1 : row + 3]:
                solution[row] -= beside @ np.vstack(later)
            solution[row] = panel.substitute(solution[row])
        return solution
