"""The ported DIELRHP: the reference values, and each fault and quirk that docs/port.md lists."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyscatter as ps

from support import ignoring, reference_rows
from support.decks import dielrhp_deck, dielrhp_plot, run_text, stand_alone

COATED = ps.SheetPair(ps.Layer(5 - 1j, 0.1), ps.Resistive(0.5), 0.05)
APART = ps.SheetPair(ps.Layer(4 - 0.5j, 0.05, 2 - 0.3j), ps.Resistive(0.2 + 0.1j), 1.55)


def listing(pair, *angles, **options):
    return pair.far_field(*angles, polarization="H", method="listing", **options)


def mechanisms(pair, *angles, method="listing"):
    return pair.mechanisms(*angles, polarization="H", method=method)


def pattern(m=3, m2=5, **plot):
    return run_text(dielrhp_deck(dielrhp_plot(**plot), m=m, m2=m2)).table["far_field"]


def test_the_port_has_the_listings_formulas_with_true_pi():
    for row in reference_rows("sheets_listing/listing.csv"):
        with ignoring():
            (value,) = pattern(
                m=int(row["M"]),
                m2=int(row["M2"]),
                eps=row["eps"],
                mu=row["mu"],
                thickness=row["thick"],
                separation=None if row["isim"] == 1 else row["w"],
                resistivity=row["R"],
                starts=(row["phi0_deg"], row["phi_deg"]),
                points=1,
            )
        assert abs(value - row["Fpi"]) < 1e-6 * abs(row["Fpi"])


def test_the_class_gives_the_decks_numbers():
    assert_array_equal(listing(COATED, np.arange(100, 260, 20), 150), pattern())


def test_the_mechanisms_add_up_to_two_orders_or_five():
    phi = np.linspace(95, 265, 18)
    parts = mechanisms(APART, phi, 140)
    assert " ".join(parts) == "1 2 21 12 121 212 2121 1212 12121 21212"
    assert_allclose(sum(parts.values()), listing(APART, phi, 140), rtol=1e-13)
    assert_allclose(sum(list(parts.values())[:4]), listing(APART, phi, 140, order=2), rtol=1e-13)


@pytest.mark.parametrize("m2", [0, 1, 3, 4, 6])
def test_any_m2_but_5_sums_two_orders(m2):
    assert_array_equal(pattern(m2=m2), pattern(m2=2))


def test_m_adds_bounces_that_die_out():
    values = {m: pattern(m=m) for m in (0, 2, 3, 4, 60, 80)}
    assert_array_equal(values[0], values[2])
    assert min(np.abs(values[m] / values[3] - 1).max() for m in (2, 4)) > 1e-2
    assert_allclose(values[60], values[80], rtol=1e-13)


def test_isim_1_sets_the_separation_to_half_the_thickness():
    assert_array_equal(pattern(thickness=0.08), pattern(thickness=0.08, separation=0.04))


def test_iprint_adds_lines_on_the_terminal_only():
    quiet, talkative = (
        stand_alone("dielrhp", dielrhp_deck(dielrhp_plot(), iprint=level)) for level in (0, 1)
    )
    assert quiet.output == talkative.output
    assert talkative.terminal.count("\n") == quiet.terminal.count("\n") + 4 * 8
    assert "NUMBER OF PLOTS" in quiet.terminal


def test_three_orders_are_the_reports_but_for_the_added_loss():
    angles = np.random.default_rng(0).uniform(91, 269, (2, 40))
    ours, reports = mechanisms(APART, *angles), mechanisms(APART, *angles, method="rays")
    for name in ("1", "2", "21", "12", "121", "212"):
        assert_allclose(ours[name], reports[name], atol=2e-6 * np.abs(reports[name]).max())
    assert np.abs(ours["1"] - reports["1"]).max() > 1e-9


def test_al_and_the_factor_2_break_reciprocity_from_the_fourth_order_on():
    there, back = mechanisms(APART, 120, 200), mechanisms(APART, 200, 120)
    for name in ("1", "2", "21", "121", "212"):
        assert_allclose(there[name], back[name[::-1]], rtol=1e-12)
    assert abs(there["2121"] / back["1212"] - 1) > 0.1


def test_above_eps_1000_the_rule_for_a_conductor_sets_in():
    below, above, beyond = (pattern(eps=1 - loss * 1j) for loss in (999.99, 1000.01, 1000.03))
    assert np.abs(above - below).max() > 1000 * np.abs(beyond - above).max()


def test_the_printed_phase_is_that_of_the_squared_field():
    run = run_text(dielrhp_deck(dielrhp_plot()))
    phi, echowidth, phase = np.loadtxt(run.printout.splitlines()).T
    assert_array_equal(phi, run.table["phi"])
    assert_allclose(echowidth, run.table["echowidth_db"], atol=5e-4)
    assert_allclose(phase, np.angle(run.table["far_field"] ** 2, deg=True), atol=5e-3)


def test_the_missing_shadows_are_kept_with_a_warning():
    with pytest.warns(ps.AccuracyWarning, match="does not shadow"):
        parts = mechanisms(ps.SheetPair(ps.PEC, ps.PEC, 1.55), 60, 150)
    assert abs(parts["2"]) > 0.01


@pytest.mark.parametrize(("phi", "phi0"), [(130, 130), (130, 230), (180, 140), (180, 180)])
def test_equal_arguments_of_fip_and_180_degrees_are_smooth(phi, phi0):
    offsets = np.r_[0, 1e-13, 1e-9, -1e-6, 1e-3, 0.0999, -0.1001, 0.15]
    nodes = np.r_[-4:0, 1:5] / 2
    values = [listing(APART, phi + shift, phi0) for shift in (nodes, offsets)]
    smooth = np.polynomial.Polynomial.fit(nodes, values[0], 7)
    assert_allclose(values[1], smooth(offsets), rtol=1e-6)


@pytest.mark.parametrize(("edge", "inward"), [(90, 1e-9), (270, -1e-9)])
def test_90_and_270_degrees_are_limits_from_inside(edge, inward):
    assert_allclose(listing(APART, edge, 150), listing(APART, edge + inward, 150), rtol=1e-8)
    assert_allclose(listing(APART, 150, edge), listing(APART, 150, edge + inward), rtol=1e-8)


def test_a_sweep_lands_on_its_decimal_angles():
    run = run_text(dielrhp_deck(dielrhp_plot(starts=(150, 270), steps=(0, -0.1), points=1801)))
    assert_array_equal(run.table["phi"], np.arange(2700, 899, -1) / 10)


def test_a_pole_is_infinite():
    with ignoring():
        assert_array_equal(np.abs(listing(COATED, [30, 330, 90], [150, 150, 90])), np.inf)


def test_zero_resistivity_is_the_limit_of_a_small_one():
    assert_allclose(pattern(resistivity=0), pattern(resistivity=1e-12), rtol=1e-9)


def test_an_absent_sheet_leaves_the_other_alone():
    phi = np.linspace(100, 260, 9)
    for sheets in ((ps.Layer(5 - 1j, 0.1), None), (None, ps.Resistive(0.5))):
        alone = ps.SheetPair(*sheets, 0.3)
        assert_allclose(listing(alone, phi), alone.far_field(phi, polarization="H"), atol=2e-6)


def test_the_other_branch_lowers_edge_on_backscatter_by_9_db():
    layer = ps.SheetPair(ps.Layer(5 - 1j, 0.1), None, 0.05)
    ratio = listing(layer, 180) / listing(layer, 180, branch="forward")
    assert 20 * np.log10(abs(ratio)) == pytest.approx(9.4, abs=0.05)


@pytest.mark.parametrize("branch", ["passive", "forward"])
def test_the_mechanisms_of_each_branch_add_up_to_its_far_field(branch):
    phi = [120, 150, 180]
    rays = COATED.mechanisms(phi, polarization="H", method="listing", branch=branch)
    assert_allclose(sum(rays.values()), listing(COATED, phi, branch=branch), rtol=1e-12)


def test_what_the_program_cannot_do_is_refused():
    with pytest.raises(ValueError, match="order must be 2 or 5"):
        listing(COATED, 150, order=3)
    with pytest.raises(ValueError, match="upper must be a Layer"):
        listing(ps.SheetPair(ps.Resistive(1), ps.PEC, 1), 150)
    with pytest.raises(ValueError, match="lower must be Resistive"):
        listing(ps.SheetPair(ps.PEC, ps.Layer(2, 0.1), 1), 150)


def test_no_angles_give_no_values():
    assert listing(COATED, []).shape == mechanisms(COATED, [])["121"].shape == (0,)


def test_threads_give_the_serial_result():
    phi = np.linspace(90.5, 269.5, 20_000)
    assert_array_equal(listing(APART, phi, workers=2), listing(APART, phi))
