"""Elimination by panels, against LAPACK on the whole matrix."""

import numpy as np

from pyscatter._numerics.elimination import BlockTridiagonal, solve_in_steps

from support import peak_error


def random_matrix(rng, *shape):
    return rng.normal(size=shape) + 1j * rng.normal(size=shape)


def test_a_large_system_is_solved_in_steps():
    rng = np.random.default_rng(0)
    matrix, sides = random_matrix(rng, 750, 750), rng.normal(size=(750, 3))
    assert peak_error(solve_in_steps(matrix, sides + 0j), np.linalg.solve(matrix, sides)) < 1e-10


def test_a_tridiagonal_matrix_may_have_singular_blocks_of_any_sizes():
    rng, sizes = np.random.default_rng(1), [3, 5, 2, 4]
    rows = [
        [random_matrix(rng, m, n) * (abs(i - j) < 2 and i + j > 0) for j, n in enumerate(sizes)]
        for i, m in enumerate(sizes)
    ]
    sides = [random_matrix(rng, size, 2) for size in sizes]
    blocks = {(i, j): block for i, row in enumerate(rows) for j, block in enumerate(row)}
    solution = np.vstack(BlockTridiagonal(blocks, len(sizes)).solve(sides))
    assert peak_error(np.block(rows) @ solution, np.vstack(sides)) < 1e-12
