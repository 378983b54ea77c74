"""The exact scattered field: reference values, the boundary-value problem, power, reciprocity."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import roots_legendre

import pyscatter as ps
from pyscatter.flap._basis import Basis
from pyscatter.flap._field import LitGuide

from support import grouped, reference_rows
from support.flap import (
    GUIDE,
    WIDTH,
    K,
    guided_power,
    random_guide,
    random_points,
    refined_field,
)

CASES = grouped(reference_rows("flap_exact/field.csv"), "a", "f")


def total_field(guide, x, y):
    return guide.scattered_field(x, y) + np.exp(1j * K * np.asarray(x))


def far_field(guide, phi):
    """F of the guide's own wave, about the foot of the axis on the ground plane."""
    radius = 2.0**24
    x = radius * np.cos(phi) - guide.flap
    plane_wave = -np.exp(-1j * K * (x % 1 + 2 * guide.flap))
    field = guide.scattered_field(x, radius * np.sin(phi) - guide.width / 2)
    return (field - plane_wave) * np.sqrt(radius)


@pytest.mark.parametrize("rows", CASES, ids=lambda rows: f"{rows[0]['a']}-{rows[0]['f']}")
def test_reference_values_are_met_to_the_promised_accuracy(rows):
    distance, y, truth = ([row[key] for row in rows] for key in ("d", "y", "E_TS"))
    field = ps.FlapGuide(rows[0]["a"], rows[0]["f"]).scattered_field(distance, y)
    assert_allclose(field, truth, rtol=0, atol=1e-8)


@pytest.mark.parametrize("seed", [0, 1, 2, 5])
def test_a_much_larger_basis_changes_nothing(seed):
    rng = np.random.default_rng(seed)
    guide = random_guide(rng)
    points = random_points(rng, guide, 5)
    assert_allclose(guide.scattered_field(*points), refined_field(guide, *points), 0, 1e-8)


def test_points_beside_a_minute_flap_need_more_than_one_refinement():
    guide, distance, y = ps.FlapGuide(2.2, 3e-6), np.full(4, 1e-6), -np.geomspace(1e-6, 3e-5, 4)
    assert_allclose(guide.scattered_field(distance, y), refined_field(guide, distance, y), 0, 1e-8)


@pytest.mark.parametrize("seed", range(6))
def test_the_power_taken_from_the_plane_wave_is_scattered_or_guided(seed):
    guide = random_guide(np.random.default_rng(seed))
    nodes, weights = roots_legendre(80)
    pattern = far_field(guide, np.append(0, np.pi / 2 * nodes))
    scattered = np.pi / 2 * weights @ np.abs(pattern[1:]) ** 2
    taken = 2 * (pattern[0] * np.exp(1j * (K * guide.flap - np.pi / 4))).real
    lit = LitGuide(Basis.sized(guide.width, guide.flap))
    guided = guided_power(lit.basis, lit.amplitudes, 0)[0] / K
    assert_allclose(scattered + guided, taken, rtol=1e-5)  # the radius is finite


@pytest.mark.parametrize("seed", range(6))
def test_receiving_and_transmitting_are_reciprocal(seed):
    """On a far resonance the sheet's share is the received power over F(0)."""
    guide = random_guide(np.random.default_rng(seed))
    lit = LitGuide(Basis.sized(guide.width, guide.flap))
    received = guided_power(lit.basis, lit.amplitudes, 0, modes=1)[0] / K
    echo = guide.sheet_reflection(1e7 - guide.flap) * far_field(guide, 0)
    assert_allclose(abs(echo), received, rtol=1e-5)


@pytest.mark.parametrize("flap", [0, 0.3])
def test_the_field_obeys_the_wave_equation_across_every_change_of_rule(flap):
    x, y = np.array([[1 / 32, 1 / 16, 0.25, 1, 0.01], [-0.5, -0.1, 0, -0.3, 1.5]])
    step = 1e-3 * np.array([[-2], [-1], [0], [1], [2]])
    stencil = np.array([-1, 16, -30, 16, -1]) / 12e-6
    along, across = ps.FlapGuide(1, flap).scattered_field(
        [x + step, x + 0 * step], [y + 0 * step, y + step]
    )
    assert_allclose(stencil @ (along + across), -(K**2) * along[2], rtol=0, atol=1e-3)


def test_the_total_field_vanishes_on_the_ground_plane():
    field = total_field(ps.FlapGuide(WIDTH, 0), 1e-12, [0.01, 3, -WIDTH - 0.2, -WIDTH / 2])
    assert np.abs(field[:3]).max() < 1e-9
    assert abs(field[3]) > 1  # in the opening


@pytest.mark.parametrize(("flap", "power"), [(0.3, 1 / 2), (0, 2 / 3)])
def test_the_total_field_vanishes_at_an_edge_as_meixners_condition_says(flap, power):
    near, nearer = np.abs(total_field(ps.FlapGuide(WIDTH, flap), [1e-5, 1e-6], 0))
    assert_allclose(np.log10(near / nearer), power, atol=2e-3)


def test_the_field_is_even_about_the_axis():
    y = np.array([0, 0.2, 7])
    assert_allclose(GUIDE.scattered_field(2, y), GUIDE.scattered_field(2, -WIDTH - y), atol=1e-13)


def test_far_to_the_side_only_the_ground_plane_is_left():
    plane_wave = -np.exp(-1j * K * (3 + 2 * GUIDE.flap))
    assert_allclose(GUIDE.scattered_field(3, [1e7, -1e9]), plane_wave, rtol=0, atol=1e-9)
