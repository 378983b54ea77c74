"""The report's equations, converged: reference values, literal forms, and their range."""

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import erfc, hankel2, roots_legendre

import pyscatter as ps
from pyscatter.flap._bounces import axial_ray, scaled_lerch
from pyscatter.flap._rays import field_parts

from support import ignoring, log_uniform, reference_rows
from support.flap import FLAP, GUIDE, QUOTED, WIDTH, K, polar
from support.literal_flap import table_entries, wedge


def rows_from(name, source):
    return [row for row in reference_rows(f"flap_listing/{name}") if row["source"] == source]


def edge_rays(width, radius, first, second):
    """One edge's rays of (15) and (18), or of (23) and (24), at the angles of their first VB."""
    reduced = width * radius / (width + radius)
    crossed = np.exp(1j * K * (reduced - radius - width) - 0.25j * np.pi) / np.sqrt(radius + width)
    twice = -np.sqrt(2) / K * crossed * (wedge(reduced, second) - wedge(reduced, second + np.pi))
    return wedge(radius, first) - wedge(radius, first + 2 * np.pi) + twice


def literal_parts(width, flap, distance, y):
    """E_D and E_R as the report writes them, on the real axis under a smooth taper."""
    direct = 0
    for outward in (y, -y - width):
        angle = np.arctan2(outward, distance)
        direct += edge_rays(width, np.hypot(distance, outward), angle, np.pi / 2 + angle)

    def green(offset):
        radius = np.hypot(distance, offset)
        return K * distance * hankel2(1, K * radius) / (2j * radius)

    def integral(function, ends):
        nodes, weights = roots_legendre(12)
        half = np.diff(ends)[:, None] / 2
        return np.sum(function(ends[:-1, None] + half * (nodes + 1)) * half * weights)

    def beside_mouth(s):
        beta = np.arctan2(s, 2 * flap)
        rays = -edge_rays(width, np.hypot(s, 2 * flap), beta - np.pi, 1.5 * np.pi - beta)
        return rays * (green(y - s) + green(y + width + s)) * erfc((s - 25) / 2) / 2

    mouth = np.exp(-2j * K * flap) * integral(lambda s: green(y - s), np.linspace(-width, 0, 21))
    ends = np.concatenate([[0], np.geomspace(1e-8, 0.05, 25), np.arange(0.1, 40, 0.05)])
    return direct, mouth + integral(beside_mouth, ends)


def literal_bounces(spacing, flap, k_r, k_d, count):
    """(43) to (52) for C V1 = 1, by following every line source."""
    distances, strengths, total = np.array([2 * spacing]), np.ones(1), 0
    for _ in range(count):
        incident = strengths @ (np.exp(-1j * K * distances) / np.sqrt(distances))
        total += incident
        round_trip = 2 * (spacing + flap)
        distances = np.append(distances + round_trip, [round_trip, 2 * spacing])
        strengths = np.append(strengths, [-k_r * incident, -k_d * incident])
    return total


def test_backscatter_matches_the_converged_reference():
    for row in rows_from("backscatter.csv", "converged"):
        parts = np.ravel(field_parts(row["a"], row["f"], row["d"], np.array([row["y"]])))
        assert_allclose(parts, [row["E_D"], row["E_R"], row["E_total"]], rtol=0, atol=1e-11)
        guide = ps.FlapGuide(row["a"], row["f"])
        assert guide.scattered_field(row["d"], row["y"], "rays") == parts[2]


def test_coefficients_match_the_reference():
    for row in reference_rows("flap_listing/coefficients.csv"):
        pair = ps.FlapGuide(row["a"], row["f"]).coefficients(row["d"])
        assert_allclose(pair, [row["K_R"], row["K_D"]], rtol=0, atol=10 * row["err"])
        assert abs(axial_ray(row["a"]) - row["R_T"]) < 10 * row["err"]


def test_bounces_match_the_reference():
    for row in rows_from("bounce.csv", "equations"):
        count = None if np.isinf(row["bounces"]) else int(row["bounces"])
        guide = ps.FlapGuide(row["a"], row["f"])
        gamma = guide.sheet_reflection(row["d"], "rays", count, (row["K_R"], row["K_D"]))
        assert abs(gamma - row["Gamma_p"]) < 10 * row["err"]


@pytest.mark.parametrize("table", ["Ia", "IIa"])
def test_the_printed_direct_fields_are_met(table):
    misses = np.abs(table_entries(table, lambda *card: field_parts(*card)[0]))
    assert (misses <= 0.55).sum() >= 39


@pytest.mark.parametrize("seed", range(10))
def test_the_complex_path_gives_the_integral_along_the_real_axis(seed):
    rng = np.random.default_rng(seed)
    width, flap = rng.uniform(0.505, 3), log_uniform(rng, 1e-3, 3)
    distance, y = log_uniform(rng, 0.05, 20), rng.uniform(-6, 6)
    with ignoring():
        direct, reflected, _ = field_parts(width, flap, distance, np.array([y]))
    assert_allclose([*direct, *reflected], literal_parts(width, flap, distance, y), 0, 1e-9)


def test_a_vanishing_flap_is_no_flap():
    fields = [ps.FlapGuide(WIDTH, flap).scattered_field(3, 0.2, "rays") for flap in (0, 1e-12)]
    assert abs(fields[0] - fields[1]) < 1e-9


@pytest.mark.parametrize("seed", range(6))
def test_the_convolution_is_the_reports_list_of_line_sources(seed):
    rng = np.random.default_rng(seed)
    guide = ps.FlapGuide(rng.uniform(0.55, 0.8), rng.uniform(0, 2))
    spacing, count, pair = rng.uniform(2, 9), rng.integers(2, 60), guide.coefficients()
    first, several = (guide.sheet_reflection(spacing, "rays", n) for n in (1, count))
    literal = [literal_bounces(spacing, guide.flap, *pair, n) for n in (1, count)]
    assert_allclose(several / first, literal[1] / literal[0], rtol=1e-11)


@pytest.mark.parametrize("phase", [-np.pi, -1, 1e-6, 0.05, 2.5])
@pytest.mark.parametrize("shift", [1e-3, 0.6, 1])
def test_the_lerch_sum_matches_mpmath(phase, shift):
    truth = mpmath.sqrt(1j * phase) * mpmath.lerchphi(mpmath.expj(-phase), 0.5, shift)
    assert_allclose(scaled_lerch(np.array(phase), np.array(shift)), complex(truth), rtol=1e-10)


def test_many_bounces_approach_the_closed_form():
    spacing = [1, 1.43, 2.3, 7.05]
    closed, summed = (GUIDE.sheet_reflection(spacing, "rays", n) for n in (None, 3000))
    assert_allclose(summed, closed, rtol=0, atol=2e-6)


def test_on_resonance_only_the_infinite_sum_is_the_same_at_every_spacing():
    spacing = np.array([1.5, 10.5, 100]) - FLAP
    closed, summed = (GUIDE.sheet_reflection(spacing, "rays", n, QUOTED[FLAP]) for n in (None, 300))
    assert_allclose(closed, closed[0], rtol=1e-12)
    assert_allclose(np.abs([closed[0], *summed]), [0.569, 0.559, 0.536, 0.468], atol=6e-4)


def test_no_bounce_or_no_sheet_reflects_nothing():
    assert GUIDE.sheet_reflection(2, "rays", bounces=0) == 0
    assert GUIDE.sheet_reflection(np.inf, "rays") == 0


def test_the_quoted_k_r_needs_the_distance_from_the_image():
    k_r, k_d = GUIDE.coefficients()
    assert abs(k_d - QUOTED[FLAP][1]) < 5e-4
    assert abs(k_r - QUOTED[FLAP][0]) < 0.012  # the print carries the listing's error
    from_mouth = field_parts(WIDTH, FLAP, 3, np.array([-WIDTH / 2]))[1][0] * np.sqrt(3)
    assert abs(from_mouth - polar(1.05, 150)) < 0.01


def test_the_rays_lie_near_the_exact_solution_within_their_range():
    y, spacing = np.linspace(-WIDTH / 2, WIDTH, 10), np.linspace(3, 5, 81)
    fields = [GUIDE.scattered_field(3, y, method) for method in ("rays", "exact")]
    assert round(np.abs(fields[0] - fields[1]).max(), 3) == 0.031
    gammas = [GUIDE.sheet_reflection(spacing, method) for method in ("rays", "exact")]
    assert_allclose(*gammas, rtol=0, atol=0.06)


def test_the_rays_warn_outside_the_reports_rule_of_thumb():
    with pytest.warns(ps.AccuracyWarning, match="distance = 0.5 is less than the width"):
        GUIDE.scattered_field([0.5, 3], 0, "rays")
    with pytest.warns(ps.AccuracyWarning, match="spacing = 0.75 is less than the width"):
        GUIDE.sheet_reflection(0.75, "rays")
    with pytest.warns(ps.AccuracyWarning, match="width = 1.2 is above one wavelength"):
        ps.FlapGuide(1.2, FLAP).coefficients()


def test_the_bounces_warn_near_the_cut_off_where_they_fail():
    guide = ps.FlapGuide(0.51, FLAP)
    with pytest.warns(ps.AccuracyWarning, match="near the cut-off"):
        by_rays = guide.sheet_reflection(4, "rays")
    assert abs(by_rays / guide.sheet_reflection(4) - 1) > 1


@pytest.mark.parametrize(("flap", "last", "first"), [(FLAP, 0.13, 0.16), (0.57, 0.035, 0.06)])
def test_the_divergence_warning_comes_where_the_bounces_grow(flap, last, first):
    guide = ps.FlapGuide(WIDTH, flap)
    for spacing, grows in ((last, True), (first, False)):
        assert (abs(literal_bounces(spacing, flap, *QUOTED[flap], 600)) > 100) == grows
        with pytest.warns(ps.AccuracyWarning) as caught:
            guide.sheet_reflection([spacing, 3], "rays", coefficients=QUOTED[flap])
        assert any("diverges" in str(warning.message) for warning in caught) == grows


@pytest.mark.parametrize("bounces", [None, 10, 5000])
def test_coefficients_of_the_wrong_sign_warn_and_never_give_nan(bounces):
    with pytest.warns(ps.AccuracyWarning, match="diverges.*sign.*XA1 and XA2"):
        gamma = GUIDE.sheet_reflection(1.1795, "rays", bounces, -np.array(QUOTED[FLAP]))
    assert not np.isnan(gamma)


@pytest.mark.parametrize("method", ["rays", "listing"])
def test_a_whole_reflection_above_one_warns(method):
    guide = ps.FlapGuide(0.99, FLAP)
    with pytest.warns(ps.AccuracyWarning, match="exceeds 1"):
        gamma = guide.sheet_reflection(np.linspace(1, 1.5, 51), method)
    assert np.abs(gamma + guide.reflection()).max() > 1


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("method", "bounces"), [("exact", None), ("rays", None), ("listing", 5000)]
)
def test_the_sheets_share_may_exceed_one_without_a_warning(method, bounces):
    guide = ps.FlapGuide(WIDTH, 0.08)
    gamma = guide.sheet_reflection(3.42, method, bounces)
    assert abs(gamma) > 1 > abs(gamma + guide.reflection())
