"""Step 6, between two junctions: how a section's modes link the field on its ends to the flux."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pyscatter._numerics.elimination import product_in_steps
from pyscatter._types import ComplexArray, IntArray
from pyscatter.layered._modes import Modes

_SMALL_LIFT = 1 << 15  # entries
_RESONANT = 1e-3  # a round trip that restores a mode more closely would cost three digits


@dataclass
class Lift:
    """Called, the matrix from a junction's unknowns to the amplitudes of one side's modes.

    A large one is formed anew each time, since it takes as much memory as the junction's factors.
    """

    modes: Modes
    rows: IntArray  # of the modes' fluxes: one or two for each unknown, filled up with -1
    kept: ComplexArray | None = None

    def __call__(self) -> ComplexArray:
        if self.kept is not None:
            return self.kept
        first, second = self.rows
        matrix, has_second = self.modes.fluxes[first], second >= 0
        matrix[has_second] += self.modes.fluxes[second[has_second]]
        if matrix.size < _SMALL_LIFT:
            self.kept = matrix.T
        return np.asarray(matrix.T)


class End(NamedTuple):
    """The end of a section on a junction."""

    junction: int
    x: float
    outward: int  # +1 on the section's right, -1 on its left
    lift: Lift


@dataclass
class Section:
    """The modes of one stack between two junctions, or beyond the first or the last."""

    modes: Modes
    ends: list[End]

    @property
    def width(self) -> float:
        """Of a section with two ends."""
        return self.ends[1].x - self.ends[0].x

    @cached_property
    def _rates(self) -> tuple[ComplexArray, ComplexArray]:
        """Of a section with two ends: the slopes for their sum, and for their difference."""
        gamma = self.modes.gamma[:, None]
        tanh = np.tanh(gamma * self.width / 2)
        return gamma * tanh / 2, gamma / tanh / 2

    def slopes(self, free: list[ComplexArray]) -> list[ComplexArray]:
        """The outward slopes of free modes with these amplitudes on the ends."""
        if len(free) < 2:
            return [self.modes.gamma[:, None] * amplitudes for amplitudes in free]
        even, odd = self._rates[0] * (free[0] + free[1]), self._rates[1] * (free[0] - free[1])
        return [even + odd, even - odd]

    def response(self, end: int, driven: int) -> ComplexArray:
        """The matrix from the field on the ``driven`` end to the flux through an ``end``."""
        slopes = self.slopes([np.array(complex(n == driven)) for n in range(len(self.ends))])
        if end == driven:  # a matrix times its own transpose takes half the time
            half = np.sqrt(slopes[end]) * self.ends[end].lift()
            return product_in_steps(half.T, half)
        return product_in_steps(self.ends[end].lift().T, slopes[end] * self.ends[driven].lift())


def resonates(modes: Modes, width: float, margin: float = 1) -> bool:
    """Whether a lossless mode fits a section, so that its values on the ends do not fix it."""
    phases = modes.gamma * width
    candidates = phases[(abs(phases) > 1) & (abs(phases.real) < 1)]
    return bool((abs(np.expm1(-2 * candidates)) < margin * _RESONANT).any())
