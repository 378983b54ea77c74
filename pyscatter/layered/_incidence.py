"""Step 5: line sources on the two outer levels that stand for a plane wave.

They give the exact wave in the stack over which it arrives, however badly the half spaces absorb
it. So grazing angles need no long absorber.
"""

import numpy as np
from scipy.special import cosdg, sindg

from pyscatter._numerics.cut_off import settled_at_cut_off
from pyscatter._types import WAVENUMBER, BoolArray, ComplexArray, FloatArray
from pyscatter.layered._basis import Basis
from pyscatter.layered._grid import NO_SHEET, Grid, Profile

_GRAZING_SINE = 1e-30  # gives the limit at grazing
_OPAQUE = 200  # nepers; a larger loss would change nothing, but could overflow


class PlaneWaves:
    """Those that arrive from some angles. Each array's last axis runs over them.

    Attributes:
        over_right: Whether each is the wave of the rightmost stack, or else of the leftmost. Unless
            it is given, that is the stack over which the wave arrives.
        drives: On the upper and the lower level, the sources that true half spaces would need.
        fields: The exact field of the endless stack on those levels.
    """

    def __init__(self, grid: Grid, angles: FloatArray, over_right: BoolArray | None = None) -> None:
        self.angles, self.kx = angles, WAVENUMBER * cosdg(angles)
        self.sines = np.maximum(np.abs(sindg(angles)), _GRAZING_SINE)
        self.over_right = (self.kx > 0) & grid.has_step if over_right is None else over_right
        from_below = angles > 180
        self.drives, self.fields = np.zeros((2, 2, len(angles)), dtype=np.complex128)
        for right, below in set(zip(self.over_right.tolist(), from_below.tolist(), strict=True)):
            these = np.flatnonzero((self.over_right == right) & (from_below == below))
            sines = self.sines[these]
            rates = 1j * WAVENUMBER * sines
            drive = 2 * rates * np.exp(rates * (-grid.levels[-1] if below else grid.levels[0]))
            lit, far = _plane_wave(grid, grid.profiles[-1 if right else 0], below, sines)
            self.drives[int(below), these] = drive
            self.fields[int(below), these] = drive * lit
            self.fields[int(not below), these] = drive * far

    def line_sources(self, basis: Basis) -> ComplexArray:
        """[upper or lower level, angle]: the strengths of sources that vary as exp(j kx x)."""
        rates = 1j * WAVENUMBER * self.sines
        mismatch = {chain: chain.mismatch(rates) for chain in set(basis.half_spaces)}
        return self.drives + np.array([mismatch[c] for c in basis.half_spaces]) * self.fields


def _plane_wave(
    grid: Grid, profile: Profile, from_below: bool, sines: FloatArray
) -> tuple[ComplexArray, ComplexArray]:
    """The field on the lit and on the far side of an endless stack, for a unit source.

    Transfer matrices carry u and its partner a du/dy / (jk) from the far side, along with u on that
    side. Only the ratios of the three matter.
    """
    sines = np.concatenate([[_GRAZING_SINE], sines])  # the first shows a cut-off
    is_e, ones = grid.polarization == "E", np.ones(len(sines), dtype=np.complex128)
    field, partner, far = ones, sines * ones, ones
    levels = range(len(grid.levels))
    for level in levels if from_below else reversed(levels):
        impedance = profile.impedances[level]
        is_ground = profile.media[level + 1] is None
        if profile.media[level] is None:
            continue
        if is_ground or impedance == 0:
            field, partner = (impedance * ones, ones) if is_e else (ones, impedance * ones)
            far = 0 * far
        elif impedance != NO_SHEET and is_e:
            partner = partner + field / impedance
        elif impedance != NO_SHEET:
            field = field + partner / impedance

        region = level + from_below  # the next towards the lit side
        if 0 < region < len(grid.levels) and (medium := profile.media[region]):
            thickness = grid.levels[region - 1] - grid.levels[region]
            normal = np.sqrt(complex(medium.index_squared - 1) + sines**2)  # ky/k
            normal[normal == 0] = _GRAZING_SINE
            phase = WAVENUMBER * thickness * normal
            phase.imag.clip(-_OPAQUE, _OPAQUE, out=phase.imag)
            cos, j_sin, admittance = np.cos(phase), 1j * np.sin(phase), medium.a * normal
            field, partner = (
                cos * field + j_sin / admittance * partner,
                j_sin * admittance * field + cos * partner,
            )
            size = np.abs(field) + np.abs(partner)
            field, partner, far = field / size, partner / size, far / size
    source = 1j * WAVENUMBER * (settled_at_cut_off(field, partner, sines) + sines * field)
    return (field / source)[1:], (far / source)[1:]
