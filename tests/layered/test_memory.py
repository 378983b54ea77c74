"""The memory that the solver takes, and what it does at its limits."""

import tracemalloc

import numpy as np
import pytest

import pyscatter as ps
from pyscatter._errors import OutOfRangeError
from pyscatter.layered import _refinement
from pyscatter.layered._basis import bases_for
from pyscatter.layered._corners import Corners
from pyscatter.layered._junctions import Solution, memory_needed

from support import peak_error
from support.layered import grating, with_estimate


def peak_memory(function, *arguments, **options):
    tracemalloc.start()
    try:
        function(*arguments, **options)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def chessboard(size, eps):
    squares = [[eps + j / 10 if (i + j) % 2 else 1.5 for i in range(size)] for j in range(size + 1)]
    stacks = [ps.Stack(*(ps.Layer(square, 0.02) for square in column)) for column in squares]
    return ps.Layered(stacks, 0.3 * np.arange(size))


def test_the_estimate_covers_what_a_solution_takes():
    grid = chessboard(5, 20)._grid("H")
    bases = bases_for(grid, Corners(grid), 1, 1e-6)
    taken = peak_memory(Solution, grid, bases[0], keep_shapes=True)
    assert 0.6 < taken / memory_needed(grid, bases, keep_shapes=True) < 1.1


@pytest.mark.parametrize(("cells", "period"), [("strips", 1), ("grooves", 1), ("bars", 0.5)])
def test_the_estimate_covers_added_junctions_and_joined_pivots(cells, period):
    grid = grating(cells, 20, period / 2, period)._grid("H")
    bases = bases_for(grid, Corners(grid), 20 * period, 1e-8)
    taken = peak_memory(Solution, grid, bases[0], keep_shapes=False)
    assert 0.4 < taken / memory_needed(grid, bases, keep_shapes=False) < 1.1


def test_many_thick_materials_need_little_memory():
    stacks = [ps.Stack(ps.Layer(eps * (1 - 0.01j), 10)) for eps in np.linspace(2, 4, 41)]
    grid = ps.Layered(stacks, np.arange(40))._grid("E")
    assert peak_memory(bases_for, grid, Corners(grid), 40, 1e-8) < 100e6


def test_what_would_take_too_much_is_refused_before_it_is_solved(monkeypatch):
    monkeypatch.delattr(Solution, "__init__")
    with pytest.raises(OutOfRangeError, match=r"memory needed for tol=1e-12.* 1\.5, or 4"):
        chessboard(20, 20).far_field(60, polarization="H", tol=1e-12)
    monkeypatch.setattr(_refinement, "_USUAL_MEMORY", 1e-4)
    with pytest.raises(OutOfRangeError, match="memory needed for tol=1e-05"):
        chessboard(2, 4).field(0, 0, 60, polarization="H")


@pytest.mark.parametrize("share", [0.6, 0.99])
def test_at_the_usual_limit_the_basis_is_coarser_and_the_warning_says_so(monkeypatch, share):
    board = chessboard(2, 4)
    grid, exact = board._grid("H"), board.far_field([20, 60], polarization="H")
    needed = memory_needed(grid, bases_for(grid, Corners(grid), 0.3, 1e-8), keep_shapes=False)
    monkeypatch.setattr(_refinement, "_USUAL_MEMORY", share * needed / 1e9)
    with pytest.warns(ps.AccuracyWarning, match="GB of memory"):
        board.far_field([20, 60], polarization="H")
    field, estimate = with_estimate(board.far_field, [20, 60], polarization="H")
    assert peak_error(field, exact) < 3 * estimate
