"""Step 4: the modes of one stack.

In the basis, the wave equation is M u_xx = S u - sources. Its modes vary as exp(-gamma |x|).
"""

import numpy as np

from pyscatter._core import api
from pyscatter._types import WAVENUMBER, BoolArray, ComplexArray, FloatArray, IntArray, Polarization
from pyscatter.layered._basis import SHIFT, Basis
from pyscatter.layered._grid import NO_SHEET, Profile

_FASTEST_WAVE = 1e7  # the phase of a larger gamma is rounding noise


class Modes:
    """The modes of a profile.

    Attributes:
        media: The profile's, region by region.
        unknowns: For each function of the basis, its unknown, or -1 if it is zero or in metal.
        gamma: Each mode's decay rate along x.
        shapes: V[unknown, mode], with V^T M V = 1. A last row of zeros serves the unknown -1.
        fluxes: M V, likewise. It turns the modes' slopes along x into the flux through a junction,
            and its transpose the unknowns into the modes' amplitudes.
        sizes: Of each unknown's equation.
    """

    def __init__(self, profile: Profile, basis: Basis, polarization: Polarization) -> None:
        self.media = profile.media
        self.unknowns = _number(profile, basis, polarization)
        shifted, mass, jumps = _assemble(profile, basis, polarization, self.unknowns)
        faces = sorted(set(self.unknowns[basis.faces].flat) - {-1})
        values, modes, duals = api.pencil_modes(shifted[:-1, :-1].T, mass[:-1, :-1].T, faces)
        roots = np.sqrt(values)
        self.shapes, self.fluxes = np.zeros((2, len(values) + 1, len(values)), dtype=np.complex128)
        self.shapes[:-1] = modes.T * (1 / roots)
        self.fluxes[:-1] = duals.T * roots  # M V itself would lose the digits of the fast modes
        self.sizes = np.append(abs(shifted.diagonal()[:-1]), 0)
        for above, below in jumps:
            self.shapes[below] += self.shapes[above]
            self.fluxes[above] -= self.fluxes[below]
            self.sizes[below] = self.sizes[above]
        self.on_outer_levels = self.shapes[self.unknowns[[0, basis.starts[-2]]]]

        self._squares = 1 / values - SHIFT
        gamma = np.sqrt(self._squares)
        # The principal root would let rounding turn a lossless guided wave round.
        is_incoming = (gamma.imag < -3 * gamma.real) & (abs(gamma) < _FASTEST_WAVE)
        self.gamma: ComplexArray = np.where(is_incoming, -gamma, gamma)

    def forced(self, sources: ComplexArray, kx: FloatArray) -> ComplexArray:
        """[mode, angle]: the answer of the endless stack to sources on the two outer levels."""
        drive = self.on_outer_levels.T @ sources
        detuning = self._squares[:, None] + kx**2
        return np.asarray(np.divide(drive, detuning, out=drive, where=drive != 0))


def _number(profile: Profile, basis: Basis, polarization: Polarization) -> IntArray:
    """Each function's unknown."""
    is_free = np.repeat([medium is not None for medium in profile.media], np.diff(basis.starts))
    ties = []
    for level, impedance in enumerate(profile.impedances):
        if impedance == 0:
            is_free[basis.faces[level]] &= polarization == "H"
        elif profile.media[level + 1] and (polarization == "E" or impedance == NO_SHEET):
            ties.append(level)
    return number_unknowns(is_free, basis.faces[ties])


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
    """S + SHIFT M, M, and the pairs of unknowns of which the second stands for their difference."""
    jumps = []
    # A spare last row and column take what falls on the unknown -1.
    size = unknowns.max() + 2
    shifted, mass = np.zeros((2, size, size), dtype=np.complex128)
    for number, (region, medium) in enumerate(zip(basis.regions, profile.media, strict=True)):
        if medium:
            own = unknowns[basis.functions(number)]
            block = own[:, None], own
            factor = SHIFT * medium.a - WAVENUMBER**2 * medium.b
            shifted[block] += medium.a * region.stiffness + factor * region.mass
            mass[block] += medium.a * region.mass
    for (above, below), impedance in zip(unknowns[basis.faces], profile.impedances, strict=True):
        if impedance in (0, NO_SHEET):
            continue
        if polarization == "E" or below < 0:
            shifted[above, above] += (
                1j * WAVENUMBER * (1 / impedance if polarization == "E" else impedance)
            )
            continue
        # The jump of u takes the place of its lower value, or a large R would swamp both.
        for matrix in (shifted, mass, shifted.T, mass.T):
            matrix[above] += matrix[below]
        shifted[below, below] += 1j * WAVENUMBER * impedance
        jumps.append((above, below))
    return shifted, mass, jumps
