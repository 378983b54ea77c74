"""The currents and the cross sections."""

import cmath
import math

import numpy as np
import pytest
from scipy.special import cosdg, sindg

import pyscatter as ps

from support import peak_error
from support.strip import K, even_residual, graded_rule, odd_residual, random_impedance

# The polynomial solutions cannot follow most of these: thin edge layers and slow surface waves.
HARD_SHEETS = [
    (1, 1 / 1.1),
    (1e-3, 1e-6j),
    (0.3, 1e6),
    (2, -1e6j),
    (20, 3e4 - 1e4j),
    (100, 1e-6),
    (5, 40j),
    (1e-3, 2e5j),
    (0.05, 1 + 2e3j),
]


@pytest.mark.parametrize(("width", "b"), HARD_SHEETS)
def test_the_even_current_solves_its_integral_equation(width, b):
    for x, phi0 in [(0.11 * width, 0), (-0.49999 * width, 63)]:
        assert even_residual(width, b, phi0, x, tol=1e-9) < 1e-9


@pytest.mark.parametrize(("width", "b"), HARD_SHEETS)
def test_the_odd_current_solves_its_integral_equation(width, b):
    step = min(0.1, width / 5)
    assert odd_residual(width, b, 63, 0.499 * width - step, step, tol=1e-9) < 1e-9


@pytest.mark.parametrize("method", ["exact", "chebyshev"])
@pytest.mark.parametrize("polarization", ["E", "H"])
def test_the_currents_radiate_the_far_field(polarization, method):
    strip, phi, phi0 = ps.Strip(1.4, 0.3 - 0.8j), np.array([0, 50, 140, 290]), 35
    v = np.pi * (np.arange(4000) + 0.5) / 4000  # x = a cos v takes out an edge singularity
    x, weights = 0.7 * np.cos(v), 0.7 * np.sin(v) * np.pi / 4000
    electric, magnetic = strip.currents(x, phi0, polarization=polarization, method=method)
    along_z, along_x = (electric, -magnetic) if polarization == "E" else (magnetic, electric)
    sources = sindg(phi)[:, None] * along_x - along_z
    radiated = (sources * np.exp(1j * K * cosdg(phi)[:, None] * x)) @ weights
    expected = strip.far_field(phi, phi0, polarization=polarization, method=method)
    # The midpoint rule errs like 1/4000^2.
    assert peak_error(cmath.exp(0.25j * math.pi) / 2 * radiated, expected) < 1e-6


@pytest.mark.parametrize("polarization", ["E", "H"])
def test_a_conductors_current_matches_the_chebyshev_series_up_to_the_edges(polarization):
    x = np.array([-1 + 1e-14, -1 + 1e-7, -0.6, 0, 0.2, 0.999, 1 - 1e-11])
    strip = ps.Strip(2, 0)
    exact = strip.currents(x, 40, polarization=polarization, tol=1e-10)
    series = strip.currents(x, 40, polarization=polarization, method="chebyshev").electric
    assert (np.abs(exact.electric - series) < 1e-10 * np.maximum(1, np.abs(series))).all()
    assert not exact.magnetic.any()


def test_a_wide_lossy_strip_carries_the_currents_of_an_unbounded_sheet():
    eta = 0.5 + 0.2j
    electric, magnetic = ps.Strip(400, eta).currents(0, 90, polarization="E")
    # The edges' waves fall off like (kx)^(-3/2), which is 2e-5 here.
    assert electric == pytest.approx(2 / (1 + eta), abs=2e-4)
    assert magnetic == pytest.approx(-2 * eta / (1 + eta), abs=2e-4)


def test_only_a_conductors_current_is_infinite_on_an_edge():
    x = [-0.6, -0.5, 0.5 - 1e-13, 0.5, 7]
    electric, magnetic = ps.Strip(1, 1.1).currents(x, 90, polarization="E")
    assert np.abs(electric) == pytest.approx([0, 1.30831, 1.30831, 1.30831, 0], abs=5e-6)
    assert np.abs(magnetic) == pytest.approx([0] * 5, abs=1e-5)
    assert np.isinf(ps.Strip(1, 0).currents([-0.5, 0.5], 90, polarization="E").electric).all()
    assert ps.Strip(1, 0).currents(0.5, 90, polarization="H") == (0, 0)
    assert ps.Strip(1, 1.1).currents(0.5, 90, polarization="E", method="chebyshev") == (np.inf, 0)


@pytest.mark.parametrize("seed", range(40))
def test_the_power_scattered_and_absorbed_is_missing_from_the_forward_wave(seed):
    rng = np.random.default_rng(seed)
    strip = ps.Strip(10 ** rng.uniform(-3, 1.5), random_impedance(rng, 1e-6, 1e6))
    phi0, polarization = np.array([0, 0.01, 40, 90, 250]), "EH"[seed % 2]
    scattered, absorbed, extinction = strip.cross_sections(phi0, polarization=polarization)
    assert (scattered > 0).all()
    assert (absorbed > 0).all() if strip.eta.real else not absorbed.any()
    forward = strip.far_field(phi0 + 180, phi0, polarization=polarization, tol=1e-10)
    removed = -2 * (cmath.exp(-0.25j * math.pi) * forward).real
    assert np.array_equal(extinction, scattered + absorbed)
    assert np.abs(extinction - removed).max() < 1e-8 * removed.max() + 2e-10 * np.abs(forward).max()


@pytest.mark.parametrize("width", [1e-6, 1e-3, 0.3])
def test_a_narrow_strips_weak_odd_current_keeps_its_digits(width):
    strip = ps.ResistiveStrip(width, 0.1 + 0.2j)
    x, weights = graded_rule(width)
    options = {"polarization": "H", "method": "chebyshev", "terms": 100}
    heat = 0.1 * np.abs(strip.currents(x - width / 2, 50, **options).electric) ** 2 @ weights
    radiated = (
        2 * math.pi * np.mean(np.abs(strip.far_field(np.arange(0, 360, 9), 50, **options)) ** 2)
    )
    sections = strip.cross_sections(50, polarization="H")
    assert sections == pytest.approx((radiated, heat, radiated + heat), rel=1e-8, abs=0)


@pytest.mark.parametrize("polarization", ["E", "H"])
def test_cross_sections_are_the_integrals_that_define_them(polarization):
    strip, phi0 = ps.Strip(1.7, 0.2 + 0.6j), 55
    options = {"polarization": polarization, "tol": 1e-11}
    scattered, absorbed, extinction = strip.cross_sections(phi0, **options)

    pattern = strip.far_field(np.arange(0, 360, 2), phi0, **options)
    assert scattered == pytest.approx(2 * math.pi * np.mean(np.abs(pattern) ** 2), rel=1e-10)

    x, weights = graded_rule(strip.width)
    electric, magnetic = strip.currents(x - strip.width / 2, phi0, **options)
    heat = strip.eta.real * np.abs(electric) ** 2 + (1 / strip.eta).real * np.abs(magnetic) ** 2
    assert absorbed == pytest.approx(heat @ weights / 2, rel=1e-10)

    forward = strip.far_field(phi0 + 180, phi0, **options)
    assert extinction == pytest.approx(-2 * (cmath.exp(-0.25j * math.pi) * forward).real, rel=1e-10)


def test_a_wide_conductor_removes_twice_the_power_that_it_meets():
    extinction = ps.Strip(200, 0).cross_sections(30, polarization="E").extinction
    assert extinction == pytest.approx(2 * 200 * 0.5, rel=1e-4)
