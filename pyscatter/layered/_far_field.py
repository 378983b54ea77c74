"""Step 7: the far field, by reciprocity.

F is the reaction of the field with a *probe*, the plane wave that arrives from the observer.
"""

import cmath
import math

import numpy as np
from scipy.special import cosdg

from pyscatter import _sweep
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray, IntArray
from pyscatter.layered._basis import Basis
from pyscatter.layered._corners import Corners
from pyscatter.layered._grid import Grid
from pyscatter.layered._incidence import PlaneWaves
from pyscatter.layered._junctions import Solution, memory_needed
from pyscatter.layered._poles import split_pole

# Solutions are compared between all pairs of these angles, and at a few of those asked.
_PROBES = np.array([0.0, 20, 55, 90, 125, 160, 180, 200, 235, 270, 305, 340])
_MOST_SAMPLES = 12

_RADIATION = cmath.exp(-0.25j * math.pi) / (4 * math.pi)
_VANISHING = 1e-24  # all that the tiny sine which stands for grazing leaves of a zero
_NEARLY_GRID = 8  # a matrix product is this much faster for each entry
_SAME_REACTION = 1e-14  # but for rounding: the outer stacks differ only behind a conductor
# A pole is split within this cos phi + cos phi0, if the stacks' waves differ by less than this.
_NEAR_POLE, _WEAK_POLE = 0.01, 0.01


class FarField:
    """The far field of a grid, as a `Quantity` to refine for some angles."""

    default_tol = 1e-7
    least_peak = 0.0

    def __init__(self, grid: Grid, phi: FloatArray, phi0: FloatArray) -> None:
        self.grid, self.span = grid, sum(grid.widths)
        probes = _PROBES[_PROBES <= 180] if grid.is_grounded else _PROBES
        asked = slice(None, None, 1 + len(phi) // _MOST_SAMPLES)
        phi = np.append(np.repeat(probes, len(probes)), phi[asked])
        phi0 = np.append(np.tile(probes, len(probes)), phi0[asked])
        # The weights take out the poles of a step.
        weights = np.minimum(1, abs(_cosine_sum(phi, phi0))) if grid.has_step else np.ones_like(phi)
        phi, phi0, self._weights = (array[weights > 0] for array in (phi, phi0, weights))
        self._pairs = _Pairs(grid, phi, phi0)
        self._solutions: list[Solution] = []

    def first_delta(self, tol: float) -> float:
        """The far field's error is about delta or less."""
        return 2 * tol

    def memory(self, bases: list[Basis]) -> float:
        """In bytes. The solutions in all the bases are kept, to serve any angles."""
        return memory_needed(self.grid, bases, keep_shapes=False)

    def unresolved(self, corners: Corners, tol: float) -> float:
        """The far field is stationary, so it errs by the share of energy that is left out."""
        return corners.unresolved

    def sample(self, bases: list[Basis]) -> ComplexArray:
        """Weighted values at the angles on which solutions are compared."""
        self.solve(bases)
        return self._weights * _far_field(self._solutions, self._pairs)

    def solve(self, bases: list[Basis]) -> None:
        """Hold the solutions in these bases, and no others."""
        if [solution.basis for solution in self._solutions] != bases:
            self._solutions.clear()  # before the next ones take up memory
            self._solutions += [Solution(self.grid, basis, keep_shapes=False) for basis in bases]

    def at(self, phi: FloatArray, phi0: FloatArray, workers: int | None = None) -> ComplexArray:
        """F for flat angles, from the solutions held."""

        def block(phi: FloatArray, phi0: FloatArray) -> ComplexArray:
            return _far_field(self._solutions, _Pairs(self.grid, phi, phi0))

        size = self._solutions[0].block_size
        return _sweep.map_blocks(block, phi, phi0, size=size, workers=workers)


def _cosine_sum(phi: FloatArray, phi0: FloatArray) -> FloatArray:
    """cos phi + cos phi0, exactly zero on the boundaries of shadow and reflection."""
    return np.asarray(2 * cosdg((phi + phi0) / 2) * cosdg((phi - phi0) / 2))


class _Pairs:
    """Pairs of a probe and an incident wave. A bistatic sweep solves once for each angle."""

    def __init__(self, grid: Grid, phi: FloatArray, phi0: FloatArray) -> None:
        self.kx_sum = WAVENUMBER * _cosine_sum(phi, phi0)
        # For each pair, which probe and which incident wave it has.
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


def _far_field(solutions: list[Solution], pairs: _Pairs) -> ComplexArray:
    """The mean F of some solutions. It is infinite on a pole."""
    if not solutions[0].junctions:
        return np.zeros(len(pairs.kx_sum), dtype=np.complex128)
    terms = [_terms(solution, pairs) for solution in solutions]
    smooth, residue = sum(terms[1:], start=terms[0]) / len(terms)
    is_on_boundary = pairs.kx_sum == 0
    pole = np.divide(residue, 1j * pairs.kx_sum, out=np.zeros_like(residue), where=~is_on_boundary)
    field = _RADIATION * (smooth + pole)
    field[abs(field) < _VANISHING] = 0
    return np.where(is_on_boundary & (residue != 0), np.inf, field)


def _terms(solution: Solution, pairs: _Pairs) -> ComplexArray:
    """Two rows, such that the whole reaction is the first plus the second over j kx_sum."""
    kx_sum, reaction = pairs.kx_sum, pairs.reaction
    terms = np.zeros((2, len(kx_sum)), dtype=np.complex128)
    smooth, residue = terms
    incident = solution.waves(pairs.incident)
    probe = incident if pairs.probe is pairs.incident else solution.waves(pairs.probe)

    # By Green's theorem, the integral of the free modes over a section has terms on its ends alone.
    smooth -= sum(map(reaction, probe.loads, solution.on_junctions(incident)))
    turn = 1j * (probe.kx[pairs.seen] - incident.kx[pairs.lit])  # zero in backscatter
    overlaps = {
        modes: turn * reaction(probe.forced[modes], forced) if turn.any() else 0
        for modes, forced in incident.forced.items()
    }
    for (modes, end), slopes in zip(solution.ends, incident.slopes, strict=True):
        overlap = end.outward * incident.phases[end.junction, pairs.lit] * overlaps[modes]
        term = reaction(probe.forced[modes], slopes) + overlap
        smooth += probe.phases[end.junction, pairs.seen] * term

    # The forced parts radiate where they differ from that of the leftmost stack.
    outer = {modes: modes.on_outer_levels @ forced for modes, forced in incident.forced.items()}
    reactions = {modes: reaction(probe.sources, field) for modes, field in outer.items()}
    left, right = solution.sections[0].modes, solution.sections[-1].modes
    for section in solution.sections[1:-1]:
        phase = np.exp(1j * kx_sum * (section.ends[0].x + section.width / 2))
        integral = section.width * np.sinc(kx_sum * section.width / (2 * math.pi)) * phase
        smooth += (reactions[section.modes] - reactions[left]) * integral
    if left is right:
        return terms

    # Unequal outer stacks differ along a half line, whose integral has a pole.
    residue += reactions[left] - reactions[right]
    residue[abs(residue) < _SAME_REACTION * abs(reactions[left])] = 0
    phase = np.exp(1j * kx_sum * solution.junctions[-1])
    is_weak = abs(residue) < _WEAK_POLE * 2 * WAVENUMBER * pairs.probe.sines[pairs.seen]
    if (near := is_weak & (abs(kx_sum) < _NEAR_POLE * WAVENUMBER) & (residue != 0)).any():
        residue[near], slope = split_pole(
            solution,
            pairs.probe.angles[pairs.seen][near],
            pairs.incident.angles[pairs.lit][near],
            (outer[left] - outer[right])[:, pairs.lit][:, near],
        )
        smooth[near] += slope * phase[near] / 1j
    residue *= phase
    return terms
