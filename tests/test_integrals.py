"""FI, FIP, FI1, FNCTN and ZINTG, against the listings' values and their definitions."""

from functools import partial

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import hankel2

import pyscatter as ps
from pyscatter.special import fi, fi1, fip, fnctn, zintg

from support import grouped, ignoring, log_uniform, reference_rows

GUIDE = (0.761, 0.3205, 3)


def test_the_transition_integrals_are_the_listings():
    for row in reference_rows("routines/transition_integrals.csv"):
        arguments = row["alpha1"], row["alpha2"], row["separation"]
        values = fi(*arguments), fip(*arguments), fi1(*arguments[::2])
        # The listing's pi has 10 digits.
        assert_allclose(values, [row["FI"], row["FIP"], row["FI1"]], rtol=1e-9, atol=1e-14)


@pytest.mark.parametrize(("separations", "rtol"), [((1e-9, 100), 1e-11), ((100, 1e5), 1e-8)])
def test_fi_keeps_its_digits_as_the_poles_meet(separations, rtol):
    def transition(x):
        z = mp.expjpi(0.25) * mp.sqrt(x)
        return mp.sqrt(mp.pi) * z * mp.exp(z**2) * mp.erfc(z)

    rng = np.random.default_rng(1)
    for separation in log_uniform(rng, *separations, 25):
        first = rng.uniform(-360, 360)
        second = first + log_uniform(rng, 1e-10, 100)
        with mp.workdps(50):
            c1, c2 = (mp.cospi(mp.mpf(alpha) / 360) for alpha in (first, second))
            x1, x2 = (4 * mp.pi * separation * c**2 for c in (c1, c2))
            expected = complex((x2 * transition(x1) - x1 * transition(x2)) / (x2 - x1) / c1 / c2)
        assert_allclose(fi(first, second, separation), expected, rtol=rtol)


@pytest.mark.parametrize(("boundary", "inside"), [(180, -1e-9), (-180, 1e-9), (540, 1e-9)])
def test_a_pole_on_a_boundary_takes_the_side_of_the_positive_cosine(boundary, inside):
    for function in (partial(fi, 40), fi1):
        assert_allclose(function(boundary, 0.3), function(boundary + inside, 0.3), rtol=1e-9)
    assert (fi(boundary, 180, 0.3), fip(boundary, 180, 0.3)) == (np.inf, 0)


def test_the_surface_integral_is_the_listings():
    keys = ("lower", "upper", "width", "flap", "distance")
    for rows in grouped(reference_rows("routines/surface_integral.csv"), *keys):
        lower, upper, *guide = (rows[0][key] for key in keys)
        y, integral, integrand = ([row[key] for row in rows] for key in ("y", "ZINTG", "FNCTN"))
        # The listing's pi has 8 digits, and its phases reach 130 radians.
        assert_allclose(fnctn(upper, y, *guide), integrand, rtol=3e-6)
        with ignoring():
            assert_allclose(zintg(lower, upper, y, *guide), integral, rtol=3e-6)


def test_within_the_mouth_fnctn_radiates_the_reflected_plane_wave():
    yp, y = np.array([[-0.7], [-1e-9]]), np.linspace(-9, 9, 7)
    r = np.hypot(3, y - yp)
    expected = -3j * np.pi / r * hankel2(1, 2 * np.pi * r) * np.exp(-4j * np.pi * 0.3205)
    assert_allclose(fnctn(yp, y, *GUIDE), expected, rtol=2e-7)


@pytest.mark.parametrize("flap", [0, 0.3, 1e4])
def test_on_the_edge_fnctn_is_its_limit_from_beside_it(flap):
    beside = fnctn(1e-11 * flap + 1e-20, 0, 0.7, flap, 3)
    assert_allclose(fnctn([0, 5e-324, 1e-17], 0, 0.7, flap, 3), beside, rtol=1e-7)


def test_the_panels_of_zintg_add_up_to_the_reflected_field():
    y = 0.761 * (np.arange(10) / 6 - 0.5)
    lower, upper = np.r_[-0.761, 1e-4, 1:11], np.r_[-1e-4, 1:12]
    panels = zintg(lower[:, None], upper[:, None], y, *GUIDE, workers=2)
    assert_array_equal(panels[3], zintg(2, 3, y, *GUIDE))
    reflected = ps.FlapGuide(*GUIDE[:2]).field_parts(3, y, "listing").reflected
    assert_allclose(panels.sum(axis=0), reflected, rtol=1e-14)


@pytest.mark.parametrize(
    ("limits", "distance", "message"),
    [((1, 11), 3, "too far"), ((1, 2), 0.01, "too far"), ((-0.5, 0), 3, "two sides of the edge")],
)
def test_zintg_warns_where_its_steps_miss_the_integrand(limits, distance, message):
    with pytest.warns(ps.AccuracyWarning, match=message):
        zintg(*limits, 0, 0.761, 0.3205, distance)


@pytest.mark.parametrize("shape", [(), (0,), (2, 3)])
def test_results_have_the_shape_of_the_arguments(shape):
    x = np.full(shape, 2)
    for value in (
        fi(x, 1, 1),
        fip(1, x, 1),
        fi1(1, x),
        fnctn(x, 0, *GUIDE),
        zintg(1, 2, x, *GUIDE),
    ):
        assert (value.shape, value.dtype, np.isscalar(value)) == (shape, complex, not shape)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fi(0, np.nan, 1), "alpha2 must not be NaN"),
        (lambda: fip(0, 0, 0), "separation must be positive"),
        (lambda: fi1(0, 1e6), "separation must be at most 100,000"),
        (lambda: fnctn(0, 0, 1, -1, 1), "flap must be zero or positive"),
        (lambda: fnctn(0, 0, 1, 1, 1e-200), "distance must be at least"),
        (lambda: zintg([0, 1], 2, [0, 1, 2], *GUIDE), r"y \(3,\) and lower \(2,\)"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
