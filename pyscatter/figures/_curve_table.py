"""The curves of a report's figure as CSV. They are read off the drawing, so the two agree."""

import csv
import io
import re
import string

import numpy as np

from pyscatter.figures._canvas import Drawing, drawn

_COLUMNS = ("panel", "title", "curve", "x_label", "y_label", "x", "y")


def curves_as_csv(draw: Drawing) -> bytes:
    """A row for each point of each curve, in UTF-8."""
    figure, text = drawn(draw), io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_COLUMNS)
    for letter, panel in zip(string.ascii_lowercase, figure.axes, strict=False):
        title = panel.get_title().removeprefix(f"({letter}) ")
        for line in panel.lines:
            labels = title, str(line.get_label()), panel.get_xlabel(), panel.get_ylabel()
            names = [letter, *map(_without_markup, labels)]
            points = np.asarray(line.get_xydata())
            points = points[~np.isnan(points[:, 1])]  # a NaN only breaks the line of a phase
            writer.writerows(names + point for point in points.tolist())
    return text.getvalue().encode()


def _without_markup(label: str) -> str:
    return re.sub(r"\\, |[$\\]", "", label)
