"""Structures and angles that lie exactly on a cut-off, a resonance or a boundary."""

import numpy as np
import pytest

import pyscatter as ps
from pyscatter.layered._corners import Corners

from support import peak_error
from support.layered import round_structure

HAIR = 1e-9
QUARTER = ps.Layer(2, 0.25)  # at grazing, where the index along y is sqrt(eps - 1)
EIGHTH = ps.Layer(2, 0.125)


def mild_round_structure(seed, polarization):
    """One without sharp corners, and its neighbour whose lengths are a hair longer."""
    pair = [round_structure(np.random.default_rng(seed), hair) for hair in (0, HAIR / 100)]
    grid = pair[0]._grid(polarization)
    is_mild = grid.junctions and Corners(grid).unresolved < 1e-8
    return pair if is_mild else mild_round_structure(seed + 1000, polarization)


@pytest.mark.parametrize("seed", range(8))
def test_round_numbers_agree_with_their_neighbours(seed):
    polarization = "EH"[seed % 2]
    structure, stretched = mild_round_structure(seed, polarization)
    phi, phi0 = np.array([0, 45, 90, 180])[:, None], np.array([0, 30, 90, 180])
    options = {"polarization": polarization, "tol": 1e-5}
    field = structure.far_field(phi, phi0, **options)
    turned = structure.far_field(abs(phi - HAIR), abs(phi0 - HAIR / 2), **options)
    assert not np.isnan(field).any()
    # A step's poles are the only jumps with the angles. With the lengths, grazing has them too.
    is_smooth = np.isfinite(field) & (phi + phi0 != 180) | (abs(turned) < 1e3) & (phi0 == 90)
    assert peak_error(turned[is_smooth], field[is_smooth]) < 1e-6
    steep = stretched.far_field(phi[1], phi0[1:3], **options)
    assert peak_error(steep, field[1, 1:3]) < 1e-5


@pytest.mark.parametrize(
    ("coating", "polarization"),
    [
        (ps.Stack(QUARTER, ground=0), "E"),
        (ps.Stack(ps.Layer(5, 0.25), ps.Layer(1, 0.3), ground=0), "H"),
        (ps.Stack(ps.Layer(10, 1 / 6), QUARTER, ground=0), "E"),
        (ps.Stack(ps.Resistive(-1j), EIGHTH, ground=0), "E"),
        (ps.Stack(QUARTER, ps.Layer(5, 0.125), ps.Layer(5, 0.125), QUARTER, top=7), "E"),
    ],
)
def test_grazing_at_a_surface_waves_cut_off_is_the_limit(coating, polarization):
    """The field at grazing would be zero for a coating a little thicker or thinner."""
    bare = ps.Stack(top=coating.heights[-1], ground=coating.ground)
    gap = ps.Layered([coating, bare, coating], [0, 0.5])
    phi0 = np.array([0, 1e-20, 1e-7, 1e-3, 2e-3, 3e-3])
    field = gap.far_field(60, phi0, polarization=polarization)
    limit = np.polyfit(phi0[3:], field[3:], 2)[-1]
    assert abs(limit) > 0.01
    assert field[:3] == pytest.approx([limit] * 3, rel=1e-6)


BREWSTER = np.degrees(np.arctan(0.1))


@pytest.mark.parametrize(
    ("right", "polarization", "phi0", "boundary"),
    [
        (ps.Stack(ps.Resistive(1), ps.Layer(1, 0.25), ps.PEC), "H", 90, 90),
        (ps.Stack(ps.Resistive(2), ps.Layer(1, 0.5), ps.PEC), "E", 30, 150),
        (ps.Stack(ps.Layer(100, 0.03)), "H", BREWSTER, 180 - BREWSTER),
        (ps.Stack(ps.Layer(4, 1)), "E", 90, 270),
    ],
)
def test_a_stack_that_matches_free_space_has_no_pole_there(right, polarization, phi0, boundary):
    away, close = 0.1 * np.array([-3, -2, -1, 1, 2, 3]), np.array([0, 1e-12, -1e-8, 1e-4, 0.01])
    edge = ps.Layered([ps.Stack(), right], [0])
    field = edge.far_field(boundary + np.append(away, close), phi0, polarization=polarization)
    expected = np.polyval(np.polyfit(away, field[: len(away)], 5), close)
    assert peak_error(field[len(away) :], expected) < 1e-6


def test_beside_a_salisbury_screens_boundary_the_wiener_hopf_solution_agrees():
    screen, phi = ps.SheetPair(ps.Resistive(1), ps.PEC, 0.25), 90 + np.geomspace(1e-3, 2, 9)
    slab, exact = (screen.far_field(phi, polarization="E", method=m) for m in ("slab", "exact"))
    assert peak_error(slab, exact) < 1e-7
