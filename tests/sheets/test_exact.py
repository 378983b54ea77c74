"""The exact solution of the sheet model, between 90 and 270 degrees."""

import numpy as np
import pytest

import pyscatter as ps

from support import grouped, peak_error, reference_rows, thick_layers_allowed
from support.sheets import (
    columns,
    galerkin,
    half_plane,
    one_sheet,
    pair_of,
    random_layer,
    random_pair,
    random_resistive,
)

pytestmark = thick_layers_allowed

ANGLES = np.array([95.0, 120, 150, 179, 200, 235, 262])
COATED = ps.SheetPair(ps.Layer(5 - 1j, 0.1), ps.PEC, 0.05)


def matrix(pair, polarization, angles=ANGLES, **options):
    return pair.far_field(angles[:, None], angles, polarization=polarization, **options)


def cases(name, **wanted):
    rows = reference_rows(f"sheets_exact/{name}.csv")
    rows = [row for row in rows if wanted.items() <= row.items()]
    return grouped(rows, *(rows[0].keys() - {"phi", "phi0", "F", "err"}))


def distance_from(rows, pair, **options):
    phi, phi0, expected = columns(rows, "phi", "phi0", "F")
    polarization = rows[0]["polarization"]
    return peak_error(pair.far_field(phi, phi0, polarization=polarization, **options), expected)


@pytest.mark.parametrize("rows", cases("sheets") + cases("layers"))
@pytest.mark.parametrize("tol", [1e-4, 1e-8, 1e-11])
def test_the_reference_values_are_met_to_tol(rows, tol):
    assert distance_from(rows, pair_of(rows[0]), tol=tol) < tol


@pytest.mark.parametrize("rows", cases("forward", order=0))
def test_the_forward_branch_meets_its_reference_values(rows):
    assert distance_from(rows, pair_of(rows[0], branch="forward")) < 1e-8
    assert distance_from(rows, pair_of(rows[0]), branch="forward") < 1e-8


@pytest.mark.parametrize(
    ("upper", "lower", "separation", "polarization"),
    [
        (ps.Resistive(1 + 0.5j), ps.PEC, 0.3, "E"),
        (ps.Layer(2 - 2j, 0.1), ps.PEC, 0.05, "H"),
        (ps.Resistive(0.4), ps.Layer(1.5 - 1j, 0.08, 2 - 2j), 0.6, "E"),
        (ps.Layer(2 - 2j, 0.1, 2 - 1j), ps.Layer(1.5 - 2j, 0.07), 0.15, "H"),
    ],
)
def test_galerkins_method_finds_the_same_field(upper, lower, separation, polarization):
    pair, angles = ps.SheetPair(upper, lower, separation), ANGLES[1:-1]
    expected = galerkin(pair, angles, angles, polarization)
    assert peak_error(matrix(pair, polarization, angles), expected) < 1e-7


@pytest.mark.parametrize("branch", ["passive", "forward"])
@pytest.mark.parametrize("seed", range(10))
def test_one_sheet_alone_has_its_closed_form(seed, branch):
    rng = np.random.default_rng(seed)
    eps = complex(rng.uniform(1.2, 20), -rng.uniform(0.01, 5))
    for sheet in (random_resistive(rng), ps.Layer(eps, rng.uniform(0.001, 0.1))):
        expected = one_sheet(sheet, ANGLES[:, None], ANGLES, branch)
        above, below = (
            matrix(ps.SheetPair(*sheets, 0.3, branch=branch), "H")
            for sheets in ((sheet, None), (None, sheet))
        )
        delay = np.exp(-0.6j * np.pi * np.sin(np.radians(ANGLES)))
        assert peak_error(above, expected) < 1e-8
        assert peak_error(below, expected * np.outer(delay, delay)) < 1e-8


@pytest.mark.parametrize(
    "layer", [ps.Layer(4 - 1j, 0.05, 2 - 0.5j), ps.Layer(0.9 - 0.9j, 0.19, 2 - 0.01j)]
)
def test_the_forward_branch_keeps_equation_7_for_a_magnetic_layer(layer):
    alone = ps.SheetPair(layer, None, 1, branch="forward")
    assert (
        peak_error(matrix(alone, "H"), one_sheet(layer, ANGLES[:, None], ANGLES, "forward")) < 1e-8
    )


def test_the_forward_branch_is_what_complex_scaling_gives():
    pair, angles = ps.SheetPair(ps.Layer(5, 0.05), ps.Layer(3, 0.02), 0.1), ANGLES[1:-1]
    expected = galerkin(pair, angles, angles, "H", tilt=40, count=60)
    assert peak_error(matrix(pair, "H", angles, branch="forward"), expected) < 1e-7


@pytest.mark.parametrize("polarization", "EH")
def test_one_conductor_alone_is_sommerfelds_half_plane(polarization):
    alone = matrix(ps.SheetPair(ps.PEC, None, 1), polarization)
    assert peak_error(alone, half_plane(ANGLES[:, None], ANGLES, polarization)) < 1e-8


@pytest.mark.parametrize("seed", range(20))
def test_random_pairs_are_reciprocal_and_the_same_upside_down(seed):
    pair, polarization = random_pair(np.random.default_rng(seed)), "EH"[seed % 2]
    upright = matrix(pair, polarization)
    assert peak_error(upright.T, upright) < 1e-8
    turned = matrix(
        ps.SheetPair(pair.lower, pair.upper, pair.separation), polarization, 360 - ANGLES
    )
    delay = np.exp(-2j * np.pi * pair.separation * np.sin(np.radians(ANGLES)))
    assert peak_error(turned * np.outer(delay, delay), upright) < 2e-8


@pytest.mark.parametrize("seed", range(4))
def test_exchanging_eps_and_mu_exchanges_the_polarizations(seed):
    rng = np.random.default_rng(seed)
    layers = [random_layer(rng), random_layer(rng)]
    duals = [ps.Layer(layer.mu, layer.thickness, layer.eps) for layer in layers]
    one, other = ps.SheetPair(*layers, 0.2), ps.SheetPair(*duals, 0.2)
    assert peak_error(matrix(one, "E"), matrix(other, "H")) < 1e-8


@pytest.mark.parametrize("seed", range(12))
def test_lossless_sheets_are_the_limit_of_lossy_ones(seed):
    rng = np.random.default_rng(seed)
    eps, thickness = rng.choice([-4, 0.5, 2, 5, 12]), rng.uniform(0.01, 0.15)
    reactance, separation = rng.choice([0, -0.3, 2]), rng.uniform(0.01, 0.3)
    lossless, lossy = (
        matrix(
            ps.SheetPair(
                ps.Layer(eps - 1j * loss, thickness),
                ps.Resistive(loss + 1j * reactance),
                separation,
            ),
            "H",
        )
        for loss in (0, 1e-8)
    )
    assert peak_error(lossy, lossless) < 1e-6


@pytest.mark.parametrize("polarization", "EH")
def test_touching_resistive_sheets_act_in_parallel(polarization):
    touching = ps.SheetPair(ps.Resistive(1), ps.Resistive(0.5 - 1j), 1e-9)
    parallel = ps.SheetPair(ps.Resistive(1 / (1 + 1 / (0.5 - 1j))), None, 1)
    assert peak_error(matrix(touching, polarization), matrix(parallel, polarization)) < 1e-6


@pytest.mark.parametrize("polarization", "EH")
@pytest.mark.parametrize("separation", [1e-4, 0.05, 0.499, 1.55, 20.3])
def test_small_resistivities_tend_to_weinsteins_solution(separation, polarization):
    nearly = ps.SheetPair(ps.Resistive(1e-20), ps.PEC, separation)
    conductors = ps.SheetPair(ps.PEC, ps.PEC, separation)
    assert peak_error(matrix(nearly, polarization), matrix(conductors, polarization)) < 1e-8


@pytest.mark.parametrize("polarization", "EH")
def test_at_a_cut_off_the_field_goes_as_the_root_of_a_small_resistivity(polarization):
    ideal, near, far = (
        matrix(ps.SheetPair(ps.Resistive(resistivity), ps.PEC, 0.5), polarization)
        for resistivity in (0, 1e-12, 1e-10)
    )
    assert peak_error(far - ideal, 10 * (near - ideal)) < 1e-3


def test_the_modal_equations_root_at_grazing_is_no_mode():
    # Found at random: these digits make the plain form of the equation round to zero beside g = 0.
    layer = ps.Layer(
        7.740097952245446 - 2.718890264522168j, 0.056416389001464735, 5.6112148588252495
    )
    values = matrix(ps.SheetPair(layer, layer, 0.0029777517216548126), "E")
    assert peak_error(values.T, values) < 1e-8


@pytest.mark.parametrize(
    ("eps", "thickness", "mu", "lower"), [(2, 1 / np.pi, 1, None), (-1, 0.1, -1, ps.PEC)]
)
def test_merging_waves_cost_accuracy_and_warn(eps, thickness, mu, lower):
    lossless, lossy = (
        ps.SheetPair(ps.Layer(eps - loss, thickness, mu), lower, 0.05) for loss in (0, 1e-9j)
    )
    with pytest.warns(ps.AccuracyWarning, match="merge: the error may reach 1e-04"):
        values = matrix(lossless, "H")
    assert peak_error(values, matrix(lossy, "H")) < 1e-4


def test_a_slow_mode_of_a_narrow_gap_is_not_taken_for_two_that_merge():
    pair = ps.SheetPair(ps.Layer(9 - 1.6e13j, 2.7e-6), ps.PEC, 1e-7)
    values = matrix(pair, "H", tol=1e-5)
    assert peak_error(values, half_plane(ANGLES[:, None], ANGLES, "H")) < 1e-3


def test_a_mode_that_the_search_misses_is_noticed(monkeypatch):
    monkeypatch.setattr("pyscatter.sheets._modes.Guide.backward_modes", lambda *_: [])
    with pytest.raises(ValueError, match="cannot tell the guided waves"):
        matrix(COATED, "H")


def test_a_missed_tolerance_warns():
    with pytest.warns(ps.AccuracyWarning, match="missed tol=1e-14"):
        matrix(ps.SheetPair(ps.Resistive(1e-14), ps.PEC, 0.5), "H", tol=1e-14)


@pytest.mark.parametrize("edge", [90, 270])
def test_the_field_settles_toward_the_ends_of_the_range(edge):
    phi = edge + np.sign(180 - edge) * np.array([1e-12, 1e-9, 1e-7])
    values = COATED.far_field(phi, 150, polarization="H")
    assert peak_error(values, values[0]) < 1e-7


def test_backscatter_beside_the_normal_has_the_pole_of_the_reflected_wave():
    layer, offset = ps.Layer(5 - 1j, 0.1), 1e-7
    value = ps.SheetPair(layer, ps.Resistive(1), 0.05).far_field(90 + offset, polarization="H")
    at_face = ps.layer_reflection(layer, 1, 90, polarization="H", method="two-sheet")
    reflection = at_face * np.exp(0.2j * np.pi)
    ratio = value / half_plane(90 + offset, 90 + offset, "H")
    assert ratio == pytest.approx(reflection, rel=1e-6)


def test_no_sheets_scatter_nothing():
    for sheets in ((None, None), (ps.Layer(1, 0.1), ps.Resistive(np.inf))):
        assert not matrix(ps.SheetPair(*sheets, 1), "H").any()


def test_a_real_slab_lies_5_db_from_the_model_edge_on_between_the_branches():
    rows = reference_rows("sheets_exact/slab.csv")
    edge_on = [row for row in rows if (row["polarization"], row["phi"]) == ("H", 180)]
    assert len(edge_on) == 4
    for row in edge_on:
        passive, forward = (
            20
            * np.log10(abs(pair_of(row).far_field(180, polarization="H", branch=name) / row["F"]))
            for name in ("passive", "forward")
        )
        assert 5 < passive < 6.5
        assert -5.5 < forward < -3.5


@pytest.mark.parametrize("row", reference_rows("sheets_exact/slab_edge_on.csv"))
def test_the_models_error_shrinks_with_the_thickness(row):
    pair = ps.SheetPair(ps.Layer(row["eps"], row["thickness"]), ps.PEC, row["thickness"] / 2)
    error = pair.echowidth(180, polarization="H") - row["dB"]
    assert 35 < error / row["thickness"] < 60
