"""What the pictures of --plot, --field-plot and ps.plot show."""

import io
import os
import pickle
import subprocess
import sys

import numpy as np
import pytest
from matplotlib import style
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal

import pyscatter as ps
from pyscatter.figures._results import broken_phase

from support import ROOT
from support.decks import (
    DECKS,
    backscatter_deck,
    bounce_deck,
    command,
    dielrhp_deck,
    dielrhp_plot,
    saved,
)

STRIP = ("strip", "--width", 1, "--eta", 1, "--phi", "0:90:30")


@pytest.fixture
def drawn(monkeypatch, tmp_path):
    """The figure of a command line. It is not rendered, which takes most of the time."""
    figures = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: figures.append(figure))

    def figure_of(*words, flag="--plot"):
        outcome = command(*words, flag, tmp_path / "a.png")
        assert outcome.status == 0, outcome.messages
        return figures.pop()

    return figure_of


def title(figure):
    return " ".join(figure.get_suptitle().split())


def names(figure):
    return [line.get_label() for line in figure.axes[0].lines]


def test_a_picture_is_written_beside_the_results_whatever_the_decks_name(tmp_path):
    deck = tmp_path / os.fsdecode(b"caf\xe9 \xe6\xbc\xa2 $x^$.deck")
    deck.write_bytes(DECKS["bounce_short"].read_bytes())
    assert command("run", deck, "--plot", tmp_path / "a.png") == command("run", deck)
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_a_sweep_has_a_curve_for_each_method_and_its_geometry_in_the_title(drawn):
    figure = drawn(*STRIP, "--method", "exact", "--method", "chebyshev", "--tol", 1e-6)
    assert (names(figure), figure.axes[0].get_xlabel()) == (["exact", "chebyshev"], "phi (degrees)")
    assert title(figure) == "strip: width = 1 λ, eta = 1, polarization = E, backscatter"
    assert title(drawn(*STRIP, "--phi0", 45)).endswith("phi0 = 45°, polarization = E")


def test_with_a_frequency_the_axes_are_physical(drawn):
    figure = drawn(
        "strip", "--width", "30,15", "--eta", 1, "--phi", 90, "--frequency", "9.99308193"
    )
    size = figure.axes[0]
    assert (size.get_xlabel(), "over 1 m" in size.get_ylabel()) == ("width (mm)", True)
    decibels = [ps.Strip(width, 1).echowidth(90, polarization="E") for width in (0.5, 1)]
    assert_allclose(size.lines[0].get_data(), [[15, 30], decibels + 10 * np.log10(0.03)])


def test_a_decks_curves_are_named_by_what_differs(drawn):
    figure = drawn("run", DECKS["volakis_fig11"])
    assert names(figure) == ["R = 0", "R = 1", "R = 10"]
    assert title(figure).endswith("thickness = 0.1 λ, separation = 0.05 λ, backscatter")


@pytest.mark.parametrize(
    ("deck", "label", "expected"),
    [
        (
            dielrhp_deck(dielrhp_plot(eps=2), dielrhp_plot(starts=(120, 100))),
            "angle (degrees)",
            ["eps = 2, phi0 = 150°", "eps = 5-1j, phi0 = 120°"],
        ),
        (dielrhp_deck(dielrhp_plot(), dielrhp_plot()), "angle (degrees)", ["case 1", "case 2"]),
        (
            backscatter_deck((0.761, 0.3, 3, 2), (0.761, 0.3, 5, 2)),
            "y (wavelengths)",
            ["distance = 3 λ", "distance = 5 λ"],
        ),
        (
            backscatter_deck((0.761, 0.3, 3, 1), (0.761, 0.4, 3, 1)),
            "flap (wavelengths)",
            ["listing"],
        ),
        (
            bounce_deck(0.761, (2, 0.3, 2), (3, 0.3, 2), (2, 0.3, 9), (3, 0.3, 9)),
            "spacing (wavelengths)",
            ["bounces = 1", "bounces = 8"],
        ),
    ],
    ids=["material", "alike", "cards", "single points", "bounces"],
)
def test_every_kind_of_deck_finds_its_axis_and_its_names(deck, label, expected, drawn):
    with saved(deck) as path:
        figure = drawn("run", path)
    assert (figure.axes[0].get_xlabel(), names(figure)) == (label, expected)


def test_a_single_bounce_card_shows_its_sum_growing_beside_the_exact_value(drawn):
    def gamma(bounces, method):
        with saved(bounce_deck(0.761, (2, 0.3205, bounces + 1))) as path:
            return abs(ps.legacy.run(path, method).table["gamma"][0])

    methods = ("listing", "rays", "exact")
    with saved(bounce_deck(0.761, (2, 0.3205, 4))) as path:
        size = drawn("run", path, *(f"--method={method}" for method in methods)).axes[0]
    assert size.get_xlabel() == "bounces"
    for line, method in zip(size.lines, methods, strict=True):
        assert_allclose(line.get_data(), [range(4), [gamma(n, method) for n in range(4)]])


def test_the_phase_breaks_at_a_wrap_a_zero_and_a_pole():
    values = np.array([1j, -1 + 1j, -1 - 1j, 0, 1, 1e-17j, np.inf, 1])
    x, phase = broken_phase(np.arange(8.0), values)
    assert_array_equal(x, [0, 1, 2, 2, 3, 4, 5, 6, 7])
    assert_array_equal(phase, [90, 135, np.nan, -135, np.nan, 0, np.nan, np.nan, 0])


def test_a_null_as_deep_as_rounding_leaves_the_scale_to_the_rest(drawn):
    words = ("--width", 1, "--eta", 0, "--polarization", "H", "--phi", "1e-30,30,60,90")
    size = drawn("strip", *words).axes[0]
    null, *rest = size.lines[0].get_ydata()
    assert null < -500
    assert_allclose(size.get_ylim(), [min(rest), max(rest)], atol=3)


def test_a_zero_field_has_no_phase(drawn):
    size, phase = drawn("insert", "--width", 1, "--eta", 0).axes
    assert np.isnan(phase.lines[0].get_ydata()).all()
    assert size.texts[0].get_text() == "the field is zero"


def test_the_field_map_of_a_bare_metal_plane_is_a_standing_wave_in_millimetres(drawn):
    line = "insert --width 30 --eta 0 --polarization E --phi 30 --frequency 9.99308193GHz"
    size, real_part = drawn(*line.split(), flag="--field-plot").axes
    image = real_part.images[0]
    rows, columns = image.get_array().shape
    left, right, low, high = np.array(image.get_extent()) * 2 * np.pi / 30
    kx, ky = np.linspace(left, right, columns), np.linspace(low, high, rows)[:, None]
    expected = 2j * np.sin(ky / 2) * np.exp(1j * kx * np.cos(np.pi / 6)) * (ky > 0)
    assert (size.get_xlabel(), image.origin) == ("x (mm)", "lower")
    assert_allclose(image.get_array(), expected.real, atol=1e-3)
    assert_allclose(size.images[0].get_array(), abs(expected), atol=1e-3)


def test_the_field_map_draws_the_structure_in(drawn):
    line = "groove --width 0.2 --depth 0.1 --eps 2 --eta1 0.5 --phi 90 --phi0 60 --polarization E"
    figure = drawn(*line.split(), flag="--field-plot")
    legend = [text.get_text() for text in figure.legends[0].texts]
    assert (legend, title(figure)[-10:]) == (["eta = 0.5", "material", "metal"], "phi0 = 60°")
    lines = figure.axes[0].lines
    metal = [line.get_xydata().tolist() for line in lines if line.get_color() == "black"]
    assert metal == [
        [[-0.1, -0.1], [0.1, -0.1]],
        [[-0.1, 0], [-0.1, -0.1]],
        [[0.1, -0.1], [0.1, 0]],
    ]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("gap --width 1 --thickness 0.1 --eps 2", "give it as --phi0"),
        ("insert --width 1,2 --eta 1 --phi 90", "--width is swept"),
        ("insert --width 1 --eta 1 --phi 90 --phi0 30,60", "--phi0 is swept"),
        ("insert --width 1 --eta 1 --phi 90 --frequency 1,2GHz", "--frequency is swept"),
        ("strip --width 1 --eta 0 --phi 90", "give --resistivity"),
        ("flap --width 0.7 --flap 0.3", "flap gives no near field"),
        ("groove --width 1 --depth 1 --eps -2 --phi 90", "range of the layered solver"),
    ],
)
def test_a_field_map_needs_one_near_field(line, message, tmp_path):
    outcome = command(*line.split(), "--field-plot", tmp_path / "a.png")
    assert (outcome.status, outcome.output, list(tmp_path.iterdir())) == (2, "", [])
    assert message in outcome.messages


@pytest.mark.parametrize("words", [(*STRIP, "--plot", "a.png"), ("figures",)], ids=["plot", "all"])
def test_without_matplotlib_the_message_says_how_to_get_it(words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    outcome = command(*words)
    assert (outcome.status, list(tmp_path.iterdir())) == (2, [])
    assert "pip install matplotlib" in outcome.messages


@pytest.mark.parametrize("name", ["volakis_fig11", "tables_1_2", "bounce_short"])
def test_python_draws_a_run_as_the_command_does(name, drawn):
    run = ps.legacy.run(DECKS[name])
    run.table.clear()  # the user's own copy
    for ours, theirs in zip(ps.plot.run(run).axes, drawn("run", DECKS[name]).axes, strict=True):
        for line, same in zip(ours.lines, theirs.lines, strict=True):
            assert_array_equal(line.get_xydata(), same.get_xydata())


def test_python_draws_a_field_map_as_the_command_does(drawn):
    figure = ps.plot.field(ps.Groove(0.2, 0.1, 2), 60, polarization="E")
    line = "groove --width 0.2 --depth 0.1 --eps 2 --phi 60 --polarization E"
    same = drawn(*line.split(), flag="--field-plot")
    assert_array_equal(*(each.axes[1].images[0].get_array() for each in (figure, same)))
    assert title(figure).startswith("Groove, total field: width = 0.2, depth = 0.1, eps = 2,")


def test_a_layered_without_a_junction_has_its_map():
    screen = ps.Layered([ps.Stack(ps.Resistive(1), ps.Layer(1, 0.25), ground=0)], [])
    magnitude = ps.plot.field(screen, 90, polarization="E").axes[0].images[0].get_array()
    assert_allclose(magnitude[-100:], 1, atol=1e-3)  # a Salisbury screen reflects nothing


@pytest.mark.parametrize(
    ("resistivities", "legend"),
    [((2, 1, 0), ["R = 2", "R = 1", "metal"]), ((5, 4, 3, 2, 1, 0), ["resistive sheets", "metal"])],
)
def test_the_legend_of_a_taper_gives_no_colour_two_meanings(resistivities, legend):
    stacks = [ps.Stack(ps.Resistive(each)) for each in (np.inf, *resistivities)]
    taper = ps.Layered(stacks, 0.1 * np.arange(len(resistivities)))
    (box,) = ps.plot.field(taper, 120, polarization="E").legends
    assert [text.get_text() for text in box.texts] == legend
    assert len({line.get_color() for line in box.legend_handles}) == len(legend)


def test_a_figure_shows_in_a_notebook_even_from_another_process():
    figure = ps.plot.run(ps.legacy.run(DECKS["bounce_short"]))
    assert isinstance(figure, Figure)
    assert pickle.loads(pickle.dumps(figure))._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("draw", "error", "message"),
    [
        (lambda: ps.plot.field(ps.Strip(1, 1), 90, polarization="E"), TypeError, "problem must"),
        (lambda: ps.plot.field(ps.Groove, 90, polarization="E"), TypeError, "problem must"),
        (lambda: ps.plot.field(ps.Insert(1, 1), [9, 90], polarization="E"), TypeError, "phi0"),
        (lambda: ps.plot.field(ps.Insert(1, 1), 200, polarization="E"), ValueError, "phi0"),
        (lambda: ps.plot.field(ps.Insert(1, 1), 90, polarization="x"), ValueError, "polarization"),
        (lambda: ps.plot.run(DECKS["bounce_short"]), TypeError, "run must"),
        (lambda: ps.plot.report_figure("tsai"), ValueError, "name must .* 'tsai-16'"),
    ],
)
def test_python_refuses_what_it_cannot_draw(draw, error, message):
    with pytest.raises(error, match=message):
        draw()


def test_matplotlib_is_needed_only_to_draw():
    script = (
        "import sys; sys.modules['matplotlib'] = None; from pyscatter import *; "
        "print(dir(plot)); plot.report_figure('tsai-8')"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT)
    assert done.stdout.strip() == "['field', 'report_figure', 'run']"
    assert "pip install matplotlib" in done.stderr.splitlines()[-1]


def test_completion_offers_only_the_special_functions():
    assert dir(ps.special) == sorted(ps.special.__all__)


def test_angles_have_round_ticks_and_ohms_stay_as_typed(drawn):
    figure = drawn("strip", "--width", 1, "--resistivity", "188ohm")
    assert "resistivity = 188 ohm" in title(figure)
    size, phase = figure.axes
    assert set(np.diff(size.get_xticks())) == {30}
    assert set(np.diff(phase.get_yticks())) <= {30, 45}


def test_a_map_tells_a_filler_from_its_coating():
    figure = ps.plot.field(ps.CoatingGap(0.5, 0.2, 4, fill_eps=2), 45, polarization="E")
    hatches = {one.get_label(): one.get_hatch() for one in figure.axes[0].collections}
    assert hatches["eps = 4"] != hatches["eps = 2"]


def test_a_map_frames_a_structure_far_from_the_origin():
    edge = ps.Layered([ps.Stack(), ps.Stack(ps.PEC, top=200)], [-50])
    panel = ps.plot.field(edge, 45, polarization="E").axes[0]
    assert (panel.get_xlim(), panel.get_ylim()) == ((-51.5, -48.5), (198.5, 201.5))


def test_a_picture_depends_on_neither_the_users_backend_nor_their_settings(tmp_path):
    assert command(*STRIP, "--plot", tmp_path / "plain.png").status == 0
    (tmp_path / "matplotlibrc").write_text("text.usetex: True\ntext.color: white\n")
    surroundings = {"MPLBACKEND": "a_notebooks", "MATPLOTLIBRC": str(tmp_path), "PATH": ""}
    words = [sys.executable, "-m", "pyscatter", *map(str, STRIP), "--plot", tmp_path / "a.png"]
    subprocess.run(words, cwd=ROOT, env=os.environ | surroundings, check=True, capture_output=True)
    assert (tmp_path / "a.png").read_bytes() == (tmp_path / "plain.png").read_bytes()


def test_a_returned_figure_looks_the_same_under_a_dark_style():
    def pixels():
        ps.plot.run(ps.legacy.run(DECKS["bounce_short"])).savefig(
            file := io.BytesIO(), format="raw"
        )
        return file.getvalue()

    plain = pixels()
    with style.context(["dark_background", {"savefig.facecolor": "black", "text.usetex": True}]):
        assert pixels() == plain
