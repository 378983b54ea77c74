"""Figures 3 to 8 of Bindiganavale and Volakis (1993): the backscatter of gaps and inserts."""

from __future__ import annotations

import warnings
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from pyscatter._errors import AccuracyWarning
from pyscatter.figures._drawing import (
    ECHOWIDTH_LABEL,
    INCIDENCE_LABEL,
    RINGS,
    ReportFigure,
    exact_curve,
    number_label,
    old_curve,
)
from pyscatter.groove._groove import Groove
from pyscatter.groove._impedances import coating_impedance
from pyscatter.groove._insert import Insert

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ANGLES = np.linspace(2, 90, 89)
_WIDTHS = np.linspace(0.0125, 1, 80)
_PULSE_WIDTHS, _RAY_WIDTHS = _WIDTHS[1:40:2], _WIDTHS[3::2]
_RINGS = RINGS | {"ls": "none"}


def _echowidth(problem: Insert | Groove, phi: ArrayLike, polarization: str, method: str) -> Any:
    # These figures are there to show where the approximations fail.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AccuracyWarning)
        return problem.echowidth(phi, polarization=polarization, method=method)


def _gaps(polarization: str, gaps: list[tuple[float, float, float]], panels: list[Axes]) -> None:
    for panel, letter, (width, depth, eps) in zip(panels, "ab", gaps, strict=True):
        gap = Groove(width, depth, eta1=coating_impedance(eps, depth))
        model, pulse = (
            _echowidth(gap, _ANGLES, polarization, method)
            for method in ("impedance", "small-width")
        )
        exact_curve(panel, _ANGLES, model, "impedance model, solved exactly")
        old_curve(panel, _ANGLES[::-4], pulse[::-4], "small-width, mended", 1, **_RINGS)
        panel.set_title(rf"({letter}) $w = {width}\lambda$, $d = {depth}\lambda$, $ε_r = {eps}$")
        panel.set(xlabel=INCIDENCE_LABEL, ylabel=ECHOWIDTH_LABEL)


def _inserts(
    polarization: str, phi: float, impedances: list[tuple[complex, complex]], panels: list[Axes]
) -> None:
    for panel, (eta, eta1) in zip(panels, impedances, strict=True):
        exact, rays, pulse = (
            [_echowidth(Insert(width, eta, eta1), phi, polarization, method) for width in widths]
            for method, widths in (
                ("exact", _WIDTHS),
                ("rays", _RAY_WIDTHS),
                ("small-width", _PULSE_WIDTHS),
            )
        )
        exact_curve(panel, _WIDTHS, exact, "exact")
        old_curve(panel, _RAY_WIDTHS, rays, "rays, third order", 3)
        old_curve(panel, _PULSE_WIDTHS, pulse, "small-width, mended", 1, **_RINGS)
        panel.set_title(rf"$\eta = {number_label(eta)}$, $\eta_1 = {number_label(eta1)}$")
        panel.set(xlabel=r"width $w/\lambda$", ylabel=ECHOWIDTH_LABEL)


def _gap_figure(
    number: int, polarization: str, gaps: list[tuple[float, float, float]]
) -> ReportFigure:
    return ReportFigure(
        f"bindiganavale-{number}",
        f"Bindiganavale and Volakis (1993), figure {number}: {polarization}-polarized backscatter "
        "of a gap in a coating on metal. Both curves are of the report's impedance model, which "
        "lies several dB from the real gap",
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
