"""The compiled special functions, against SciPy, mpmath and their identities."""

import subprocess
import sys

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special as scipy_special

import pyscatter as ps
from pyscatter._core import functions
from pyscatter.special import ffct, frnels, hankel, kplusm, psipi, vb

from support import ROOT, every_build, ignoring, log_uniform, reference_rows
from support.literal_flap import wedge


def kernel_results(name, build, *arguments):
    """Call a kernel of the chosen build; the public functions let the processor choose."""
    dtypes = (float, float) if name in ("frnels", "hankel") else (complex,)
    results = [np.empty(len(arguments[0]), dtype) for dtype in dtypes]
    getattr(functions, name)(*arguments, *results, build)
    return results


@every_build
def test_frnels_has_the_accuracy_of_boersmas_polynomials(build):
    x = np.r_[0, 2, np.nextafter(2, 0), log_uniform(1, 1e-8, 1e5, 5000), np.linspace(0, 9, 2001)]
    s, c = scipy_special.fresnel(x * np.sqrt(2 / np.pi))
    assert_allclose(kernel_results("frnels", build, x), [c, s], rtol=0, atol=5e-9)


def test_frnels_keeps_the_error_of_the_polynomials():
    x = np.linspace(0, 4, 400)
    assert np.abs(frnels(x)[0] - scipy_special.fresnel(x * np.sqrt(2 / np.pi))[1]).max() > 5e-10


def test_frnels_warns_of_the_listings_zeros_for_a_negative_argument():
    with pytest.warns(ps.AccuracyWarning, match="x is negative"):
        assert frnels(-1.0) == (0, 0)


@every_build
def test_hankel_is_right_on_both_sides_of_3_and_of_200(build):
    x = np.r_[3, np.nextafter(3, 4), 200, 200.001, log_uniform(2, 1e-8, 1e7, 5000)]
    j1, y1 = kernel_results("hankel", build, x)
    assert_allclose(j1 - 1j * y1, scipy_special.hankel2(1, x), rtol=2e-7)


@every_build
def test_ffct_matches_mpmath(build):
    x = np.r_[log_uniform(3, 1e-30, 1e12, 60), log_uniform(4, 1e-2, 1e3, 140)]
    with mp.workdps(40):
        roots = [mp.expjpi(0.25) * mp.sqrt(value) for value in x]
        expected = [complex(mp.sqrt(mp.pi) * z * mp.exp(z**2) * mp.erfc(z)) for z in roots]
    assert_allclose(kernel_results("ffct", build, x)[0], expected, rtol=1e-13)


def test_ffct_runs_from_0_to_1():
    assert_allclose(ffct([0, 1e300]), [0, 1], rtol=1e-13)


@every_build
def test_vb_matches_the_faddeeva_form_for_any_wedge(build):
    rng = np.random.default_rng(5)
    r, angle = log_uniform(5, 1e-3, 1e3, 3000), rng.uniform(-720, 720, 3000)
    n = np.where(rng.random(3000) < 0.4, 2, rng.uniform(1, 2, 3000))
    # The angles reach N = -2, where IFIX would go wrong. The tolerance is that of FRNELS.
    (values,) = kernel_results("vb", build, r, angle, n)
    assert_allclose(values, wedge(r, np.radians(angle), n), rtol=0, atol=1e-8)


def test_vb_matches_the_reference():
    for row in reference_rows("flap_listing/vb.csv"):
        assert abs(vb(row["r"], row["phi_deg"], row["n"]) - row["VB"]) < 3e-6


@pytest.mark.parametrize("offset", [1e-2, 2.5e-3, 1e-5, 1e-9])
def test_vb_keeps_its_digits_beside_a_boundary(offset):
    angles = 180 + np.array([-offset, offset])
    assert_allclose(vb(0.641, angles), wedge(0.641, np.radians(angles)), atol=1e-8, rtol=0)


@pytest.mark.parametrize("boundary", [180, -180])
def test_vb_on_a_boundary_is_the_limit_from_the_shadow(boundary):
    assert_allclose(vb(1, boundary), vb(1, boundary * (1 + 1e-12)), atol=1e-9)
    assert abs(vb(1, boundary) - vb(1, boundary * (1 - 1e-12))) == pytest.approx(1)


@pytest.mark.parametrize("n", [6.283185 / 3.14159, 6.2832 / 3.14159, np.nextafter(2, 3)])
def test_an_index_above_2_through_a_short_pi_is_a_half_plane(n):
    assert vb(1.5, 40, n) == vb(1.5, 40, [n, 2])[0] == vb(1.5, 40, 2)


def test_kplusm_matches_the_cauchy_integral():
    for row in reference_rows("sheets_listing/kplus.csv"):
        assert abs(kplusm(row["phi_deg"], row["eta"]) - row["K"]) < 1e-12


@pytest.mark.parametrize("branch", ["passive", "forward"])
def test_kplusm_factors_its_kernel_in_every_quadrant(branch):
    rng = np.random.default_rng(6)
    eta = log_uniform(6, 1e-8, 1e10, 4000) * np.exp(2j * np.pi * rng.random(4000))
    phi = rng.integers(1, 180 * 64, 4000) / 64  # so that 180 - phi is exact
    sine = scipy_special.sindg(phi)
    product = kplusm(phi, eta, branch=branch) * kplusm(180 - phi, eta, branch=branch)
    # Two factors of 1e-13 each, and more beside the kernel's pole.
    condition = 1 + np.abs(eta * sine / (1 + eta * sine))
    assert (np.abs(product * (1 + eta * sine) / sine - 1) < 2e-13 * condition).all()
    assert_array_equal(kplusm(360 - phi, eta, branch=branch), kplusm(phi, eta, branch=branch))


def test_kplusm_matches_mpmath_for_random_passive_sheets():
    rng = np.random.default_rng(7)
    for eta in log_uniform(7, 1e-2, 1e2, 6) * np.exp(1j * rng.uniform(-1.5, 1.5, 6)):
        phi = rng.uniform(10, 170)
        with mp.workdps(25):
            angle, theta = mp.radians(phi), mp.asin(1 / mp.mpc(eta))
            exponent = mp.quad(
                lambda t: (mp.pi * mp.cos(t) + 2 * t - mp.pi) / (4 * mp.pi * mp.sin(t)),
                [angle - theta, mp.pi / 2, angle + theta],
            )
            ratio = mp.sin(angle / 2) / mp.sin((angle + theta) / 2)
            expected = complex(ratio * mp.exp(exponent) / mp.sqrt(eta))
        assert_allclose(kplusm(phi, eta), expected, rtol=1e-13)


def test_kplusm_of_no_sheet():
    phi = np.linspace(0, 360, 37)
    assert_allclose(kplusm(phi, 0), np.sqrt(2) * scipy_special.sindg(phi / 2), atol=1e-15)


def test_the_branch_matters_only_in_the_third_quadrant():
    eta = np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j]) / 4
    differs = kplusm(150, eta) != kplusm(150, eta, branch="forward")
    assert differs.tolist() == [False, False, True, False]


@pytest.mark.parametrize("z", [0.3, -1.2, 1 + 1.49j, 1 - 1.51j, 3.5 + 0.4j, -6 + 2j, 14 + 1j, 30j])
def test_psipi_matches_its_integral(z):
    def integrand(t):
        return (mp.pi * mp.sin(t) - 2 * mp.sqrt(2) * mp.pi * mp.sin(t / 2) + 2 * t) / mp.cos(t)

    with mp.workdps(25):
        lift = 1j if z.imag >= 0 else -1j  # the path keeps clear of the poles on the real axis
        path = [0, *np.linspace(lift, z + lift, 9), z]
        expected = complex(mp.exp(-mp.quad(integrand, path) / (8 * mp.pi)))
    assert_allclose(psipi(z), expected, rtol=1e-13)


CALLS = {
    "frnels": (frnels, 1, np.float64),
    "hankel": (hankel, 1, np.float64),
    "vb": (vb, 2, np.complex128),
    "ffct": (ffct, 1, np.complex128),
    "kplusm": (kplusm, 2, np.complex128),
    "psipi": (psipi, 1, np.complex128),
}
every_function = pytest.mark.parametrize(
    ("function", "arguments", "dtype"), CALLS.values(), ids=CALLS
)


@every_function
@pytest.mark.parametrize("shape", [(), (0,), (1,), (3, 0), (2, 257)])
def test_results_are_double_in_the_shape_of_the_arguments(function, arguments, dtype, shape):
    result = function(np.full(shape, 2, np.float32), *[30] * (arguments - 1))
    for part in result if isinstance(result, tuple) else [result]:
        assert (part.shape, part.dtype, np.isscalar(part)) == (shape, dtype, not shape)


@every_function
def test_a_value_depends_on_neither_its_place_nor_the_threads(function, arguments, dtype):
    x = log_uniform(8, 0.01, 100, 300_000)
    before = x.copy()
    whole = np.array(function(*[x] * arguments))
    assert_array_equal(function(*[x] * arguments, workers=2), whole)
    assert_array_equal(function(*[x[::-1000]] * arguments), whole[..., ::-1000])
    assert_array_equal(x, before)


@every_function
@pytest.mark.parametrize("kind", [float, int, np.float64, np.float32, np.int64])
def test_single_numbers_give_the_bits_and_types_of_arrays(function, arguments, dtype, kind):
    x = [kind(value) for value in 1 + log_uniform(9, 0.01, 300, 50)]
    singly = [function(*[value] * arguments) for value in x]
    assert_array_equal(np.transpose(singly), function(*[np.array(x)] * arguments))
    assert type(singly[0][1] if dtype is np.float64 else singly[0]) is dtype


def test_extreme_arguments_give_no_nan():
    x = np.array([5e-324, 1e-310, 1e-160, 1e160, 1.7e308])
    with ignoring():
        assert not np.isnan([*frnels(x), *hankel(x), ffct(x), vb(x, 30), vb(1, x)]).any()
    assert hankel(5e-324) == (0, -np.inf)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: frnels(np.nan), ValueError, "x must not be NaN"),
        (lambda: frnels(1j), TypeError, "x must be a real number"),
        (lambda: frnels(None), TypeError, "x must be a real number"),
        (lambda: frnels(1, workers=0), ValueError, "workers"),
        (lambda: hankel(0), ValueError, "x must be positive"),
        (lambda: ffct([1, -1]), ValueError, "x must be zero or positive"),
        (lambda: vb(-1, 0), ValueError, "r must be"),
        (lambda: frnels(True), TypeError, "x must be a real number"),
        (lambda: vb(1, 0, 5e-324), ValueError, "n must be at least"),
        (lambda: vb(1, 0, 2.0001), ValueError, "n must be at most 2, .* not 2.0001"),
        (lambda: vb([1, 2], [1, 2, 3]), ValueError, r"r \(2,\) and angle \(3,\)"),
        (lambda: kplusm(90, np.inf), ValueError, "eta must be finite"),
        (lambda: kplusm(90, 1, branch="up"), ValueError, "'passive', 'forward'"),
        (lambda: psipi(2000j), ValueError, "z must be at most"),
    ],
)
def test_bad_arguments_are_named(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_a_phase_lost_to_rounding_warns():
    with pytest.warns(ps.AccuracyWarning, match="x exceeds"):
        hankel(1e12)


def test_the_series_tables_are_what_their_script_writes():
    folder = ROOT / "fortran" / "port"
    written = subprocess.check_output([sys.executable, folder / "make_tables.py"], text=True)
    assert written == (folder / "series_tables.f90").read_text()
