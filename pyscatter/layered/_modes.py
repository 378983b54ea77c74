"""Step 4: the modes of one stack.

In the basis, the wave equation is M u_xx = S u - sources. Its modes vary as exp(-gamma |x|).
"""

import itertools

import numpy as np

from pyscatter._types import WAVENUMBER, BoolArray, ComplexArray, FloatArray, IntArray, Polarization
from pyscatter.layered._basis import Basis
from pyscatter.layered._grid import NO_SHEET, Profile

# No passive stack has a mode with gamma^2 = -SHIFT, so S + SHIFT M can be inverted.
_SHIFT = 1j * WAVENUMBER**2
_FASTEST_WAVE = 1e7  # the phase of a larger gamma is rounding noise


class Modes:
    """The modes of a profile.

    Attributes:
        media: The profile's, region by region.
        unknowns: For each function of the basis, its unknown, or -1 if it is zero or in metal.
        gamma: Each mode's decay rate along x.
        shapes: V[unknown, mode]. A last row of zeros serves the unknown -1.
        inverse: V^-1.
        fluxes: M V, which turns the modes' slopes along x into the flux through a junction.
        overlaps: V^T M V. It is not diagonal where two modes have nearly the same gamma.
        scale: For each unknown, the factor that brings its equation to the size of the others.
    """

    def __init__(self, profile: Profile, basis: Basis, polarization: Polarization) -> None:
        self.media = profile.media
        self.unknowns, bounds = _number(profile, basis, polarization)
        stiffness, mass, jumps = _assemble(profile, basis, polarization, self.unknowns)
        size = len(mass)
        self.scale = (abs(stiffness.diagonal()) + WAVENUMBER**2 * abs(mass.diagonal())) ** -0.5
        self._outer = self.unknowns[[0, basis.starts[-2]]]
        sources = np.equal.outer(np.arange(size), self._outer)
        for above, below in jumps:
            sources[above] |= sources[below]

        self.shapes = np.zeros((size + 1, size), dtype=np.complex128)
        self.inverse = np.zeros((size, size), dtype=np.complex128)
        self.fluxes = np.zeros((size, size), dtype=np.complex128)
        self._eigenvalues = np.zeros(size, dtype=np.complex128)
        self._excitations = np.zeros((size, 2), dtype=np.complex128)
        # Conductors part the stack. Solved apart, no rounding leaks through them.
        for start, stop in itertools.pairwise(bounds):
            part = slice(start, stop)
            # The eigensolver keeps the digits of tiny eigenvalues only if the matrix falls off.
            order = start + np.argsort(-(abs(mass.diagonal()) * self.scale**2)[part])
            scale, block = self.scale[order, None], np.ix_(order, order)
            scaled_mass = scale * mass[block] * scale.T
            shifted = scale * stiffness[block] * scale.T + _SHIFT * scaled_mass
            solved = np.linalg.solve(shifted, np.hstack([scaled_mass, scale * sources[order]]))
            eigenvalues, vectors = np.linalg.eig(solved[:, :-2])
            inverse = np.linalg.inv(vectors)
            self.shapes[order, part] = scale * vectors
            self.inverse[part, order] = inverse / scale.T
            self.fluxes[order, part] = shifted @ vectors * eigenvalues / scale
            self._eigenvalues[part] = eigenvalues
            self._excitations[part] = inverse @ solved[:, -2:]

        for above, below in jumps:
            self.shapes[below] += self.shapes[above]
            self.inverse[:, above] -= self.inverse[:, below]
            self.fluxes[above] -= self.fluxes[below]
            self.scale[below] = self.scale[above]

        self.overlaps = self.fluxes.T @ self.shapes[:-1]
        gamma = np.sqrt(1 / self._eigenvalues - _SHIFT)
        # The principal root would let rounding turn a lossless guided wave round.
        is_incoming = (gamma.imag < -3 * gamma.real) & (abs(gamma) < _FASTEST_WAVE)
        self.gamma: ComplexArray = np.where(is_incoming, -gamma, gamma)

    def forced(self, sources: ComplexArray, cosines: FloatArray) -> ComplexArray:
        """[mode, angle]: the answer of the endless stack to sources on the two outer levels."""
        drive = self._excitations @ sources
        detuning = 1 + np.outer(self._eigenvalues, (WAVENUMBER * cosines) ** 2 - _SHIFT)
        return np.asarray(np.divide(drive, detuning, out=drive, where=drive != 0))

    def on_outer_levels(self, amplitudes: ComplexArray) -> ComplexArray:
        """The field above the highest level and below the lowest."""
        return self.shapes[self._outer] @ amplitudes


def _number(
    profile: Profile, basis: Basis, polarization: Polarization
) -> tuple[IntArray, list[int]]:
    """Each function's unknown, and the bounds of the runs of unknowns that conductors part."""
    is_free = np.repeat([medium is not None for medium in profile.media], np.diff(basis.starts))
    ties, walls = [], []
    for level, impedance in enumerate(profile.impedances):
        above, below = basis.faces[level]
        if impedance == 0:
            walls.append(below)
            if polarization == "E":
                is_free[[above, below]] = False
        elif profile.media[level + 1] and (polarization == "E" or impedance == NO_SHEET):
            ties.append(level)
    unknowns = number_unknowns(is_free, basis.faces[ties])
    return unknowns, sorted({0, *(unknowns[:wall].max() + 1 for wall in (*walls, None))})


def number_unknowns(is_free: BoolArray, ties: IntArray) -> IntArray:
    """Number the free functions, and give the others -1. A tied pair is free only together."""
    above, below = ties.T
    is_new = is_free.copy()
    is_new[above] &= is_free[below]
    is_new[below] = False
    unknowns = np.where(is_new, np.cumsum(is_new) - 1, -1)
    unknowns[below] = unknowns[above]
    return unknowns


def _assemble(
    profile: Profile, basis: Basis, polarization: Polarization, unknowns: IntArray
) -> tuple[ComplexArray, ComplexArray, list[tuple[int, int]]]:
    """S, M, and the pairs of unknowns of which the second stands for their difference."""
    jumps = []
    # A spare last row and column take what falls on the unknown -1.
    stiffness, mass = np.zeros((2, unknowns.max() + 2, unknowns.max() + 2), dtype=np.complex128)
    for number, (region, medium) in enumerate(zip(basis.regions, profile.media, strict=True)):
        if medium:
            own = unknowns[basis.functions(number)]
            block = np.ix_(own, own)
            stiffness[block] += medium.a * region.stiffness - WAVENUMBER**2 * medium.b * region.mass
            mass[block] += medium.a * region.mass
    for (above, below), impedance in zip(unknowns[basis.faces], profile.impedances, strict=True):
        if impedance in (0, NO_SHEET):
            continue
        if polarization == "E" or below < 0:
            stiffness[above, above] += (
                1j * WAVENUMBER * (1 / impedance if polarization == "E" else impedance)
            )
            continue
        # The jump of u takes the place of its lower value, or a large R would swamp both.
        for matrix in (stiffness, mass, stiffness.T, mass.T):
            matrix[above] += matrix[below]
        stiffness[below, below] += 1j * WAVENUMBER * impedance
        jumps.append((above, below))
    return stiffness[:-1, :-1], mass[:-1, :-1], jumps
