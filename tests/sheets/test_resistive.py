"""Pairs without a layer, at all angles."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyscatter as ps

from support import log_uniform, peak_error
from support.sheets import half_plane, random_resistive

BOTH_POLARIZATIONS = pytest.mark.parametrize("polarization", "EH")
ANGLES = np.array([0, 1e-7, 20, 89.9, 90, 135, 180, 250, 270, 325, 360])
SOURCES = np.array([3, 60, 100, 178, 240, 287, 355])


def matrix(scatterer, polarization, phi=ANGLES):
    return scatterer.far_field(phi[:, None], SOURCES, polarization=polarization)


@BOTH_POLARIZATIONS
def test_one_conductor_is_sommerfelds_half_plane(polarization):
    expected = half_plane(ANGLES[:, None], SOURCES, polarization)
    assert_allclose(matrix(ps.SheetPair(ps.PEC, None, 1), polarization), expected, atol=1e-8)


@BOTH_POLARIZATIONS
@pytest.mark.parametrize("separation", [0.05, 1000.3])
def test_small_resistivities_tend_to_weinsteins_solution(separation, polarization):
    phi = np.append(ANGLES[1:-1], 180 - 1e-7)  # Hz along a face does not see any resistive sheet
    nearly = matrix(ps.SheetPair(ps.Resistive(1e-40), ps.PEC, separation), polarization, phi)
    conductors = matrix(ps.SheetPair(ps.PEC, ps.PEC, separation), polarization, phi)
    assert_allclose(nearly, conductors, atol=1e-8)


@pytest.mark.parametrize("seed", range(6))
def test_the_layered_solver_agrees_also_with_source_and_observer_exchanged(seed):
    rng, polarization = np.random.default_rng(seed), "EH"[seed % 2]
    sheets = [random_resistive(rng), [random_resistive(rng), ps.PEC, None][seed % 3]]
    pair = ps.SheetPair(*sheets[:: rng.choice([-1, 1])], log_uniform(rng, 0.01, 1))
    expected = matrix(pair.layered(), polarization)
    phi, phi0 = np.meshgrid(ANGLES, SOURCES, indexing="ij")
    for values in pair.far_field([phi, phi0], [phi0, phi], polarization=polarization):
        assert peak_error(values, expected) < 1e-7


@BOTH_POLARIZATIONS
def test_the_normal_stays_accurate_beside_a_cut_off(polarization):
    pair = ps.SheetPair(ps.Resistive(1e-6), ps.PEC, 0.5)
    there, back = pair.far_field([90, 140], [140, 90], polarization=polarization)
    assert there == pytest.approx(back, rel=1e-8)


@BOTH_POLARIZATIONS
def test_the_boundaries_of_shadow_and_reflection_are_infinite(polarization):
    pair = ps.SheetPair(ps.Resistive(0.5j), ps.Resistive(2), 0.3)
    phi, phi0 = [150, 210, 30, 330, 90, 270, 79.9], [30, 30, 210, 210, 90, 90, 100.1]
    assert_array_equal(pair.far_field(phi, phi0, polarization=polarization), np.inf)


@pytest.mark.parametrize(("polarization", "phi0"), [("H", [0, 180, 360]), ("E", [0, 360])])
def test_a_grazing_wave_that_drives_no_current_is_not_diffracted(polarization, phi0):
    pair = ps.SheetPair(ps.Resistive(0.5j), ps.Resistive(2), 0.3)
    assert not pair.far_field([[0], [50], [180]], phi0, polarization=polarization).any()


def test_no_sheets_cast_no_shadow():
    assert not ps.SheetPair(None, None, 1).far_field([0, 150, 210], 30, polarization="E").any()


def test_a_salisbury_screen_has_no_pole_where_it_reflects_nothing():
    screen = ps.SheetPair(ps.Resistive(1), ps.PEC, 0.25)
    on, *beside = screen.far_field([90, 89.98, 89.99, 90.01, 90.02], polarization="E")
    assert on == pytest.approx(np.dot(beside, [-1, 4, 4, -1]) / 6, rel=1e-8)
