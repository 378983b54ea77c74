"""Step 7: the far field and the near field of a solution, each for a block of flat arguments."""

import cmath
import math

import numpy as np
from scipy.special import cosdg

from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray, IntArray
from pyscatter.layered._grid import SAME_HEIGHT, Grid
from pyscatter.layered._incidence import PlaneWaves
from pyscatter.layered._junctions import Section, Solution

_RADIATION = cmath.exp(-0.25j * math.pi) / (4 * math.pi)
_NEARLY_GRID = 8  # a matrix product is this much faster for each entry
_SAME_REACTION = 1e-14  # but for rounding: the outer stacks differ only behind a conductor


def cosine_sum(phi: FloatArray, phi0: FloatArray) -> FloatArray:
    """cos phi + cos phi0, exactly zero on the boundaries of shadow and reflection."""
    return np.asarray(2 * cosdg((phi + phi0) / 2) * cosdg((phi - phi0) / 2))


class Pairs:
    """Pairs of a probing and an incident wave. A bistatic sweep solves once for each angle."""

    def __init__(self, grid: Grid, phi: FloatArray, phi0: FloatArray) -> None:
        self.kx_sum = WAVENUMBER * cosine_sum(phi, phi0)
        self.seen: IntArray | slice = slice(None)
        self.lit: IntArray | slice = slice(None)
        self._is_grid = False
        if not np.array_equal(phi, phi0):
            phi, self.seen = np.unique(phi, return_inverse=True)
            phi0, self.lit = np.unique(phi0, return_inverse=True)
            self._is_grid = len(phi) * len(phi0) < _NEARLY_GRID * len(self.kx_sum)
        self.incident = PlaneWaves(grid, phi0)
        self.probe = self.incident if np.array_equal(phi, phi0) else PlaneWaves(grid, phi)

    def reaction(self, of_probe: ComplexArray, of_incident: ComplexArray) -> ComplexArray:
        """For each pair, the product of its waves' columns."""
        if self._is_grid:
            return (of_probe.T @ of_incident)[self.seen, self.lit]
        return np.asarray(np.einsum("ma,ma->a", of_probe[:, self.seen], of_incident[:, self.lit]))


def far_field(solution: Solution, pairs: Pairs) -> ComplexArray:
    """F, by reciprocity: the field's reaction with a plane wave that arrives from the observer."""
    kx_sum, reaction = pairs.kx_sum, pairs.reaction
    total = np.zeros(len(kx_sum), dtype=np.complex128)
    if not solution.junctions:
        return total
    incident = solution.waves(pairs.incident)
    probe = incident if pairs.probe is pairs.incident else solution.waves(pairs.probe)

    # By Green's theorem, the integral of the free modes over a section has terms on its ends alone.
    total -= sum(map(reaction, probe.loads, solution.on_junctions(incident)))
    turn = 1j * (probe.kx[pairs.seen] - incident.kx[pairs.lit])
    overlaps = {m: turn * reaction(probe.forced[m], incident.forced[m]) for m in incident.forced}
    for (modes, end), slopes in zip(solution.ends, incident.slopes, strict=True):
        overlap = end.outward * incident.phases[end.junction, pairs.lit] * overlaps[modes]
        term = reaction(probe.forced[modes], slopes) + overlap
        total += probe.phases[end.junction, pairs.seen] * term

    # The forced parts radiate where they differ from that of the leftmost stack.
    reactions = {
        modes: reaction(probe.sources, modes.on_outer_levels @ forced)
        for modes, forced in incident.forced.items()
    }
    leftmost = reactions[solution.sections[0].modes]
    for section in solution.sections[1:-1]:
        phase = np.exp(1j * kx_sum * (section.ends[0].x + section.width / 2))
        integral = section.width * np.sinc(kx_sum * section.width / (2 * math.pi)) * phase
        total += (reactions[section.modes] - leftmost) * integral

    # Unequal outer stacks differ along a half line, whose integral has a pole.
    step = leftmost - reactions[solution.sections[-1].modes]
    step[abs(step) < _SAME_REACTION * abs(leftmost)] = 0
    step *= np.exp(1j * kx_sum * solution.junctions[-1])
    total += np.divide(step, 1j * kx_sum, out=np.zeros_like(step), where=kx_sum != 0)
    return np.where((kx_sum == 0) & (step != 0), np.inf, _RADIATION * total)


def near_field(solution: Solution, x: FloatArray, y: FloatArray, phi0: FloatArray) -> ComplexArray:
    """The total field. On a level it is the one just above, on a wall the one outside the metal."""
    basis, levels = solution.basis, np.array(solution.grid.levels)
    lit_from, lit = np.unique(phi0, return_inverse=True)
    waves = solution.waves(PlaneWaves(solution.grid, lit_from))
    heights, rows = np.unique(y, return_inverse=True)
    regions = np.searchsorted(-levels, -heights - SAME_HEIGHT)
    functions = np.zeros((len(heights), basis.starts[-1]))
    for region, strip in enumerate(basis.strips, start=1):
        inside = regions == region
        functions[inside, basis.functions(region)] = strip.values(heights[inside])

    is_metal = np.array([[medium is None for medium in s.modes.media] for s in solution.sections])
    places = np.searchsorted(solution.junctions, x, side="right")
    places = np.where(
        is_metal[places, regions[rows]], np.searchsorted(solution.junctions, x), places
    )

    field = np.zeros(len(x), dtype=np.complex128)
    on_junctions = solution.on_junctions(waves)
    for place, section in enumerate(solution.sections):
        points, forced = np.flatnonzero(places == place), waves.forced[section.modes]
        # The points of a map share their x and their y: work on each distinct one once.
        pairs, columns = np.unique(x[points] + 1j * lit[points], return_inverse=True)
        along, angle = pairs.real, pairs.imag.astype(int)
        amplitudes = forced[:, angle] * np.exp(1j * waves.kx[angle] * along)
        for end in section.ends:
            free = end.lift @ on_junctions[end.junction] - forced * waves.phases[end.junction]
            amplitudes += free[:, angle] * _decay(section, np.abs(along - end.x))
        used, own_rows = np.unique(rows[points], return_inverse=True)
        shapes = functions[used] @ section.modes.shapes[section.modes.unknowns]
        field[points] = np.einsum("pm,pm->p", shapes[own_rows], amplitudes.T[columns])
    return field


def _decay(section: Section, distances: FloatArray) -> ComplexArray:
    """[mode, point]: a free mode that is 1 on one end, and 0 on the other if there is one."""
    gamma = section.modes.gamma[:, None]
    decay = np.exp(-gamma * distances)
    if len(section.ends) == 2:
        decay *= np.expm1(-2 * gamma * (section.width - distances)) / np.expm1(
            -2 * gamma * section.width
        )
    return np.asarray(decay)
