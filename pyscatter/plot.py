"""The pictures that the commands draw, as Matplotlib figures.

A notebook shows such a figure when it is the last value of a cell. Elsewhere, call its ``savefig``.
Its ``show`` raises an error, since it has no window. From Matplotlib 3.11 on, pyplot can give it
one: ``plt.figure(figure); plt.show()``. The figures have their own style, whatever yours is.
Matplotlib is optional; without it these functions raise ModuleNotFoundError.
"""

from __future__ import annotations

import dataclasses
import reprlib
from functools import partial
from typing import TYPE_CHECKING, Any

from pyscatter import _checks
from pyscatter.figures._canvas import drawn, require_matplotlib
from pyscatter.figures._catalogue import FIGURES
from pyscatter.figures._deck_plots import deck_plot
from pyscatter.figures._drawing import number_label
from pyscatter.figures._field_map import FieldMap
from pyscatter.figures._results import title
from pyscatter.layered._layered import Layered
from pyscatter.legacy import Run

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["field", "report_figure", "run"]


def field(problem: Any, phi0: float, *, polarization: str) -> Figure:
    """A map of the total field around a structure, as ``--field-plot`` draws it.

    Args:
        problem: A `Layered`, or a problem with a ``layered()`` form: a `CoatingGap`, `Groove`,
            `Insert`, `ResistiveStrip` or `SheetPair`.
        phi0: The one direction from which the wave arrives, in degrees.
        polarization: "E" or "H", the field that lies along z.

    Returns:
        A Matplotlib figure of the field's magnitude and real part, with the structure drawn in.

    >>> import pyscatter as ps
    >>> figure = ps.plot.field(ps.CoatingGap(0.5, 0.2, eps=4), 45, polarization="E")
    >>> [panel.get_xlabel() for panel in figure.axes]
    ['x (wavelengths)', 'x (wavelengths)']
    """
    structure = problem.layered() if hasattr(type(problem), "layered") else problem
    if not isinstance(structure, Layered):
        raise TypeError(
            "problem must have a near field, as a Layered, CoatingGap, Groove, Insert, "
            f"ResistiveStrip or SheetPair has, not {reprlib.repr(problem)}"
        )
    phi0, along_z = _checks.real("phi0", phi0), _checks.polarization(polarization)
    require_matplotlib()  # before the long part
    facts = [*_numbers_of(problem), f"polarization = {along_z}", f"phi0 = {phi0:g}°"]
    heading = title(f"{type(problem).__name__}, total field", facts)
    return drawn(partial(FieldMap.of(structure, phi0, along_z, workers=None).render, heading, None))


def run(run: Run) -> Figure:
    """The curves in a deck's results, as ``pyscatter run --plot`` draws them.

    Args:
        run: What `legacy.run` returns.

    Returns:
        A Matplotlib figure of the magnitude and the phase. The legend names each curve by the
        values in which its case differs from the others.

    >>> import pyscatter as ps
    >>> figure = ps.plot.run(ps.legacy.run(ps.legacy.examples()["volakis_fig11.deck"]))
    >>> [line.get_label() for line in figure.axes[0].lines]
    ['R = 0', 'R = 1', 'R = 10']
    """
    if not isinstance(run, Run):
        raise TypeError(f"run must be what ps.legacy.run returns, not {reprlib.repr(run)}")
    return drawn(deck_plot(run.program, run._deck, {run.method: run._results}))


def report_figure(name: str) -> Figure:
    """A figure of one of the reports, redrawn with the exact solution beside the old method.

    Args:
        name: The first author and the figure's number. ``pyscatter figures --list`` has them all.

    Returns:
        A Matplotlib figure.

    >>> import pyscatter as ps
    >>> ps.plot.report_figure("ikiz-6").axes[0].lines[0].get_label()
    'exact'
    """
    by_name = {each.name: each for each in FIGURES}
    return drawn(by_name[_checks.choice("name", name, tuple(by_name))].render)


def _numbers_of(problem: Any) -> list[str]:
    """The problem's sizes and materials, for a title. Its layers and sheets are in the drawing."""
    values = {each.name: getattr(problem, each.name) for each in dataclasses.fields(problem)}
    return [
        f"{name} = {number_label(value)}"
        for name, value in values.items()
        if isinstance(value, float | complex)
    ]


def __dir__() -> list[str]:
    return __all__
