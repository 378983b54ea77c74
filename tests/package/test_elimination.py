"""Elimination by panels, against LAPACK on the whole matrix."""

import numpy as np
import pytest

from pyscatter._numerics.elimination import BlockTridiagonal, product_in_steps, solve_in_steps

from support import peak_error


def random_matrix(rng, *shape):
    return rng.normal(size=shape) + 1j * rng.normal(size=shape)


def test_a_large_system_is_solved_in_steps():
    rng = np.random.default_rng(0)
    matrix, sides = random_matrix(rng, 750, 750), rng.normal(size=(750, 3))
    assert peak_error(solve_in_steps(matrix, sides + 0j), np.linalg.solve(matrix, sides)) < 1e-10


def test_a_large_product_is_formed_in_steps():
    left, right = (random_matrix(np.random.default_rng(n), *n) for n in ((3, 700), (700, 200)))
    assert peak_error(product_in_steps(left, right), left @ right) < 1e-14


@pytest.mark.parametrize("first_block", [1, 1e-12, 0])
def test_a_tridiagonal_matrix_may_have_singular_blocks_of_any_sizes(first_block):
    rng, sizes = np.random.default_rng(1), [3, 5, 2, 4]
    numbers = np.repeat(range(len(sizes)), sizes)
    matrix = random_matrix(rng, sum(sizes), sum(sizes)) * (abs(numbers - numbers[:, None]) < 2)
    matrix += matrix.T
    matrix[:3, :3] *= first_block
    blocks = [[matrix[numbers == i][:, numbers == j] for j in range(4)] for i in range(4)]
    system = BlockTridiagonal(blocks[0][0], [(blocks[i - 1][i], blocks[i][i]) for i in (1, 2, 3)])
    sides = [random_matrix(rng, size, 2) for size in sizes]
    assert peak_error(matrix @ np.vstack(system.solve(sides)), np.vstack(sides)) < 1e-12
