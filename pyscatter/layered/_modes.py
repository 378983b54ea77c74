"""Step 4: the modes of one stack.

In the basis, the wave equation is M u_xx = S u - sources. Its modes vary as exp(-gamma |x|).
"""

import numpy as np

from pyscatter._types import WAVENUMBER, BoolArray, ComplexArray, FloatArray, IntArray, Polarization
from pyscatter.layered._basis import Basis
from pyscatter.layered._grid import NO_SHEET, Profile
from pyscatter.layered._pencils import SHIFT, pencil_modes

_AT_CUT_OFF = 1e-30j  # stands in for gamma^2 = 0, and gives the limit
_FAST = 1e4  # beyond this gamma, rounding alone could make a lossless wave grow noticeably
_INCOMING_SLOPE = -3  # Im gamma / Re gamma; no admitted material has a decaying mode below -2.42


class Modes:
    """The modes of a profile.

    Attributes:
        media: The profile's, region by region.
        unknowns: For each function of the basis, its unknown, or -1 if it is zero or in metal.
        gamma: Each mode's decay rate along x.
        shapes: V[unknown, mode], with V^T M V = 1. A last row of zeros serves the unknown -1.
            Only the near field needs it, so it is kept only on request.
        fluxes: M V, likewise. It turns the modes' slopes along x into the flux through a junction,
            and its transpose the unknowns into the modes' amplitudes.
        on_outer_levels: The rows of V on the highest and the lowest level.
    """

    def __init__(
        self, profile: Profile, basis: Basis, polarization: Polarization, *, keep_shapes: bool
    ) -> None:
        self.media = profile.media
        self.unknowns = _number(profile, basis, polarization)
        shifted, mass, jumps = _assemble(profile, basis, polarization, self.unknowns)
        faces = np.array(sorted(set(self.unknowns[basis.faces].flat) - {-1}), dtype=np.int64)
        values, modes, duals = pencil_modes(shifted[:-1, :-1], mass[:-1, :-1], faces)
        roots, size = np.sqrt(values), len(values)
        shapes, self.fluxes = (np.zeros((size + 1, size), dtype=np.complex128) for _ in range(2))
        np.multiply(modes.T, 1 / roots, out=shapes[:-1])
        np.multiply(duals.T, roots, out=self.fluxes[:-1])  # M V would lose the fast modes' digits
        for above, below in jumps:  # back from the jump of u to its value below the sheet
            shapes[below] += shapes[above]
            self.fluxes[above] -= self.fluxes[below]
        self.on_outer_levels = shapes[self.unknowns[[0, basis.starts[-2]]]]
        if keep_shapes:
            self.shapes = shapes

        self._squares = 1 / values - SHIFT
        self._squares[self._squares == 0] = _AT_CUT_OFF
        gamma = np.sqrt(self._squares)
        # The principal root would let rounding turn a lossless guided wave round.
        is_incoming = gamma.imag < _INCOMING_SLOPE * gamma.real
        turned = np.where(abs(gamma) < _FAST, -gamma, gamma.conj())
        self.gamma: ComplexArray = np.where(is_incoming, turned, gamma)

    def forced(self, sources: ComplexArray, kx: FloatArray) -> ComplexArray:
        """[mode, angle]: the answer of the endless stack to sources on the two outer levels."""
        amplitudes = self.on_outer_levels.T @ sources
        # The tiny term gives 0 for a mode that is in step with the wave, but closed off from it.
        amplitudes /= self._squares[:, None] + (kx**2 + _AT_CUT_OFF)
        return amplitudes


def _number(profile: Profile, basis: Basis, polarization: Polarization) -> IntArray:
    """Each function's unknown."""
    is_free = np.array([medium is not None for medium in profile.media]).repeat(basis.counts)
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
    unknowns = np.where(is_new, is_new.cumsum() - 1, -1)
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
            own = unknowns[basis.functions(number)] % size
            block = own[:, None] * size + own  # flat indices are the quickest
            factor = SHIFT * medium.a - WAVENUMBER**2 * medium.b
            shifted.ravel()[block] += medium.a * region.stiffness + factor * region.mass
            mass.ravel()[block] += medium.a * region.mass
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
