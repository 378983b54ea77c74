"""Step 6: join the sections, so that the field and its flux are continuous.

In a section the modal amplitudes are a *forced* part, the endless stack's answer to the plane wave,
and a *free* part, which its values on the section's ends determine. The unknowns are the field on
the junctions.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pyscatter._numerics.elimination import BlockTridiagonal
from pyscatter._types import ComplexArray, FloatArray
from pyscatter.layered._basis import Basis
from pyscatter.layered._grid import Grid
from pyscatter.layered._incidence import PlaneWaves
from pyscatter.layered._modes import Modes, number_unknowns

_BLOCK_ENTRIES = 1 << 17
_NARROW = 0.01  # below this width, in wavelengths, one pass loses more than two digits
_GOLDEN_CUT = 0.382  # as far from every simple fraction as can be


class End(NamedTuple):
    """The end of a section on a junction."""

    junction: int
    x: float
    outward: int  # +1 on the section's right, -1 on its left
    lift: ComplexArray  # from the junction's unknowns to the modes' amplitudes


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


class Waves(NamedTuple):
    """Plane waves, with the junctions held at zero. Each array's last axis runs over the angles."""

    kx: FloatArray
    sources: ComplexArray
    forced: dict[Modes, ComplexArray]
    phases: ComplexArray  # on each junction
    slopes: list[ComplexArray]  # of the modes, outward, on each end
    loads: list[ComplexArray]  # the flux that those leave unbalanced on each junction


class Solution:
    """A structure solved in one basis, ready for any angle."""

    def __init__(self, grid: Grid, basis: Basis) -> None:
        self.grid, self.basis = grid, basis
        modes = {p: Modes(p, self.basis, grid.polarization) for p in dict.fromkeys(grid.profiles)}
        self._lifts: dict[frozenset[Modes], dict[Modes, ComplexArray]] = {}
        self.junctions: list[float] = []
        self.sections = [Section(modes[grid.profiles[0]], [])]
        for x, profile in zip(grid.junctions, grid.profiles[1:], strict=True):
            last = self.sections[-1].modes
            if self.junctions and _resonates(last, x - self.junctions[-1]):
                self._join(self.junctions[-1] + _GOLDEN_CUT * (x - self.junctions[-1]), last)
            self._join(x, modes[profile])
        self.ends = [(section.modes, end) for section in self.sections for end in section.ends]

        blocks: dict[tuple[int, int], ComplexArray] = {}
        for section in self.sections:
            for column, slopes in enumerate(section.slopes(list(np.eye(len(section.ends))))):
                driven = section.ends[column]
                for end, slope in zip(section.ends, slopes.T, strict=True):
                    key = end.junction, driven.junction
                    blocks[key] = blocks.get(key, 0) + end.lift.T * slope @ driven.lift
        self._system = BlockTridiagonal(blocks, len(self.junctions))

    @property
    def block_size(self) -> int:
        """How many angles or points to treat at once, so that memory stays bounded."""
        return max(16, _BLOCK_ENTRIES // sum(len(section.modes.gamma) for section in self.sections))

    def _join(self, x: float, modes: Modes) -> None:
        """Add a junction, and the section on its right."""
        self.sections.append(Section(modes, []))
        sides = frozenset(section.modes for section in self.sections[-2:])
        if sides not in self._lifts:
            self._lifts[sides] = self._lift(self.sections[-2].modes, modes)
        for section, outward in zip(self.sections[-2:], (1, -1), strict=True):
            lift = self._lifts[sides][section.modes]
            section.ends.append(End(len(self.junctions), x, outward, lift))
        self.junctions.append(x)

    def _lift(self, *sides: Modes) -> dict[Modes, ComplexArray]:
        """For two neighbours, the matrix from their junction's unknowns to their amplitudes.

        What either side ties is one unknown. Against metal, E vanishes and H is free.
        """
        unknowns = np.array([modes.unknowns for modes in sides])
        combine = np.logical_and if self.grid.polarization == "E" else np.logical_or
        above, below = unknowns[:, self.basis.faces].T
        is_tied = ((above == below) & (above >= 0)).any(axis=1)
        shared = number_unknowns(combine(*(unknowns >= 0)), self.basis.faces[is_tied])
        sizes, lifts = np.zeros(shared.max() + 1), {}
        for modes in sides:
            link = np.zeros((len(modes.fluxes), len(sizes) + 1))  # the last column serves -1
            link[modes.unknowns, shared] = 1
            sizes += modes.sizes @ link[:, :-1]
            lifts[modes] = (link[:, :-1].T @ modes.fluxes.view(float)).view(complex).T
        return {modes: lift * sizes**-0.5 for modes, lift in lifts.items()}

    def waves(self, arriving: PlaneWaves) -> Waves:
        """What those make of each section."""
        sources, kx = arriving.line_sources(self.basis), arriving.kx
        distinct = dict.fromkeys(section.modes for section in self.sections)
        forced = {modes: modes.forced(sources, kx) for modes in distinct}
        phases = np.exp(1j * np.multiply.outer(self.junctions, kx))
        slopes = []
        for section in self.sections:
            free = section.slopes([-phases[end.junction] for end in section.ends])
            for end, slope in zip(section.ends, free, strict=True):
                slope += 1j * end.outward * kx * phases[end.junction]
                slope *= forced[section.modes]
                slopes.append(slope)
        return Waves(kx, sources, forced, phases, slopes, self._fluxes(slopes))

    def _fluxes(self, slopes: list[ComplexArray]) -> list[ComplexArray]:
        """What these slopes on the ends bring to each junction, from its two sides."""
        each = [end.lift.T @ slope for (_, end), slope in zip(self.ends, slopes, strict=True)]
        return list(map(np.add, each[::2], each[1::2]))

    def on_junctions(self, waves: Waves) -> list[ComplexArray]:
        """The field there, which balances the loads."""
        fields = [-part for part in self._system.solve(waves.loads)]
        # A second pass restores the digits that a narrow section's large slopes cancel.
        if min(self.grid.widths, default=1) < _NARROW:
            slopes = [
                slope
                for section in self.sections
                for slope in section.slopes([e.lift @ fields[e.junction] for e in section.ends])
            ]
            excess = self._system.solve(self._fluxes(list(map(np.add, slopes, waves.slopes))))
            fields = list(map(np.subtract, fields, excess))
        return fields


def _resonates(modes: Modes, width: float) -> bool:
    """Whether a lossless mode fits a section, so that its values on the ends do not fix it."""
    phases = modes.gamma * width
    candidates = phases[(abs(phases) > 1) & (abs(phases.real) < 1)]
    return bool((abs(np.expm1(-2 * candidates)) < 1e-3).any())
