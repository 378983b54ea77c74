"""The reports' figures."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

import pyscatter as ps

from support import ROOT, grouped, reference_rows
from support.decks import command

NUMBERS = {
    "tsai": [8, 9, 10, 11, 12, 16, 17, 18],
    "volakis": range(8, 12),
    "bindiganavale": range(3, 9),
    "ikiz": range(2, 7),
}
NAMES = [f"{author}-{number}" for author, numbers in NUMBERS.items() for number in numbers]


@cache
def panels_of(name):
    return ps.plot.report_figure(name).axes


def curves(panel):
    return {line.get_label(): line.get_data() for line in panel.lines}


def test_every_result_figure_is_listed_and_has_a_caption_in_the_gallery():
    assert [line.split()[0] for line in command("figures", "--list").output.splitlines()] == NAMES
    gallery = (ROOT / "docs" / "gallery.md").read_text(encoding="utf-8")
    for name in NAMES:
        assert f"(gallery/{name}.png)\n\n**Figure {name.partition('-')[2]}.** " in gallery


@pytest.mark.parametrize("name", NAMES)
def test_a_figure_sets_curves_side_by_side_with_labels_and_a_legend(name):
    panels = panels_of(name)
    for panel, letter in zip(panels, "abc", strict=False):
        assert panel.get_title().startswith(f"({letter}) ") == (len(panels) > 1)
        assert set("(/") & set(panel.get_xlabel())  # a unit, or a ratio
        assert panel.get_ylabel()
        assert len(panel.get_legend().get_texts()) >= len(panel.lines) > 1
        for line in panel.lines:
            is_truth = line.get_label().endswith(("exact", "real gap", "real slab"))
            assert is_truth == (line.get_linestyle() == "-")
            assert np.isfinite(line.get_ydata()).any()
        assert panel.lines[0].get_linestyle() == "-"


def test_the_solid_lines_of_the_gaps_are_those_of_finite_elements():
    cases = grouped(reference_rows("groove/layergap.csv"), "polarization", "width", "depth", "eps")
    panels = panels_of("bindiganavale-3") + panels_of("bindiganavale-4")
    for panel, rows in zip(panels, cases, strict=True):
        drawn = np.interp([row["phi"] for row in rows], *curves(panel)["real gap"])
        expected = [10 * np.log10(2 * np.pi * abs(row["F"]) ** 2) for row in rows]
        assert drawn == pytest.approx(expected, abs=0.05)  # less than a line's width


def test_the_reports_own_formula_lies_nearer_the_real_gap_than_the_mended_one():
    for panel in panels_of("bindiganavale-3"):
        drawn = curves(panel)
        errors = []
        for label in ("as printed, η as an admittance", "small-width, mended"):
            phi, level = drawn[label]
            errors.append(np.abs(level - np.interp(phi, *drawn["real gap"]))[phi >= 15].mean())
        assert errors[0] < 3 < 6 < errors[1]


def test_the_standard_impedance_reflects_as_the_real_slab_does_from_above_and_below():
    drawn = curves(panels_of("volakis-10")[0])
    standard, real = (drawn[label][1][[0, -1]] for label in ("standard impedance", "real slab"))
    # The ends lie beside the poles of reflection, whose sizes are those of the faces' reflections.
    assert standard == pytest.approx(real, abs=0.3)
    index = np.sqrt(5 - 1j)
    eta = 1j * np.tan(0.2 * np.pi * index) / index
    assert real[0] - real[1] == pytest.approx(20 * np.log10(abs((1 - eta) / (1 + eta))), abs=0.3)


@pytest.mark.parametrize("name", ["bindiganavale-5", "bindiganavale-7"])
def test_the_lines_through_a_null_are_smooth_and_agree(name):
    for panel in panels_of(name):
        (widths, exact), rays = (curves(panel)[label] for label in ("exact", "rays, third order"))
        wide = widths > 0.25
        assert np.interp(widths[wide], *rays) == pytest.approx(exact[wide], abs=0.05)
        null = np.argmin(np.where(wide, exact, np.inf))
        assert np.ptp(exact[null - 1 : null + 2]) < 0.3  # a line's width is about 0.1 dB


def test_figures_are_written_by_name(tmp_path):
    outcome = command("figures", "tsai-8", "-o", tmp_path / "new", "--format", "pdf")
    assert (outcome.status, outcome.messages) == (0, "")
    assert (tmp_path / "new" / "tsai-8.pdf").read_bytes().startswith(b"%PDF")


def test_csv_holds_each_curve_under_its_plain_name(tmp_path):
    outcome = command("figures", "ikiz-6", "tsai-12", "-o", tmp_path, "--format", "csv")
    assert outcome.output.split() == [
        str(tmp_path / name) for name in ("ikiz-6.csv", "tsai-12.csv")
    ]
    table = pd.read_csv(tmp_path / "ikiz-6.csv")
    assert table.groupby(["panel", "curve"]).size().tolist() == [719] * 4
    curve = table.query("panel == 'b' and curve == 'exact'")
    assert curve.iloc[0][["title", "x_label", "y_label"]].tolist() == [
        "eta = 0.1+0.27j",
        "angle of observation phi (degrees)",
        "echowidth sigma/lambda (dB)",
    ]
    expected = ps.Strip(5, 0.1 + 0.27j).echowidth(curve.x, 90, polarization="E")
    assert curve.y.to_numpy() == pytest.approx(expected, abs=1e-9)
    phases = pd.read_csv(tmp_path / "tsai-12.csv")  # without the breaks in their lines
    assert phases.groupby("curve").y.agg(["size", "count"]).eq(193).all(axis=None)


def test_an_unknown_figure_lists_the_known_ones(tmp_path):
    outcome = command("figures", "tsai-13", "-o", tmp_path)
    assert outcome.status == 2
    assert "tsai-12, tsai-16" in outcome.messages
