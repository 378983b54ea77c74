"""Gaussian elimination on a block tridiagonal matrix, at a cost linear in the number of blocks.

Pivots are sought in two block rows. Those of one alone vanish when a cavity resonates.
"""

from collections.abc import Mapping

import numpy as np
from scipy import linalg

from pyscatter._types import ComplexArray


class BlockTridiagonal:
    """The factors of a matrix that is given as its blocks [row, column]."""

    def __init__(self, blocks: Mapping[tuple[int, int], ComplexArray], count: int) -> None:
        sizes = [len(blocks[row, row]) for row in range(count)]

        def block_row(row: int) -> ComplexArray:
            return np.hstack([blocks[row, c] for c in (row - 1, row, row + 1) if 0 <= c < count])

        self._steps = []
        for row, size in enumerate(sizes):
            if row == 0:
                rest = block_row(0)
            if row + 1 < count:
                below = block_row(row + 1)
                padding = np.zeros((size, below.shape[1] - rest.shape[1]))
                rest = np.block([[rest, padding], [below]])
            places, lower, upper = linalg.lu(rest[:, :size], p_indices=True, check_finite=False)
            order = np.argsort(places)
            beside, rest = _eliminate(lower, rest[order, size:])
            self._steps.append((order, lower, upper, beside))

    def solve(self, sides: list[ComplexArray]) -> list[ComplexArray]:
        """The solution for right-hand sides, both in block rows."""
        solution, rest = [], sides[:1]
        for row, (order, lower, _, _) in enumerate(self._steps):
            done, remainder = _eliminate(lower, np.vstack(rest + sides[row + 1 : row + 2])[order])
            solution.append(done)
            rest = [remainder]
        for row, (_, _, upper, beside) in reversed(list(enumerate(self._steps))):
            if later := solution[row + 1 : row + 3]:
                solution[row] -= beside @ np.vstack(later)
            solution[row] = linalg.solve_triangular(upper, solution[row], check_finite=False)
        return solution


def _eliminate(lower: ComplexArray, rows: ComplexArray) -> tuple[ComplexArray, ComplexArray]:
    """The pivot rows, and what is left of the others."""
    size = lower.shape[1]
    pivots = linalg.solve_triangular(lower[:size], rows[:size], lower=True, check_finite=False)
    return pivots, rows[size:] - lower[size:] @ pivots
