"""What DIELRHP writes to the terminal. It has no FORMAT, so only its numbers are laid out."""

from dataclasses import replace

import numpy as np

from pyscatter.legacy.checking._line_layouts import MECHANISM_LINES, POINT_LINE, SHEET_LINES
from pyscatter.legacy.checking.rounding._dielrhp import DielrhpModel
from pyscatter.legacy.checking.rounding._estimates import (
    Estimates,
    Part,
    Uncertain,
    in_lines,
    joined,
)

# The sums of mechanisms that IPRINT = 1 adds.
_GROUPS = [0], [1], [1, 3], [2, 4], [5, 7], [6, 8], [9], [2], [3], [4], [5], [6], [7]


def terminal_lines(model: DielrhpModel, with_mechanisms: bool) -> tuple[list[str], Estimates]:
    """The shape of each line that holds numbers, and all their numbers."""
    shapes: list[str] = []
    numbers = []
    for plot in model.plots:
        phi, phi0 = model.angles(plot)
        total, *sums = model.sums(plot, [model.summed, *(_GROUPS if with_mechanisms else ())])
        columns = [*phi.printed(Part.INPUT), *total.printed(Part.ECHOWIDTH)]
        columns += _echowidth_with_phase(total).cartesian()
        if with_mechanisms:
            angles = (phi0 * np.radians(1)).printed(Part.INPUT) + phi.printed(Part.INPUT)
            columns = angles + [part for field in sums for part in field.cartesian()] + columns
        shapes += SHEET_LINES
        shapes += [*(MECHANISM_LINES if with_mechanisms else ()), POINT_LINE] * plot.points
        numbers += [in_lines(*model.impedances(plot.sheets).cartesian()), in_lines(*columns)]
    return shapes, joined(numbers)


def _echowidth_with_phase(far_field: Uncertain) -> Uncertain:
    """2 pi F**2."""
    size, radius = np.abs(far_field.value), far_field.radius
    square = replace(far_field, value=far_field.value**2, radius=radius * (2 * size + radius))
    return square * (2 * np.pi)
