"""Plots of a deck's results and of a sweep. They stand in for DIELRHP's lost routine GENPLO."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from pyscatter._pattern import echowidth_db
from pyscatter._types import ComplexArray, FloatArray
from pyscatter.figures._canvas import PictureFile
from pyscatter.figures._drawing import ECHOWIDTH_LABEL, ReportFigure

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from pyscatter.legacy.programs._deck import Table

_Curves = dict[str, tuple[FloatArray, ComplexArray]]

_SYMBOLS = {
    "scattered_field": "$E_{TS}$",
    "sheet_reflection": r"$\Gamma_p$",
    "reflection": r"$\Gamma$",
}
_MOST_IN_LEGEND = 12
_MOST_MARKED_POINTS = 30
_DECIBELS_SHOWN = 100
_DASHES = ("-", "--", "-.", ":")


def plot_sweep(
    picture: PictureFile,
    title: str,
    label: str,
    x: FloatArray,
    quantity: str,
    by_method: dict[str, ComplexArray],
) -> None:
    _plot(picture, title, label, quantity, {name: (x, y) for name, y in by_method.items()})


def plot_run(picture: PictureFile, title: str, program: str, table: Table) -> None:
    """A curve for each case, or for the bounce program one for each flap length and count."""
    if not len(table["case"]):
        raise ValueError("--plot: the deck has no results to draw")
    if program == "dielrhp":
        curves = {}
        for case in _groups(table, "case"):
            steady, moving = ("phi0", "phi") if np.ptp(case["phi"]) else ("phi", "phi0")
            note = f", {steady} = {case[steady][0]:g}" if not np.ptp(case[steady]) else ""
            note = ", backscatter" if (case["phi"] == case["phi0"]).all() else note
            curves[f"plot {case['case'][0]}{note}"] = case[moving], case["far_field"]
        _plot(picture, title, "angle (degrees)", "far_field", curves)
    elif program == "flap-backscatter":
        curves = {
            _settings(case, "case", "width", "flap", "distance"): (case["y"], case["total"])
            for case in _groups(table, "case")
        }
        _plot(picture, title, "y (wavelengths)", "scattered_field", curves)
    else:
        curves = {
            _settings(cards, "flap", "bounces"): (cards["spacing"], cards["gamma"])
            for cards in _groups(table, "flap", "bounces")
        }
        _plot(picture, title, "spacing (wavelengths)", "sheet_reflection", curves)


def _groups(table: Table, *keys: str) -> list[Table]:
    """The parts of the table in which the keys are constant."""
    group = np.unique([table[key] for key in keys], axis=1, return_inverse=True)[1].ravel()
    order = np.argsort(group, kind="stable")
    parts = np.split(order, np.flatnonzero(np.diff(group[order])) + 1)
    return [{name: column[rows] for name, column in table.items()} for rows in parts]


def _settings(table: Table, *names: str) -> str:
    return ", ".join(f"{name} {table[name][0]:g}" for name in names)


def _plot(picture: PictureFile, title: str, label: str, quantity: str, curves: _Curves) -> None:
    def draw(panels: list[Axes]) -> None:
        size, phase = panels
        is_far_field = quantity == "far_field"
        symbol = _SYMBOLS.get(quantity, "$F$")
        size.set(xlabel=label, ylabel=ECHOWIDTH_LABEL if is_far_field else f"|{symbol}|")
        phase.set(xlabel=label, ylabel=f"phase of {symbol} (degrees)")
        for index, (name, (x, values)) in enumerate(curves.items()):
            order = np.argsort(x, kind="stable")
            x, values = x[order], values[order]
            sizes = echowidth_db(values) if is_far_field else np.abs(values)
            for panel, y in ((size, sizes), (phase, np.angle(values, deg=True))):
                panel.plot(
                    x,
                    y,
                    label=name if index < _MOST_IN_LEGEND else None,
                    linestyle=_DASHES[index % len(_DASHES)],
                    marker="." if len(x) <= _MOST_MARKED_POINTS else None,
                )
        if is_far_field:
            # A null is as deep as rounding makes it, and would flatten the rest.
            bottom, top = size.get_ylim()
            size.set_ylim(max(bottom, top - _DECIBELS_SHOWN), top)

    picture.save(ReportFigure("", title.replace("$", r"\$"), draw, panels=2).render)
