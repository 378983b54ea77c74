"""The limit at grazing incidence on a stack whose surface wave is exactly at its cut-off.

Such a stack, as one that is a quarter or a half wave thick, has no reactive admittance at grazing.
It then reflects with +1 or not at all, where its neighbours reflect with -1. Rounding leaves it an
admittance of about 1e-16, which would outweigh the sine of the angle and decide the limit.
"""

import numpy as np

from pyscatter._types import ComplexArray, FloatArray

_AT_CUT_OFF = 1e-12  # a smaller admittance at grazing is rounding
_NEAR_GRAZING = 1e-2  # for a larger sine that rounding does no harm
_GRAZING = 1e-9  # for a smaller sine the true reactive part, of order sine^2, is below rounding


def settled_at_cut_off(
    field: ComplexArray, partner: ComplexArray, sines: FloatArray
) -> ComplexArray:
    """``partner`` without that rounding. The first of the ``sines`` must stand for grazing.

    partner/field is the stack's admittance, which for free space equals the sine. Its real part is
    kept, so the caller must compute a lossless stack without mixing real and imaginary parts.
    """
    if abs(partner[0]) >= _AT_CUT_OFF * abs(field[0]):
        return partner
    near = sines < _NEAR_GRAZING
    admittance = partner[near] / field[near]
    reactive = np.where(sines[near] < _GRAZING, 0, admittance.imag - admittance.imag[0])
    settled = partner.copy()
    settled[near] = (admittance.real + 1j * reactive) * field[near]
    return settled
