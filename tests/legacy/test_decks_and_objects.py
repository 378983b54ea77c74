"""From a problem to its deck, and from a deck to its problems."""

import json
import pickle

import numpy as np
import pytest

import pyscatter as ps
from pyscatter.legacy import backscatter_deck, bounce_deck, dielrhp_deck

from support import decks, ignoring, peak_error, thick_layers_allowed
from support.decks import DECKS, command, run_text, stand_alone

GUIDE = ps.FlapGuide(0.761, 0.3205)
PAIR = ps.SheetPair(ps.Layer(5 - 1j, 0.1), ps.Resistive(1), 0.3)
seeds = pytest.mark.parametrize("seed", range(12))


def by_both_paths(deck):
    with ignoring():
        run = run_text(deck)
    outcome = stand_alone(run.program, deck)
    assert (outcome.status, outcome.messages, outcome.output) == (0, "", run.printout)
    return run


def random_guide(rng):
    return ps.FlapGuide(round(rng.uniform(0.56, 1), 4), round(rng.uniform(0, 2), 4))


def random_pair(rng):
    eps, mu = rng.uniform(1, 9, 2) - 1j * rng.uniform(0, 2, 2)
    layer = ps.Layer(eps, rng.uniform(0.001, 0.1), mu)
    sheet = ps.Resistive(complex(rng.uniform(0, 3), rng.normal()))
    uppers, lowers = (layer, layer, ps.PEC, None), (sheet, sheet, ps.PEC, None)
    separation = rng.choice([layer.thickness / 2, rng.uniform(0.05, 3)])
    return ps.SheetPair(uppers[rng.integers(4)], lowers[rng.integers(4)], separation)


@seeds
def test_a_backscatter_deck_gives_the_guide_and_its_field(seed):
    rng = np.random.default_rng(seed)
    guide, distances, points = random_guide(rng), rng.uniform(1, 30, 2).round(4), rng.integers(1, 9)
    run = by_both_paths(backscatter_deck(guide, distances, points))
    y = guide.width * (np.arange(points) / 6 - 0.5)
    expected = guide.scattered_field(distances[:, None], y, "listing")
    assert peak_error(run.table["total"], expected.ravel()) < 1e-12
    assert run.problems == (guide, guide)
    assert run.cases["distance"].tolist() == distances.tolist()


@seeds
def test_a_bounce_deck_gives_the_guide_and_its_reflection(seed):
    rng = np.random.default_rng(seed)
    guide, spacing, bounces = random_guide(rng), rng.uniform(2, 9, 3).round(6), rng.integers(0, 60)
    run = by_both_paths(bounce_deck(guide, spacing, bounces))
    punched = np.round(guide.coefficients(method="listing"), 6)
    with ignoring():
        own = guide.sheet_reflection(spacing, "listing", bounces=bounces)
        rounded = guide.sheet_reflection(spacing, "listing", bounces=bounces, coefficients=punched)
    np.testing.assert_allclose(run.table["gamma"], rounded, atol=1e-13)
    # Each bounce carries the coefficients' rounding, 7e-7 at most, once more.
    np.testing.assert_allclose(run.table["gamma"], own, atol=bounces * 7e-7)
    assert run.problems == (guide,) * 3
    assert [run.cases[name][0] for name in ("k_r", "k_d", "bounces")] == [*punched, bounces]


@thick_layers_allowed
@pytest.mark.parametrize("seed", range(40))
def test_a_dielrhp_deck_gives_the_pair_and_its_far_field(seed):
    rng = np.random.default_rng(seed)
    pair, phi = random_pair(rng), np.linspace(*rng.uniform(91, 269, 2), rng.integers(1, 30))
    phi0 = [None, rng.uniform(91, 269), phi[::-1]][rng.integers(3)]
    run = by_both_paths(dielrhp_deck(pair, phi, phi0))
    expected = pair.far_field(phi, phi0, polarization="H", method="listing")
    np.testing.assert_allclose(run.table["far_field"], expected, rtol=1e-8, atol=1e-12)
    assert run.problems == (pair,)


@pytest.mark.parametrize(
    ("phi", "phi0"),
    [
        (np.arange(90.5, 269, 0.1), 150),
        (np.linspace(90, 270, 8), 140),
        (np.arange(-260, -90, 10), None),
        (120, [100, 130, 160]),
    ],
)
def test_a_deck_has_the_angles_that_were_asked_for(phi, phi0):
    table = by_both_paths(dielrhp_deck(PAIR, phi, phi0)).table
    expected = PAIR.far_field(phi, phi0, polarization="H", method="listing")
    np.testing.assert_allclose(table["far_field"], expected, rtol=1e-8)


def test_a_decimal_step_is_written_as_that_decimal():
    assert dielrhp_deck(PAIR, np.arange(90.5, 100, 0.1)).endswith("\n0.1 0.1 95\n")


@pytest.mark.parametrize("method", ["rays", "exact", "slab"])
@pytest.mark.parametrize("sheets", [(PAIR.upper, None), (None, PAIR.lower)])
def test_a_missing_sheet_is_missing_for_every_method(method, sheets):
    pair = ps.SheetPair(*sheets, 0.3)
    found = run_text(dielrhp_deck(pair, 150), method=method).table["far_field"]
    assert found == pytest.approx(pair.far_field([150], polarization="H", method=method))


def test_lengths_are_rounded_to_their_fields_which_may_touch():
    run = by_both_paths(backscatter_deck(ps.FlapGuide(0.76104, 0.32056), 99_999.99994, 1))
    assert run.problems == (ps.FlapGuide(0.761, 0.3206),)
    assert run.cases["distance"] == [99_999.9999]
    run = by_both_paths(bounce_deck(GUIDE, 999.9999994, 0, (-1, 0.25)))
    assert [run.cases[name][0] for name in ("spacing", "k_r", "k_d")] == [999.999999, -1, 0.25]


@pytest.mark.parametrize(
    ("writer", "arguments", "message"),
    [
        (backscatter_deck, (GUIDE, 1e5, 3), "distance .* too wide for the field F10.4"),
        (backscatter_deck, (GUIDE, 4e-5, 3), r"distance .* \(D\): must be positive"),
        (backscatter_deck, (ps.FlapGuide(0.50004, 0), 3, 3), "guide.* cut-off"),
        (backscatter_deck, (GUIDE, 3, 100_000), "points"),
        (backscatter_deck, (GUIDE, 3, 0), "points"),
        (backscatter_deck, (GUIDE, [], 3), "distance"),
        (bounce_deck, (GUIDE, 1000), "spacing .* too wide"),
        (bounce_deck, (GUIDE, np.inf), "spacing"),
        (bounce_deck, (GUIDE, 2, 20_001), "bounces"),
        (bounce_deck, (GUIDE, [2] * 300, 20_000), "bounces .* the whole deck"),
        (bounce_deck, (GUIDE, 2, 3, (100, 0)), "coefficients .* too wide"),
        (dielrhp_deck, (PAIR, [100, 110, 130]), "phi must be evenly spaced"),
        (dielrhp_deck, (PAIR, 100, [-10, 0, 10]), "phi0 must be evenly spaced within 0 to 360"),
        (dielrhp_deck, (PAIR, [[100], [110]]), "phi must be one number or a row"),
        (dielrhp_deck, (PAIR, [100, 110], [100, 110, 120]), "phi0"),
        (dielrhp_deck, (ps.SheetPair(ps.Resistive(1), ps.PEC, 1), 100), "pair .* upper"),
        (dielrhp_deck, (ps.SheetPair(ps.PEC, PAIR.upper, 1), 100), "pair .* lower"),
        (dielrhp_deck, (ps.SheetPair(ps.PEC, ps.PEC, 1, branch="forward"), 100), "branch"),
    ],
)
def test_what_a_deck_cannot_hold_is_refused_by_name(writer, arguments, message):
    with pytest.raises(ValueError, match=message):
        writer(*arguments)


def test_the_wrong_kind_of_problem_is_refused():
    with pytest.raises(TypeError, match="guide must be a FlapGuide"):
        bounce_deck(PAIR, 2)
    with pytest.raises(TypeError, match="pair must be a SheetPair"):
        dielrhp_deck(GUIDE, 100)


def test_the_cases_of_figure_11_differ_in_their_resistivity():
    run = ps.legacy.run(DECKS["volakis_fig11"], branch="forward")
    assert run.cases["case"].tolist() == [1, 2, 3]
    assert run.cases["resistivity"].tolist() == [1e-12, 1, 10]
    assert run.problems[2] == ps.SheetPair(
        ps.Layer(5, 0.1), ps.Resistive(10), 0.05, branch="forward"
    )
    assert pickle.loads(pickle.dumps(run)).problems == run.problems


def test_a_deck_without_cases_has_empty_columns():
    run = run_text(decks.dielrhp_deck())
    assert run.problems == ()
    assert {len(column) for column in run.cases.values()} == {0}


def test_a_case_beyond_its_class_runs_but_is_no_problem():
    with ignoring():
        run = run_text(decks.backscatter_deck((0.761, 0, 3, 1), (25, 0, 3, 1)))
    assert run.cases["width"].tolist() == [0.761, 25]
    with pytest.raises(ps.DeckError, match=r"card 2.* width"):
        _ = run.problems


def test_the_json_has_the_cases():
    results = json.loads(command("run", DECKS["volakis_fig11"], "--format", "json").output)
    assert results["cases"]["case"] == [1, 2, 3]
    assert results["cases"]["resistivity_re"] == [1e-12, 1, 10]


def test_the_table_names_what_its_columns_do_not():
    text = command("run", DECKS["volakis_fig11"], "--format", "table").output
    assert (
        "\n# case 3: eps = 5, mu = 1, thickness = 0.1, separation = 0.05, resistivity = 10," in text
    )
    with decks.saved(bounce_deck(GUIDE, [2, 3, 4], 5, (1 + 0.5j, 0.25))) as deck:
        text = command("run", deck, "--format", "table").output
    assert "\n# cases 1 to 3: k_r = 1+0.5j, k_d = 0.25\n" in text
