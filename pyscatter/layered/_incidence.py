"""Step 5: line sources on the two outer levels that stand for a plane wave.

They give the exact wave in the stack over which it arrives, however badly the half spaces absorb
it. So grazing angles need no long absorber.
"""

import numpy as np
from scipy.special import cosdg, sindg

from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.layered._basis import Basis
from pyscatter.layered._grid import NO_SHEET, Grid, Profile

_GRAZING_SINE = 1e-30  # gives the limit at grazing


class PlaneWaves:
    """Those that arrive from some angles. Each array's last axis runs over them."""

    def __init__(self, grid: Grid, angles: FloatArray) -> None:
        self.kx = WAVENUMBER * cosdg(angles)
        self._rates = 1j * WAVENUMBER * np.maximum(np.abs(sindg(angles)), _GRAZING_SINE)
        from_right = (self.kx > 0) & (grid.profiles[0] != grid.profiles[-1])
        from_below = angles > 180
        # On the upper and the lower level: the sources in true half spaces, and their fields.
        self._drives, self._fields = np.zeros((2, 2, len(angles)), dtype=np.complex128)
        for right, below in set(zip(from_right.tolist(), from_below.tolist(), strict=True)):
            these = np.flatnonzero((from_right == right) & (from_below == below))
            rates = self._rates[these]
            drive = 2 * rates * np.exp(rates * (-grid.levels[-1] if below else grid.levels[0]))
            lit, far = _plane_wave(grid, grid.profiles[-1 if right else 0], below, rates)
            self._drives[int(below), these] = drive
            self._fields[int(below), these] = drive * lit
            self._fields[int(not below), these] = drive * far

    def line_sources(self, basis: Basis) -> ComplexArray:
        """[upper or lower level, angle]: the strengths of sources that vary as exp(j kx x)."""
        mismatch = {chain: chain.mismatch(self._rates) for chain in set(basis.half_spaces)}
        return self._drives + np.array([mismatch[c] for c in basis.half_spaces]) * self._fields


def _plane_wave(
    grid: Grid, profile: Profile, from_below: bool, rates: ComplexArray
) -> tuple[ComplexArray, ComplexArray]:
    """The field on the lit and on the far side of an endless stack, for a unit source.

    Transfer matrices carry u and its flux from the far side. Only their ratios matter.
    """
    is_e, ones = grid.polarization == "E", np.ones_like(rates)
    field, flux, far = ones, rates, ones
    levels = range(len(grid.levels))
    for level in levels if from_below else reversed(levels):
        impedance = profile.impedances[level]
        is_ground = profile.media[level + 1] is None
        if profile.media[level] is None:
            continue
        if is_ground or impedance == 0:
            field, flux = (impedance * ones, ones) if is_e else (ones, impedance * ones)
            flux, far = 1j * WAVENUMBER * flux, 0 * far
        elif impedance != NO_SHEET and is_e:
            flux = flux + 1j * WAVENUMBER / impedance * field
        elif impedance != NO_SHEET:
            field = field + flux / (1j * WAVENUMBER * impedance)

        region = level + from_below  # the next towards the lit side
        if 0 < region < len(grid.levels) and (medium := profile.media[region]):
            thickness = grid.levels[region - 1] - grid.levels[region]
            rate = np.sqrt(rates**2 - WAVENUMBER**2 * (medium.index_squared - 1))
            rate[rate == 0] = _GRAZING_SINE
            # Both over exp(rate thickness), which could overflow.
            sinh = -np.expm1(-2 * rate * thickness) / 2
            cosh, admittance = 1 - sinh, medium.a * rate
            field, flux = (
                cosh * field + sinh / admittance * flux,
                admittance * sinh * field + cosh * flux,
            )
            far = far * np.exp(-rate * thickness)
        size = np.abs(field) + np.abs(flux)
        field, flux, far = field / size, flux / size, far / size
    source = flux + rates * field
    return field / source, far / source
