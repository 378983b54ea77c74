"""Plots of a sweep and of a deck's results. They stand in for DIELRHP's lost routine GENPLO."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from pyscatter._pattern import echowidth_db
from pyscatter._types import ComplexArray, FloatArray
from pyscatter.figures._canvas import Drawing
from pyscatter.figures._drawing import ECHOWIDTH_LABEL, ReportFigure, colour

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_IN_METRES_LABEL = r"echowidth $\sigma$ (dB over 1 m)"
_SYMBOLS = {
    "scattered_field": "$E_{TS}$",
    "sheet_reflection": r"$\Gamma_p$",
    "reflection": r"$\Gamma$",
}
_MOST_IN_LEGEND = 12
_MOST_MARKED_POINTS = 30
_DEEPEST_SHOWN = 80  # decibels below the median
_ROUNDING = 1e-14  # of a curve's peak; a smaller field is zero
_DASHES = ("-", "--", "-.", ":")


class Curve(NamedTuple):
    """One case, by one or more methods."""

    facts: Sequence[str]  # such as "R = 1"
    x: FloatArray
    by_method: dict[str, ComplexArray]


def results_plot(
    subject: str,
    x_label: str,
    quantity: str,
    curves: Sequence[Curve],
    wavelength: FloatArray | None = None,
) -> Drawing:
    """Size and phase. The facts that all curves share go into the title, the rest name them."""
    is_far_field = quantity == "far_field"
    shared = [fact for fact in curves[0].facts if all(fact in curve.facts for curve in curves)]
    names = _told_apart([[fact for fact in curve.facts if fact not in shared] for curve in curves])

    def draw(panels: list[Axes]) -> None:
        size, phase = panels
        symbol = _SYMBOLS.get(quantity, "$F$")
        in_decibels = ECHOWIDTH_LABEL if wavelength is None else _IN_METRES_LABEL
        size.set(xlabel=x_label, ylabel=in_decibels if is_far_field else f"|{symbol}|")
        phase.set(xlabel=x_label, ylabel=f"phase of {symbol} (degrees)")
        phase.sharex(size)
        for case, (name, curve) in enumerate(zip(names, curves, strict=True)):
            order = np.argsort(curve.x, kind="stable")
            x = curve.x[order]
            for index, (method, values) in enumerate(curve.by_method.items()):
                several = len(curve.by_method) > 1
                label = ", ".join([*name, method] if several or not name else name)
                style = {
                    "label": label if len(size.lines) < _MOST_IN_LEGEND else None,
                    "color": colour(case if len(curves) > 1 else index),
                    "linestyle": _DASHES[(index if several else case) % len(_DASHES)],
                }
                sizes = echowidth(values, wavelength) if is_far_field else np.abs(values)
                _line(size, x, sizes[order], style)
                _line(phase, *broken_phase(x, values[order]), style)
        if not any(values.any() for curve in curves for values in curve.by_method.values()):
            size.text(0.5, 0.5, "the field is zero", ha="center", transform=size.transAxes)
            for panel in panels:
                panel.set(xticks=[], yticks=[])
        elif is_far_field:
            _leave_out_nulls(size)

    return ReportFigure("", title(subject, shared), draw, panels=2).render


def echowidth(far_field: ComplexArray, wavelength: FloatArray | None) -> FloatArray:
    """In dB over one wavelength; or, given the wavelength in metres, over one metre."""
    decibels: FloatArray = echowidth_db(far_field)
    return decibels if wavelength is None else decibels + 10 * np.log10(wavelength)


def title(subject: str, facts: Sequence[str]) -> str:
    """Plain text, in which no line breaks inside a fact."""
    whole = (fact.replace(" ", "\N{NO-BREAK SPACE}") for fact in facts)
    return f"{subject}: {', '.join(whole)}".removesuffix(": ").replace("$", r"\$")


def broken_phase(x: FloatArray, values: ComplexArray) -> tuple[FloatArray, FloatArray]:
    """The phase in degrees. NaN, which breaks a line, marks a zero, a pole and each wrap."""
    sizes = np.where(np.isfinite(values), np.abs(values), 0)
    phase = np.where(sizes > _ROUNDING * sizes.max(), np.angle(values, deg=True), np.nan)
    wraps = np.flatnonzero(np.abs(np.diff(phase)) > 180) + 1
    return np.insert(x, wraps, x[wraps]), np.insert(phase, wraps, np.nan)


def _leave_out_nulls(panel: Axes) -> None:
    """A null is as deep as rounding makes it, and would flatten the rest."""
    decibels = np.concatenate([line.get_ydata() for line in panel.lines])
    if (finite := decibels[np.isfinite(decibels)]).size:
        shown = finite[finite > np.median(finite) - _DEEPEST_SHOWN]
        if shown.size < finite.size:
            margin = 1 + np.ptp(shown) / 20
            panel.set_ylim(shown.min() - margin, shown.max() + margin)


def _told_apart(names: list[list[str]]) -> list[list[str]]:
    counts = Counter(map(tuple, names))
    return [
        [f"case {number}", *name] if counts[tuple(name)] > 1 else name
        for number, name in enumerate(names, 1)
    ]


def _line(panel: Axes, x: FloatArray, y: FloatArray, style: dict[str, Any]) -> None:
    """Points get a dot if they are few, or if no line would show them."""
    drawn = np.pad(np.isfinite(y), 1)
    dotted = drawn[1:-1] & ((drawn.sum() <= _MOST_MARKED_POINTS) | ~(drawn[:-2] | drawn[2:]))
    panel.plot(x, y, marker="." if dotted.any() else None, markevery=dotted, **style)
