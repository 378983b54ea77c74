"""Figures 3 to 8 of Bindiganavale and Volakis (1993): the backscatter of gaps and inserts."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from typing import TYPE_CHECKING

import numpy as np

from pyscatter._types import FloatArray
from pyscatter.figures._drawing import (
    ECHOWIDTH_LABEL,
    INCIDENCE_LABEL,
    RINGS,
    ReportFigure,
    exact_curve,
    number_label,
    old_curve,
    old_echowidth,
)
from pyscatter.groove._gap import CoatingGap
from pyscatter.groove._impedances import coating_impedance
from pyscatter.groove._insert import Insert

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ANGLES = np.linspace(2, 90, 353)
_WIDTHS = np.linspace(0.025, 1, 27)
_PULSE_WIDTHS = np.linspace(0.025, 0.5, 20)
_HALVINGS = 3
_VISIBLE_BEND = 0.3  # dB by which a step leaves the line of its neighbour


def _gaps(polarization: str, gaps: list[tuple[float, float, float]], panels: list[Axes]) -> None:
    for panel, (width, thickness, eps) in zip(panels, gaps, strict=True):
        gap = CoatingGap(width, thickness, eps)
        old = partial(old_echowidth, gap, polarization=polarization)
        exact_curve(panel, _ANGLES, gap.echowidth(_ANGLES, polarization=polarization), "real gap")
        model = old(_ANGLES, method="impedance")
        old_curve(panel, _ANGLES, model, "impedance model, solved exactly", color="k")
        few = _ANGLES[::-16]
        old_curve(panel, few, old(few, method="small-width"), "small-width, mended", 1, **RINGS)
        if polarization == "E":
            printed = old_echowidth(
                _as_admittance(gap), _ANGLES, polarization="E", method="as-printed"
            )
            old_curve(panel, _ANGLES, printed, "as printed, η as an admittance", 2, ls="-.")
        panel.set_title(rf"$w = {width}\lambda$, $d = {thickness}\lambda$, $ε_r = {eps}$")
        panel.set(xlabel=INCIDENCE_LABEL, ylabel=ECHOWIDTH_LABEL)


def _as_admittance(gap: CoatingGap) -> Insert:
    """The insert that the report's (7) and (12) describe, for they take eta as an admittance."""
    eta = gap.equivalent_impedance(polarization="E")
    return Insert(gap.width, 1 / eta, coating_impedance(gap.eps, gap.thickness))


def _resolving_widths(level: Callable[[float], float]) -> FloatArray:
    """Each width costs a solution, so the steps are halved only where the curve bends."""
    widths = _WIDTHS
    for _ in range(_HALVINGS):
        steps = np.diff(widths)
        slopes = np.diff([level(width) for width in widths]) / steps
        bends = np.pad(np.abs(np.diff(slopes)), 1)
        coarse = np.maximum(bends[:-1], bends[1:]) * steps > _VISIBLE_BEND
        widths = np.union1d(widths, (widths[:-1] + steps / 2)[coarse])
    return widths


def _insert(panel: Axes, polarization: str, phi: float, eta: complex, eta1: complex) -> None:
    @cache
    def exact(width: float) -> float:
        return float(Insert(width, eta, eta1).echowidth(phi, polarization=polarization))

    def old(method: str, widths: FloatArray) -> list[float]:
        level = partial(old_echowidth, polarization=polarization, method=method)
        return [level(Insert(width, eta, eta1), phi) for width in widths]

    widths = _resolving_widths(exact)  # the same for both lines, or their chords would differ
    exact_curve(panel, widths, [exact(width) for width in widths], "exact")
    old_curve(panel, widths, old("rays", widths), "rays, third order", color="k", dashes=(4, 4))
    pulse = old("small-width", _PULSE_WIDTHS)
    old_curve(panel, _PULSE_WIDTHS, pulse, "small-width, mended", 1, **RINGS)
    panel.set_title(rf"$\eta = {number_label(eta)}$, $\eta_1 = {number_label(eta1)}$")
    panel.set(xlabel=r"width $w/\lambda$", ylabel=ECHOWIDTH_LABEL)


def _inserts(
    polarization: str, phi: float, impedances: list[tuple[complex, complex]], panels: list[Axes]
) -> None:
    for panel, (eta, eta1) in zip(panels, impedances, strict=True):
        _insert(panel, polarization, phi, eta, eta1)


def _gap_figure(
    number: int, polarization: str, gaps: list[tuple[float, float, float]]
) -> ReportFigure:
    return ReportFigure(
        f"bindiganavale-{number}",
        f"Bindiganavale and Volakis (1993), figure {number}: {polarization}-polarized backscatter "
        "of a gap in a coating on metal",
        partial(_gaps, polarization, gaps),
        panels=len(gaps),
        assumed="the gap is empty, and the echowidth is shown against the angle",
    )


def _insert_figure(
    number: int, polarization: str, phi: float, impedances: list[tuple[complex, complex]], free: str
) -> ReportFigure:
    return ReportFigure(
        f"bindiganavale-{number}",
        f"Bindiganavale and Volakis (1993), figure {number}: {polarization}-polarized backscatter "
        f"at {phi}° of an insert η in a plane η₁",
        partial(_inserts, polarization, phi, impedances),
        panels=len(impedances),
        assumed=f"the values of {free}, and the range of widths",
    )


FIGURES: tuple[ReportFigure, ...] = (
    _gap_figure(3, "E", [(0.1, 0.2, 2), (0.2, 0.1, 10)]),
    _gap_figure(4, "H", [(0.1, 0.2, 2), (0.2, 0.4, 2)]),
    _insert_figure(5, "E", 45, [(0.25, 1), (0.25, 0.75j)], "η₁"),
    _insert_figure(6, "E", 45, [(2 - 1j, 0.5), (0.3 + 0.4j, 1 - 1j)], "η and η₁"),
    _insert_figure(7, "H", 45, [(0.25, 0), (0.5j, 0)], "η"),
    _insert_figure(8, "H", 90, [(0.25, 0.75j), (-0.5j, 0.75j)], "η"),
)
