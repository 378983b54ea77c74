"""The example decks by rays, which share no solver code with the port, and exactly."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyscatter as ps
from pyscatter.legacy._run import load
from pyscatter.legacy.programs._deck import Options

from support import peak_error
from support.decks import (
    DECKS,
    backscatter_deck,
    bounce_deck,
    dielrhp_deck,
    dielrhp_plot,
    program_of,
    run_text,
)

OUTSIDE_THE_RANGE = "volakis_fig9a"


def decks_of(program):
    names = [name for name, path in DECKS.items() if program_of(path) == program]
    return pytest.mark.parametrize("name", [name for name in names if name != OUTSIDE_THE_RANGE])


def tables(name, *methods):
    return [ps.legacy.run(DECKS[name], method).table for method in methods]


@decks_of("flap-backscatter")
def test_backscatter_differs_by_the_listings_quadrature_alone(name):
    listing, rays = tables(name, "listing", "rays")
    assert_allclose(listing["direct"], rays["direct"], rtol=0, atol=1e-8)  # FRNELS
    # Ending the integral at 11 costs up to 2.3e-3 at distance 10, and Simpson's rule 2e-4.
    assert_allclose(listing["total"], rays["total"], rtol=0, atol=2.5e-3)


@decks_of("flap-bounce")
def test_bounces_differ_by_the_polynomials_alone(name):
    listing, rays = tables(name, "listing", "rays")
    assert_allclose(listing["gamma"], rays["gamma"], rtol=0, atol=1e-8)


@decks_of("dielrhp")
def test_dielrhp_differs_by_its_quirks_alone(name):
    listing, rays = tables(name, "listing", "rays")
    # AL and the factor 2 change the fourth and fifth orders by up to 0.4 dB, except in nulls.
    assert_allclose(listing["echowidth_db"], rays["echowidth_db"], rtol=0, atol=0.4)
    assert_allclose(listing["far_field"], rays["far_field"], rtol=10 ** (0.4 / 20) - 1)


@pytest.mark.parametrize("method", ["rays", "exact"])
def test_a_deck_outside_the_range_is_told_so(method):
    with pytest.raises(ps.DeckError, match=r"card 6.*outside the range.*90 < phi0 < 270.*slab"):
        ps.legacy.run(DECKS[OUTSIDE_THE_RANGE], method)


@pytest.mark.parametrize(
    ("deck", "method", "message"),
    [
        (
            backscatter_deck((0.7, 1, 3, 9), (0.7, 21, 3, 9)),
            "exact",
            "card 2.*flap must be at most",
        ),
        (backscatter_deck((0.7, 1, 3, 9), (9, 1, 3, 99999)), "rays", "card 2.*y must lie within"),
        (bounce_deck(0.7, (1, 1, 9), (1e-4, 1, 9)), "exact", "card 3.*spacing must be at least"),
        (bounce_deck(0.7, (1, 1, 9), (1, 21, 9)), "rays", "card 3.*flap must be at most"),
        (dielrhp_deck(dielrhp_plot(), dielrhp_plot(points=10)), "exact", "card 10.*phi = 280"),
        (dielrhp_deck(dielrhp_plot(), dielrhp_plot(separation=0.03)), "slab", "card 7.*overlap"),
    ],
)
def test_a_last_card_outside_the_range_is_found_before_any_is_solved(deck, method, message):
    with pytest.raises(ps.DeckError, match=message):
        load("deck", deck.encode(), None, Options(method))


@pytest.mark.parametrize("method", ["listing", "rays"])
def test_the_partial_sums_of_a_card_are_its_results_for_fewer_bounces(method):
    text = bounce_deck(0.761, *((1.2, 0.3205, k) for k in (4, 3, 2)))
    deck = load("deck", text.encode(), None, Options(method))
    expected = deck.table(Options(method))["gamma"][::-1]
    assert_allclose(deck.partial_sums(Options(method)), expected, rtol=1e-14)


def test_exact_runs_are_those_of_the_classes():
    guide = ps.FlapGuide(0.761, 0.3205)
    (field,), (peak,) = tables("tables_1_2", "exact"), tables("bounce_peak", "exact")
    assert_allclose(field["total"], guide.scattered_field(field["distance"], field["y"]), atol=1e-8)
    assert_allclose(peak["gamma"], guide.sheet_reflection(10.1795), atol=1e-8)
    assert_array_equal(peak["bounces"], np.inf)

    run = ps.legacy.run(DECKS["volakis_fig10"], "exact")
    coated = ps.SheetPair(ps.Layer(5 - 1j, 0.1), ps.PEC, 0.05)
    expected = coated.far_field(run.table["phi"], polarization="H")
    assert_allclose(run.table["far_field"], expected, atol=1e-8 * np.abs(expected).max())
    assert run.printout is None


def test_slab_takes_the_stand_in_for_a_conductor_and_any_angle():
    (table,) = tables(OUTSIDE_THE_RANGE, "slab")
    plates = ps.SheetPair(ps.PEC, ps.PEC, 0.05)
    expected = plates.far_field(table["phi"], 30, polarization="H")  # by Wiener and Hopf
    assert peak_error(table["far_field"], expected) < 1e-7


def test_slab_solves_the_real_layer_on_its_sheet():
    table = run_text(dielrhp_deck(dielrhp_plot(starts=(40, 5), steps=(0, 50))), method="slab").table
    coated = ps.Stack(ps.Layer(5 - 1j, 0.1), ps.Resistive(0.5), top=0.05)
    expected = ps.Layered([ps.Stack(), coated], [0]).far_field(table["phi"], 40, polarization="H")
    assert peak_error(table["far_field"], expected) < 1e-7


def test_slab_warns_when_a_thick_conductor_becomes_a_sheet():
    deck = dielrhp_deck(dielrhp_plot(eps=1 - 1e14j, thickness=0.1, separation=0.3, points=1))
    with pytest.warns(ps.AccuracyWarning, match="THICK = 0.1 is ignored"):
        run_text(deck, method="slab")


@pytest.mark.parametrize("name", ["tables_1_2", "bounce_short"])
def test_the_programs_of_the_guide_have_no_slab(name):
    with pytest.raises(ValueError, match=r"'slab' does not apply to a deck for flap-.*'exact'$"):
        ps.legacy.run(DECKS[name], "slab")


def test_the_rays_take_m2_and_warn_of_m():
    two_orders = dielrhp_deck(dielrhp_plot(), m=2, m2=2)
    with pytest.warns(ps.AccuracyWarning, match="M = 2 is ignored"):
        rays = run_text(two_orders, method="rays").table["far_field"]
    assert_allclose(rays, run_text(two_orders).table["far_field"], rtol=1e-5)  # the added loss


@pytest.mark.parametrize("method", ["rays", "exact"])
def test_a_plot_without_points_gives_no_rows(method):
    assert not run_text(dielrhp_deck(dielrhp_plot(points=0)), method=method).table["phi"].size
