"""The commands that solve a problem give the library's numbers."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyscatter as ps

from support.decks import command

GUIDE = ps.FlapGuide(0.761, 0.3205)
FLAP = "flap --width 0.761 --flap 0.3205"
COATED = ps.SheetPair(ps.Layer(5 - 1j, 0.1), ps.Resistive(1), 0.05)
SHEETS = "sheets --eps 5-j1 --thickness 0.1 --resistivity 1 --separation 0.05"


def results(line):
    outcome = command(*line.split(), "--format", "json")
    assert outcome.status == 0, outcome.messages
    return json.loads(outcome.output)


def column(line, name):
    columns = results(line)["columns"]
    return np.array(columns[f"{name}_re"]) + 1j * np.array(columns[f"{name}_im"])


FAR_FIELDS = {
    "strip --width 2 --eta 0.1+0.27j": (ps.Strip(2, 0.1 + 0.27j), {"polarization": "E"}),
    "strip --width 2 --resistivity 0.55": (ps.ResistiveStrip(2, 0.55), {"polarization": "E"}),
    "strip --width 2 --conductivity 1 --polarization h": (ps.ConductiveStrip(2, 1), {}),
    "strip --width 1 --eta 1 --terms 9 --method chebyshev": (
        ps.Strip(1, 1),
        {"polarization": "E", "terms": 9, "method": "chebyshev"},
    ),
    "insert --width 1 --eta -4j --eta1 0.2j": (ps.Insert(1, -4j, 0.2j), {}),
    "groove --width 0.3 --depth 0.2 --eps 4-j1 --mu 2": (ps.Groove(0.3, 0.2, 4 - 1j, 2), {}),
    "gap --width 0.1 --thickness 0.2 --eps 2 --mu 1.5": (ps.CoatingGap(0.1, 0.2, 2, 1.5), {}),
    "gap --width 0.1 --thickness 0.2 --eps 2 --fill-eps 3-j1 --fill-mu 1.5": (
        ps.CoatingGap(0.1, 0.2, 2, fill_eps=3 - 1j, fill_mu=1.5),
        {},
    ),
    "half-plane --eta-upper 1+2j --eta-lower 0.5": (ps.HalfPlane(1 + 2j, 0.5), {}),
    SHEETS: (COATED, {}),
    f"{SHEETS} --method slab --tol 1e-4": (COATED, {"method": "slab", "tol": 1e-4}),
    f"{SHEETS} --method rays --order 2": (COATED, {"method": "rays", "order": 2}),
    f"{SHEETS} --method listing --branch forward": (
        COATED,
        {"method": "listing", "branch": "forward"},
    ),
    "sheets --upper pec --lower none --separation 1": (ps.SheetPair(ps.PEC, None, 1), {}),
}


@pytest.mark.parametrize("line", FAR_FIELDS)
def test_far_fields_are_the_librarys(line):
    problem, options = FAR_FIELDS[line]
    options = {"polarization": "H", "method": "exact"} | options
    values = column(f"{line} --phi 100:160:20 --phi0 110", f"{options['method']}_far_field")
    assert_allclose(values, problem.far_field([100, 120, 140, 160], 110, **options), rtol=1e-12)


@pytest.mark.parametrize(
    ("options", "name", "expected"),
    [
        ("", "exact_reflection", GUIDE.reflection),
        ("--spacing 1,2", "exact_sheet_reflection", lambda: GUIDE.sheet_reflection([1, 2])),
        ("--spacing 2 --quantity reflection", "exact_reflection", lambda: GUIDE.reflection(2)),
        ("--distance 3", "exact_scattered_field", lambda: GUIDE.scattered_field(3, -0.3805)),
        (
            "--distance 3 --y -1:1:1 --method rays",
            "rays_scattered_field",
            lambda: GUIDE.scattered_field(3, [-1, 0, 1], "rays"),
        ),
        (
            "--spacing 2 --bounces 1:3:1 --method listing",
            "listing_sheet_reflection",
            lambda: [GUIDE.sheet_reflection(2, "listing", count) for count in (1, 2, 3)],
        ),
    ],
)
def test_the_flap_guides_quantities_are_the_librarys(options, name, expected):
    assert_allclose(column(f"{FLAP} {options}", name), expected(), rtol=1e-12)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("", {"tol": 1e-8}),
        ("--eta1 1", {"tol": 1e-7}),
        ("--eta1 0,1", {"tol": 1e-7}),
        ("--eta1 1 --tol 1e-4", {"tol": 1e-4}),
        (
            "--eta1 1 --method exact --method impedance",
            {"tol": 1e-7, "exact_tol": 1e-7, "impedance_tol": 1e-8},
        ),
    ],
)
def test_the_json_records_the_tolerance_used(options, expected):
    parameters = results(f"groove --width 0.1 --depth 0.1 --phi 90 {options}")["parameters"]
    assert {name: value for name, value in parameters.items() if "tol" in name} == expected


def test_the_geometry_can_be_swept():
    values = column("strip --width 0.1:0.3:0.1 --eta 1 --phi 60", "exact_far_field")
    expected = [ps.Strip(width, 1).far_field(60, polarization="E") for width in (0.1, 0.2, 0.3)]
    assert_array_equal(values, expected)
    assert_array_equal(column("strip --width 1 --eta 0:1j:0.5j --phi 60", "eta"), [0, 0.5j, 1j])


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.1+0.27j", 0.1 + 0.27j),
        ("5-j1", 5 - 1j),
        ("-4j", -4j),
        ("-j4", -4j),
        ("j", 1j),
        ("1e-1+2.5E1i", 0.1 + 25j),
        ("(5,-1)", 5 - 1j),
        ("(5-1j)", 5 - 1j),
        ("5\N{MINUS SIGN}1J", 5 - 1j),
    ],
)
def test_complex_values_read_as_people_type_them(text, value):
    eta = results(f"strip --width 0.1 --phi 90 --eta {text}")["parameters"]["eta"]
    assert complex(eta["re"], eta["im"]) == value


@pytest.mark.parametrize(
    "options",
    [
        "--width 29.9792458 --frequency 10GHz",
        "--width 2.99792458cm --frequency 10",
        "--width 0.0299792458m --frequency 1e10",
        "--width 299.792458mm --frequency 1000MHz",
        "--width 1wl --frequency 3GHz",
    ],
)
def test_lengths_become_wavelengths(options):
    assert results(f"strip --eta 1 --phi 90 {options}")["parameters"]["width"] == pytest.approx(1)


def test_a_sweep_of_the_frequency_sweeps_the_lengths():
    columns = results("strip --eta 1 --phi 90 --width 29.9792458 --frequency 5:15:5GHz")["columns"]
    assert columns["frequency_hz"] == [5e9, 10e9, 15e9]
    assert_allclose(columns["width"], [0.5, 1, 1.5])


def test_methods_stand_side_by_side_in_a_table():
    line = "strip --width 2 --eta 1 --phi 30:90:30 --method exact --method chebyshev"
    names, *rows = [row.split() for row in command(*line.split()).output.splitlines()[2:]]
    assert names[:4] == ["phi", "exact_echowidth_db", "exact_phase_deg", "chebyshev_echowidth_db"]
    expected = ps.Strip(2, 1).echowidth([30, 60, 90], polarization="E")
    assert_allclose(np.array(rows, float)[:, 1], expected, atol=5e-4)


def test_warnings_go_to_standard_error_and_into_the_json():
    line = "insert --width 0.01 --eta 1 --phi 60 --method as-printed --format json"
    outcome = command(*line.split())
    (warning,) = json.loads(outcome.output)["warnings"]
    assert outcome.messages == f"pyscatter: warning: {warning}\n"


@pytest.mark.parametrize(
    ("sweep", "warns"),
    [
        ("--phi 0:1:180", True),
        ("--phi 1:1:180", True),
        ("--phi 90 --frequency 8GHz:12GHz:201", True),
        ("--phi 0:180:180", False),
        ("--phi 0.1:0.3:0.2", False),
    ],
)
def test_a_step_beyond_the_span_warns_and_names_the_order(sweep, warns):
    outcome = command("strip", "--width", 1, "--eta", 1, *sweep.split())
    assert outcome.status == 0
    assert (
        ("START:STOP:STEP" in outcome.messages) == (sweep.split()[-1] in outcome.messages) == warns
    )


def test_the_table_of_a_layer_says_which_method_solves_the_real_one():
    assert "sheet model" in command(*f"{SHEETS} --phi 150".split()).output
    line = "sheets --upper pec --lower pec --separation 1 --phi 150"
    assert "sheet model" not in command(*line.split()).output


def test_a_pole_stays_valid_json():
    line = "sheets --upper pec --lower pec --separation 1 --phi0 150 --phi 30"
    assert results(line)["columns"]["exact_echowidth_db"] == ["inf"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("strip --width -1 --eta 1", "width must be positive"),
        ("strip --width 1 --eta -1", "sign convention"),
        ("strip --width 1 --eta 1 --polarization tm", "TM (to z) is 'E' and TE is 'H'"),
        ("strip --width 1 --eta 1+", "--eta 1+"),
        ("strip --width 1", "exactly one of --eta"),
        ("strip --width 1,5 --eta 1", "decimal comma"),
        ("strip --width 1mm --eta 1", "needs --frequency"),
        ("strip --width 1 --eta 1 --frequency 2450", "give the unit"),
        ("strip --width 1:2:1 --eta 1 --phi 0:90:1", "only one parameter"),
        ("strip --width 1 --eta 1 --phi 0:90", "START:STOP:STEP"),
        ("strip --width 1 --eta 1 --phi 90:0:1", "does not lead"),
        ("strip --width 1 --eta 1 --phi 0:90:1e-9", "limit"),
        ("strip --width 1 --eta 1 --terms 5", "--terms needs --method chebyshev"),
        ("strip --width 1 --eta 1 --method rays", "chebyshev"),
        ("insert --width 1 --eta 1 --phi 200", "phi"),
        ("sheets --eps 5 --lower pec --separation 1", "describe the upper sheet"),
        ("flap --width 0.6:0.4:-0.1 --flap 0", "(at --width 0.5)"),
        (f"{FLAP} --method rays", "needs --spacing"),
        (f"{FLAP} --spacing 1 --distance 3", "takes --distance"),
    ],
)
def test_bad_input_is_exit_2_with_a_message(line, message):
    outcome = command(*line.split())
    assert (outcome.status, outcome.output) == (2, "")
    assert message in outcome.messages


def test_a_warning_names_its_first_point_and_their_count():
    line = "sheets --eps 2 --lower pec --phi 150 --thickness"
    (several,) = command(*line.split(), "0.05:0.2:0.05").messages.splitlines()
    assert "this one has 0.15 and" in several
    assert several.endswith("(at --thickness 0.15, the first of 2 points)")
    assert command(*line.split(), "0.05,0.2").messages.endswith("(at --thickness 0.2)\n")


def test_without_a_separation_a_layer_lies_on_the_other_sheet():
    line = "sheets --eps 5-j1 --lower pec --phi 150 --method slab --format json --thickness"
    columns = json.loads(command(*line.split(), "0.05,0.1").output)["columns"]
    pairs = [ps.SheetPair(ps.Layer(5 - 1j, t), ps.PEC, t / 2) for t in (0.05, 0.1)]
    expected = [pair.echowidth(150, polarization="H", method="slab") for pair in pairs]
    assert columns["slab_echowidth_db"] == pytest.approx(expected)
    outcome = command("sheets", "--upper", "pec", "--lower", "pec")
    assert (outcome.status, "--separation is needed" in outcome.messages) == (2, True)


def test_a_name_for_two_ports_is_not_taken_for_touchstone_in_silence(tmp_path):
    line = "flap --width 22.86 --flap 9.6 --frequency 9,10 -o"
    outcome = command(*line.split(), tmp_path / "guide.s2p")
    assert (outcome.status, "no Touchstone file" in outcome.messages) == (0, True)
    assert ".s1p" in outcome.messages
