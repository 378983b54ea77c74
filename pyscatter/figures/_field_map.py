"""A map of the total field around a layered structure, with the structure drawn in."""

from __future__ import annotations

import math
import textwrap
from dataclasses import dataclass
from itertools import cycle, pairwise
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from pyscatter._materials import Layer
from pyscatter._types import ComplexArray, FloatArray
from pyscatter.figures._drawing import number_label

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from pyscatter.layered._layered import Layered

_MARGIN = 1.5  # wavelengths around the structure, unless a small one would get lost in them
_POINTS_PER_WAVELENGTH = 10
_LEAST_POINTS, _MOST_POINTS = 240, 2400  # along each side
_TOLERANCE = 1e-3  # finer than a colour's step
_MOST_OBLONG = 4  # a longer map is not drawn to scale
_TITLE_COLUMNS = 130

_METAL: dict[str, Any] = {"color": "black", "linewidth": 2.5}
_IMPERFECT_COLOURS = ("magenta", "darkorange", "lime", "cyan")
_SHARED_STYLES = {"R": ("magenta", "resistive sheets"), "eta": ("darkorange", "impedance grounds")}
_LAYER: dict[str, Any] = {"edgecolor": "black", "facecolor": "none"}
_HATCHES = ("///", "..", "\\\\\\", "||")


@dataclass(frozen=True)
class FieldMap:
    structure: Layered
    phi0: float
    polarization: str
    x: FloatArray
    y: FloatArray
    field: ComplexArray  # a row for each y

    @classmethod
    def of(cls, structure: Layered, phi0: float, polarization: str, workers: int | None) -> Self:
        # Free space has a top too, but that says nothing of where the structure lies.
        filled = [stack for stack in structure.stacks if stack.parts or stack.ground is not None]
        heights = [height for stack in filled or structure.stacks for height in stack.heights]
        left, right = min(structure.junctions, default=0), max(structure.junctions, default=0)
        low, high = min(heights), max(heights)
        margin = min(_MARGIN, 2 * max(right - left, high - low)) if right > left else _MARGIN
        below = margin if structure.stacks[0].ground is None else margin / 8
        x, y = _samples(left - margin, right + margin), _samples(low - below, high + margin)
        field = structure.field(
            x, y[:, None], phi0, polarization=polarization, tol=_TOLERANCE, workers=workers
        )
        return cls(structure, phi0, polarization, x, y, field)

    def render(self, title: str, millimetres: float | None, figure: Figure) -> None:
        """The size and the real part. Given a wavelength in ``millimetres``, the axes are too."""
        scale, unit = (millimetres, "mm") if millimetres else (1, "wavelengths")
        x, y = self.x * scale, self.y * scale
        shape = float(np.ptp(y) / np.ptp(x))
        to_scale = 1 / _MOST_OBLONG <= shape <= _MOST_OBLONG
        figure.set_size_inches(13, 1.8 + 5 * np.clip(shape, 0.4, 1.2))
        peak, symbol = np.abs(self.field).max(), f"{self.polarization}_z"
        views = (
            (f"$|{symbol}|$", np.abs(self.field), "viridis", 0),
            (f"Re ${symbol}$", self.field.real, "RdBu_r", -peak),
        )
        for panel, (label, values, colours, least) in zip(
            figure.subplots(1, 2), views, strict=True
        ):
            image = panel.imshow(
                values,
                cmap=colours,
                vmin=least,
                vmax=peak,
                origin="lower",
                extent=(x[0], x[-1], y[0], y[-1]),
                aspect="equal" if to_scale else "auto",
            )
            figure.colorbar(image, cax=panel.inset_axes((1.03, 0, 0.04, 1)), label=label)
            panel.set(xlabel=f"x ({unit})", ylabel=f"y ({unit})", autoscale_on=False)
            self._draw_structure(panel, scale)
            self._draw_wave(panel)
        handles, labels = panel.get_legend_handles_labels()
        if legend := dict(zip(labels, handles, strict=True)):
            figure.legend(
                legend.values(), list(legend), loc="outside lower center", ncols=4, frameon=False
            )
        figure.suptitle(textwrap.fill(title, _TITLE_COLUMNS), fontsize="medium")

    def _draw_structure(self, panel: Axes, scale: float) -> None:
        ends = scale * np.array([self.x[0], *self.structure.junctions, self.x[-1]])
        styles, materials = _surface_styles(self.structure), _material_styles(self.structure)

        def draw_surface(span: tuple[float, float], y: float, symbol: str, value: complex) -> None:
            if not math.isinf(value.real):  # which is no sheet
                panel.plot(span, [y, y], solid_capstyle="butt", **styles[symbol, value])

        for stack, span in zip(self.structure.stacks, pairwise(ends), strict=True):
            heights = scale * np.array(stack.heights)
            for part, (top, bottom) in zip(stack.parts, pairwise(heights), strict=True):
                if not isinstance(part, Layer):
                    draw_surface(span, top, "R", part.resistivity)
                elif style := materials.get((part.eps, part.mu)):
                    panel.fill_between(span, bottom, top, **style)
            if stack.ground is not None:
                floor = scale * self.y[0]
                panel.fill_between(span, floor, heights[-1], color="0.6", linewidth=0)
                draw_surface(span, heights[-1], "eta", stack.ground)
        for x, pair in zip(ends[1:-1], pairwise(self.structure.stacks), strict=True):
            if pair[0].ground is not None:  # a step in the ground has a metal face
                panel.plot([x, x], [scale * stack.heights[-1] for stack in pair], **_METAL)

    def _draw_wave(self, panel: Axes) -> None:
        """An arrow in the corner, along which the wave travels."""
        box = {"boxstyle": "larrow", "facecolor": "white", "linewidth": 0.6}
        centred: dict[str, Any] = {"ha": "center", "va": "center", "transform": panel.transAxes}
        panel.text(0.09, 0.86, " " * 7, size=7, rotation=self.phi0, bbox=box, **centred)


def _surface_styles(structure: Layered) -> dict[tuple[str, complex], dict[str, Any]]:
    """A colour and a label for each sheet and ground. The many steps of a taper share theirs."""
    surfaces = []
    for stack in structure.stacks:
        surfaces += [("R", part.resistivity) for part in stack.parts if not isinstance(part, Layer)]
        surfaces += [] if stack.ground is None else [("eta", stack.ground)]
    imperfect = [each for each in dict.fromkeys(surfaces) if 0 < abs(each[1]) < math.inf]
    styles = {surface: _METAL | {"label": "metal"} for surface in surfaces}
    for index, (symbol, value) in enumerate(imperfect):
        if len(imperfect) <= len(_IMPERFECT_COLOURS):
            colour, label = _IMPERFECT_COLOURS[index], f"{symbol} = {number_label(value)}"
        else:
            colour, label = _SHARED_STYLES[symbol]
        styles[symbol, value] = _METAL | {"color": colour, "label": label}
    return styles


def _material_styles(structure: Layered) -> dict[tuple[complex, complex], dict[str, Any]]:
    """A hatching for each eps and mu but air's. The legend tells them apart if they are few."""
    layers = (part for stack in structure.stacks for part in stack.parts if isinstance(part, Layer))
    materials = [
        each for each in dict.fromkeys((one.eps, one.mu) for one in layers) if each != (1, 1)
    ]
    is_named = 1 < len(materials) <= len(_HATCHES)
    styles = {}
    for (eps, mu), hatch in zip(materials, cycle(_HATCHES), strict=False):
        label = f"eps = {number_label(eps)}" + (f", mu = {number_label(mu)}" if mu != 1 else "")
        styles[eps, mu] = _LAYER | {"hatch": hatch, "label": label if is_named else "material"}
    return styles


def _samples(start: float, stop: float) -> FloatArray:
    count = np.clip(_POINTS_PER_WAVELENGTH * (stop - start), _LEAST_POINTS, _MOST_POINTS)
    return np.linspace(start, stop, int(count))
