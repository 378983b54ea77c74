"""Figures 2 to 6 of Ikiz et al. (2001), all in E polarization.

The paper's time factor is exp(-iwt), so each impedance here is the conjugate of its caption's.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from pyscatter._types import FloatArray
from pyscatter.figures._drawing import (
    ECHOWIDTH_LABEL,
    INCIDENCE_LABEL,
    OBSERVATION_LABEL,
    RINGS,
    ReportFigure,
    exact_curve,
    number_label,
    old_curve,
)
from pyscatter.strip._strips import ConductiveStrip, ResistiveStrip, Strip

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_INDUCTIVE, _CAPACITIVE, _LOSSLESS = 0.1 + 0.27j, 0.1 - 0.27j, -1.1j

_POSITIONS = np.cos(np.linspace(0.04, math.pi - 0.04, 601))  # x/a, short of the edges


def _eta_label(eta: complex) -> str:
    return rf"$\eta = {number_label(eta)}$"


def _compare(panel: Axes, x: FloatArray, values: Callable[..., Any], label: str, case: int) -> None:
    """Draw ``values(method=...)`` for both methods. They agree, so the paper's is in rings."""
    exact_curve(panel, x, values(method="exact"), f"{label}, exact", case)
    old_curve(
        panel, x, values(method="chebyshev"), f"{label}, chebyshev", case, markevery=0.05, **RINGS
    )


def _current(panel: Axes, kind: str, strip: Strip, phi0: float, label: str, case: int) -> None:
    def magnitude(method: str) -> Any:
        x = _POSITIONS * strip.width / 2
        return np.abs(getattr(strip.currents(x, phi0, polarization="E", method=method), kind))

    _compare(panel, _POSITIONS, magnitude, label, case)
    ratio = "|J_z| / |H^i|" if kind == "electric" else "|M_x| / |E^i|"
    panel.set(xlabel="position $x/a$", ylabel=f"{kind} current ${ratio}$")


def _magnetic_currents(panels: list[Axes]) -> None:
    by_width, by_angle = panels
    by_width.set_title(rf"{_eta_label(_CAPACITIVE)}, $\phi_0 = 90°$")
    for case, width in enumerate((0.1, 1, 2.5, 5)):
        label = rf"$ka = {width if width != 1 else ''}\pi$"
        _current(by_width, "magnetic", Strip(width, _CAPACITIVE), 90, label, case)
    by_angle.set_title(rf"{_eta_label(_LOSSLESS)}, $ka = \pi$")
    for case, phi0 in enumerate((45, 30, 15)):
        _current(by_angle, "magnetic", Strip(1, _LOSSLESS), phi0, rf"$\phi_0 = {phi0}°$", case)


def _electric_currents(panels: list[Axes]) -> None:
    parts = (0.2, (_CAPACITIVE, _INDUCTIVE, 0j), 10), (5, (_LOSSLESS, _INDUCTIVE, 0j), 4)
    for panel, (width, impedances, top) in zip(panels, parts, strict=True):
        for case, eta in enumerate(impedances):
            _current(panel, "electric", Strip(width, eta), 90, _eta_label(eta), case)
        panel.set(title=rf"$ka = {width}\pi$", ylim=(0, top))


def _backscatter(panels: list[Axes]) -> None:
    phi = np.linspace(1, 90, 179)
    lossy = _INDUCTIVE, 1.1 + 0j, _CAPACITIVE
    parts: dict[str, dict[complex, Strip | ResistiveStrip | ConductiveStrip]] = {
        "impedance strip": {eta: Strip(0.5, eta) for eta in lossy},
        "resistive strip": {eta: ResistiveStrip(0.5, eta / 2) for eta in (-4j, 4j, 4 + 0j)},
        "conductive strip": {eta: ConductiveStrip(0.5, 1 / (2 * eta)) for eta in lossy},
    }
    for panel, (title, strips) in zip(panels, parts.items(), strict=True):
        for case, (eta, strip) in enumerate(strips.items()):
            echowidth = partial(strip.echowidth, phi, polarization="E")
            _compare(panel, phi, echowidth, _eta_label(eta), case)
        panel.set(title=title, xlabel=INCIDENCE_LABEL, ylabel=ECHOWIDTH_LABEL, ylim=(-45, 5))


def _far_field(panels: list[Axes]) -> None:
    (panel,) = panels
    phi = np.linspace(0, 360, 721)

    def magnitude(phi0: float, method: str) -> Any:
        return np.abs(Strip(2, _LOSSLESS).far_field(phi, phi0, polarization="E", method=method))

    for case, phi0 in enumerate((90, 45, 0)):
        _compare(panel, phi, partial(magnitude, phi0), rf"$\phi_0 = {phi0}°$", case)
    panel.set(xlabel=OBSERVATION_LABEL, ylabel=r"far field $|F| / \sqrt{\lambda}$")


def _high_frequency(panels: list[Axes]) -> None:
    phi = np.linspace(0.25, 179.75, 719)
    for panel, eta in zip(panels, (_CAPACITIVE, _INDUCTIVE), strict=True):
        echowidth = partial(Strip(5, eta).echowidth, phi, 90, polarization="E")
        exact_curve(panel, phi, echowidth(), "exact")
        old_curve(panel, phi, echowidth(method="high-frequency"), "high-frequency, (62) mended", 1)
        panel.set(xlabel=OBSERVATION_LABEL, ylabel=ECHOWIDTH_LABEL, ylim=(-25, 25))
        panel.set(title=_eta_label(eta))


_CONJUGATED = "impedances conjugated for exp(+jωt)"

FIGURES: tuple[ReportFigure, ...] = (
    ReportFigure(
        "ikiz-2",
        f"Ikiz et al. (2001), figure 2: magnetic current on an impedance strip; {_CONJUGATED}",
        _magnetic_currents,
        panels=2,
        assumed="the magnitude is shown, in units of the incident field",
    ),
    ReportFigure(
        "ikiz-3",
        f"Ikiz et al. (2001), figure 3: electric current at normal incidence; {_CONJUGATED}",
        _electric_currents,
        panels=2,
        assumed="the magnitude is shown, in units of the incident field",
    ),
    ReportFigure(
        "ikiz-4",
        f"Ikiz et al. (2001), figure 4: backscatter of strips 0.5 λ wide; {_CONJUGATED}",
        _backscatter,
        panels=3,
        assumed="the range of angles; in (b) and (c), η is that of the impedance strip whose "
        "electric or magnetic current is kept, so R = η/2 and R* = 1/(2η)",
    ),
    ReportFigure(
        "ikiz-5",
        f"Ikiz et al. (2001), figure 5: far field for η = -1.1j and ka = 2π; {_CONJUGATED}",
        _far_field,
        assumed="the caption's three angles are those of incidence, and the magnitude is shown "
        "against the angle of observation",
    ),
    ReportFigure(
        "ikiz-6",
        f"Ikiz et al. (2001), figure 6: the high-frequency formula at ka = 5π; {_CONJUGATED}",
        _high_frequency,
        panels=2,
        assumed="the bistatic echowidth at normal incidence is shown",
    ),
)
