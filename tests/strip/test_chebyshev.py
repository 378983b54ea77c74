"""The method of Ikiz et al., against their series and equations, and against the exact field."""

import math

import mpmath
import numpy as np
import pytest
from scipy.special import jv

import pyscatter as ps
from pyscatter.strip._chebyshev import bessel_products, matrices

from support import peak_error
from support.strip_paper import field_series, from_paper, local_term, paper_far_field

PHI = np.array([5, 30, 60, 90, 140, 250])


@pytest.mark.parametrize("odd", [False, True])
@pytest.mark.parametrize("ka", [0.01, 2.0])
def test_the_matrices_are_the_papers_mended_series(ka, odd):
    for parity, (field, local) in enumerate(matrices(5, ka, odd=odd)):
        orders = range(parity, 5, 2)
        series = [[field_series(m, n, ka, odd) for n in orders] for m in orders]
        closed_forms = [[local_term(m, n, ka, odd) for n in orders] for m in orders]
        assert peak_error(field, np.conj(series)) < 1e-13
        assert peak_error(local, np.array(closed_forms)) < 1e-14


def test_bessel_products_hold_where_their_factors_overflow():
    z = np.array([1e-12, 0.3, 2.404825557695773, 250])  # the third is a zero of J0
    products = bessel_products(401, z)
    for order in (0, 1, 7, 400):
        expected = [complex(mpmath.besselj(order, x) * mpmath.hankel2(order, x)) for x in z]
        assert products[order] == pytest.approx(expected, rel=1e-12, abs=1e-15)


@pytest.mark.parametrize("terms", [5, 6])
def test_far_field_is_that_of_the_papers_mended_equations(terms):
    width, eta = 0.3, 0.1 + 0.27j
    electric, magnetic = paper_far_field(math.pi * width, eta.conjugate(), PHI, 50, terms)
    expected = from_paper(electric + magnetic)
    field = ps.Strip(width, eta).far_field(
        PHI, 50, polarization="E", method="chebyshev", terms=terms
    )
    assert peak_error(field, expected) < 1e-12


def test_two_terms_give_a_narrow_conductors_pattern_of_bessel_functions():
    field = ps.Strip(0.01, 0).far_field(PHI, 90, polarization="E", method="chebyshev", terms=2)
    shape = jv(0, 0.01 * math.pi * np.cos(np.radians(PHI)))
    assert peak_error(field / field[3], shape) < 1e-14


@pytest.mark.parametrize(("polarization", "power"), [("E", 2), ("H", 6)])
def test_the_error_falls_like_a_power_of_the_number_of_terms(polarization, power):
    strip = ps.ResistiveStrip(1, 0.55)
    exact = strip.far_field(PHI, polarization=polarization, tol=1e-13)
    coarse, fine = (
        peak_error(
            strip.far_field(PHI, polarization=polarization, method="chebyshev", terms=n), exact
        )
        for n in (40, 80)
    )
    assert math.log2(coarse / fine) == pytest.approx(power, abs=0.3)


@pytest.mark.parametrize("polarization", ["E", "H"])
@pytest.mark.parametrize("eta", [1e-3, 0.1 - 0.27j, 1.1, -1.1j, 4j, 1e3])
@pytest.mark.parametrize("width", [0.01, 0.5, 5])
def test_the_default_truncation_is_within_a_hundredth(width, eta, polarization):
    strip = ps.Strip(width, eta)
    field = strip.far_field(PHI, polarization=polarization, method="chebyshev")
    assert peak_error(field, strip.far_field(PHI, polarization=polarization)) < 1e-2


def test_the_default_truncation_warns_on_a_sharp_resonance():
    strip = ps.ResistiveStrip(0.156, -0.0712j)
    with pytest.warns(ps.AccuracyWarning, match="resonates"):
        field = strip.far_field(PHI, polarization="E", method="chebyshev")
    assert peak_error(field, strip.far_field(PHI, polarization="E")) > 1e-2


def test_too_few_terms_warn():
    with pytest.warns(ps.AccuracyWarning, match="terms to follow the current"):
        ps.Strip(5, 1.1).far_field(90, polarization="E", method="chebyshev", terms=10)
    with pytest.warns(ps.AccuracyWarning, match="terms to follow the surface wave"):
        ps.Strip(5, -1e-3j).far_field(90, polarization="E", method="chebyshev")
