"""The exact reflection coefficient: reference values, conservation of power, and limits."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pyscatter as ps
from pyscatter.flap import _refinement

from support import grouped, log_uniform, reference_rows
from support.flap import (
    FLAP,
    GUIDE,
    WIDTH,
    power_defects,
    random_guide,
    random_spacings,
    refined_reflection,
)

CASES = [
    rows
    for name in ("gamma.csv", "corners.csv")
    for rows in grouped(reference_rows(f"flap_exact/{name}"), "a", "f")
]


@pytest.mark.parametrize("rows", CASES, ids=lambda rows: f"{rows[0]['a']}-{rows[0]['f']}")
def test_reference_values_are_met_to_the_promised_accuracy(rows):
    gamma = ps.FlapGuide(rows[0]["a"], rows[0]["f"]).reflection([row["d"] for row in rows])
    assert_allclose(gamma, [row["Gamma"] for row in rows], rtol=0, atol=1e-8)


@pytest.mark.parametrize("seed", range(8))
def test_a_much_larger_basis_changes_nothing(seed):
    rng = np.random.default_rng(seed)
    guide = random_guide(rng)
    spacing = random_spacings(rng, guide.flap, 4)
    assert_allclose(guide.reflection(spacing), refined_reflection(guide, spacing), 0, 1e-8)


@pytest.mark.parametrize("seed", range(10))
def test_power_returns_or_leaves_along_the_sheet(seed):
    rng = np.random.default_rng(seed)
    assert power_defects(random_guide(rng), log_uniform(rng, 0.02, 200, 8)).max() < 1e-8


@pytest.mark.parametrize("seed", range(6))
def test_all_power_returns_if_no_wave_fits_under_the_sheet(seed):
    rng = np.random.default_rng(seed)
    guide = ps.FlapGuide(rng.uniform(0.505, 1.5), rng.uniform(0, 0.45) * (seed % 3 > 0))
    spacing = np.linspace(0.01, 0.5 - guide.flap, 20)
    assert_allclose(np.abs(guide.reflection(spacing)), 1, rtol=0, atol=1e-8)


@pytest.mark.parametrize("flap", [0, FLAP])
def test_a_sheet_that_nearly_touches_the_mouth_is_a_short(flap):
    spacing, phase_constant = 0.002, 2 * np.pi * np.sqrt(1 - (2 * WIDTH) ** -2)
    with pytest.warns(ps.AccuracyWarning, match="spacing = 0.002 is outside"):
        gamma = ps.FlapGuide(WIDTH, flap).reflection(spacing)
    # The field that leaks through the slits is of higher order in the spacing.
    assert abs(gamma + np.exp(-2j * phase_constant * spacing)) < 1e-5


def test_a_long_flap_gives_weinsteins_open_guide():
    """Two half planes reflect the TE01 mode with |Gamma|^2 = exp(-beta a) (k - beta)/(k + beta)."""
    for width in (0.55, WIDTH, 1.2):
        ratio = np.sqrt(1 - (2 * width) ** -2)
        weinstein = np.sqrt((1 - ratio) / (1 + ratio) * np.exp(-2 * np.pi * ratio * width))
        # The ground plane lies in the shadow of the flaps, where the field is weak.
        assert_allclose(abs(ps.FlapGuide(width, 6).reflection()), weinstein, rtol=1e-4)


def test_a_vanishing_flap_is_no_flap():
    spacing = [0.3, 1, 2.2, np.inf]
    without = ps.FlapGuide(WIDTH, 0).reflection(spacing)
    assert_allclose(ps.FlapGuide(WIDTH, 1e-300).reflection(spacing), without, rtol=0, atol=1e-12)
    assert_allclose(ps.FlapGuide(WIDTH, 1e-9).reflection(0.3), without[0], rtol=0, atol=3e-8)


def test_a_resonance_is_a_square_root_cusp_on_both_sides():
    detuning = np.array([1e-12, 1e-10, 1e-8])
    for side in (1, -1):
        peak, *beside = GUIDE.reflection(2.5 - FLAP + side * np.append(0, detuning))
        assert_allclose(np.abs(beside - peak) / np.sqrt(detuning), 1.4, rtol=0.03)


def test_a_spacing_within_rounding_of_a_resonance_is_on_it():
    spacing = 2.5 - FLAP
    gamma = GUIDE.reflection([np.nextafter(spacing, 0), spacing, np.nextafter(spacing, 3)])
    assert_allclose(gamma, gamma[1], rtol=0, atol=1e-13)


def test_a_far_sheet_returns_a_cylindrical_wave():
    spacing = np.array([1e4, 1e6, 1e8])
    strength = GUIDE.sheet_reflection(spacing) * np.sqrt(spacing)
    assert (np.abs(strength - strength[-1]) < 1 / np.sqrt(spacing)).all()  # the second bounce


def test_a_spacing_gives_the_same_alone_as_in_a_sweep():
    spacing = np.array([200, 0.01, np.inf, 1.1795, 0.7, 0.01])
    alone = [GUIDE.reflection(one) for one in spacing]
    assert_allclose(GUIDE.reflection(spacing), alone, rtol=0, atol=1e-9)


def test_a_far_spacing_does_not_spoil_a_resonance_in_the_same_sweep():
    guide, spacing = ps.FlapGuide(1.45, 0.125), 0.375 + np.array([-1e-13, 0, 1e-9])
    assert_allclose(guide.reflection([*spacing, 1e9])[:3], guide.reflection(spacing), 0, 1e-10)


def test_the_sheets_share_is_the_whole_less_the_open_guides():
    whole = GUIDE.reflection([1.3, np.inf])
    assert_allclose(GUIDE.sheet_reflection([1.3, np.inf]), whole - whole[1], rtol=0, atol=1e-14)


def test_without_flaps_the_reflection_on_resonance_is_not_quite_total():
    """The report expects 1 at every multiple of half a wavelength."""
    magnitude = np.abs(ps.FlapGuide(WIDTH, 0).reflection([0.5, 1, 1.5, 10]))
    assert_allclose(magnitude, [1, 0.99904, 0.99884, 0.99872], rtol=0, atol=6e-6)


def test_a_result_that_refinement_cannot_confirm_warns(monkeypatch):
    monkeypatch.setattr(_refinement, "_MOST_TERMS", 0)
    monkeypatch.setattr(_refinement, "_TOLERANCE", 1e-17)
    with pytest.warns(ps.AccuracyWarning, match="may miss"):
        GUIDE.scattered_field(1e-3, 0)


@pytest.mark.parametrize(("width", "flap", "name"), [(5.1, 0, "width"), (0.7, 10.1, "flap")])
def test_a_guide_beyond_the_measured_range_warns(width, flap, name):
    guide = ps.FlapGuide(width, flap)
    for call in (guide.reflection, partial(guide.scattered_field, y=0)):
        with pytest.warns(ps.AccuracyWarning, match=f"{name} = .* is outside the range"):
            call(2.2)


@pytest.mark.parametrize("seed", range(20))
def test_resonances_are_all_the_half_wavelengths_in_a_range_with_its_ends(seed):
    rng = np.random.default_rng(seed)
    flap, lower, span = rng.integers(
        0, 60, 3
    ).tolist()  # in twentieths, so that ends often resonate
    expected = [n / 20 for n in range(max(lower, 1), lower + span + 1) if (n + flap) % 10 == 0]
    found = ps.FlapGuide(WIDTH, flap / 20).resonances(lower / 20, (lower + span) / 20)
    assert_allclose(found, expected, rtol=1e-14)


def test_the_resonances_are_the_peaks():
    peaks = GUIDE.resonances(1.1795, 2.1795)
    sizes = np.abs(GUIDE.reflection(peaks + np.array([[-1e-6], [0], [1e-6]])))
    assert sizes.argmax(axis=0).tolist() == [1, 1, 1]


@pytest.mark.parametrize(
    ("ends", "name"),
    [((-1, 1), "lower"), ((2, 1), "upper"), ((1, np.inf), "upper"), ((1, 1e8), "upper")],
)
def test_a_bad_range_of_resonances_is_refused(ends, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        GUIDE.resonances(*ends)
