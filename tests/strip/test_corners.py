"""The two exact solvers against each other, and the ends of the range."""

import math

import numpy as np
import pytest

import pyscatter as ps
from pyscatter.strip import _edge_waves, _harmonics, _legendre
from pyscatter.strip._equation import CurrentEquation

from support import ignoring, peak_error
from support.strip import legendre_far_field, random_impedance

PHI = np.linspace(0, 180, 37)


def bistatic(series):
    cosines = _harmonics.cosines(PHI, series.shape[-1])
    return (cosines @ series @ cosines.mT).sum(axis=0)


def test_the_short_cut_meets_tol_at_each_angle_of_incidence_or_declines():
    rng, taken = np.random.default_rng(0), 0
    for _ in range(60):
        width, tol = 10 ** rng.uniform(-2, 1), 10 ** rng.uniform(-10, -1)
        equation = CurrentEquation(width, random_impedance(rng, 0.01, 10 / width), odd=False)
        if (series := _legendre.moment_series(equation, tol)) is not None:
            taken += 1
            truth = bistatic(_edge_waves.solve(equation, 1e-12).moment_series())
            assert (np.abs(bistatic(series) - truth) < tol * np.abs(truth).max(axis=0)).all()
    assert 30 < taken < 60


def test_the_short_cut_declines_a_resonance_that_magnifies_its_error():
    assert _legendre.moment_series(CurrentEquation(0.156, 6.5j, odd=False), 1e-6) is not None
    assert _legendre.moment_series(CurrentEquation(0.156, 7.02j, odd=False), 1e-6) is None


@pytest.mark.parametrize("b", [1, 1 + 1e-9j, 1 - 1e-9j, 0.5, 1j, -1j, 1e-6, 1e-6j, -1e-6j])
def test_edge_waves_meet_each_tol_where_the_poles_are_awkward(b):
    equation = CurrentEquation(0.7, complex(b), odd=False)
    truth = legendre_far_field(0.7, b, PHI[:, None], PHI, terms=80) / equation.radiation(PHI)
    for tol in (1e-2, 1e-4, 1e-6, 1e-8):
        assert peak_error(bistatic(_edge_waves.solve(equation, tol).moment_series()), truth) < tol


@pytest.mark.parametrize("width", [1e-9, 3])
@pytest.mark.parametrize(
    "eta", [0, math.inf, 1, complex(-0.0, 1), 1e-300 - 1j, 1e-30, -1e-30j, 1e30j, -1e30j]
)
def test_extreme_strips_give_finite_results_and_no_foreign_warning(width, eta):
    strip, phi = ps.Strip(width, eta), np.array([0, 1e-320, 30, 180, 1e300])
    with ignoring():
        results = [
            strip.far_field(phi[:, None], phi, polarization="E", method=method)
            for method in ("exact", "low-frequency", "high-frequency")
        ]
        results += strip.currents([0, 0.4999 * width, 1e300], 30, polarization="E")
        results += strip.cross_sections(phi, polarization="E")
    assert all(np.isfinite(result).all() for result in results)


def test_a_slow_surface_wave_warns_only_where_the_last_digit_of_the_width_matters():
    def field(width):
        return ps.ConductiveStrip(width, 5e5j).far_field(90, polarization="E")

    def change_with_the_last_digit(width):
        return abs(field(width + 1e-15) / field(width) - 1)

    # The surface wave is 1e-6 long, and resonates on three eighths more than a whole number.
    assert change_with_the_last_digit(1) < 1e-12
    with pytest.warns(ps.AccuracyWarning, match="surface wave of 1e.06 wavelengths"):
        assert change_with_the_last_digit(1 + 0.375e-6) > 1e-8


def test_the_current_of_a_slow_surface_wave_warns_once_its_phase_is_lost():
    with pytest.warns(ps.AccuracyWarning, match="surface wave"):
        ps.Strip(100, -1e-6j).currents(0, 90, polarization="E")


def test_the_odd_current_of_the_narrowest_strip_is_as_good_as_its_warning_says():
    strip = ps.Strip(1e-9, 0)
    with pytest.warns(ps.AccuracyWarning, match="accuracy to 1.4e-06"):
        field = strip.far_field(90, polarization="H")
    limit = strip.far_field(90, polarization="H", method="low-frequency")
    assert abs(field / limit - 1) < 1.4e-6
