"""The old results' distances from the real structures, for summary.py."""

from functools import partial

import numpy as np

import pyscatter as ps

from support import ignoring, print_table

BISTATIC = np.arange(101.0, 260, 2)
BACKSCATTER = np.arange(90.5, 270)  # as on the decks of figures 10 and 11
SLABS = {"10: ε = 5 - j, R = 0": (5 - 1j, 0)} | {f"11: ε = 5, R = {r}": (5, r) for r in (0, 1, 10)}
GAPS = {
    "3a": ("E", 0.1, 0.2, 2),
    "3b": ("E", 0.2, 0.1, 10),
    "4a": ("H", 0.1, 0.2, 2),
    "4b": ("H", 0.2, 0.4, 2),
}
BRANCHES = ("passive", "forward")


def mean_and_worst(decibels):
    return f"{np.abs(decibels).mean():.1f} / {np.abs(decibels).max():.1f}"


def coated_sheet(eps, resistivity):
    return ps.SheetPair(ps.Layer(eps, 0.1), ps.Resistive(resistivity), 0.05)


def slab_rows():
    for view, angles in ("backscatter", [BACKSCATTER]), ("bistatic", [BISTATIC[:, None], BISTATIC]):
        errors = []
        for figure, materials in SLABS.items():
            level = partial(coated_sheet(*materials).echowidth, *angles, polarization="H")
            models = [level(method=m, branch=b) for m in ("listing", "exact") for b in BRANCHES]
            errors.append(models - level(method="slab"))
            yield view, figure, *map(mean_and_worst, errors[-1])
        yield view, "all four", *map(mean_and_worst, np.swapaxes(errors, 0, 1))


def other_slab_rows():
    """The curve that figure 10 compares with, and the polarization that DIELRHP lacks."""
    half_plane = ps.HalfPlane(ps.coating_impedance(5 - 1j, 0.1), 0)
    real = coated_sheet(5 - 1j, 0).echowidth(BACKSCATTER, polarization="H", method="slab")
    errors = half_plane.echowidth(BACKSCATTER, polarization="H") - real
    yield "standard impedance, `HalfPlane`", "H backscatter, figure 10", mean_and_worst(errors)
    levels = [
        partial(coated_sheet(*materials).echowidth, BACKSCATTER, polarization="E")
        for materials in SLABS.values()
    ]
    errors = [level() - level(method="slab") for level in levels]
    yield 'sheet model, `"exact"`', "E backscatter, all four", mean_and_worst(errors)


def gap_rows():
    phi = np.arange(15.0, 91)
    for figure, (polarization, *sizes) in GAPS.items():
        level = partial(ps.CoatingGap(*sizes).echowidth, phi, polarization=polarization)
        with ignoring():
            models = [level(method=method) for method in ("small-width", "impedance")]
        errors = models - level()
        cells = (cell for error in errors for cell in (f"{error[-1]:+.1f}", mean_and_worst(error)))
        yield figure, polarization, *sizes, *cells


def print_tables():
    models = (f"{name}, {branch}" for name in ("DIELRHP", "sheet model") for branch in BRANCHES)
    print_table(("pattern", "figure", *models), slab_rows())
    print_table(("model", "pattern", "mean / worst"), other_slab_rows())
    columns = ('`"small-width"` at 90°', "mean / worst", '`"impedance"` at 90°', "mean / worst")
    print_table(("figure", "polarization", "width", "thickness", "ε", *columns), gap_rows())
