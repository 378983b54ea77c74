"""Sweeps of the flap guide find its resonances, or say that they miss them."""

import json
import re

import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose

from support.decks import command

LIGHT = 299.792458  # millimetres per nanosecond
X_BAND = "flap --width 22.86 --spacing 300 --frequency 9:11:0.1GHz --quantity reflection"
GUIDE = "flap --width 0.761 --flap 0.3205"


def results(line):
    outcome = command(*line.split(), "--format", "json")
    assert outcome.status == 0, outcome.messages
    return json.loads(outcome.output)


def sizes(stored):
    real, imaginary = (v for name, v in stored["columns"].items() if "reflection" in name)
    return np.hypot(real, imaginary)


@pytest.mark.parametrize(("flap", "peak"), [(0, 0.999), (9.6, 0.61)])
def test_a_warning_gives_the_missed_peak_and_a_place_that_can_be_typed(flap, peak):
    (warning,) = results(f"{X_BAND} --flap {flap}")["warnings"]
    place, height = re.search(r"at (--frequency \S+), .* is (\S+);", warning).groups()
    assert float(height) == pytest.approx(peak, abs=0.005)
    again = results(f"{X_BAND} --flap {flap}".replace("--frequency 9:11:0.1GHz", place))
    assert_allclose(sizes(again), float(height), atol=0.002)


def test_a_touchstone_file_gains_the_resonant_frequencies(tmp_path):
    file = tmp_path / "guide.s1p"
    assert command(*f"{X_BAND} --flap 0 --with-resonances".split(), "-o", file).messages == ""
    network = skrf.Network(str(file))
    peaks = np.abs(network.s[:, 0, 0]) > 0.99
    assert_allclose(network.f[peaks], np.arange(19, 23) * LIGHT / 600 * 1e9, rtol=1e-14)
    assert network.f[~peaks].tolist() == [n * 1e8 for n in range(90, 111)]


@pytest.mark.parametrize(
    ("options", "swept", "orders"),
    [
        ("--width 0.761 --flap 0.3205 --spacing 1:2.1:0.1", "spacing", [3, 4]),
        ("--width 0.761 --flap 0.3205 --spacing 3:1:-1 --method rays", "spacing", [6, 5, 4, 3]),
        ("--width 0.761 --flap 0.3205 --spacing 1,1.1795,1.4,2,inf", "spacing", [3, 4]),
        ("--width 0.761 --flap 0:0.9:0.3 --spacing 10.05", "flap", [21]),
        ("--width 23 --flap 9 --spacing 100:120:10 --frequency 10", "spacing_mm", [8]),
        ("--width 23 --flap 0.3wl --spacing 100 --frequency 9,11", "frequency_hz", [7]),
    ],
)
def test_every_resonance_is_added_once_and_in_its_place(options, swept, orders):
    plain, full = results(f"flap {options}"), results(f"flap {options} --with-resonances")
    assert any("steps over" in warning for warning in plain["warnings"])
    assert full["warnings"] == []
    old, new = plain["columns"][swept], full["columns"][swept]
    assert [value for value in new if value in old] == old
    assert len(set(np.sign(np.diff(np.array(new, float))))) == 1
    values = full["parameters"] | full["columns"]
    half_waves = 2 * (np.array(values["spacing"], float) + values["flap"])
    assert [n for n in half_waves.round(13) if n.is_integer()] == orders
    if "flap_mm" in values:
        for name in ("flap", "spacing"):
            wavelength = 1e9 * LIGHT / np.array(values["frequency_hz"])
            assert_allclose(values[f"{name}_mm"], np.multiply(values[name], wavelength))


@pytest.mark.parametrize(
    "options",
    [
        "--spacing 1.2:1.6:0.1",  # between two resonances
        "--spacing 1.17:1.19:0.001",  # fine enough
        "--spacing 1.0795:1.2795:0.1",  # on the resonance
        "--spacing 1:2:0.1 --method rays --bounces 1",  # one bounce has no peaks
        "--spacing inf,inf --with-resonances",
    ],
)
def test_a_sweep_that_misses_no_peak_is_quiet(options):
    assert results(f"{GUIDE} {options}")["warnings"] == []


def test_a_billion_missed_resonances_are_only_sampled():
    (warning,) = results(f"{GUIDE} --spacing 2,5e8")["warnings"]
    assert "steps over" in warning


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"{GUIDE} --spacing 1", "a sweep of the frequency, spacing or flap"),
        ("flap --width 0.761 --flap 0:1:0.5", "needs --spacing"),
        (f"{GUIDE} --spacing 1,1e300", "more than 2,000,000 points"),
        (f"{GUIDE} --spacing=-1:1:1", "spacing must be positive"),
    ],
)
def test_what_has_no_resonances_to_add_is_refused(line, message):
    outcome = command(*line.split(), "--with-resonances")
    assert outcome.status == 2
    assert message in outcome.messages


def test_the_peak_is_that_of_the_most_accurate_method():
    sweep = f"{GUIDE} --spacing 9.6,9.8"
    (alone,) = results(sweep)["warnings"]
    assert "|exact_sheet_reflection|" in alone
    for methods in ("--method rays --method exact", "--method exact --method listing"):
        assert results(f"{sweep} {methods}")["warnings"] == [alone]


@pytest.mark.parametrize("spacings", ["9.4,9.66,9.7,9.9", "9.9,9.69,9.5,9.3"])
def test_the_peak_is_compared_with_the_higher_of_its_two_neighbours(spacings):
    stored = results(f"{GUIDE} --spacing {spacings}")
    (warning,) = stored["warnings"]
    nearer, farther = sizes(stored)[1:3]
    assert nearer > 1.05 * farther
    assert f"reach only {nearer:.3g}." in warning
