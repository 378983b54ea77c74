"""The compiled parts: the choice of a chain, and the modes against SciPy and mpmath."""

import mpmath
import numpy as np
import pytest
from scipy import linalg

from pyscatter._core import api
from pyscatter.layered import _pencils


def pencil(rng, size, links):
    """Complex symmetric, and diagonal but for the links' rows and columns."""
    is_link = np.isin(np.arange(size), links)
    parts = rng.normal(size=(2, size, size)) + 1j * rng.normal(size=(2, size, size))
    parts *= is_link | is_link[:, None] | np.eye(size, dtype=bool)
    stiffness, mass = parts + parts.transpose(0, 2, 1)
    return stiffness + 3 * size * np.eye(size), mass


def relative_gaps(values, expected):
    return abs(values[:, None] / expected - 1).min(axis=0)


def assert_diagonalized(stiffness, mass, links):
    values, modes, duals = _pencils.pencil_modes(stiffness, mass, np.array(links))
    assert abs(modes @ stiffness @ modes.T - np.eye(len(values))).max() < 1e-11
    assert abs(modes @ mass @ modes.T - np.diag(values)).max() < 1e-11 * abs(values).max()
    assert abs(duals - modes @ stiffness).max() < 1e-13 * abs(duals).max()
    return values, modes


@pytest.mark.parametrize("seed", range(20))
def test_random_pencils(seed):
    rng = np.random.default_rng(seed)
    size = rng.integers(1, 40)
    links = np.sort(rng.permutation(size)[: rng.integers(1, 7)])
    stiffness, mass = pencil(rng, size, links)
    values, _ = assert_diagonalized(stiffness, mass, links)
    assert relative_gaps(values, linalg.eigvals(mass, stiffness)).max() < 1e-10


@pytest.mark.parametrize("seed", range(4))
def test_a_large_pencil_is_solved_in_pieces(monkeypatch, seed):
    monkeypatch.setattr(_pencils, "_SMALL", 8)
    stiffness, mass = np.zeros((2, 41, 41), dtype=complex)
    for start in range(0, 40, 8):  # a line of layers, which share their faces
        layer = pencil(np.random.default_rng([seed, start]), 9, [0, 8])
        for matrix, part in zip((stiffness, mass), layer, strict=True):
            matrix[start : start + 9, start : start + 9] += part
    values, _ = assert_diagonalized(stiffness, mass, np.arange(0, 41, 8))
    assert relative_gaps(values, linalg.eigvals(mass, stiffness)).max() < 1e-10


def test_equal_modes_on_both_sides_of_a_link_stay_orthogonal():
    half = pencil(np.random.default_rng(0), 8, [0])
    twice = [0, *range(1, 8), *range(1, 8)]
    stiffness, mass = (matrix[np.ix_(twice, twice)] for matrix in half)
    for matrix in (stiffness, mass):
        matrix[1:8, 8:] = matrix[8:, 1:8] = 0
    assert_diagonalized(stiffness, mass, [0])


def test_nothing_leaks_between_separate_parts():
    rng = np.random.default_rng(1)
    stiffness, mass = map(linalg.block_diag, pencil(rng, 6, [5]), pencil(rng, 7, [0]))
    _, modes = assert_diagonalized(stiffness, mass, [5, 6])
    assert not modes[:6, 6:].any()
    assert not modes[6:, :6].any()


def test_values_thirty_decades_apart_keep_their_digits():
    stiffness, mass = pencil(np.random.default_rng(2), 11, [0])
    scales = np.logspace(0, -15, 11)
    mass *= scales * scales[:, None]
    values, _ = assert_diagonalized(stiffness, mass, [0])
    with mpmath.workdps(70):
        matrix = mpmath.matrix(stiffness.tolist()) ** -1 * mpmath.matrix(mass.tolist())
        expected = np.array([complex(value) for value in mpmath.eig(matrix, right=False)])
    assert relative_gaps(values, expected).max() < 1e-13


@pytest.mark.parametrize("delta", [1e-4, 1e-9, 1e-14])
def test_a_chain_reflects_at_most_delta_and_needs_its_last_element(delta):
    rates = np.append(1j * np.linspace(0.1, 6, 40), np.geomspace(0.1, 1e12, 300))
    energies = 1 / np.maximum(1, abs(rates))
    elements, count = api.chain_elements(rates, energies, delta)
    factors = abs((rates - elements[:count, None]) / (rates + elements[:count, None])) ** 2
    assert (energies * factors.prod(axis=0)).max() <= delta
    assert (energies * factors[:-1].prod(axis=0)).max() > delta
