"""Step 6: join the sections, so that the field and its flux are continuous.

In a section the modal amplitudes are a *forced* part, the endless stack's answer to the plane wave,
and a *free* part, which its values on the section's ends determine. The unknowns are the field on
the junctions.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import cosdg

from pyscatter._elimination import BlockTridiagonal
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.layered._basis import Basis
from pyscatter.layered._grid import Grid
from pyscatter.layered._incidence import line_sources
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
    flux: ComplexArray  # from the modes' slopes to the junction's equations


@dataclass
class Section:
    """The modes of one stack between two junctions, or beyond the first or the last."""

    modes: Modes
    ends: list[End]

    @property
    def width(self) -> float:
        """Of a section with two ends."""
        return self.ends[1].x - self.ends[0].x

    def slopes(self, free: list[ComplexArray]) -> list[ComplexArray]:
        """The outward slopes of free modes with these amplitudes on the ends."""
        gamma = self.modes.gamma[:, None]
        if len(free) < 2:
            return [gamma * amplitudes for amplitudes in free]
        tanh = np.tanh(gamma * self.width / 2)
        even, odd = gamma * tanh / 2 * (free[0] + free[1]), gamma / tanh / 2 * (free[0] - free[1])
        return [even + odd, even - odd]


class Waves(NamedTuple):
    """Plane waves on endless stacks. The last axis of each array runs over their angles."""

    kx: FloatArray
    sources: ComplexArray
    forced: dict[Modes, ComplexArray]


class Solution:
    """A structure solved in one basis, ready for any angle."""

    def __init__(self, grid: Grid, basis: Basis) -> None:
        self.grid, self.basis = grid, basis
        modes = {p: Modes(p, self.basis, grid.polarization) for p in dict.fromkeys(grid.profiles)}
        self.junctions: list[float] = []
        self.sections = [Section(modes[grid.profiles[0]], [])]
        for x, profile in zip(grid.junctions, grid.profiles[1:], strict=True):
            last = self.sections[-1].modes
            if self.junctions and _resonates(last, x - self.junctions[-1]):
                self._join(self.junctions[-1] + _GOLDEN_CUT * (x - self.junctions[-1]), last)
            self._join(x, modes[profile])

        blocks: dict[tuple[int, int], ComplexArray] = {}
        for section in self.sections:
            for driven in section.ends:
                unit = [np.full((1, 1), end is driven, np.complex128) for end in section.ends]
                for end, slopes in zip(section.ends, section.slopes(unit), strict=True):
                    key = end.junction, driven.junction
                    blocks[key] = blocks.get(key, 0) + end.flux @ (slopes * driven.lift)
        self._system = BlockTridiagonal(blocks, len(self.junctions))

    @property
    def block_size(self) -> int:
        """How many angles or points to treat at once, so that memory stays bounded."""
        return max(16, _BLOCK_ENTRIES // sum(len(section.modes.gamma) for section in self.sections))

    def _join(self, x: float, modes: Modes) -> None:
        """Add a junction, and the section on its right."""
        self.sections.append(Section(modes, []))
        left, right = self.sections[-2:]
        links = self._links(left.modes, modes)
        scale = (links[0].T @ left.modes.scale**-2 + links[1].T @ modes.scale**-2) ** -0.5
        for section, link, outward in zip((left, right), links, (1, -1), strict=True):
            spread = link * scale
            lift, flux = section.modes.inverse @ spread, spread.T @ section.modes.fluxes
            section.ends.append(End(len(self.junctions), x, outward, lift, flux))
        self.junctions.append(x)

    def _links(self, *sides: Modes) -> list[FloatArray]:
        """For the two sections, the 0/1 matrix from the junction's unknowns to their own.

        What either side ties is one unknown. Against metal, E vanishes and H is free.
        """
        unknowns = np.array([modes.unknowns for modes in sides])
        combine = np.all if self.grid.polarization == "E" else np.any
        is_free = combine(unknowns >= 0, axis=0)
        above, below = self.basis.faces.T
        tied = ((unknowns[:, above] == unknowns[:, below]) & (unknowns[:, above] >= 0)).any(axis=0)
        shared = number_unknowns(is_free, self.basis.faces[tied])
        links = [np.zeros((own.max() + 2, shared.max() + 2)) for own in unknowns]
        for link, own in zip(links, unknowns, strict=True):
            link[own, shared] = 1
        return [link[:-1, :-1] for link in links]

    def waves(self, angles: FloatArray) -> Waves:
        """The forced parts for waves that arrive from these angles."""
        sources, cosines = line_sources(self.grid, self.basis, angles), cosdg(angles)
        distinct = dict.fromkeys(section.modes for section in self.sections)
        forced = {modes: modes.forced(sources, cosines) for modes in distinct}
        return Waves(WAVENUMBER * cosines, sources, forced)

    def free_parts(self, waves: Waves) -> list[list[ComplexArray]]:
        """[section][end][mode, angle]: the free amplitudes that these waves excite."""
        # Start from no field on the junctions, and remove the flux that this leaves unbalanced.
        free = [
            [waves.forced[section.modes] * -np.exp(1j * waves.kx * end.x) for end in section.ends]
            for section in self.sections
        ]
        forced_slopes = [
            [
                -1j * end.outward * waves.kx * part
                for end, part in zip(section.ends, own, strict=True)
            ]
            for section, own in zip(self.sections, free, strict=True)
        ]
        # A second pass restores the digits that a narrow section's large slopes cancel.
        for _ in range(1 + (min(self.grid.widths, default=1) < _NARROW)):
            fluxes = [
                end.flux @ (slopes + forced)
                for section, own, own_forced in zip(self.sections, free, forced_slopes, strict=True)
                for end, slopes, forced in zip(
                    section.ends, section.slopes(own), own_forced, strict=True
                )
            ]
            excess = self._system.solve(list(map(np.add, fluxes[::2], fluxes[1::2])))
            for section, own in zip(self.sections, free, strict=True):
                for end, amplitudes in zip(section.ends, own, strict=True):
                    amplitudes -= end.lift @ excess[end.junction]
        return free


def _resonates(modes: Modes, width: float) -> bool:
    """Whether a lossless mode fits a section, so that its values on the ends do not fix it."""
    phases = modes.gamma * width
    candidates = phases[(abs(phases) > 1) & (abs(phases.real) < 1)]
    return bool((abs(np.expm1(-2 * candidates)) < 1e-3).any())
