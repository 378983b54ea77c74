"""Structures and angles that lie exactly on a cut-off, a resonance or a boundary."""

import numpy as np
import pytest

import pyscatter as ps
from pyscatter._numerics.elimination import BlockTridiagonal
from pyscatter.layered._corners import Corners

from support import ignoring, peak_error
from support.layered import grating, pattern, round_grating, round_structure, with_estimate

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


def test_thirteen_grooves_of_half_a_wavelength():
    field = grating("grooves", 13, 0.5, 1).far_field([60, 100], 75, polarization="H")
    assert peak_error(field, [0.18854998 - 0.44264462j, -0.86788065 - 0.7060323j]) < 1e-7


@pytest.mark.parametrize("seed", range(8))
def test_a_round_grating_agrees_with_its_neighbours_and_joins_few_pivots(seed, monkeypatch):
    eliminate, blocks = BlockTridiagonal._eliminate, []

    def counting(system, pivot, above, *others, **options):
        blocks.append(round(len(pivot) / len(above)))
        return eliminate(system, pivot, above, *others, **options)

    monkeypatch.setattr(BlockTridiagonal, "_eliminate", counting)
    shorter, exact, longer = (
        round_grating(np.random.default_rng(seed), hair).far_field(
            [60, 100], 75, polarization="HHE"[seed % 3]
        )
        for hair in (-1e-7, 0, 1e-7)
    )
    assert peak_error(exact, (shorter + longer) / 2) < 2e-7
    assert 1 <= max(blocks) <= 3


def test_a_weak_pole_moves_with_its_junction():
    film, phi = ps.Stack(ps.Layer(1.01, 0.05)), np.array([139.7, 140.01, 140.3])
    at_origin, moved = (
        ps.Layered([ps.Stack(), film], [x]).far_field(phi, 40, polarization="E") for x in (0, 30)
    )
    shift = np.exp(2j * np.pi * 30 * (np.cos(np.radians(phi)) + np.cos(np.radians(40))))
    np.testing.assert_allclose(moved, at_origin * shift, rtol=1e-7)


def patch(rise):
    coating = ps.Stack(ps.Layer(4 - 1j, 0.1), top=0.1, ground=0)
    inner = ps.Stack(ps.Layer(3 - 0.5j, 0.1 + rise), top=0.1 + rise, ground=0)
    return ps.Layered([coating, inner, coating], [0, 1])


@pytest.mark.parametrize("rise", [1e-11, -1e-11, 1.5e-8, -5e-7, 5e-7, 9.9e-7])
def test_faces_that_are_nearly_flush_are_merged_and_the_warning_covers_the_error(rise):
    flush, step = (pattern(patch(one), "H") for one in (0, 1e-4))
    field, promised = with_estimate(pattern, patch(rise), "H")
    assert (promised > 1e-7) == (abs(rise) > 1e-9)
    assert peak_error(field, flush + (step - flush) * rise / 1e-4) < promised < 1e-2


def test_a_step_that_is_merged_away_does_not_vanish_in_silence():
    dent = ps.Layered(
        [ps.Stack(ground=0), ps.Stack(top=1e-8, ground=0), ps.Stack(ground=0)], [0, 1]
    )
    with pytest.warns(ps.AccuracyWarning, match="1.0e-08 apart, which it takes as flush"):
        assert dent.far_field(60, polarization="H") == 0
    assert abs(dent.field(-1, 0, 60, polarization="H")) == pytest.approx(2)  # still on the metal


def test_the_thinnest_layer_keeps_both_faces_beside_another_stacks():
    film, sheet = ps.Layer(1 - 1e5j, 1e-6), ps.Resistive(1 / (2 * np.pi * 0.1))
    beside = ps.Stack(ps.PEC, top=-5e-7)
    with ignoring():
        thin, expected = (
            ps.Layered([ps.Stack(one), beside], [0]).far_field(60, polarization="E", tol=1e-4)
            for one in (film, sheet)
        )
    assert thin == pytest.approx(expected, rel=1e-3)
