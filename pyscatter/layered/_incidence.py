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


def line_sources(grid: Grid, basis: Basis, angles: FloatArray) -> ComplexArray:
    """[upper or lower level, angle]: the strengths of sources that vary as exp(jkx cos phi)."""
    rates = 1j * WAVENUMBER * np.maximum(np.abs(sindg(angles)), _GRAZING_SINE)
    mismatch = {chain: chain.mismatch(rates) for chain in set(basis.half_spaces)}
    from_right, from_below = cosdg(angles) > 0, angles > 180
    sources = np.zeros((2, len(angles)), dtype=np.complex128)
    for right, below in set(zip(from_right.tolist(), from_below.tolist(), strict=True)):
        these = (from_right == right) & (from_below == below)
        rate = rates[these]
        drive = 2 * rate * np.exp(rate * (-grid.levels[-1] if below else grid.levels[0]))
        fields = _plane_wave(grid, grid.profiles[-1 if right else 0], below, rate)
        for side, field in zip((int(below), int(not below)), fields, strict=True):
            sources[side, these] = drive * (
                (side == below) + mismatch[basis.half_spaces[side]][these] * field
            )
    return sources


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
