"""Figures 8 to 12 and 16 to 18 of Tsai and Rudduck (1968), all for the width 0.761."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.figures._drawing import ReportFigure, exact_curve, old_curve
from pyscatter.figures._results import broken_phase
from pyscatter.flap._guide import FlapGuide

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_WIDTH, _OPTIMUM, _NOT_OPTIMUM = 0.761, 0.3205, 0.57
_BOUNCES = 300
_QUOTED_K_D = 0.254 * np.exp(1j * np.radians(108.2))
_QUOTED_K_R = {
    _OPTIMUM: 1.165 * np.exp(1j * np.radians(20.4)),
    _NOT_OPTIMUM: 1.337 * np.exp(1j * np.radians(17.7)),
}
_Y = np.linspace(-_WIDTH / 2, 3.5 * _WIDTH, 193)

_Part = Callable[[FloatArray, ComplexArray], tuple[FloatArray, FloatArray]]  # a curve's x and y


def _magnitude(x: FloatArray, values: ComplexArray) -> tuple[FloatArray, FloatArray]:
    return x, np.abs(values)


def _phase_less_path(spacing: FloatArray, gamma: ComplexArray) -> tuple[FloatArray, FloatArray]:
    """The way to the sheet and back turns the phase so fast that it hides all else."""
    return broken_phase(spacing, gamma * np.exp(2j * WAVENUMBER * spacing))


_PART_NAMES: dict[_Part, str] = {
    _magnitude: "magnitude",
    broken_phase: "phase",
    _phase_less_path: "phase without that of the path to the sheet and back",
}


def _label_part(panel: Axes, part: _Part, symbol: str) -> None:
    if part is _magnitude:
        panel.set(ylabel=f"$|{symbol}|$", ylim=(0, None))
    elif part is broken_phase:
        panel.set(ylabel=f"phase of ${symbol}$ (degrees)", ylim=(-198, 198))
    else:
        panel.set(ylabel=rf"phase of ${symbol} \, e^{{2jkd}}$ (degrees)")


def _fields(
    flaps: Sequence[float], distances: Sequence[float], part: _Part, panels: list[Axes]
) -> None:
    (panel,) = panels
    for case, (flap, distance) in enumerate(np.broadcast(flaps, distances)):
        field = partial(FlapGuide(_WIDTH, flap).scattered_field, distance, _Y)
        label = f"$f = {flap:g}$ λ" if len(flaps) > 1 else f"$d' = {distance:g}$ λ"
        exact_curve(panel, *part(_Y, field("exact")), f"{label}, exact", case)
        old_curve(panel, *part(_Y, field("listing")), f"{label}, listing", case)
    panel.set(xlabel="$y$ (λ), from the axis outwards; the edge is at 0", xlim=(_Y[0], _Y[-1]))
    _label_part(panel, part, "E_{TS}/E^i")


def _spacings(first: float, last: float, flap: float) -> FloatArray:
    """Equal steps would miss the cusps, so the points crowd towards each resonance."""
    resonances = np.arange(1, 2 * (last + flap) + 1)[:, None] / 2 - flap
    spacings = (resonances + np.linspace(-0.5, 0.5, 161) ** 3 * 2).ravel()
    return np.union1d(spacings[(first < spacings) & (spacings < last)], [first, last])


def _reflections(
    flaps: Sequence[float], first: float, last: float, parts: Sequence[_Part], panels: list[Axes]
) -> None:
    for panel, part in zip(panels, parts, strict=True):
        for case, flap in enumerate(flaps):
            spacing, label = _spacings(first, last, flap), f"$f = {flap:g}$ λ"
            gamma = partial(FlapGuide(_WIDTH, flap).sheet_reflection, spacing)
            listing = partial(gamma, "listing", coefficients=(_QUOTED_K_R[flap], _QUOTED_K_D))
            exact_curve(panel, *part(spacing, gamma("exact")), f"{label}, exact", case)
            old_label = f"{label}, listing, {_BOUNCES} bounces"
            old_curve(panel, *part(spacing, listing(_BOUNCES)), old_label, case)
        old_curve(panel, *part(spacing, listing(1)), "first bounce alone", color="k", ls=":")
        panel.set(xlabel="spacing $d$ of the sheet (λ)", xlim=(first, last))
        _label_part(panel, part, r"\Gamma_p")
        if len(panels) > 1:
            panel.set_title(_PART_NAMES[part])


def _figure(
    number: int, title: str, draw: Callable[[list[Axes]], None], assumed: str, panels: int = 1
) -> ReportFigure:
    heading = f"Tsai & Rudduck (1968), figure {number}: {title}; guide width {_WIDTH} λ"
    return ReportFigure(f"tsai-{number}", heading, draw, panels, assumed)


FIGURES: tuple[ReportFigure, ...] = (
    _figure(
        8,
        "scattered field at d' = 3 λ for flaps shorter than 0.6 λ",
        partial(_fields, (0.1, 0.2, _OPTIMUM, 0.45, _NOT_OPTIMUM), [3], _magnitude),
        "the range of y, and every flap length but 0.3205 λ",
    ),
    _figure(
        9,
        "scattered field at d' = 3 λ for flaps shorter than 1 λ",
        partial(_fields, (0.6, 0.7, 0.8205, 0.95), [3], _magnitude),
        "the range of y, and every flap length but 0.8205 λ",
    ),
    _figure(
        10,
        "scattered field at d' = 3 λ for flaps longer than 1 λ",
        partial(_fields, (1.07, 1.2, 1.3205, 1.45), [3], _magnitude),
        "the range of y, and every flap length but 1.3205 λ",
    ),
    _figure(
        11,
        "scattered field at three distances for flaps of length 0.3205 λ",
        partial(_fields, [_OPTIMUM], (2, 5, 10), _magnitude),
        "the range of y",
    ),
    _figure(
        12,
        "phase of the scattered field at d' = 3 λ",
        partial(_fields, (_OPTIMUM, _NOT_OPTIMUM), [3], broken_phase),
        "the range of y",
    ),
    _figure(
        16,
        "magnitude of the sheet's share of the reflection coefficient",
        partial(_reflections, (_OPTIMUM, _NOT_OPTIMUM), 0.8, 3, [_magnitude]),
        "the range of d",
    ),
    _figure(
        17,
        "phase of the sheet's share of the reflection coefficient",
        partial(_reflections, (_OPTIMUM, _NOT_OPTIMUM), 0.8, 3, [broken_phase, _phase_less_path]),
        "the range of d",
        panels=2,
    ),
    _figure(
        18,
        "the sheet's share of the reflection coefficient at larger spacings",
        partial(_reflections, [_OPTIMUM], 10, 10.5, [_magnitude, broken_phase]),
        "the range of d",
        panels=2,
    ),
)
