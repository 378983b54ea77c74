"""The ported programs of 1968: the printed tables, and each quirk that docs/port.md lists."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyscatter as ps

from support import grouped, ignoring, reference_rows
from support.decks import PUNCHED_COEFFICIENTS, backscatter_deck, bounce_deck, run_text, stand_alone
from support.literal_flap import reflected_field, table_entries

GUIDE = ps.FlapGuide(0.761, 0.3205)
COEFFICIENTS = [-value for value in PUNCHED_COEFFICIENTS]


def ported(part):
    def field(width, flap, distance, y):
        return run_text(backscatter_deck((width, flap, distance, len(y)))).table[part]

    return field


def listing_rows(name):
    return [r for r in reference_rows(f"flap_listing/{name}") if r["source"] == "listing_double"]


def test_tables_ia_and_iia_are_met_to_the_last_digit():
    misses = np.abs([table_entries(table, ported("direct")) for table in ("Ia", "IIa")])
    assert (misses <= 0.5).sum() >= 77
    # All but the slip 0.14200 for 0.14197 are at worst rounding ties.
    assert np.argwhere(misses > 0.55).tolist() == [[0, 9, 2]]
    assert round(misses[0, 9, 2]) == 3


@pytest.mark.parametrize("table", ["Ib", "IIb"])
def test_tables_ib_and_iib_are_met_to_their_rounding_error(table):
    misses = np.abs(table_entries(table, ported("reflected")))
    assert misses[:, ::2].max() * 1e-5 < 5e-3
    assert misses[:, 1::2].max() * 0.1 < 0.5


@pytest.mark.parametrize(("table", "least"), [("Ib", 39), ("IIb", 37)])
def test_one_rounding_error_at_one_node_explains_tables_ib_and_iib(table, least):
    """The multiple 3 of 2^-27 is fitted. Its neighbours explain next to nothing."""

    def right_entries(multiple):
        misses = table_entries(table, lambda *card: reflected_field(*card, multiple * 2.0**-27))
        return (np.abs(misses) <= 0.5).sum()

    assert right_entries(3) >= least
    assert max(right_entries(2), right_entries(4)) < 10


def test_backscatter_matches_the_double_precision_listing():
    for rows in grouped(listing_rows("backscatter.csv"), "a", "f", "d", "nf"):
        width, flap, distance, count = (rows[0][name] for name in ("a", "f", "d", "nf"))
        table = run_text(backscatter_deck((width, flap, distance, int(count)))).table
        for row in rows:
            (point,) = np.flatnonzero(np.abs(table["y"] - row["y"]) < 1e-9)
            for ours, theirs in (("direct", "E_D"), ("reflected", "E_R"), ("total", "E_total")):
                assert abs(table[ours][point] - row[theirs]) < 10 * row["err"] + 2e-6


def test_bounces_match_the_double_precision_listing():
    for row in listing_rows("bounce.csv"):
        gamma = ps.FlapGuide(row["a"], row["f"]).sheet_reflection(
            row["d"], "listing", int(row["bounces"]), (row["K_R"], row["K_D"])
        )
        assert abs(gamma - row["Gamma_p"]) < 10 * row["err"] + 2e-6


@pytest.mark.parametrize("seed", range(8))
def test_the_quadrature_is_the_listings_simpson_rule_ending_at_11(seed):
    """Distances beyond 32 also take HANKEL above 200."""
    rng = np.random.default_rng(seed)
    card = (*rng.uniform((0.55, 0, 1), (1.5, 1.5, 60)).round(4), rng.integers(1, 30))
    table = run_text(backscatter_deck(card)).table
    # What is left is the error of HANKEL's polynomials.
    assert_allclose(table["reflected"], reflected_field(*card[:3], table["y"]), rtol=0, atol=3e-7)


def test_the_class_gives_the_decks_numbers():
    table = run_text(backscatter_deck((0.761, 0.3205, 3, 10), (0.761, 0.3205, 10, 10))).table
    total = GUIDE.scattered_field(table["distance"], table["y"], "listing")
    assert_array_equal(total, table["total"])
    gamma = run_text(bounce_deck(0.761, (1.2, 0.3205, 301))).table["gamma"]
    assert GUIDE.sheet_reflection(1.2, "listing", coefficients=COEFFICIENTS) == gamma[0]


def test_the_reports_k_d_is_reproduced():
    k_d = GUIDE.coefficients(method="listing")[1]
    assert (round(abs(k_d), 3), round(np.angle(k_d, deg=True), 1)) == (0.254, 108.2)


def test_the_listing_warns_beyond_its_integral_and_too_near_the_mouth():
    with pytest.warns(ps.AccuracyWarning, match="beyond the end of the listing's integral"):
        GUIDE.scattered_field(3, 12, "listing")
    with pytest.warns(ps.AccuracyWarning, match="distance is too small"):
        run_text(backscatter_deck((0.761, 0.3205, 0.01, 1)))


def test_the_listing_has_the_range_of_its_model():
    with pytest.warns(ps.AccuracyWarning, match="distance = 0.5 is less than the width"):
        GUIDE.scattered_field(0.5, 0, "listing")
    with pytest.warns(ps.AccuracyWarning, match="width = 1.2 is above one wavelength"):
        ps.FlapGuide(1.2, 0.3).sheet_reflection(9.1, "listing")


def test_the_first_printed_total_lacks_the_mouth_and_the_plane_wave():
    run = run_text(backscatter_deck((0.761, 0.3205, 3, 1)))
    lines = [line for line in run.printout.splitlines() if line]
    heading = next(index for index, line in enumerate(lines) if "E TOTAL" in line)
    first_total = complex(*map(float, lines[heading + 1].split()[-2:]))
    mouth = complex(*map(float, next(line for line in lines if "EG=" in line).split()[1:]))
    plane_wave = -np.exp(-2j * np.pi * 3.641)
    assert_allclose(first_total + mouth + plane_wave, run.table["total"], atol=2e-7)


def test_a_repeated_width_and_distance_is_not_reprinted_but_is_recomputed():
    first, second = (0.761, 0.3205, 3, 2), (0.761, 0.57, 3, 5)
    together, *apart = (
        run_text(backscatter_deck(*c)) for c in ((first, second), [first], [second])
    )
    assert_array_equal(together.table["direct"][2:], apart[1].table["direct"])
    assert together.printout.count("\n") == sum(run.printout.count("\n") for run in apart) - 5


def test_k_sums_one_bounce_fewer():
    run = run_text(bounce_deck(0.761, (1, 0.3205, 1), (1, 0.3205, 2), (1, 0.3205, 4)))
    assert run.table["bounces"].tolist() == [0, 1, 3]
    by_rays = [GUIDE.sheet_reflection(1, "rays", count, COEFFICIENTS) for count in (1, 3)]
    assert_allclose(run.table["gamma"], [0, *by_rays], atol=1e-8)


def test_coefficients_with_the_printed_sign_diverge_and_both_paths_say_why():
    deck = bounce_deck(0.761, (1.1795, 0.3205, 11), coefficients=COEFFICIENTS)
    with pytest.warns(ps.AccuracyWarning, match=r"card 2.*diverges.*sign of XA1 and XA2"):
        run = run_text(deck)
    assert abs(run.table["gamma"][0]) > 10
    outcome = stand_alone("flap-bounce", deck)
    assert (outcome.status, outcome.output) == (0, run.printout)
    assert "card 2: the bounce series diverges. Check the sign of XA1 and XA2" in outcome.messages


def test_a_series_that_overflows_still_warns_and_prints():
    deck = bounce_deck(0.761, (1.1795, 0.3205, 3000), coefficients=COEFFICIENTS)
    with pytest.warns(ps.AccuracyWarning, match="diverges"):
        run = run_text(deck)
    assert run.printout == stand_alone("flap-bounce", deck).output


def test_threads_give_the_serial_result():
    spacing, distance = np.linspace(1, 5, 200), np.linspace(1, 5, 9)[:, None]
    with ignoring():
        for call in (
            lambda **threads: GUIDE.sheet_reflection(spacing, "listing", **threads),
            lambda **threads: GUIDE.scattered_field(distance, [0, 1], "listing", **threads),
        ):
            assert_array_equal(call(workers=2), call())
