"""The Green's function of an impedance plane."""

import numpy as np
import pytest
from scipy.special import hankel2

import pyscatter as ps

from support import reference_rows
from support.groove import K, green_error, spectral_green

green = ps.special.impedance_green
ACCURACY = 1e-10


def test_every_reference_row_is_met():
    rows = reference_rows("groove/green.csv")
    assert len(rows) == 48
    for row in rows:
        arguments = (row[key] for key in ("dx", "y", "ysource", "eta1"))
        assert abs(green(*arguments, polarization=row["polarization"]) - row["G"]) < ACCURACY


def test_random_points_agree_with_the_spectral_integral():
    assert max(green_error(seed) for seed in range(150)) < ACCURACY


@pytest.mark.parametrize("eta", [1, 1 + 1e-12, 1 - 1e-9j, 1j, -1j, 1e-8j, 1e-8, 0.5, 2, 30j])
@pytest.mark.parametrize("point", [(0, 0.3, 0.1), (2, 0, 0), (1e-6, 0, 0), (0.4, 0.2, 0.2)])
def test_poles_that_merge_or_touch_the_path_do_no_harm(eta, point):
    expected = spectral_green(*point, complex(eta))
    assert abs(green(*point, eta, polarization="H") - expected) < ACCURACY


@pytest.mark.parametrize(
    ("eta", "polarization", "image"),
    [(0, "E", -1), (0, "H", 1), (1e300, "E", 1), (1e300j, "H", -1)],
)
def test_a_perfect_conductor_has_one_image(eta, polarization, image):
    dx = np.array([0, 1e-7, 0.3, 40])
    direct, mirrored = (hankel2(0, K * np.hypot(dx, height)) for height in (0.1, 0.5))
    values = green(dx, 0.3, 0.2, eta, polarization=polarization)
    assert np.abs(values + 0.25j * (direct + image * mirrored)).max() < ACCURACY


@pytest.mark.parametrize("polarization", "EH")
@pytest.mark.parametrize("eta", [0.75j, -0.75j, 0.5 + 0.5j])
def test_the_boundary_condition_holds(eta, polarization):
    step = 1e-3
    values = green(0.4, step * np.arange(5), 0.15, eta, polarization=polarization)
    slope = values @ [-25, 48, -36, 16, -3] / (12 * step)  # off by (k step)^4
    a = 1 / eta if polarization == "E" else eta
    assert slope == pytest.approx(1j * K * a * values[0], rel=1e-8)


def test_far_along_an_inductive_plane_only_the_surface_wave_is_left():
    dx, y, ysource = 1e4 + 0.1, 0.1, 0.05
    wave = -0.6j * np.exp(-1.25j * K * dx - 0.75 * K * (y + ysource))
    assert abs(green(dx, y, ysource, 0.75j, polarization="H") - wave) < 1e-7  # (k dx)^(-3/2)


def test_it_is_reciprocal_and_broadcasts():
    heights, eta = np.array([[0], [0.2]]), [0.3j, 1, 2 - 1j]
    values = green(0.7, heights, 0.1, eta, polarization="E")
    assert values.shape == (2, 3)
    assert np.array_equal(values, green(-0.7, 0.1, heights, eta, polarization="E"))
    assert isinstance(green(1, 0, 0, 1, polarization="E"), np.complex128)
    assert green([], 0, 0, 1, polarization="E").shape == (0,)


def test_threads_give_the_serial_result():
    dx = np.geomspace(1e-3, 50, 1000)
    serial = green(dx, 0.1, 0, 0.5j, polarization="H")
    assert np.array_equal(green(dx, 0.1, 0, 0.5j, polarization="H", workers=2), serial)


def test_a_phase_that_rounding_spoils_gives_a_warning():
    with pytest.warns(ps.AccuracyWarning, match="phase"):
        green(100, 0, 0, 1e7j, polarization="H")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((0, 0.2, 0.2, 1), "source point"),
        ((1, -0.1, 0, 1), "y must be zero or positive"),
        ((1, 0, -0.1, 1), "ysource must be zero or positive"),
        ((np.nan, 0, 0, 1), "dx must not be NaN"),
        ((1e10, 0, 0, 1), "dx has a limit"),
        ((1, 0, 0, [1, -0.1 + 1j]), "sign convention"),
        (([1, 2], [1, 2, 3], 0, 1), "do not broadcast"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        green(*arguments, polarization="E")
