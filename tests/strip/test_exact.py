"""The exact far field, against solutions that share no code with it, and against identities."""

import cmath
import math

import numpy as np
import pytest

import pyscatter as ps

from support import grouped, peak_error, reference_rows
from support.strip import (
    even_strip,
    legendre_far_field,
    odd_strip,
    polynomial_terms,
    random_impedance,
)

STRIP_CASES = grouped(reference_rows("strip/strip.csv"), "polarization", "width", "eta")
MATHIEU_CASES = grouped(reference_rows("strip/pec_mathieu.csv"), "polarization", "width")

PHI = np.array([0, 1e-3, 7, 30, 60, 90, 120, 150, 180, 240, 270, 330])[:, None]
PHI0 = np.array([0, 1e-3, 30, 60, 90, 173])


def column(rows, name):
    return np.array([row[name] for row in rows])


def case_name(rows):
    return "-".join(str(rows[0].get(key, 0)) for key in ("polarization", "width", "eta"))


def random_case(seed):
    rng = np.random.default_rng(seed)
    return 10 ** rng.uniform(-3, 2), random_impedance(rng, 1e-6, 1e6), "EH"[seed % 2]


@pytest.mark.parametrize("tol", [1e-8, 1e-10])
@pytest.mark.parametrize("rows", STRIP_CASES, ids=case_name)
def test_both_currents_match_the_graded_panel_solution(rows, tol):
    width, eta, polarization = (rows[0][key] for key in ("width", "eta", "polarization"))
    electric, magnetic = column(rows, "F_e"), column(rows, "F_m")
    allowed = tol * np.abs(electric + magnetic).max() + 2 * column(rows, "err").max()
    for strip, expected in [
        (ps.Strip(width, eta), electric + magnetic),
        (ps.ResistiveStrip(width, eta / 2), electric),
        (ps.ConductiveStrip(width, 1 / (2 * eta) if eta else math.inf), magnetic),
    ]:
        field = strip.far_field(
            column(rows, "phi"), column(rows, "phi0"), polarization=polarization, tol=tol
        )
        assert np.abs(field - expected).max() <= allowed


@pytest.mark.parametrize("rows", MATHIEU_CASES, ids=case_name)
def test_a_conductor_matches_the_mathieu_series(rows):
    field = ps.Strip(rows[0]["width"], 0).far_field(
        column(rows, "phi"), column(rows, "phi0"), polarization=rows[0]["polarization"], tol=1e-11
    )
    assert peak_error(field, column(rows, "F")) < 1e-11


@pytest.mark.parametrize("polarization", ["E", "H"])
@pytest.mark.parametrize("width", [1e-3, 0.03, 17.3, 100])
def test_a_conductor_of_any_width_matches_the_chebyshev_series(width, polarization):
    strip = ps.Strip(width, 0)  # for which that series converges exponentially
    series = strip.far_field(PHI, PHI0, polarization=polarization, method="chebyshev")
    field = strip.far_field(PHI, PHI0, polarization=polarization, tol=1e-10)
    assert peak_error(field, series) < 1e-10


# b = 1 and b = j put the symbol's poles at s = 0 and on the real axis, and sqrt(2) and
# exp(j pi/4) lie near the change of the path of integration.
AWKWARD = [1, 1 + 1e-9j, 1 - 1e-9j, 0.5, 1j, -1j, 9j, 2**0.5, 1e-6, 1e-6j, -1e-6j, 0.02 + 0.02j]
AWKWARD += [cmath.exp(0.25j * math.pi), cmath.sqrt(1 - (1 - 1j) ** 2)]


def polynomial_cases():
    rng = np.random.default_rng(1)
    drawn = [(10 ** rng.uniform(-3, 0.7), random_impedance(rng, 1e-6, 6)) for _ in range(16)]
    return [(0.7, complex(b)) for b in AWKWARD] + drawn + [(100, 0.01j), (1e-3, 3000j)]


@pytest.mark.parametrize(("width", "b"), polynomial_cases())
def test_the_even_current_meets_each_tol_against_legendre_polynomials(width, b):
    truth = legendre_far_field(width, b, PHI, PHI0, polynomial_terms(width, b, 3e-11))
    for tol in (1e-2, 1e-4, 1e-6, 1e-8, 1e-10):
        field = even_strip(width, b).far_field(PHI, PHI0, polarization="E", tol=tol)
        assert peak_error(field, truth) < tol


@pytest.mark.parametrize(("width", "b"), polynomial_cases())
def test_the_odd_current_meets_each_tol_against_chebyshev_polynomials(width, b):
    strip, terms = odd_strip(width, b), polynomial_terms(width, b, 3e-11)
    truth = strip.far_field(PHI, PHI0, polarization="E", method="chebyshev", terms=terms)
    for tol in (1e-2, 1e-4, 1e-6, 1e-8, 1e-10):
        assert peak_error(strip.far_field(PHI, PHI0, polarization="E", tol=tol), truth) < tol


@pytest.mark.parametrize("seed", range(30))
def test_far_field_is_reciprocal_and_has_the_strips_symmetries(seed):
    width, eta, polarization = random_case(seed)

    def field(phi, phi0):
        return ps.Strip(width, eta).far_field(phi, phi0, polarization=polarization)

    expected = field(PHI, PHI0)
    assert peak_error(field(PHI0, PHI), expected) < 1e-8
    assert peak_error(field(180 - PHI, 180 - PHI0), expected) < 1e-11
    assert peak_error(field(-PHI, 720 - PHI0), expected) < 1e-11


@pytest.mark.parametrize("seed", range(10))
def test_duality_exchanges_the_polarizations(seed):
    width, eta, _ = random_case(seed)
    for strip, dual in [
        (ps.Strip(width, eta), ps.Strip(width, 1 / eta)),
        (ps.ResistiveStrip(width, eta), ps.ConductiveStrip(width, eta)),
        (ps.ConductiveStrip(width, eta), ps.ResistiveStrip(width, eta)),
    ]:
        expected = strip.far_field(PHI, PHI0, polarization="E")
        assert peak_error(dual.far_field(PHI, PHI0, polarization="H"), expected) < 1e-8


@pytest.mark.parametrize("polarization", ["E", "H"])
@pytest.mark.parametrize("eta", [1e-14, 1e-14j, 1e-30])
def test_a_vanishing_impedance_gives_the_conductor(eta, polarization):
    expected = ps.Strip(1.3, 0).far_field(PHI, PHI0, polarization=polarization, tol=1e-12)
    field = ps.Strip(1.3, eta).far_field(PHI, PHI0, polarization=polarization, tol=1e-12)
    assert peak_error(field, expected) < 2e-12


def test_a_nearly_transparent_strip_carries_the_current_of_the_incident_field():
    width, resistivity = 2.2, 1e12 - 3e12j
    detuning = np.cos(np.radians(PHI)) + np.cos(np.radians(PHI0))
    born = -cmath.exp(0.25j * math.pi) * width * np.sinc(width * detuning) / (2 * resistivity)
    field = ps.ResistiveStrip(width, resistivity).far_field(PHI, PHI0, polarization="E", tol=1e-10)
    assert peak_error(field, born) < 1e-10


def test_backscatter_is_the_bistatic_field_towards_the_source():
    strip, phi = ps.Strip(3.1, 0.2 - 0.7j), np.linspace(-40, 400, 23)
    bistatic = strip.far_field(phi[:, None], phi, polarization="E")
    assert peak_error(strip.far_field(phi, polarization="E"), bistatic.diagonal()) < 1e-13


def test_scattered_pairs_of_angles_give_the_values_of_the_whole_grid():
    strip = ps.Strip(3.1, 0.2 - 0.7j)
    phi, phi0 = np.random.default_rng(0).uniform(0, 360, (2, 40))
    grid = strip.far_field(phi[:, None], phi0, polarization="H")
    assert peak_error(strip.far_field(phi, phi0, polarization="H"), grid.diagonal()) < 1e-13


def test_a_conductor_does_not_scatter_a_grazing_wave_in_h_polarization():
    assert not ps.Strip(1, 0).far_field(PHI, [0, 180, -360], polarization="H").any()
    assert ps.Strip(1, 0).echowidth(0, polarization="H") == -math.inf


def test_the_widest_strip_reflects_like_an_unbounded_sheet():
    field = ps.ResistiveStrip(500, 0.55).far_field(90, polarization="E")
    optics = -cmath.exp(0.25j * math.pi) * 500 / (1 + 2 * 0.55)
    assert abs(field / optics - 1) < 1 / 500  # the edges add a field of order 1


def test_a_tolerance_beyond_rounding_warns():
    with pytest.warns(ps.AccuracyWarning, match="rounding"):
        ps.Strip(100, 1.1).far_field(90, polarization="E", tol=1e-14)
