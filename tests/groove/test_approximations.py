"""The report's small-width solution, as printed and mended, and the rays."""

import warnings

import numpy as np
import pytest
from scipy.special import hankel2, sindg

import pyscatter as ps

from support import ignoring, peak_error
from support.groove import (
    ANGLES,
    K,
    decibels,
    gauss_path,
    pattern,
    random_insert,
    reference_errors,
    spectral_green,
)

LINE_SOURCE = np.sqrt(K / (2 * np.pi)) * np.exp(0.25j * np.pi)
OFF_GRAZING = np.arange(30.0, 151, 15)


def self_term(width, a):
    """T: jk times the integral of the Green's function over the insert, seen from its centre."""
    x, weights = gauss_path(np.r_[0, np.geomspace(1e-11, 1, 12)] * width / 2, 12)
    return 2j * K * weights @ [spectral_green(dx, 0, 0, a) for dx in x]


def test_small_width_meets_every_reference_row():
    with ignoring():
        errors = reference_errors("pulse.csv", "small-width")
    assert len(errors) == 16
    assert max(errors) < 1e-12


@pytest.mark.parametrize("polarization", "EH")
@pytest.mark.parametrize(("eta", "eta1"), [(0.7 + 0.2j, 0.75j), (0.8j, 1 - 0.5j)])
def test_small_width_is_one_pulse_matched_at_the_centre(eta, eta1, polarization):
    a, a1 = (1 / eta, 1 / eta1) if polarization == "E" else (eta, eta1)
    s, s0 = sindg(70), sindg(100)
    centre = 2 * s0 / (s0 + a1) / (1 + (a - a1) * self_term(0.06, a1))
    field = ps.Insert(0.06, eta, eta1).far_field(
        70, 100, polarization=polarization, method="small-width"
    )
    assert field == pytest.approx(-LINE_SOURCE * 0.06 * (a - a1) * centre * s / (s + a1), rel=1e-8)


def test_small_width_becomes_exact_as_the_width_vanishes():
    errors = []
    for width in (1e-2, 1e-3, 1e-4):
        insert = ps.Insert(width, 0.25, 0.75j)
        errors += [peak_error(pattern(insert, "H", method="small-width"), pattern(insert, "H"))]
    assert errors[0] < 0.01
    assert errors[2] < errors[1] / 5 < errors[0] / 25


def image_integral(a, dx, height):
    """G' of (26) and (31), as printed, for a lossy plane and a point above it."""
    v, weights = gauss_path(np.r_[0, np.geomspace(height / 4, 8, 40)])
    root = np.sqrt(dx[:, None] ** 2 + (height - 1j * v) ** 2)
    return hankel2(0, K * root) @ (K * a * np.exp(-K * a * v) * weights)


def test_the_image_integral_obeys_the_relation_that_reduces_the_printed_formulas():
    # dG'/dy = -jk a (H0 - G') turns the derivatives in (25) and (30) into multiples of T.
    a, dx, y, step = 0.8 + 0.3j, np.array([0.02, 0.1]), 0.1, 1e-5
    slope = (image_integral(a, dx, y + step) - image_integral(a, dx, y - step)) / (2 * step)
    difference = hankel2(0, K * np.hypot(dx, y)) - image_integral(a, dx, y)
    assert peak_error(slope, -1j * K * a * difference) < 1e-7
    green = ps.special.impedance_green(dx, y, 0, a, polarization="H")
    assert peak_error(green, -0.5j * difference) < 1e-10


@pytest.mark.parametrize("polarization", "EH")
def test_as_printed_follows_equations_22_to_33(polarization):
    width, eta, eta1, s, s0 = 0.1, 0.25 + 0.1j, 0.5 + 0.75j, sindg(70), sindg(45)
    if polarization == "E":
        t = self_term(width, 1 / eta1)  # I1 + I2 = T and I3 = T/eta1
        expected = -eta / (1 + eta * t + t / eta1) * s
    else:
        t = self_term(width, eta1)  # I1 = eta1 (1 - eta1 T) and I2 = -2j eta1 T
        expected = s0 / (eta1 * (1 - eta1 * t) + eta * (1 - 2j * eta1 * t)) * s**2
    with pytest.warns(ps.AccuracyWarning, match="as printed are wrong"):
        field = ps.Insert(width, eta, eta1).far_field(
            70, 45, polarization=polarization, method="as-printed"
        )
    assert field == pytest.approx(expected * LINE_SOURCE * width * eta1 / (1 + eta1 * s), rel=1e-8)


@pytest.mark.parametrize("polarization", "EH")
def test_as_printed_an_unbroken_plane_scatters_and_a_metal_one_hides_the_insert(polarization):
    options = {"polarization": polarization, "method": "as-printed"}
    with ignoring():
        assert ps.Insert(0.1, 0.5, 0.5).echowidth(90, **options) > -35
        assert ps.Insert(0.1, 0.5, 0).far_field(90, **options) == 0


def test_as_printed_stays_wrong_as_the_width_vanishes():
    insert = ps.Insert(1e-4, 0.25, 1)
    with ignoring():
        printed = insert.far_field(45, polarization="E", method="as-printed")
    assert decibels(printed, insert.far_field(45, polarization="E")) < -15


@pytest.mark.parametrize("seed", range(12))
def test_rays_of_a_high_order_are_exact(seed):
    insert, polarization = random_insert(seed, narrowest=0.25, decades=1)
    rays = pattern(insert, polarization, ANGLES[2:-1], method="rays", order=100)
    assert peak_error(rays, pattern(insert, polarization, ANGLES[2:-1])) < 1e-8


@pytest.mark.parametrize("polarization", "EH")
def test_each_order_is_reciprocal_and_better_than_the_last(polarization):
    insert = ps.Insert(1, 0.25 + 0.1j, 0.75j)
    exact, errors = pattern(insert, polarization, OFF_GRAZING), []
    for order in (1, 2, 3, 4):
        with ignoring():
            rays = pattern(insert, polarization, OFF_GRAZING, method="rays", order=order)
        assert peak_error(rays.T, rays) < 1e-12
        errors.append(peak_error(rays, exact))
    assert all(np.diff(np.log10(errors)) < -0.5)


def test_rays_are_of_the_third_order_by_default():
    insert = ps.Insert(0.5, 0.25)
    third = pattern(insert, "H", method="rays", order=3)
    assert np.array_equal(pattern(insert, "H", method="rays"), third)


def test_single_diffraction_by_a_metal_insert_is_sommerfelds():
    # In a plane without tangential H, the insert is half of a conducting strip.
    width, phi, phi0 = 4.3, np.radians(70), np.radians(50)

    def half_plane(angle, angle0):
        secants = 1 / np.cos((angle - angle0) / 2) - 1 / np.cos((angle + angle0) / 2)
        return -np.exp(-0.25j * np.pi) / (2 * np.sqrt(2 * np.pi * K)) * secants

    phase = np.exp(0.5j * K * width * (np.cos(phi) + np.cos(phi0)))
    strip = half_plane(phi, phi0) / phase + half_plane(np.pi - phi, np.pi - phi0) * phase
    field = ps.Insert(width, 0, 1e30).far_field(70, 50, polarization="E", method="rays", order=1)
    assert field == pytest.approx(2 * strip, rel=1e-10)


@pytest.mark.parametrize(
    ("problem", "method"),
    [
        (ps.Insert(0.26, 0.5), "small-width"),
        (ps.Insert(0.24, 0.5), "rays"),
        (ps.Groove(0.26, 0.1), "impedance"),
        (ps.Groove(0.26, 0.1), "small-width"),
    ],
)
def test_an_approximation_outside_its_widths_warns_once(problem, method):
    with pytest.warns(ps.AccuracyWarning, match="holds for widths") as caught:
        problem.far_field(60, polarization="H", method=method)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("method", "options", "widths", "allowed"),
    [("small-width", {}, (0.01, 0.25), 0.3), ("rays", {"order": 2}, (0.25, 0.6), 0.1)],
)
def test_within_its_widths_an_approximation_is_close_or_warns(method, options, widths, allowed):
    outcomes = set()
    for seed in range(30):
        insert, polarization = random_insert(seed, *widths, decades=2)
        angles = np.linspace(0, 180, 13)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", ps.AccuracyWarning)
            field = pattern(insert, polarization, angles, method=method, **options)
        close = peak_error(field, pattern(insert, polarization, angles)) <= allowed
        outcomes.add((bool(close), bool(caught)))
    assert outcomes == {(True, False), (False, True)}
