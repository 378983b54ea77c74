"""Two conducting half planes at all angles."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyscatter as ps

from support import grouped, log_uniform, peak_error, reference_rows
from support.sheets import EDGE_CONSTANT, K, columns, half_plane

BOTH_METHODS = pytest.mark.parametrize("method", ["exact", "rays"])
BOTH_POLARIZATIONS = pytest.mark.parametrize("polarization", "EH")


def conductors(separation):
    return ps.SheetPair(ps.PEC, ps.PEC, separation)


@pytest.mark.parametrize("rows", grouped(reference_rows("sheets_listing/pec_exact.csv"), "w"))
@pytest.mark.parametrize(("method", "column"), [("exact", "F"), ("rays", "Fray")])
def test_the_reference_values_are_met(rows, method, column):
    phi, phi0, expected = columns(rows, "phi_deg", "phi0_deg", column)
    values = conductors(rows[0]["w"]).far_field(phi, phi0, polarization="H", method=method)
    assert_allclose(values, expected, rtol=1e-6)


@BOTH_METHODS
@BOTH_POLARIZATIONS
@pytest.mark.parametrize("seed", range(4))
def test_reciprocity_and_mirror_symmetry(seed, polarization, method):
    rng = np.random.default_rng(seed)
    pair = conductors(log_uniform(rng, 0.05, 30))
    phi, phi0 = rng.uniform(0, 360, (2, 60))
    there, back, mirrored = (
        pair.far_field(*angles, polarization=polarization, method=method)
        for angles in ((phi, phi0), (phi0, phi), (360 - phi, 360 - phi0))
    )
    delay = np.exp(-1j * K * pair.separation * np.sin(np.radians([phi, phi0])).sum(axis=0))
    assert_allclose(back, there, rtol=1e-10)
    assert_allclose(mirrored * delay, there, rtol=1e-10)


@pytest.mark.parametrize(
    ("polarization", "parity", "cut_off"),
    [
        ("E", 1, 0.5),
        ("E", -1, 1),
        ("H", -1, 0.5),
    ],
)
@pytest.mark.parametrize("seed", range(3))
def test_a_beam_that_excites_no_mode_of_the_guide_keeps_its_power(
    seed, polarization, parity, cut_off
):
    rng = np.random.default_rng(seed)
    separation, aim = rng.uniform(0.02, 0.9) * cut_off, rng.uniform(50, 170)

    def beam(degrees):
        """Even or odd about the middle plane."""
        lobes = np.exp(-((np.array([degrees - aim, 360 - degrees - aim]) / 10) ** 2))
        return (lobes[0] + parity * lobes[1]) * np.exp(
            0.5j * K * separation * np.sin(np.radians(degrees))
        )

    # Staggered grids take the principal value at the poles.
    phi, phi0 = np.arange(1.0, 360, 2), np.arange(2.0, 360, 2)
    patterns = conductors(separation).far_field(phi[:, None], phi0, polarization=polarization)
    diffracted = patterns @ beam(phi0) * np.radians(2) / (-4j * np.pi * EDGE_CONSTANT)
    # Each pole carries half of the plane wave that it bounds.
    upper = phi < 180
    mirror_phase = np.where(upper, 1, np.exp(-2j * K * separation * np.sin(np.radians(phi))))
    reflected = (1 if polarization == "H" else -1) * mirror_phase * beam((180 - phi) % 360)
    outgoing = diffracted + (beam((phi + 180) % 360) + reflected) / 2
    assert np.linalg.norm(outgoing) == pytest.approx(np.linalg.norm(beam(phi0)), rel=1e-9)


@BOTH_POLARIZATIONS
def test_a_closing_gap_leaves_one_half_plane(polarization):
    phi, phi0 = np.random.default_rng(0).uniform(0, 360, (2, 50))
    values = conductors(1e-9).far_field(phi, phi0, polarization=polarization)
    assert peak_error(values, half_plane(phi, phi0, polarization)) < 1e-6


@BOTH_POLARIZATIONS
@pytest.mark.parametrize("cut_off", [0.5, 1, 7.5])
def test_a_cut_off_is_a_square_root_branch_point(cut_off, polarization):
    phi = np.array([20, 80, 130, 250, 340])
    on, near, far = (
        conductors(cut_off + offset).far_field(phi, 140, polarization=polarization)
        for offset in (0, 1e-10, 1e-8)
    )
    assert_allclose((far - on) / (near - on), 10, rtol=1e-2)


@BOTH_POLARIZATIONS
@pytest.mark.parametrize("edge", [90, 270])
def test_the_exact_field_is_continuous_across_the_normal(edge, polarization):
    phi = edge + np.array([0, -1e-8, 1e-8])
    values = conductors(1.3).far_field(phi, 150, polarization=polarization)
    assert_allclose(values, values[0], rtol=1e-7)


@BOTH_POLARIZATIONS
@pytest.mark.parametrize("seed", range(5))
def test_the_rays_are_continuous_across_the_normal_in_pairs(seed, polarization):
    rng = np.random.default_rng(seed)
    pair, phi0 = conductors(log_uniform(rng, 0.05, 10)), rng.uniform(100, 260)
    rays = pair.mechanisms([90, 90 + 1e-9, 90 - 1e-9], phi0, polarization=polarization)
    for hidden in ("2", "21", "212", "2121"):
        assert rays[hidden][2] == 0
        assert_allclose(rays[hidden][0], rays[hidden][1], rtol=1e-7)
        total = rays[hidden] + rays["1" + hidden]
        assert_allclose(total, total[0], atol=1e-7 * abs(rays[hidden][0]))


@BOTH_METHODS
@BOTH_POLARIZATIONS
def test_the_boundaries_of_shadow_and_reflection_are_infinite(polarization, method):
    phi0 = np.array([30, 30, 150, 150, 210, 210, 300, 300, 90, 90, 270, 270, 100.1, 100.1])
    phi = np.array([150, 210, 30, 330, 30, 330, 120, 240, 90, 270, 90, 270, 79.9, 280.1])
    options = {"polarization": polarization, "method": method}
    assert_array_equal(conductors(0.7).far_field(phi, phi0, **options), np.inf)
    assert_array_equal(conductors(0.7).echowidth(phi, phi0, **options), np.inf)
    beside = np.abs(conductors(0.7).far_field(phi + 1e-6, phi0, **options))
    assert ((beside > 1e5) & (beside < 1e8)).all()


@BOTH_METHODS
@pytest.mark.parametrize(("polarization", "phi0"), [("H", 180), ("E", 0), ("E", 360)])
def test_a_grazing_wave_that_already_meets_the_conditions_is_not_diffracted(
    polarization, phi0, method
):
    phi = np.arange(0, 361, 45)
    assert not conductors(0.7).far_field(phi, phi0, polarization=polarization, method=method).any()


@BOTH_METHODS
def test_0_and_360_degrees_run_along_different_faces(method):
    on, beside = (
        conductors(0.7).far_field(phi, 130, polarization="H", method=method)
        for phi in ([0, 360, -30, 400], [1e-9, 360 - 1e-9, 330, 40])
    )
    assert_allclose(on, beside, rtol=1e-8)
    assert on[0] != pytest.approx(on[1], rel=1e-2)
