"""Step 7: the total field at points, as the sum of the modes."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from pyscatter import _sweep
from pyscatter._types import ComplexArray, FloatArray
from pyscatter.layered._basis import Basis
from pyscatter.layered._corners import Corners
from pyscatter.layered._grid import SAME_HEIGHT, Grid
from pyscatter.layered._incidence import PlaneWaves
from pyscatter.layered._junctions import Solution, memory_needed
from pyscatter.layered._sections import Section

_POINTS_PER_ANGLE = 4  # a point takes less memory than an angle of the far field


@dataclass
class NearField:
    """The field at flat points, which lie in the grid's bands, as a `Quantity` to refine."""

    grid: Grid
    span: float
    points: list[FloatArray]  # x, y and phi0
    workers: int | None

    default_tol = 1e-5
    least_peak = 1.0  # the incident wave

    def first_delta(self, tol: float) -> float:
        """A value at a point converges more slowly than the far field, which is stationary."""
        return float(tol**1.5)

    def memory(self, bases: list[Basis]) -> float:
        """In bytes. The bases are solved one at a time."""
        return memory_needed(self.grid, bases[:1], keep_shapes=True)

    def unresolved(self, corners: Corners, tol: float) -> float:
        """That of the point which is worst off, being nearest to a sharp corner."""
        x, y, _ = self.points
        return corners.unresolved_at(x, y, tol)

    def sample(self, bases: list[Basis]) -> ComplexArray:
        """The mean field at all the points."""
        return np.asarray(sum(map(self._in_basis, bases)) / len(bases))

    def _in_basis(self, basis: Basis) -> ComplexArray:
        solution = Solution(self.grid, basis, keep_shapes=True)
        field, size = partial(_field, solution), _POINTS_PER_ANGLE * solution.block_size
        return _sweep.map_blocks(field, *self.points, size=size, workers=self.workers)


def _field(solution: Solution, x: FloatArray, y: FloatArray, phi0: FloatArray) -> ComplexArray:
    """The total field. On a level it is the one just above, on a wall the one outside the metal."""
    basis, levels = solution.basis, np.array(solution.grid.levels)
    lit_from, lit = np.unique(phi0, return_inverse=True)
    waves = solution.waves(PlaneWaves(solution.grid, lit_from))
    heights, rows = np.unique(y, return_inverse=True)
    regions = np.searchsorted(-levels, -heights - SAME_HEIGHT - solution.grid.moved)
    functions = np.zeros((len(heights), basis.starts[-1]))
    for region, band in enumerate(basis.bands, start=1):
        inside = regions == region
        functions[inside, basis.functions(region)] = band.values(heights[inside])

    is_metal = np.array([[medium is None for medium in s.modes.media] for s in solution.sections])
    places = np.searchsorted(solution.junctions, x, side="right")
    places = np.where(
        is_metal[places, regions[rows]], np.searchsorted(solution.junctions, x), places
    )

    field = np.zeros(len(x), dtype=np.complex128)
    on_junctions = solution.on_junctions(waves)
    for place, section in enumerate(solution.sections):
        points, forced = np.flatnonzero(places == place), waves.forced[section.modes]
        if not points.size:
            continue
        # The points of a map share their x and their y: work on each distinct one once.
        # A complex number holds each pair of an x and an angle's number.
        pairs, columns = np.unique(x[points] + 1j * lit[points], return_inverse=True)
        along, angle = pairs.real, pairs.imag.astype(int)
        amplitudes = forced[:, angle] * np.exp(1j * waves.kx[angle] * along)
        for end in section.ends:
            free = end.lift() @ on_junctions[end.junction] - forced * waves.phases[end.junction]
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
