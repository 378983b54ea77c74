"""The reports' figures."""

import numpy as np
import pytest
from matplotlib.figure import Figure

from pyscatter.figures._catalogue import FIGURES

from support import ROOT
from support.decks import command

NUMBERS = {
    "tsai": [8, 9, 10, 11, 12, 16, 17, 18],
    "volakis": range(8, 12),
    "bindiganavale": range(3, 9),
    "ikiz": range(2, 7),
}
NAMES = [f"{author}-{number}" for author, numbers in NUMBERS.items() for number in numbers]


def test_every_result_figure_is_listed_and_in_the_gallery():
    assert [line.split()[0] for line in command("figures", "--list").output.splitlines()] == NAMES
    gallery = (ROOT / "docs" / "gallery.md").read_text()
    assert [name for name in NAMES if f"(gallery/{name}.png)" not in gallery] == []


@pytest.mark.parametrize("figure", FIGURES, ids=lambda figure: figure.name)
def test_a_figure_sets_curves_side_by_side_with_labels_and_a_legend(figure):
    canvas = Figure()
    figure.render(canvas)
    for panel in canvas.axes:
        assert set("(/") & set(panel.get_xlabel())  # a unit, or a ratio
        assert panel.get_ylabel()
        labels = [text.get_text() for text in panel.get_legend().get_texts()]
        assert len(labels) > 1
        assert any("exact" in label for label in labels)
        assert all(np.isfinite(line.get_ydata()).any() for line in panel.lines)


def test_figures_are_written_by_name(tmp_path):
    outcome = command("figures", "tsai-8", "-o", tmp_path / "new", "--format", "pdf")
    assert (outcome.status, outcome.messages) == (0, "")
    assert (tmp_path / "new" / "tsai-8.pdf").read_bytes().startswith(b"%PDF")


def test_an_unknown_figure_lists_the_known_ones(tmp_path):
    outcome = command("figures", "tsai-13", "-o", tmp_path)
    assert outcome.status == 2
    assert "tsai-12, tsai-16" in outcome.messages
