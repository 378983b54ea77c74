"""The strip's compiled loops, in every build that this processor runs."""

from functools import partial

import mpmath
import numpy as np
import pytest
from scipy.special import hankel2

import pyscatter as ps
from pyscatter import _kernels
from pyscatter._core import api
from pyscatter.strip import _harmonics, _legendre
from pyscatter.strip._equation import CurrentEquation

from support import every_build, peak_error
from support.strip import legendre_far_field

PHI = np.linspace(0, 180, 37)


@every_build
@pytest.mark.parametrize("terms", range(12, 65, 4))
@pytest.mark.parametrize("b", [0.9, -0.8j, 0.4j])
def test_the_solver_agrees_with_lapack_on_as_many_polynomials(build, terms, b):
    equation = CurrentEquation(
        (terms - 11) ** 1.2 / 20, complex(b), odd=False
    )  # as wide as they resolve
    series, _ = api.legendre_series(
        equation.ka, equation.local_term, *_legendre._rules(terms), build
    )
    cosines = _harmonics.cosines(PHI, terms // 2)
    field = equation.radiation(PHI) * (cosines @ series.T @ cosines.mT).sum(axis=0)
    truth = legendre_far_field(equation.width, b, PHI[:, None], PHI, terms)
    assert peak_error(field, truth) < 1e-11  # the limit of the rule for the kernel


@every_build
def test_the_solver_pivots_where_the_first_entry_vanishes(build):
    rules, ka = _legendre._rules(16), 1.0
    first_entry = rules.kernel_weights[0] @ hankel2(0, ka * rules.distances)
    local_term = -first_entry * ka / 2
    series, _ = api.legendre_series(ka, local_term, *rules, build)
    beside, _ = api.legendre_series(ka, local_term * (1 + 1e-6), *rules, build)
    assert peak_error(series, beside) < 1e-4


@every_build
@pytest.mark.parametrize("count", [1, 7, 40])
def test_a_folded_series_sums_as_the_double_series_does(build, count, monkeypatch):
    monkeypatch.setattr(_kernels, "BUILD", build)
    rng = np.random.default_rng(count)
    series = rng.normal(size=(2, count, count, 2)) @ [1, 1j]
    phi = np.r_[0, 90, 180, -90, 1e15 + 0.5, rng.uniform(-800, 800, 130)]
    cosines = np.cos(np.radians(np.fmod(phi, 360))[:, None] * _harmonics.orders(count)[:, None])
    truth = np.einsum("pam,pmn,pan->a", cosines, series, cosines)
    assert peak_error(_harmonics.backscatter(series)(phi), truth) < 1e-13


@pytest.mark.parametrize("polarization", "EH")
@pytest.mark.parametrize("width", [1e-3, 3, 200])
def test_a_single_incidence_gives_its_column_of_a_grid(width, polarization):
    far_field = partial(ps.Strip(width, 0.4 + 0.3j).far_field, polarization=polarization)
    phi, phi0 = np.r_[-700.25, 1e12 + 0.5, 0:360:73j], [0, 35, 270]
    for incidence, column in zip(phi0, far_field(phi[:, None], phi0).T, strict=True):
        assert peak_error(far_field(phi, incidence), column) < 1e-12


@every_build
def test_the_sum_keeps_its_digits_in_the_main_lobe_of_the_widest_strip(build):
    count = 1600
    phi = 90 + np.linspace(-0.2, 0.2, 40)
    lobe = (-1.0) ** np.arange(count) + 0j
    with mpmath.workdps(30):
        offsets = [mpmath.radians(mpmath.mpf(angle) - 90) for angle in phi]
        truth = [float(0.5 + mpmath.sin((2 * count - 1) * x) / mpmath.sin(x) / 2) for x in offsets]
    assert peak_error(api.cosine_sums(lobe, phi, build), truth) < 1e-13
