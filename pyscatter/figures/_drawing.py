"""The look that all the redrawn figures share."""

from __future__ import annotations

import string
import textwrap
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from pyscatter._errors import AccuracyWarning

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

    from pyscatter._pattern import Scatterer

ECHOWIDTH_LABEL = r"echowidth $\sigma/\lambda$ (dB)"
INCIDENCE_LABEL = r"angle of incidence $\phi_0$ (degrees)"
OBSERVATION_LABEL = r"angle of observation $\phi$ (degrees)"
RINGS: dict[str, Any] = {"marker": "o", "markersize": 4, "fillstyle": "none", "ls": "none"}

_COLOURS = "blue", "orange", "green", "red", "purple", "brown", "pink", "gray", "olive", "cyan"
_PANEL_INCHES = (6.0, 4.2)
_CHARACTERS_PER_INCH = 15
_FEWEST_STEPS, _MOST_STEPS = 3, 9  # between the ticks of an axis


@dataclass(frozen=True)
class ReportFigure:
    """One result figure of a report: what it shows, and how to fill its panels."""

    name: str  # on the command line and as the file's stem, such as "ikiz-4"
    title: str
    draw: Callable[[list[Axes]], None]
    panels: int = 1
    assumed: str = ""  # parameters that neither caption nor text gives

    def render(self, figure: Figure) -> None:
        """Lay the panels out side by side, draw them, and add grid, legends and titles."""
        width = _PANEL_INCHES[0] * self.panels + 1
        figure.set_size_inches(width, _PANEL_INCHES[1] + 1.4)
        panels = list(figure.subplots(1, self.panels, squeeze=False)[0])
        self.draw(panels)
        for panel, letter in zip(panels, string.ascii_lowercase, strict=False):
            _finish(panel)
            if self.name and self.panels > 1:  # captions cite the panels of a named figure
                panel.set_title(f"({letter}) {panel.get_title()}")
        columns = int(width * _CHARACTERS_PER_INCH)
        figure.suptitle(textwrap.fill(self.title, columns * 3 // 4), fontsize="medium")
        if self.assumed:
            figure.supxlabel(textwrap.fill(f"Assumed: {self.assumed}", columns), fontsize="small")


def _finish(panel: Axes) -> None:
    """Add the grid, and a legend below the panel, where it hides no curve."""
    panel.grid(alpha=0.3)
    for axis in (panel.xaxis, panel.yaxis):
        _tick_angles(axis)
    lines, _ = panel.get_legend_handles_labels()
    panel.legend(
        handles=lines[::2] + lines[1::2],  # row by row, so that a case's two curves share a row
        loc="upper center",
        bbox_to_anchor=(0.5, -0.15),
        ncols=2,
        fontsize="small",
        frameon=False,
    )


def _tick_angles(axis: Axis) -> None:
    """At multiples of 30 or 45 degrees, unless the axis is too short or too long for that."""
    from matplotlib.ticker import MultipleLocator

    low, high = sorted(axis.get_view_interval())
    steps = [
        step for step in (30, 45, 90, 180) if _FEWEST_STEPS <= (high - low) / step <= _MOST_STEPS
    ]
    if steps and axis.get_label_text().endswith("(degrees)"):
        axis.set_major_locator(MultipleLocator(steps[0]))


def old_echowidth(
    problem: Scatterer, phi: ArrayLike, phi0: float | None = None, **options: Any
) -> Any:
    """An approximation's echowidth without its warning: the figures are to show where it fails."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AccuracyWarning)
        return problem.echowidth(phi, phi0, **options)


def number_label(value: complex) -> str:
    """A real, imaginary or complex number without the part that is zero."""
    text = f"{value.imag:g}j" if value.imag and not value.real else f"{value:g}"
    return text.removesuffix("+0j")


def colour(case: int) -> str:
    """By name, since "C0" would be looked up in the user's style as the figure is shown."""
    return f"tab:{_COLOURS[case % len(_COLOURS)]}"


def exact_curve(panel: Axes, x: ArrayLike, y: ArrayLike, label: str, case: int = 0) -> None:
    """Draw a converged result: a solid line in the colour of its case."""
    panel.plot(x, y, color=colour(case), linewidth=1.5, label=label)


def old_curve(
    panel: Axes, x: ArrayLike, y: ArrayLike, label: str, case: int = 0, **style: Any
) -> None:
    """Draw a report's result: a broken line in the colour of its case."""
    panel.plot(x, y, label=label, **{"color": colour(case), "ls": "--", "lw": 1.2, **style})
