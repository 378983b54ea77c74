"""The report's rays in their reciprocal form."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import wofz

import pyscatter as ps

from support import peak_error, reference_rows, thick_layers_allowed
from support.sheets import (
    EDGE_CONSTANT,
    K,
    one_sheet,
    pair_of,
    random_layer,
    random_pair,
    random_resistive,
)

pytestmark = thick_layers_allowed

ANGLES = np.array([95.0, 120, 150, 179, 200, 235, 262])


def rays(pair, *angles, polarization="H", **options):
    return pair.far_field(*angles, polarization=polarization, method="rays", **options)


def test_the_reference_values_are_met():
    rows = reference_rows("sheets_listing/listing.csv")
    rows = [row for row in rows if 90 < row["phi_deg"] < 270 and 90 < row["phi0_deg"] < 270]
    assert len(rows) > 45
    for row in rows:
        layer = ps.Layer(row["eps"], row["thick"], row["mu"])
        pair = ps.SheetPair(layer, ps.Resistive(row["R"]), row["w"])
        value = rays(pair, row["phi_deg"], row["phi0_deg"], order=int(row["M2"]))
        assert value == pytest.approx(row["Fsym"], rel=1e-6)


def test_the_first_order_is_exact_single_diffraction():
    rows = [row for row in reference_rows("sheets_exact/forward.csv") if row["order"] == 1]
    assert len(rows) > 5
    for row in rows:
        value = rays(pair_of(row, branch="forward"), row["phi"], row["phi0"], order=1)
        assert value == pytest.approx(row["F"], abs=1e-12)


@pytest.mark.parametrize("branch", ["passive", "forward"])
@pytest.mark.parametrize("seed", range(20))
def test_one_sheet_alone_has_its_closed_form(seed, branch):
    rng = np.random.default_rng(seed)
    layer = random_layer(rng)
    # Loss settles on which side of its cuts the closed form is taken.
    layer = ps.Layer(layer.eps - 1e-3j, layer.thickness, layer.mu - 1e-3j)
    for sheet in (layer, random_resistive(rng)):
        values = rays(ps.SheetPair(sheet, None, 1), ANGLES[:, None], ANGLES, branch=branch)
        assert peak_error(values, one_sheet(sheet, ANGLES[:, None], ANGLES, branch)) < 1e-10


@pytest.mark.parametrize("eps", [1e-4 - 1e-8j, 1e-3 - 1e-3j, -1e-2 - 1e-6j])
def test_the_closed_form_holds_for_a_permittivity_near_zero(eps):
    layer = ps.Layer(eps, 0.05)
    values = rays(ps.SheetPair(layer, None, 1), ANGLES[:, None], ANGLES)
    assert peak_error(values, one_sheet(layer, ANGLES[:, None], ANGLES)) < 1e-10


@pytest.mark.parametrize("separation", [0.05, 1.55, 300])
def test_double_diffraction_is_equation_19(separation):
    width, (phi, phi0) = K * separation, np.radians([110, 215])

    def integral(first, second):
        halves = np.cos(np.array([first, second]) / 2)
        root = np.sqrt(2 * width) * np.abs(halves)
        transition = np.sqrt(1j * np.pi) * root * wofz(np.exp(0.75j * np.pi) * root)
        a = 2 * halves**2
        return a.prod() / halves.prod() * np.diff(transition / a)[0] / (a[0] - a[1])

    total = sum(
        integral(1.5 * np.pi + one * phi0, -np.pi / 2 + other * phi)
        for one in (-1, 1)
        for other in (-1, 1)
    )
    hop = np.exp(-1j * width * (1 + np.sin(phi))) / np.sqrt(separation)
    parts = ps.SheetPair(ps.PEC, ps.PEC, separation).mechanisms(110, 215, polarization="H")
    assert parts["21"] == pytest.approx(EDGE_CONSTANT**2 * total * hop, rel=1e-10)


@pytest.mark.parametrize("polarization", "EH")
def test_far_apart_the_second_order_removes_most_of_the_error(polarization):
    pair = ps.SheetPair(ps.Layer(3 - 1j, 0.02), ps.Resistive(3), 40.2)
    angles = ANGLES[1:-1, None], ANGLES[1:-1]
    exact = pair.far_field(*angles, polarization=polarization)
    first, second = (
        peak_error(rays(pair, *angles, polarization=polarization, order=order), exact)
        for order in (1, 2)
    )
    assert second < first / 5 < 1e-2


@pytest.mark.parametrize("seed", range(12))
def test_each_ray_is_reciprocal_and_the_same_upside_down(seed):
    rng = np.random.default_rng(seed)
    pair, options = random_pair(rng, closest=0.05), {"polarization": "EH"[seed % 2]}
    phi, phi0 = rng.uniform(90, 270, (2, 9))
    there, back = pair.mechanisms(phi, phi0, **options), pair.mechanisms(phi0, phi, **options)
    turned = ps.SheetPair(pair.lower, pair.upper, pair.separation).mechanisms(
        360 - phi, 360 - phi0, **options
    )
    delay = np.exp(-1j * K * pair.separation * np.sin(np.radians([phi, phi0])).sum(axis=0))
    for name, values in there.items():
        assert peak_error(back[name[::-1]], values) < 1e-11
        assert peak_error(turned[name.translate(str.maketrans("12", "21"))] * delay, values) < 1e-11


@pytest.mark.parametrize("order", [1, 2, 3, 4, 5])
def test_an_order_sums_the_rays_that_visit_so_many_edges(order):
    pair = ps.SheetPair(ps.Layer(5, 0.1), ps.Resistive(1), 0.3)
    parts = pair.mechanisms(ANGLES, 140, polarization="H")
    total = sum(values for name, values in parts.items() if len(name) <= order)
    assert_allclose(rays(pair, ANGLES, 140, order=order), total, rtol=1e-13)


@pytest.mark.parametrize(("phi", "phi0"), [(130, 130), (130, 230), (180, 140), (180, 180)])
def test_the_rays_are_smooth_where_equation_19_is_zero_over_zero(phi, phi0):
    pair = ps.SheetPair(ps.Layer(5 - 1j, 0.1), ps.Resistive(0.5), 0.3)
    nodes, offsets = np.r_[-4:0, 1:5] / 2, np.array([0, 1e-13, 1e-9, -1e-6, 1e-3])
    smooth = np.polynomial.Polynomial.fit(nodes, rays(pair, phi + nodes, phi0), 7)
    assert_allclose(rays(pair, phi + offsets, phi0), smooth(offsets), rtol=1e-9)


def test_a_gap_below_the_reports_limit_warns_unless_a_sheet_is_absent():
    with pytest.warns(ps.AccuracyWarning, match="separations from 0.05"):
        rays(ps.SheetPair(ps.PEC, ps.PEC, 0.049), 150)
    assert rays(ps.SheetPair(ps.PEC, None, 0.049), 150) != 0
