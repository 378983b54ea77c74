"""Figures 8 to 11 of Volakis: Hz echowidths of pairs of half sheets."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from pyscatter._materials import PEC, Layer, Resistive
from pyscatter._types import FloatArray
from pyscatter.figures._drawing import ECHOWIDTH_LABEL, ReportFigure, exact_curve, old_curve
from pyscatter.sheets._pair import SheetPair

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ALL_ANGLES = np.arange(0.25, 360, 0.5)  # these step over the poles
_FRONT_ANGLES = np.arange(90.25, 270, 0.5)


def _label(panel: Axes, phi: FloatArray, phi0: float | None, levels: tuple[float, float]) -> None:
    first, last = round(phi[0]), round(phi[-1])
    panel.set(
        title="backscatter" if phi0 is None else rf"bistatic, $\phi_0$ = {phi0:g}°",
        xlabel=r"$\phi$ (degrees)",
        ylabel=ECHOWIDTH_LABEL,
        xlim=(first, last),
        xticks=np.linspace(first, last, 7),
        ylim=levels,
    )


def _conductors(separation: float, sources: tuple[float | None, ...], panels: list[Axes]) -> None:
    pair = SheetPair(PEC, PEC, separation)
    for panel, phi0 in zip(panels, sources, strict=True):
        level = partial(pair.echowidth, _ALL_ANGLES, phi0, polarization="H")
        exact_curve(panel, _ALL_ANGLES, level(), "exact")
        old_curve(panel, _ALL_ANGLES, level(method="rays"), "rays to fifth order", 1)
        old_curve(panel, _ALL_ANGLES, level(method="rays", order=2), "to second order", 2, ls=":")
        _label(panel, _ALL_ANGLES, phi0, (-50, 30))


def _compare(panel: Axes, cases: dict[str, SheetPair], phi0: float | None) -> None:
    for case, (name, pair) in enumerate(cases.items()):
        level = partial(pair.echowidth, _FRONT_ANGLES, phi0, polarization="H")
        exact_curve(panel, _FRONT_ANGLES, level(), f"exact sheet model, {name}", case)
        old_curve(panel, _FRONT_ANGLES, level(method="listing"), f"DIELRHP, {name}", case)
    _label(panel, _FRONT_ANGLES, phi0, (-40, 20) if phi0 is None else (-25, -10))


def _coated_metal(panels: list[Axes]) -> None:
    cases = {
        f"{branch} branch": SheetPair(Layer(5 - 1j, 0.1), PEC, 0.05, branch=branch)
        for branch in ("passive", "forward")
    }
    _compare(panels[0], cases, None)


def _coated_resistive_sheet(panels: list[Axes]) -> None:
    cases = {f"R = {r}": SheetPair(Layer(5, 0.1), Resistive(r), 0.05) for r in (0, 1, 10)}
    for panel, phi0 in zip(panels, (None, 150), strict=True):
        _compare(panel, cases, phi0)


FIGURES: tuple[ReportFigure, ...] = (
    ReportFigure(
        "volakis-8",
        "Volakis, figure 8: two conducting half planes 1.55 λ apart, H polarization",
        partial(_conductors, 1.55, (None, 150)),
        panels=2,
    ),
    ReportFigure(
        "volakis-9",
        "Volakis, figure 9: two conducting half planes 0.05 λ apart, H polarization",
        partial(_conductors, 0.05, (30, 150)),
        panels=2,
    ),
    ReportFigure(
        "volakis-10",
        "Volakis, figure 10: a layer with ε = 5 - j, 0.1 λ thick, on a conducting half plane, "
        "H polarization (without the report's two impedance models)",
        _coated_metal,
        assumed="μ = 1. The report does not give its branch of the split function, so both are "
        "drawn.",
    ),
    ReportFigure(
        "volakis-11",
        "Volakis, figure 11: a layer with ε = 5, 0.1 λ thick, on a resistive half plane, "
        "H polarization",
        _coated_resistive_sheet,
        panels=2,
        assumed="μ = 1; R is normalized to free space; the passive branch. The text says "
        "backscatter and the caption bistatic: both are drawn, the latter for a wave from 150°.",
    ),
)
