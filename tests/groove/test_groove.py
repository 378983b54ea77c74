"""The real groove, and the impedances that stand for a groove or a coating."""

import numpy as np
import pytest

import pyscatter as ps

from support import ignoring, peak_error
from support.groove import (
    ANGLES,
    K,
    decibels,
    gap_model,
    modal_far_field,
    pattern,
    random_groove,
    reference_cases,
    reference_errors,
    scattered_and_extinguished,
    truncated_far_field,
)

TOL = 1e-8  # the default


def test_every_reference_row_is_met():
    errors = reference_errors("groove.csv", "exact")
    assert len(errors) == 10
    assert max(errors) < 1e-7  # the table's own error reaches 2e-8


@pytest.mark.parametrize("seed", range(6))
def test_exact_agrees_with_textbook_mode_matching(seed):
    groove, polarization = random_groove(seed)
    expected = modal_far_field(groove, polarization, ANGLES)
    assert peak_error(pattern(groove, polarization), expected) < TOL


@pytest.mark.parametrize("seed", range(12))
def test_a_lossless_groove_is_reciprocal_and_conserves_power(seed):
    groove, polarization = random_groove(seed, narrowest=0.02, widest=6, lossless=True)
    field = pattern(groove, polarization)
    assert peak_error(field.T, field) < TOL
    scattered, extinguished = scattered_and_extinguished(
        groove, 10 + 13 * seed, polarization, -1 if polarization == "E" else 1
    )
    assert abs(scattered - extinguished) < TOL * np.abs(field).max()


@pytest.mark.parametrize("polarization", "EH")
@pytest.mark.parametrize(
    ("width", "depth"),
    [
        (0.5, 0.3),  # mode 1 is at cut-off
        (1, 0.3),  # mode 2 is
        (0.3, 0.5),  # the lowest mode of H polarization is shorted
        (0.3, 0.25),  # it sees an open circuit
        (0.625, 5 / 6),  # mode 1 is shorted
    ],
)
def test_singular_modal_impedances_are_nothing_special(width, depth, polarization):
    on, below, above = (
        pattern(ps.Groove(width, depth, eps), polarization) for eps in (1, 1 - 1e-7, 1 + 1e-7)
    )
    assert np.abs(on - (below + above) / 2).max() < TOL


@pytest.mark.parametrize("polarization", "EH")
def test_a_good_conductor_as_filling_is_an_impedance_insert(polarization):
    eps = -1e12j
    insert = pattern(ps.Insert(0.8, 1 / np.sqrt(eps)), polarization)
    # The walls are felt within a skin depth, 2e-7, which is about the share they change.
    assert peak_error(pattern(ps.Groove(0.8, 0.1, eps), polarization), insert) < 1e-5


def test_a_shallow_groove_is_a_small_inductance():
    insert = pattern(ps.Insert(0.8, 1j * K * 1e-7 * 2), "E")
    assert peak_error(pattern(ps.Groove(0.8, 1e-7, eps=3, mu=2), "E"), insert) < 1e-5


@pytest.mark.parametrize("method", ["exact", "impedance", "small-width"])
@pytest.mark.parametrize("polarization", "EH")
def test_a_groove_without_depth_scatters_nothing(method, polarization):
    assert not pattern(ps.Groove(0.2, 0), polarization, method=method).any()


def test_a_filling_whose_corners_have_no_finite_solution_warns():
    with pytest.warns(ps.AccuracyWarning, match="modal series reached"):
        ps.Groove(0.2, 0.2, eps=-0.8).far_field(60, polarization="H")


def test_a_strongly_singular_corner_gets_the_longer_series_that_it_needs():
    loose, tight = (pattern(ps.Groove(0.2, 0.2, -0.49), "H", tol=tol) for tol in (1e-4, 1e-6))
    assert peak_error(loose, tight) < 1e-4


def test_a_series_that_creeps_is_not_taken_for_converged():
    # Two refinements agree to tol here, but they are 1.5e-3 from a far larger basis.
    with pytest.warns(ps.AccuracyWarning, match="modal series reached"):
        ps.Groove(0.2, 0.2, eps=-0.4999).far_field(60, polarization="H", tol=1e-3)


@pytest.mark.parametrize(
    ("groove", "error_of_reference"),
    [(ps.Groove(1, 0.0005, -0.2 - 0.001j), 1e-3), (ps.Groove(3, 0.3, -1.004 - 1e-4j), 3e-3)],
    ids=["thin layer", "half space"],
)
def test_the_basis_reaches_the_plasmon_of_a_negative_filling(groove, error_of_reference):
    expected = truncated_far_field(groove, "H", ANGLES, 700)  # its error: the change from 400 modes
    assert peak_error(pattern(groove, "H", tol=1e-4), expected) < error_of_reference


@pytest.mark.parametrize(("method", "solver"), [("impedance", "exact"), ("small-width",) * 2])
@pytest.mark.parametrize("polarization", "EH")
def test_the_models_are_inserts_with_equations_2_and_13(method, solver, polarization):
    width, depth, eps, mu, eta1 = 0.1, 0.15, 4 - 1j, 1.5 - 0.2j, 0.6 + 0.3j
    if polarization == "E":
        p = np.sqrt((1 / (2 * width)) ** 2 - eps * mu)
        eta = 1j * mu / p * np.tanh(p * K * depth)
    else:
        p = np.sqrt(eps * mu)
        eta = 1j * p / eps * np.tan(p * K * depth)
    groove = ps.Groove(width, depth, eps, mu, eta1)
    assert groove.equivalent_impedance(polarization=polarization) == pytest.approx(eta, rel=1e-13)
    with ignoring():
        field = pattern(groove, polarization, method=method)
    expected = pattern(ps.Insert(width, eta, eta1), polarization, method=solver)
    assert peak_error(field, expected) < 1e-12


def test_equation_2_has_a_limit_at_cut_off():
    with ignoring():
        field = pattern(ps.Groove(0.25, 0.1, eps=4, eta1=1), "E", method="impedance")
    assert peak_error(field, pattern(ps.Insert(0.25, 1j * K * 0.1, 1), "E")) < 1e-12


@pytest.mark.parametrize(("polarization", "least", "most"), [("E", 0.4, 0.6), ("H", -0.2, 0.2)])
def test_the_impedance_model_is_close_for_a_narrow_groove(polarization, least, most):
    groove = ps.Groove(0.05, 0.2, eps=4 - 1j)
    model, real = (
        groove.far_field(90, polarization=polarization, method=m) for m in ("impedance", "exact")
    )
    assert least < decibels(model, real) < most


def test_the_impedance_model_warns_where_a_second_mode_resonates():
    with pytest.warns(ps.AccuracyWarning, match=r"off by \d+% of the peak of the exact groove"):
        ps.Groove(0.1757, 1.4583, 2.767, 2.9935).far_field(20, polarization="H", method="impedance")


def test_a_model_that_cannot_be_checked_says_so():
    with pytest.warns(ps.AccuracyWarning, match="cannot be checked"):
        ps.Groove(0.2, 0.1, eps=1e10).far_field(20, polarization="H", method="impedance")


def test_the_impedance_model_misses_the_real_gap_in_a_coating():
    errors = []
    for polarization, sizes, phi, _, real in reference_cases(
        "layergap.csv", "width", "depth", "eps"
    ):
        with ignoring():
            model = gap_model(*sizes).far_field(phi, polarization=polarization, method="impedance")
        errors += [*decibels(model, real)[phi == 90]]
    assert errors == pytest.approx([7.4, -3.1, 10.0, -2.4], abs=0.5)


@pytest.mark.parametrize("seed", range(10))
def test_a_coating_reflects_like_its_impedance_at_normal_incidence(seed):
    rng = np.random.default_rng(seed)
    eps, mu = 10 ** rng.uniform(-1, 1.5, 2) * np.exp(-1j * rng.uniform(0, np.pi, 2))
    thickness = rng.uniform(0, 0.5)
    index = np.sqrt(eps) * np.sqrt(mu)
    face, round_trip = (mu - index) / (mu + index), -np.exp(-2j * K * index * thickness)
    eta = ps.coating_impedance(eps, thickness, mu)
    assert (eta - 1) / (eta + 1) == pytest.approx(
        (face + round_trip) / (1 + face * round_trip), abs=1e-12
    )


def test_coating_impedances_broadcast_and_stay_passive():
    eta = ps.coating_impedance([[4], [-3], [1 - 1e9j]], [0, 0.125, 0.25, 500])
    assert eta.shape == (3, 4)
    assert np.isfinite(eta).all()
    assert (eta.real >= 0).all()
    assert not eta[:, 0].any()
    assert abs(eta[0, 1]) > 1e14  # a quarter wave
    assert eta[2, 3] == pytest.approx(1 / np.sqrt(1 - 1e9j), rel=1e-12)


@pytest.mark.parametrize(("depth", "is_phase"), [(0.223, True), (0.225, False)])
def test_a_models_warning_says_when_only_the_phase_is_off(depth, is_phase):
    groove = ps.Groove(0.1, depth)
    with pytest.warns(ps.AccuracyWarning, match="off by") as caught:
        model = groove.echowidth(60, polarization="H", method="impedance")
    apart = abs(model - groove.echowidth(60, polarization="H"))
    assert (f"echowidths agree to {apart:.2f} dB" in str(caught[0].message)) == is_phase
