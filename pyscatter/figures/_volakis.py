"""Figures 8 to 11 of Volakis: Hz echowidths of pairs of half sheets."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from pyscatter._materials import PEC, Layer, Resistive
from pyscatter._types import FloatArray
from pyscatter.figures._drawing import (
    ECHOWIDTH_LABEL,
    INCIDENCE_LABEL,
    OBSERVATION_LABEL,
    RINGS,
    ReportFigure,
    exact_curve,
    old_curve,
    old_echowidth,
)
from pyscatter.groove._impedances import coating_impedance
from pyscatter.sheets._half_plane import HalfPlane
from pyscatter.sheets._pair import SheetPair

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# These step over the poles, and come close enough to 180 degrees to show the null there.
_ALL_ANGLES = np.union1d(np.arange(0.25, 360, 0.5), [179.99, 180.01])
_FRONT_ANGLES = np.arange(90.25, 270, 0.5)


def _label(panel: Axes, phi: FloatArray, phi0: float | None, levels: tuple[float, float]) -> None:
    first, last = round(phi[0]), round(phi[-1])
    panel.set(
        title="backscatter" if phi0 is None else rf"bistatic, $\phi_0$ = {phi0:g}°",
        xlabel=INCIDENCE_LABEL if phi0 is None else OBSERVATION_LABEL,
        ylabel=ECHOWIDTH_LABEL,
        xlim=(first, last),
        ylim=levels,
    )


def _shade_outside_range(panel: Axes, phi0: float | None) -> None:
    """DIELRHP holds while both angles lie between 90 and 270 degrees."""
    spans = [(0, 90), (270, 90)] if phi0 is None or 90 < phi0 < 270 else [(0, 360)]
    label, whole_height = "outside DIELRHP's range", panel.get_xaxis_transform()
    panel.broken_barh(spans, (0, 1), transform=whole_height, color="0.93", label=label, zorder=0)


def _conductors(separation: float, sources: tuple[float | None, ...], panels: list[Axes]) -> None:
    pair = SheetPair(PEC, PEC, separation)
    for panel, phi0 in zip(panels, sources, strict=True):
        level = partial(pair.echowidth, _ALL_ANGLES, phi0, polarization="H")
        exact_curve(panel, _ALL_ANGLES, level(), "exact")
        old_curve(panel, _ALL_ANGLES, level(method="rays"), "mended rays to fifth order", 1)
        second = level(method="rays", order=2)
        old_curve(panel, _ALL_ANGLES, second, "mended rays to second order", 2, ls=":")
        listing = old_echowidth(pair, _ALL_ANGLES, phi0, polarization="H", method="listing")
        rings: dict[str, Any] = RINGS | {"markevery": 0.04, "ls": "--", "lw": 0.5}
        old_curve(panel, _ALL_ANGLES, listing, "DIELRHP", color="k", **rings)
        _shade_outside_range(panel, phi0)
        _label(panel, _ALL_ANGLES, phi0, (-50, 30))


def _coated_metal(panels: list[Axes]) -> None:
    coating = Layer(5 - 1j, 0.1)
    level = partial(SheetPair(coating, PEC, 0.05).echowidth, _FRONT_ANGLES, polarization="H")
    real = level(method="slab")
    models = {"listing": "DIELRHP", "exact": "exact sheet model"}
    for panel, (method, name) in zip(panels, models.items(), strict=True):
        exact_curve(panel, _FRONT_ANGLES, real, "real slab")
        for case, (branch, dashes) in enumerate({"passive": "--", "forward": "-."}.items(), 1):
            model = level(method=method, branch=branch)
            old_curve(panel, _FRONT_ANGLES, model, f"{name}, {branch} branch", case, ls=dashes)
        _label(panel, _FRONT_ANGLES, None, (-40, 15))
    reports, sheet_model = panels
    half_plane = HalfPlane(complex(coating_impedance(coating.eps, coating.thickness)), 0)
    standard = half_plane.echowidth(_FRONT_ANGLES, polarization="H")
    old_curve(reports, _FRONT_ANGLES, standard, "standard impedance", color="k", ls=":")
    reports.set_title("the report's methods")
    sheet_model.set_title("the model that DIELRHP approximates")


def _coated_resistive_sheet(panels: list[Axes]) -> None:
    views = (None, (-30, 10)), (150, (-28, -10))
    for panel, (phi0, levels) in zip(panels, views, strict=True):
        for case, resistivity in enumerate((0, 1, 10)):
            pair = SheetPair(Layer(5, 0.1), Resistive(resistivity), 0.05)
            level = partial(pair.echowidth, _FRONT_ANGLES, phi0, polarization="H")
            name = f"R = {resistivity}"
            exact_curve(panel, _FRONT_ANGLES, level(method="slab"), f"{name}, real slab", case)
            old_curve(panel, _FRONT_ANGLES, level(method="listing"), f"{name}, DIELRHP", case)
        _label(panel, _FRONT_ANGLES, phi0, levels)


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
        "Volakis, figure 10: H-polarized backscatter of a layer with ε = 5 - j, 0.1 λ thick, on a "
        "conducting half plane. The report's second-order impedance curve is from another paper, "
        "and is not drawn",
        _coated_metal,
        panels=2,
        assumed="μ = 1; the standard impedance is the layer's at normal incidence. The report does "
        "not give its branch of the split function, so both are drawn.",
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
