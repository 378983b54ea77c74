"""The interface of SheetPair: shapes, refusals, threads, and the old decks' stand-ins."""

import dataclasses
import pickle
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyscatter as ps

from support import ROOT, peak_error

COATED = ps.SheetPair(ps.Layer(5 - 1j, 0.1), ps.Resistive(0.5), 0.05)
CONDUCTORS = ps.SheetPair(ps.PEC, ps.PEC, 1.55)
DECKS = ROOT / "legacy_inputs" / "dielrhp"
BOTH_METHODS = pytest.mark.parametrize("method", ["exact", "rays"])
BOTH_PAIRS = pytest.mark.parametrize("pair", [COATED, CONDUCTORS])


@BOTH_PAIRS
@pytest.mark.parametrize("method", ["exact", "rays", "listing"])
def test_angles_broadcast_as_in_a_ufunc(pair, method):
    options = {"polarization": "H", "method": method}
    grid = pair.far_field([[120], [200]], [120, 150, 250], **options)
    one = pair.far_field(200, 150, **options)
    assert (grid.shape, grid.dtype, type(one)) == ((2, 3), np.complex128, np.complex128)
    assert one == pytest.approx(grid[1, 1], rel=1e-8)
    assert pair.far_field(120 - 360, **options) == pytest.approx(grid[0, 0], rel=1e-8)
    assert pair.echowidth(200, 150, **options) == pytest.approx(
        10 * np.log10(2 * np.pi * abs(one) ** 2)
    )
    assert pair.far_field(np.empty((0, 3)), **options).shape == (0, 3)


@pytest.mark.parametrize("method", ["rays", "listing"])
def test_mechanisms_have_the_shape_of_the_angles(method):
    for angles in (150, np.full((2, 3), 150), []):
        parts = COATED.mechanisms(angles, polarization="H", method=method)
        assert [value.shape for value in parts.values()] == 10 * [np.shape(angles)]


@BOTH_PAIRS
@BOTH_METHODS
def test_threads_give_the_serial_result(pair, method):
    phi, options = np.linspace(90.5, 269.5, 5000), {"polarization": "H", "method": method}
    assert_array_equal(pair.far_field(phi, workers=2, **options), pair.far_field(phi, **options))


@BOTH_PAIRS
@BOTH_METHODS
def test_memory_grows_by_less_than_400_bytes_an_angle(pair, method):
    peaks = []
    for count in (5000, 15_000):
        tracemalloc.start()
        pair.far_field(np.linspace(100, 260, count), polarization="H", method=method)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] - peaks[0] < 400 * 10_000


def test_a_pair_is_a_frozen_value():
    copy = pickle.loads(pickle.dumps(CONDUCTORS))
    assert {copy: 1}[ps.SheetPair(ps.Resistive(0), ps.Resistive(0.0), 1.55)] == 1
    assert copy.far_field(60, polarization="H") == CONDUCTORS.far_field(60, polarization="H")
    with pytest.raises(dataclasses.FrozenInstanceError):
        copy.separation = 1


def test_the_listing_does_not_import_scipy():
    script = (
        "import sys, pyscatter as ps; pair = ps.SheetPair(ps.Layer(5, 0.1), ps.PEC, 0.05);"
        "pair.far_field(150, polarization='H', method='listing');"
        "pair.mechanisms(150, polarization='H', method='listing');"
        "print('scipy' in sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, check=True)
    assert run.stdout.strip() == b"False"


@BOTH_METHODS
@pytest.mark.parametrize("angle", [90, 270, 0, 30, 300, -90])
def test_angles_outside_the_range_are_refused_with_the_range(angle, method):
    with pytest.raises(ValueError, match="90 < phi < 270 degrees; method='slab' takes"):
        COATED.far_field([150, angle], 150, polarization="H", method=method)
    with pytest.raises(ValueError, match="90 < phi0 < 270"):
        COATED.far_field(150, angle, polarization="H", method=method)


def test_the_rays_refuse_a_resistive_sheet_from_behind_and_point_to_exact():
    with pytest.raises(ValueError, match="90 < phi < 270 degrees; method='exact' takes"):
        ps.SheetPair(ps.PEC, None, 1).far_field(30, polarization="H", method="rays")


@pytest.mark.parametrize(
    ("build", "error", "message"),
    [
        (lambda: ps.Layer(5 + 1j, 0.1), ValueError, "eps .* sign convention"),
        (lambda: ps.Layer(5, 0.1, 1 + 1j), ValueError, "mu .* sign convention"),
        (lambda: ps.Layer(0, 0.1), ValueError, "eps"),
        (lambda: ps.Layer(np.nan, 0.1), ValueError, "eps"),
        (lambda: ps.Layer(5, 0), ValueError, "thickness"),
        (lambda: ps.Layer("5", 0.1), TypeError, "eps"),
        (lambda: ps.Resistive(-1), ValueError, "resistivity .* sign convention"),
        (lambda: ps.SheetPair(5, None, 1), TypeError, "upper"),
        (lambda: ps.SheetPair(None, "pec", 1), TypeError, "lower"),
        (lambda: ps.SheetPair(None, None, 0), ValueError, "separation"),
        (lambda: ps.SheetPair(None, None, 1e5), ValueError, "separation"),
        (lambda: ps.SheetPair(None, None, [1, 2]), TypeError, "separation"),
        (lambda: ps.SheetPair(None, None, 1, branch="back"), ValueError, "branch"),
    ],
)
def test_a_bad_geometry_is_named(build, error, message):
    with pytest.raises(error, match=message):
        build()


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"phi": np.nan}, ValueError, "phi must"),
        ({"phi0": 150j}, TypeError, "phi0 must"),
        ({"phi": [120, 130], "phi0": [1, 2, 3]}, ValueError, "do not broadcast"),
        ({"polarization": "TE"}, ValueError, "polarization"),
        ({"polarization": "E", "method": "listing"}, ValueError, "polarization must be 'H'"),
        ({"method": "gtd"}, ValueError, "'exact', 'slab', 'rays', 'listing'"),
        ({"order": 2}, ValueError, "order does not apply"),
        ({"order": 2, "method": "slab"}, ValueError, "order does not apply"),
        ({"order": 6, "method": "rays"}, ValueError, "order"),
        ({"order": 2.0, "method": "rays"}, TypeError, "order"),
        ({"tol": 0}, ValueError, "tol"),
        ({"branch": "back"}, ValueError, "branch"),
        ({"workers": 0}, ValueError, "workers"),
    ],
)
def test_a_bad_argument_is_named(change, error, message):
    with pytest.raises(error, match=message):
        COATED.far_field(**{"phi": 150, "polarization": "H"} | change)


@BOTH_METHODS
def test_a_layer_beyond_the_limits_is_refused(method):
    with pytest.raises(ValueError, match="thickness must be"):
        ps.SheetPair(ps.Layer(2, 11), None, 6).far_field(150, polarization="H", method=method)


def test_a_tolerance_below_the_rounding_of_the_phase_warns():
    with pytest.warns(ps.AccuracyWarning, match="rounding of the phase"):
        ps.SheetPair(ps.PEC, ps.PEC, 5000.2).far_field(150, polarization="H", tol=1e-12)


@BOTH_METHODS
@pytest.mark.parametrize("name", ["8a", "8b", "9b", "10", "11"])
def test_the_decks_run_and_their_stand_ins_act_as_conductors(name, method):
    table = ps.legacy.run(DECKS / f"volakis_fig{name}.deck", method=method).table
    phi, phi0, values = (table[column][:180] for column in ("phi", "phi0", "far_field"))
    upper = {"10": ps.Layer(5 - 1j, 0.1), "11": ps.Layer(5, 0.1)}.get(name, ps.PEC)
    pair = ps.SheetPair(upper, ps.PEC, 1.55 if name[0] == "8" else 0.05)
    expected = pair.far_field(phi, phi0, polarization="H", method=method)
    # A layer 0.001 thick keeps its normal polarization, however well it conducts.
    assert_allclose(
        values, expected, **{"atol": 1e-3, "rtol": 1e-2} if upper == ps.PEC else {"rtol": 1e-6}
    )


@BOTH_METHODS
def test_figure_9a_as_punched_is_refused_with_the_range(method):
    with pytest.raises(ps.DeckError, match="90 < phi0 < 270"):
        ps.legacy.run(DECKS / "volakis_fig9a.deck", method=method)


@BOTH_METHODS
def test_a_thin_layer_of_huge_loss_is_a_conductor(method):
    phi, options = np.linspace(91, 269, 9), {"polarization": "H", "method": method}
    nearly = ps.SheetPair(ps.Layer(1 - 1e24j, 1e-12), ps.Resistive(1e-12), 1.55)
    assert peak_error(nearly.far_field(phi, **options), CONDUCTORS.far_field(phi, **options)) < 1e-8


@pytest.mark.parametrize("method", ["exact", "rays", "listing"])
@pytest.mark.parametrize("layer", [ps.Layer(5 - 1j, 0.2), ps.Layer(1.5, 0.11), ps.Layer(30, 0.05)])
def test_the_sheet_model_of_a_thick_layer_warns_and_names_the_slab(layer, method):
    pair = ps.SheetPair(layer, ps.PEC, 0.1)
    with pytest.warns(ps.AccuracyWarning, match="is for layers up to .* method='slab'"):
        pair.echowidth(180, polarization="H", method=method)


def test_a_layer_on_the_limit_and_a_real_slab_are_silent():
    for layer in (ps.Layer(2, 0.3 - 0.2 + 3e-17), ps.Layer(25, 0.05)):
        assert np.isfinite(ps.SheetPair(layer, ps.PEC, 0.1).far_field(150, polarization="H"))
    thick = ps.SheetPair(ps.Layer(5 - 1j, 0.2), ps.PEC, 0.1)
    assert thick.echowidth(180, polarization="H", method="slab") == pytest.approx(-14.81, abs=0.01)
