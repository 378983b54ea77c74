"""Draw docs/geometries.png, the four problems side by side: python docs/make_geometries.py"""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Arc, Rectangle

METAL, MATERIAL, IMPEDANCE, WAVE, AXIS = "0.15", "#a9cfea", "#e08a1e", "#c4281c", "0.4"
Point = tuple[float, float]


def name(
    panel: Axes, x: float, y: float, text: str, align: str = "center", color: str = "k"
) -> None:
    panel.text(x, y, text, ha=align, va="center", family="monospace", size=10.5, color=color)


def arrow(
    panel: Axes, tail: Point, head: Point, style: str, color: str, width: float = 0.9
) -> None:
    look = {"arrowstyle": style, "color": color, "lw": width, "shrinkA": 0, "shrinkB": 0}
    panel.annotate("", head, tail, arrowprops=look)


def length(
    panel: Axes, one: Point, other: Point, text: str, at: Point, align: str = "center"
) -> None:
    arrow(panel, one, other, "<->", "k")
    name(panel, *at, text, align)


def surface(panel: Axes, x: list[float], y: list[float], color: str = METAL) -> None:
    panel.plot(x, y, color=color, lw=3, solid_capstyle="butt", solid_joinstyle="miter")


def axes(panel: Axes, origin: Point, right: float, up: float) -> None:
    x, y = origin
    for tip, letter in (((x + right, y), "$x$"), ((x, y + up), "$y$")):
        arrow(panel, origin, tip, "->", AXIS, 0.7)
        panel.annotate(letter, tip, (3, 0), textcoords="offset points", color=AXIS, va="center")


def incident_wave(panel: Axes, origin: Point, phi0: float) -> None:
    def towards(degrees: float, radius: float) -> Point:
        angle = np.radians(degrees)
        return origin[0] + radius * np.cos(angle), origin[1] + radius * np.sin(angle)

    arrow(panel, towards(phi0, 3.6), towards(phi0, 0.25), "-|>", WAVE, 1.6)
    panel.add_patch(Arc(origin, 3, 3, theta2=phi0, color=WAVE))
    name(panel, *towards(28, 1.75), "phi0", "left", WAVE)


def flap_guide(panel: Axes) -> None:
    surface(panel, [2.4, 2.4, 0, 4.6], [7, 4.7, 4.7, 4.7])
    surface(panel, [2.4, 2.4, 0, 4.6], [0.2, 2.3, 2.3, 2.3])
    surface(panel, [9.2, 9.2], [0.2, 7])
    axes(panel, (4.6, 4.7), 1.7, 2)
    length(panel, (2.5, 5.2), (4.6, 5.2), "flap", (3.5, 5.8))
    length(panel, (4.6, 2.4), (4.6, 4.6), "width", (4.9, 3.5), "left")
    length(panel, (4.6, 1.7), (9.1, 1.7), "spacing", (6.9, 1.1))
    arrow(panel, (0.3, 3.1), (3.3, 3.1), "-|>", WAVE, 1.6)
    name(panel, 1.7, 3.8, "TE01", color=WAVE)


def sheet_pair(panel: Axes) -> None:
    panel.add_patch(Rectangle((3.3, 2.9), 6.3, 1, color=MATERIAL, lw=0))
    surface(panel, [3.3, 9.6], [1, 1], IMPEDANCE)
    axes(panel, (3.3, 3.4), 5.2, 3.3)
    incident_wave(panel, (3.3, 3.4), 135)
    length(panel, (3.8, 1.1), (3.8, 3.4), "separation", (4.1, 2.1), "left")
    name(panel, 8.6, 4.5, "upper")
    name(panel, 8.6, 0.4, "lower")


def groove(panel: Axes) -> None:
    panel.add_patch(Rectangle((3, 1.4), 4, 2, color=MATERIAL, lw=0))
    surface(panel, [3, 3, 7, 7], [3.4, 1.4, 1.4, 3.4])
    for ends in ([0.6, 3.08], [6.92, 9]):
        surface(panel, ends, [3.4, 3.4], IMPEDANCE)
    axes(panel, (5, 3.4), 4.6, 3.3)
    incident_wave(panel, (5, 3.4), 55)
    length(panel, (3, 0.9), (7, 0.9), "width", (5, 0.35))
    length(panel, (7.5, 1.4), (7.5, 3.3), "depth", (7.75, 2.3), "left")
    name(panel, 5, 2.4, "eps, mu")
    name(panel, 1.8, 4, "eta1")


def strip(panel: Axes) -> None:
    surface(panel, [1.8, 8.2], [3.4, 3.4], IMPEDANCE)
    axes(panel, (5, 3.4), 4.6, 3.3)
    incident_wave(panel, (5, 3.4), 55)
    length(panel, (1.8, 2.6), (8.2, 2.6), "width", (5, 2))
    name(panel, 3, 4, "eta")


PROBLEMS = {
    "FlapGuide": ("guide with flaps facing a sheet", flap_guide),
    "SheetPair": ("pair of half sheets", sheet_pair),
    "Groove": ("groove in an impedance plane", groove),
    "Strip": ("impedance strip", strip),
}

if __name__ == "__main__":
    figure = Figure(figsize=(11, 2.55), layout="constrained")
    for panel, (title, (words, draw)) in zip(figure.subplots(1, 4), PROBLEMS.items(), strict=True):
        panel.set(xlim=(0, 10.2), ylim=(0, 9.2), aspect="equal")
        panel.set_axis_off()
        panel.text(5, 8.6, title, ha="center", family="monospace", weight="bold", size=12)
        panel.text(5, 7.8, words, ha="center", size=10.5)
        draw(panel)
    figure.savefig(Path(__file__).with_name("geometries.png"), dpi=140)
