"""The gap in a coating, and the groove in an impedance plane."""

import pickle

import numpy as np
import pytest

import pyscatter as ps
from pyscatter._errors import OutOfRangeError

from support import ignoring, peak_error
from support.groove import pattern
from support.layered import reference_cases

GAP = ps.CoatingGap(0.1, 0.2, eps=2)  # figures 3a and 4a


@pytest.mark.parametrize("number", [0, 1])
def test_exact_is_the_real_gap_and_the_real_groove(number):
    for problem, name in ((GAP, "gap"), (ps.Groove(0.1, 0.2, eta1=1.5j), "groove")):
        _, polarization, table = list(reference_cases(name))[number]
        field = problem.far_field(table["phi"], table["phi0"], polarization=polarization)
        assert peak_error(field, table["F"]) < 1e-7


@pytest.mark.parametrize("polarization", "EH")
@pytest.mark.parametrize("method", ["impedance", "small-width"])
def test_the_models_are_the_reports_and_say_how_far_off_they_are(method, polarization):
    with pytest.warns(ps.AccuracyWarning, match=r"off by \d+% .* exact gap"):
        field = pattern(GAP, polarization, method=method)
    groove = ps.Groove(0.1, 0.2, eta1=ps.coating_impedance(2, 0.2))
    with ignoring():
        assert peak_error(field, pattern(groove, polarization, method=method)) < 1e-7


@pytest.mark.parametrize("method", ["impedance", "small-width"])
def test_a_model_that_is_far_off_warns_though_the_echo_is_weak(method):
    with pytest.warns(ps.AccuracyWarning, match=r"off by \d{4}% .* far under its peak"):
        model = GAP.echowidth(15, polarization="H", method=method)
    assert model - GAP.echowidth(15, polarization="H") > 30


@pytest.mark.parametrize("number", [6, 7])
def test_a_filled_gap_is_that_of_the_reference(number):
    _, polarization, table = list(reference_cases("gap"))[number]
    gap = ps.CoatingGap(1.5, 0.08, 7 - 1.5j, 2 - 1j, fill_eps=3)
    field = gap.far_field(table["phi"], table["phi0"], polarization=polarization)
    assert peak_error(field, table["F"]) < 1e-7


@pytest.mark.parametrize("polarization", "EH")
@pytest.mark.parametrize("method", ["exact", "impedance", "small-width"])
def test_a_filled_gap_tends_to_a_groove_as_its_coating_turns_to_metal(method, polarization):
    filler = 3 - 1j, 1.5 - 0.5j
    # The coating's impedance is 1e-3, and it is many skin depths thick.
    gap, groove = ps.CoatingGap(0.2, 0.03, 1 - 1e5j, 0.1, *filler), ps.Groove(0.2, 0.03, *filler)
    with ignoring():
        fields = [
            problem.far_field([40, 90], polarization=polarization, method=method, tol=1e-4)
            for problem in (gap, groove)
        ]
    assert peak_error(*fields) < 0.05


def test_a_filler_like_the_coating_leaves_no_echo_and_a_model_that_has_one_warns():
    healed = ps.CoatingGap(0.1, 0.2, 4 - 1j, 2, fill_eps=4 - 1j, fill_mu=2)
    assert healed.far_field(60, polarization="E") == 0
    with pytest.warns(ps.AccuracyWarning, match="an echo where the exact gap has none"):
        healed.far_field(60, polarization="E", method="impedance")


def test_a_filler_that_exact_refuses_is_named():
    with pytest.raises(OutOfRangeError, match=r"fill_eps.*range of the layered solver"):
        ps.CoatingGap(0.1, 0.2, 2, fill_eps=-2).far_field(90, polarization="E")


def test_a_groove_in_a_coating_leads_to_the_gap():
    groove = ps.Groove(0.1, 0.2, eta1=ps.coating_impedance(2, 0.2))
    with pytest.warns(ps.AccuracyWarning, match="CoatingGap"):
        groove.far_field([15, 90], polarization="H", method="impedance")


@pytest.mark.parametrize("polarization", "EH")
def test_the_groove_is_continuous_as_its_plane_turns_to_metal_or_its_depth_to_zero(polarization):
    nearly, metal = (
        ps.Groove(0.3, 0.2, 4, eta1=eta1).far_field([5, 60, 90], 70, polarization=polarization)
        for eta1 in (1e-12, 0)
    )
    assert peak_error(nearly, metal) < 1e-7
    shallow, flat = (ps.Groove(0.3, depth, eta1=0.5) for depth in (1e-5, 0))
    assert peak_error(pattern(shallow, polarization, tol=1e-5), pattern(flat, polarization)) < 0.05


def test_the_default_tolerance_is_that_of_the_solver():
    for problem, tol in (
        (GAP, 1e-7),
        (ps.Groove(0.2, 0.1, eta1=1), 1e-7),
        (ps.Groove(0.2, 0.1), 1e-8),
    ):
        expected = problem.echowidth(50, polarization="H", tol=tol)
        assert problem.echowidth(50, polarization="H") == expected


def test_a_gap_is_a_value_with_checked_fields():
    assert {pickle.loads(pickle.dumps(GAP))} == {ps.CoatingGap(0.1, 0.2, 2 + 0j, 1)}
    assert ps.CoatingGap(0.1, 0, 2).far_field(90, polarization="H") == 0
    bad = {"width": 0, "thickness": -1, "eps": 2 + 1j, "mu": 0, "fill_eps": 2 + 1j, "fill_mu": 0}
    for name, value in bad.items():
        with pytest.raises(ValueError, match=f"^{name}"):
            ps.CoatingGap(**{"width": 0.1, "thickness": 0.2, "eps": 2, name: value})


def test_a_gap_that_exact_refuses_still_has_its_models():
    plasma = ps.CoatingGap(0.1, 0.2, eps=-2 - 1j)
    with pytest.raises(OutOfRangeError, match=r"method='exact'.*range of the layered solver"):
        plasma.far_field(90, polarization="E")
    with pytest.warns(ps.AccuracyWarning, match="cannot be checked against the real gap"):
        assert np.isfinite(plasma.far_field(90, polarization="E", method="impedance"))
