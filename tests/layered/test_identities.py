"""Seeded random structures against other solvers, closed forms and conservation laws."""

import numpy as np
import pytest
from scipy.special import cosdg

import pyscatter as ps
from pyscatter._numerics.quadrature import gauss_panels

from support import ignoring, peak_error
from support.layered import (
    SOLVED_ELSEWHERE,
    mirrored,
    pattern,
    random_layer,
    random_structure,
    sommerfeld,
    with_estimate,
)

K = 2 * np.pi
HALF_PLANE = ps.Layered([ps.Stack(), ps.Stack(ps.PEC)], [0])
both_polarizations = pytest.mark.parametrize("polarization", "EH")


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("kind", SOLVED_ELSEWHERE)
def test_it_agrees_with_the_other_solvers(kind, seed):
    problem, polarization = SOLVED_ELSEWHERE[kind](np.random.default_rng(seed)), "EH"[seed % 2]
    expected = pattern(problem, polarization, like=problem.layered())
    assert peak_error(pattern(problem.layered(), polarization), expected) < 1e-7


@pytest.mark.parametrize("seed", range(14))
def test_reciprocity_and_mirror_symmetry(seed):
    structure, polarization = random_structure(np.random.default_rng(seed)), "EH"[seed % 2]
    field = pattern(structure, polarization)
    assert peak_error(field.T, field) < 2e-7
    assert peak_error(pattern(mirrored(structure), polarization, mirror=True), field) < 2e-7


@pytest.mark.parametrize("seed", range(20, 36))
def test_the_error_is_within_ten_times_what_is_admitted(seed):
    rng, tol = np.random.default_rng(seed), 10.0 ** -(2 + seed % 5)
    structure, polarization = random_structure(rng, sharp=True), "EH"[seed % 2]
    with ignoring():
        exact = pattern(mirrored(structure), polarization, mirror=True, tol=tol / 100)
    field, estimate = with_estimate(pattern, structure, polarization, tol=tol)
    assert peak_error(field, exact) < 10 * estimate


@pytest.mark.parametrize(("depth", "polarization"), [(2.9, "H"), (5, "E"), (10, "H"), (19, "E")])
def test_a_deep_groove_meets_tol_and_says_what_it_reaches_of_a_tighter_one(depth, polarization):
    groove = ps.Groove(0.7, depth)
    exact = pattern(groove, polarization, like=groove.layered(), tol=1e-10)
    usual = peak_error(pattern(groove.layered(), polarization), exact)
    tight, estimate = with_estimate(pattern, groove.layered(), polarization, tol=1e-13)
    assert usual < 1e-7
    assert peak_error(tight, exact) < min(1e-7, 3 * estimate)


@pytest.mark.parametrize("seed", range(6))
def test_a_lossless_body_scatters_what_it_takes_from_the_wave(seed):
    rng = np.random.default_rng(seed)
    stacks = [ps.Stack(random_layer(rng, lossless=True)), ps.Stack(ps.Resistive(1j), top=0.1)]
    body = ps.Layered([ps.Stack(), *stacks, ps.Stack()], np.sort(rng.uniform(-1, 1, 3)))
    phi0, phi = rng.uniform(0, 360), np.arange(0, 360, 2.0)
    field = body.far_field([*phi, phi0 + 180], phi0, polarization="EH"[seed % 2])
    scattered = 2 * np.pi * np.mean(np.abs(field[:-1]) ** 2)
    assert scattered == pytest.approx(-2 * (np.exp(-0.25j * np.pi) * field[-1]).real, rel=1e-6)


@both_polarizations
def test_no_net_power_enters_a_lossless_gap_with_surface_waves(polarization):
    """The flux through a box round the gap, of which the surface waves carry a good part."""
    gap, step = ps.CoatingGap(0.3, 0.25, eps=6).layered(), 1e-4
    y, dy = gauss_panels(np.array([-0.25, 0, 0.5]), 16)
    x, dx = gauss_panels(np.array([-0.6, 0, 0.6]), 16)
    a = np.where((y < 0) & (polarization == "H"), 1 / 6, 1)
    sides = [
        (-0.6 + 0 * y, y, -1, 0, a * dy),
        (0.6 + 0 * y, y, 1, 0, a * dy),
        (x, 0.5 + 0 * x, 0, 1, dx),
    ]
    shifts = step * np.array([-1, 0, 1])[:, None]
    points = np.array([(x + nx * shifts, y + ny * shifts) for x, y, nx, ny, _ in sides])
    u = gap.field(points[:, 0], points[:, 1], 55, polarization=polarization, tol=1e-7)
    densities = (u[:, 1].conj() * (u[:, 2] - u[:, 0])).imag / (2 * step * K)
    powers = np.sum(densities * [side[-1] for side in sides], axis=1)
    assert abs(powers.sum()) < 1e-5 * np.abs(powers).max()


@both_polarizations
def test_the_near_field_of_a_half_plane_is_sommerfelds(polarization):
    x, y = np.linspace(-3, 3, 13), np.linspace(-3, 3, 13)[:, None]
    phi0 = np.array([0, 50, 180, 300, 360])[:, None, None]
    field = HALF_PLANE.field(x, y, phi0, polarization=polarization)
    assert peak_error(field, sommerfeld(x, y, phi0, polarization)) < 1e-5


@pytest.mark.parametrize("seed", range(6))
def test_points_far_above_or_below_a_half_plane_meet_tol(seed):
    rng, polarization = np.random.default_rng(seed), "EH"[seed % 2]
    x, y, phi0 = rng.uniform([-20, -10, 0], [20, 20, 360], (3, 3)).T
    field = HALF_PLANE.field(x, y, phi0, polarization=polarization)
    assert abs(field - sommerfeld(x, y, phi0, polarization)).max() < 1e-5


def test_the_field_on_a_sharp_corner_is_as_good_as_its_warning_says():
    """Its true value is the limit of u0 + c r^nu. Meixner's condition gives nu."""
    corner = ps.Layered([ps.Stack(ps.Resistive(0.5)), ps.Stack(ps.Layer(15, 0.02))], [0])
    nu, r = np.arccos((233 / 256) ** 0.5) * 2 / np.pi, np.geomspace(1e-9, 1e-6, 9)
    with ignoring():
        nearby = corner.field(r, r, 60, polarization="H")
    limit = np.polyfit(r**nu, nearby, 1)[1]
    field, estimate = with_estimate(corner.field, 0, 0, 60, polarization="H", tol=1e-5)
    assert estimate / 10 < abs(field - limit) / abs(limit) < 2 * estimate


@pytest.mark.parametrize(
    ("problem", "polarization"), [(ps.Groove(2e-6, 0.2, 4), "H"), (ps.ResistiveStrip(1e-5, 1), "E")]
)
def test_a_very_narrow_section_keeps_its_digits(problem, polarization):
    exact = pattern(problem, polarization, like=problem.layered())
    assert peak_error(pattern(problem.layered(), polarization), exact) < 1e-7


@both_polarizations
def test_one_stack_alone_reflects_as_a_transmission_line(polarization):
    screen = ps.Layered([ps.Stack(ps.Resistive(1), ps.Layer(1, 0.25), ground=0)], [])
    y = np.array([0, 0.1, 0.7])  # Salisbury's screen absorbs a normal wave whole
    field = screen.field(3, y, 90, polarization=polarization)
    assert field == pytest.approx(np.exp(1j * K * y), abs=1e-6)
    assert screen.far_field(30, polarization=polarization) == 0


@both_polarizations
@pytest.mark.parametrize("width", [0.25, 0.5, 1])
def test_a_cavity_that_resonates_exactly_is_no_special_case(width, polarization):
    roofed, open_top = ps.Stack(ps.PEC, ps.Layer(1, 0.1), ground=0), ps.Stack(top=-0.1, ground=0)
    stacks = [ps.Stack(ground=0), roofed, open_top, ps.Stack(ground=0)]
    at, below, above = (
        pattern(ps.Layered(stacks, [-width - shift, 0, 0.2]), polarization)
        for shift in (0, -1e-5, 1e-5)
    )
    assert peak_error(at, (below + above) / 2) < 1e-6


@both_polarizations
def test_many_junctions_give_the_sum_of_their_parts_where_those_do_not_couple(polarization):
    sheet, starts = ps.Resistive(1e5), np.arange(20) * 0.7
    edges = np.add.outer(starts, [-0.2, 0.2]).ravel()
    grating = ps.Layered([ps.Stack(), ps.Stack(sheet)] * 20 + [ps.Stack()], edges)
    phi = np.array([30, 44.4, 90])
    one = ps.ResistiveStrip(0.4, 1e5).far_field(phi, polarization=polarization)
    expected = one * np.exp(2j * K * np.outer(starts, cosdg(phi))).sum(axis=0)
    assert peak_error(grating.far_field(phi, polarization=polarization, tol=1e-5), expected) < 1e-4


@pytest.mark.parametrize("resistivity", [1e9, 1e12, 1e20])
def test_a_huge_resistivity_is_no_sheet(resistivity):
    bare, backed = (
        pattern(ps.Layered([ps.Stack(), ps.Stack(ps.Layer(4, 0.1), *sheet)], [0]), "H")
        for sheet in ([], [ps.Resistive(resistivity)])
    )
    assert peak_error(backed, bare) < 1e-7
