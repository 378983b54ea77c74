"""Millimetres, ohms, decibels over a metre, and Touchstone files."""

import json
from decimal import Decimal

import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose
from scipy.constants import mu_0, speed_of_light

import pyscatter as ps
from pyscatter.cli._values import FREE_SPACE_OHMS, frequencies, impedances, lengths

from support.decks import command

LIGHT = 299.792458  # millimetres per nanosecond
GROOVE = "groove --width 3 --eps 4-j1 --phi 60"
FLAP = "flap --width 22.86 --flap 9.6"


def results(line):
    return json.loads(command(*line.split(), "--format", "json").output)


def test_a_wide_plate_has_the_echowidth_of_physical_optics_in_metres():
    columns = results("strip --width 0.6m --eta 0 --phi 90 --frequency 5.5,18GHz")["columns"]
    wavenumber = 2 * np.pi * np.array([5.5, 18]) / LIGHT * 1000
    assert_allclose(columns["exact_echowidth_db_m"], 10 * np.log10(wavenumber * 0.6**2), atol=0.01)


def test_physical_columns_follow_the_others_and_lengths_stay_as_given():
    stored = results(f"{GROOVE} --depth 0.07:0.21:0.07cm --frequency 10GHz --method exact")
    assert list(stored["columns"]) == [
        *("depth", "exact_far_field_re", "exact_far_field_im", "exact_echowidth_db"),
        *("depth_mm", "exact_echowidth_db_m"),
    ]
    assert stored["columns"]["depth_mm"] == [0.7, 1.4, 2.1]
    assert_allclose(stored["columns"]["depth"], np.array([0.7, 1.4, 2.1]) * 10 / LIGHT)
    assert stored["parameters"]["width_mm"] == 3
    assert stored["parameters"]["width"] == pytest.approx(30 / LIGHT)


def test_a_length_in_wavelengths_varies_in_millimetres_with_the_frequency():
    stored = results(f"{GROOVE} --depth 0.25wl --frequency 5,10GHz")
    assert (stored["parameters"]["width_mm"], stored["parameters"]["depth"]) == (3, 0.25)
    assert_allclose(stored["columns"]["depth_mm"], [LIGHT / 20, LIGHT / 40])


UNITS = {
    "frequency_hz": {"Hz": "1", "kHz": "1e3", "MHz": "1e6", "GHz": "1e9", "THz": "1e12"},
    "width_mm": {"nm": "1e-6", "um": "1e-3", "\N{MICRO SIGN}m": "1e-3", "mm": "1", "cm": "10"}
    | {"\N{GREEK SMALL LETTER MU}m": "1e-3", "m": "1e3", "mil": "0.0254", "in": "25.4"}
    | {"inch": "25.4"},
}


@pytest.mark.parametrize(("column", "unit"), [(c, unit) for c in UNITS for unit in UNITS[c]])
def test_decimals_stay_decimals_in_every_unit(column, unit):
    rng, factor = np.random.default_rng(1), Decimal(UNITS[column][unit])
    for exponent in range(-12, 2):
        start, step = (Decimal(int(n)).scaleb(exponent) for n in rng.integers(1, 10_000, 2))
        meant = [float((start + n * step) * factor) for n in range(40)]
        for text, expected in ((start, meant[0]), (f"{start}:{start + 39 * step}:{step}", meant)):
            if column == "frequency_hz":
                assert frequencies(f"{text}{unit}").tolist() == expected
            else:
                assert lengths(f"{text}{unit}", np.array(1e9))[1].tolist() == expected


def test_scikit_rf_keeps_the_ends_of_a_band(tmp_path):
    file = tmp_path / "guide.s1p"
    command(*f"{FLAP} --frequency 8.2:12.4:2.1GHz".split(), "-o", file)
    network = skrf.Network(str(file))
    network.crop(8.2e9, 12.4e9, unit="Hz")
    assert network.f.tolist() == [8.2e9, 10.3e9, 12.4e9]


@pytest.mark.parametrize(
    ("text", "ohms"),
    [("377ohm", 377), ("50-j20Ohms", 50 - 20j), ("-4j\N{OHM SIGN}", -4j), ("(5,1)ohm", 5 + 1j)],
)
def test_an_impedance_in_ohms_is_normalized(text, ohms):
    value = results(f"strip --width 0.1 --phi 90 --resistivity {text}")["parameters"]["resistivity"]
    assert complex(value["re"], value["im"]) == pytest.approx(ohms / (mu_0 * speed_of_light))


def test_ohms_become_the_same_number_as_a_division_in_python_gives():
    values, _ = impedances("1:500:1ohm")
    assert values.tolist() == [ohms / FREE_SPACE_OHMS for ohms in range(1, 501)]


def test_help_and_heading_say_how_an_impedance_is_normalized():
    for line in ("strip --help", "strip --width 0.1 --phi 90 --resistivity 0:377:377ohm"):
        assert "normalized to 376.73 ohm" in command(*line.split()).output
    assert "ohm" not in command("flap", "--help").output


@pytest.mark.parametrize(
    ("options", "known"),
    [
        ("--eta 1 --width 3ft --frequency 1", "m, mil, in, inch, wl"),
        ("--eta 1 --width 3 --frequency 1:2:1Gc", "MHz, GHz"),
        ("--eta 1kohm --width 3", "ohm, ohms"),
    ],
)
def test_an_unknown_unit_gets_the_known_ones(options, known):
    outcome = command("strip", "--phi", 90, *options.split())
    assert outcome.status == 2
    assert known in outcome.messages.partition("the known units are")[2]


@pytest.mark.parametrize(
    ("options", "column", "values"),
    [
        ("--depth 1:3:1 --frequency 10GHz", "depth_mm", [1, 2, 3]),
        ("--depth 1in --frequency 2450,18000MHz", "frequency_ghz", [2.45, 18]),
    ],
)
def test_the_table_is_in_the_units_given_and_names_them(options, column, values):
    caption, units, names, *rows = command(*f"{GROOVE} {options}".split()).output.splitlines()
    assert "width_mm = 3," in caption
    assert "lengths in mm" in units
    assert "dB over 1 m" in units
    assert names.split() == [column, "exact_echowidth_db_m", "exact_phase_deg"]
    decibels = results(f"{GROOVE} {options}")["columns"]["exact_echowidth_db_m"]
    assert_allclose(np.loadtxt(rows).T[:2], [values, decibels], atol=5e-4)


@pytest.mark.parametrize(
    ("options", "gigahertz", "spacing"),
    [
        ("--frequency 12:8:-2GHz --spacing 45", [8, 10, 12], 45),
        ("--frequency 9,10,9GHz --quantity reflection", [9, 10], np.inf),
        ("--frequency 10GHz --spacing 45", [10], 45),
    ],
)
def test_scikit_rf_reads_the_whole_reflection(options, gigahertz, spacing, tmp_path):
    file = tmp_path / "guide.s1p"
    outcome = command(*f"{FLAP} {options}".split(), "-o", file)
    assert (outcome.status, outcome.output) == (0, "")
    assert all("steps over a resonance" in line for line in outcome.messages.splitlines())
    network = skrf.Network(str(file))
    per_mm = np.array(gigahertz) / LIGHT
    expected = [ps.FlapGuide(22.86 * k, 9.6 * k).reflection(spacing * k) for k in per_mm]
    assert_allclose(network.f, np.array(gigahertz) * 1e9)
    assert_allclose(network.s[:, 0, 0], expected, atol=1e-9)
    assert "Reference plane" in network.comments
    assert "Reference impedance" in network.comments
    assert command(*f"{FLAP} {options} --format touchstone".split()).output == file.read_text()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("flap --width 0.761 --flap 0.3", "needs --frequency"),
        (f"{FLAP} --frequency 10 --spacing 30:60:10", "not --spacing"),
        (f"{FLAP} --frequency 10 --spacing 30 --method rays", "no other method"),
        (f"{FLAP} --frequency 10 --spacing 30 --quantity sheet-reflection", "whole reflection"),
        (f"{FLAP} --frequency 10 --distance 30", "no --distance"),
        ("strip --width 1 --eta 1", "writes no touchstone"),
    ],
)
def test_nothing_else_goes_into_a_touchstone_file(line, message, tmp_path):
    outcome = command(*line.split(), "-o", tmp_path / "a.s1p")
    assert (outcome.status, list(tmp_path.iterdir())) == (2, [])
    assert message in outcome.messages


@pytest.mark.parametrize("seed", range(20))
def test_a_sweep_keeps_its_stop_however_fine_its_step(seed):
    rng = np.random.default_rng(seed)
    start, step, count = rng.integers(10**11), rng.integers(1, 9), rng.integers(1, 50)
    ends = (f"{number}e-10" for number in (start, start + count * step, step))
    values = frequencies(":".join(ends) + "GHz")
    assert len(values) == count + 1
    assert values[-1] == pytest.approx((start + count * step) / 10, rel=1e-15)


def test_a_sweep_may_mix_its_units():
    assert frequencies("9.999999:10.000001:0.000001GHz").tolist() == [9999999e3, 1e10, 10000001e3]
    assert frequencies("8GHz:12GHz:500MHz").tolist() == [n * 5e8 for n in range(16, 25)]
    assert frequencies("900MHz,2.4GHz").tolist() == [9e8, 2.4e9]
    assert lengths("1mm:1cm:4500um", frequencies("10"))[1].tolist() == [1, 5.5, 10]
    for text, message in (("1mm:9:2cm", "9 needs one too"), ("1mm:1wl:1mm", "cannot mix wl")):
        with pytest.raises(ValueError, match=message):
            lengths(text, frequencies("10"))
