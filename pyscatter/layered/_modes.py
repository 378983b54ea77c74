"""Step 3: the modes of one stack.

In the basis, the wave equation is M u_xx = S u - sources. Its modes vary as exp(-gamma |x|).
"""

import itertools

import numpy as np

from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray, IntArray, Polarization
from pyscatter.layered._basis import Basis
from pyscatter.layered._grid import NO_SHEET, Profile

# No passive stack has a mode with gamma^2 = -SHIFT, so S + SHIFT M can be inverted.
_SHIFT = 1j * WAVENUMBER**2
_FASTEST_WAVE = 1e7  # the phase of a larger gamma is rounding noise


class Modes:
    """The modes of a profile.

    Attributes:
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
        stiffness, mass = _assemble(profile, basis, polarization, self.unknowns)
        size = len(mass)
        self.scale = (abs(stiffness.diagonal()) + WAVENUMBER**2 * abs(mass.diagonal())) ** -0.5
        self._outer = self.unknowns[[0, basis.starts[-2]]]
        sources = np.equal.outer(np.arange(size), self._outer)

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
        above, below = basis.faces(level)
        if impedance == 0:
            walls.append(below)
            if polarization == "E":
                is_free[[above, below]] = False
        elif profile.media[level + 1] and (polarization == "E" or impedance == NO_SHEET):
            ties.append((above, below))
            is_free[below] = False
    counts = np.cumsum(is_free)
    unknowns = np.where(is_free, counts - 1, -1)
    for above, below in ties:
        unknowns[below] = unknowns[above]
    return unknowns, sorted({0, counts[-1], *(counts[wall - 1] for wall in walls)})


def _assemble(
    profile: Profile, basis: Basis, polarization: Polarization, unknowns: IntArray
) -> tuple[ComplexArray, ComplexArray]:
    """S and M. A spare last row and column take what falls on the unknown -1."""
    stiffness, mass = np.zeros((2, unknowns.max() + 2, unknowns.max() + 2), dtype=np.complex128)
    for number, (region, medium) in enumerate(zip(basis.regions, profile.media, strict=True)):
        if medium:
            own = unknowns[basis.functions(number)]
            block = np.ix_(own, own)
            stiffness[block] += medium.a * region.stiffness - WAVENUMBER**2 * medium.b * region.mass
            mass[block] += medium.a * region.mass
    for level, impedance in enumerate(profile.impedances):
        if impedance not in (0, NO_SHEET):
            faces = unknowns[list(basis.faces(level))]
            if polarization == "E":
                stiffness[faces[0], faces[0]] += 1j * WAVENUMBER / impedance
            else:  # the current is the jump of u
                stiffness[np.ix_(faces, faces)] += 1j * WAVENUMBER * impedance * (2 * np.eye(2) - 1)
    return stiffness[:-1, :-1], mass[:-1, :-1]
