"""Step 6: join the sections, so that the field and its flux are continuous.

In a section the modal amplitudes are a *forced* part, the endless stack's answer to the plane wave,
and a *free* part, which its values on the section's ends determine. The unknowns are the field on
the junctions.
"""

from functools import lru_cache
from itertools import compress, pairwise, starmap
from typing import NamedTuple

import numpy as np

from pyscatter._numerics.elimination import BlockTridiagonal
from pyscatter._types import ComplexArray, FloatArray
from pyscatter.layered._basis import Basis, bases_for
from pyscatter.layered._corners import Corners
from pyscatter.layered._grid import Grid, Profile
from pyscatter.layered._incidence import PlaneWaves
from pyscatter.layered._modes import Modes, number_unknowns
from pyscatter.layered._sections import End, Lift, Section, resonates

_BLOCK_ENTRIES, _SMALLEST_BLOCK = 1 << 17, 32
_NARROW = 0.01  # below this width, in wavelengths, one pass loses more than two digits
_GOLDEN_CUT = (3 - 5**0.5) / 2  # as far from every simple fraction as can be
_WORKING_MATRICES = 9  # that finding one stack's modes, or one junction's factors, holds at once
_FORECAST_DELTA, _FORECAST_MARGIN = 1e-4, 10  # a basis that is cheap, and how much it may be off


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

    def __init__(self, grid: Grid, basis: Basis, *, keep_shapes: bool) -> None:
        self.grid, self.basis = grid, basis
        modes = {
            profile: Modes(profile, basis, grid.polarization, keep_shapes=keep_shapes)
            for profile in dict.fromkeys(grid.profiles)
        }
        self._lifts: dict[frozenset[Modes], dict[Modes, Lift]] = {}
        self.junctions: list[float] = []
        self.sections = [Section(modes[grid.profiles[0]], [])]
        for x, profile in zip(grid.junctions, grid.profiles[1:], strict=True):
            last = self.sections[-1].modes
            if self.junctions and resonates(last, x - self.junctions[-1]):
                self._join(self.junctions[-1] + _GOLDEN_CUT * (x - self.junctions[-1]), last)
            self._join(x, modes[profile])
        self.ends = [(section.modes, end) for section in self.sections for end in section.ends]
        self._system = self._factored() if self.junctions else None

    @property
    def block_size(self) -> int:
        """How many angles or points to treat at once, so that memory stays bounded."""
        modes = sum(len(section.modes.gamma) for section in self.sections)
        return max(_SMALLEST_BLOCK, _BLOCK_ENTRIES // modes)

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

    def _lift(self, *sides: Modes) -> dict[Modes, Lift]:
        """Number the unknowns of a junction between two neighbours, and find each one's lift.

        What either side ties is one unknown. Against metal, E vanishes and H is free.
        """
        unknowns = np.array([modes.unknowns for modes in sides])
        combine = np.logical_and if self.grid.polarization == "E" else np.logical_or
        above, below = unknowns[:, self.basis.faces].T
        is_tied = ((above == below) & (above >= 0)).any(axis=1)
        shared = number_unknowns(combine(*(unknowns >= 0)), self.basis.faces[is_tied])
        # An unknown belongs to one function, or to the two of a tie. A spare last one serves -1.
        is_second = np.zeros_like(shared)
        is_second[self.basis.faces[is_tied, 1]] = 1
        lifts = {}
        for modes in sides:
            rows = np.full((2, shared.max() + 2), -1)
            rows[is_second, shared] = modes.unknowns
            rows[1, rows[1] == rows[0]] = -1  # this side has tied them too
            lifts[modes] = Lift(modes, rows[:, :-1])
        return lifts

    def _factored(self) -> BlockTridiagonal:
        """The matrix from the field on the junctions to the flux that it leaves unbalanced."""

        def column(left: Section, right: Section) -> tuple[ComplexArray, ComplexArray]:
            return left.response(0, 1), left.response(1, 1) + right.response(0, 0)

        first = self.sections[0].response(0, 0) + self.sections[1].response(0, 0)
        return BlockTridiagonal(first, starmap(column, pairwise(self.sections[1:])))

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
        each = [end.lift().T @ slope for (_, end), slope in zip(self.ends, slopes, strict=True)]
        return list(map(np.add, each[::2], each[1::2]))

    def on_junctions(self, waves: Waves) -> list[ComplexArray]:
        """The field there, which balances the loads."""
        if self._system is None:
            return []
        fields = [-part for part in self._system.solve(waves.loads)]
        # A second pass restores the digits that a narrow section's large slopes cancel.
        if min(self.grid.widths, default=1) < _NARROW:
            slopes = [
                slope
                for section in self.sections
                for slope in section.slopes([e.lift() @ fields[e.junction] for e in section.ends])
            ]
            excess = self._system.solve(self._fluxes(list(map(np.add, slopes, waves.slopes))))
            fields = list(map(np.subtract, fields, excess))
        return fields


def memory_needed(grid: Grid, bases: list[Basis], *, keep_shapes: bool) -> float:
    """The most bytes that making a `Solution` in each basis takes, if all are kept."""

    def entries(profile: Profile) -> int:
        return sum(compress(bases[0].counts, profile.media)) ** 2  # the ground has no functions

    # A stack keeps its fluxes and perhaps its shapes, and a junction up to three factors.
    of_stacks = sum(map(entries, set(grid.profiles))) * (2 if keep_shapes else 1)
    junctions = [*pairwise(grid.profiles), *((one, one) for one in _may_resonate(grid))]
    of_junctions = 3 * sum(max(map(entries, sides)) for sides in junctions)
    working = _WORKING_MATRICES * max(map(entries, grid.profiles))
    return (len(bases) * (of_stacks + of_junctions) + working) * np.dtype(np.complex128).itemsize


@lru_cache(1)
def _may_resonate(grid: Grid) -> list[Profile]:
    """The profile of each section to which `Solution` may add a junction."""
    inner = grid.profiles[1:-1]
    if len(inner) < 2:  # not worth a forecast
        return list(inner)
    basis = bases_for(grid, Corners(grid), sum(grid.widths), _FORECAST_DELTA)[0]
    modes = {one: Modes(one, basis, grid.polarization, keep_shapes=False) for one in set(inner)}
    sections = zip(inner, grid.widths, strict=True)
    return [one for one, width in sections if resonates(modes[one], width, _FORECAST_MARGIN)]
