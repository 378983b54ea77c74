"""Volakis's program DIELRHP, through its compiled port."""

import cmath
from typing import NamedTuple

import numpy as np

from pyscatter import _sweep
from pyscatter._core import api
from pyscatter._errors import warn
from pyscatter._materials import PEC, Layer, Resistive, Sheet
from pyscatter._pattern import snapped
from pyscatter._types import ComplexArray, FloatArray

REPORT_BOUNCE_ORDER = 3  # the value of M for which the program computes the report's sum

# The program's upper sheet is always a layer: a conductor is a thin, very lossy one.
METAL = Layer(1 - 1e14j, 0.001)
# Nor can a deck leave a sheet out. These two scatter nothing.
_NO_LAYER = Layer(1, 1e-100)
_NO_SHEET = Resistive(1e300)
_VALID = 90, 270  # degrees; the program jumps at both ends
_ANGLES_PER_BLOCK = 4096
_MECHANISM_COUNT = 10


class ProgramInput(NamedTuple):
    """What DIELRHP reads about the sheets, in the order of the compiled routines' arguments."""

    eps: complex
    mu: complex
    thickness: float
    separation: float
    resistivity: complex
    bounce_order: int  # M


def run_program(
    sheets: ProgramInput,
    phi: FloatArray,
    phi0: FloatArray,
    *,
    highest_order: int,
    branch: str,
    workers: int | None,
) -> ComplexArray:
    """F at the angles as they stand; the program does not reduce them modulo 360 degrees."""
    _warn_outside_range(phi, phi0)
    if not phi.size:  # f2py cannot pass empty arrays
        return np.empty(0, np.complex128)

    def block(phi: FloatArray, phi0: FloatArray) -> ComplexArray:
        return api.dielrhp_fields(*sheets, branch == "passive", highest_order, phi, phi0)

    return _sweep.map_blocks(block, phi, phi0, size=_ANGLES_PER_BLOCK, workers=workers)


def far_field(
    upper: Sheet,
    lower: Sheet,
    separation: float,
    phi: FloatArray,
    phi0: FloatArray,
    *,
    order: int,
    branch: str,
    workers: int | None,
) -> ComplexArray:
    """F to the second or the fifth order, which are all that the program offers."""
    if order not in (2, 5):
        raise ValueError(f"order must be 2 or 5 for method='listing', not {order}")
    sheets = program_input(upper, lower, separation)
    return run_program(
        sheets,
        snapped(phi, *_VALID),
        snapped(phi0, *_VALID),
        highest_order=order,
        branch=branch,
        workers=workers,
    )


def mechanisms(
    upper: Sheet,
    lower: Sheet,
    separation: float,
    phi: FloatArray,
    phi0: FloatArray,
    *,
    branch: str,
    workers: int | None,
) -> ComplexArray:
    """The ten mechanisms, as rows."""
    sheets = program_input(upper, lower, separation)
    phi, phi0 = snapped(phi, *_VALID), snapped(phi0, *_VALID)
    _warn_outside_range(phi, phi0)
    if not phi.size:
        return np.empty((_MECHANISM_COUNT, 0), np.complex128)

    def block(phi: FloatArray, phi0: FloatArray) -> ComplexArray:
        return api.dielrhp_mechanisms(*sheets, branch == "passive", phi, phi0)

    return _sweep.map_blocks(block, phi, phi0, size=_ANGLES_PER_BLOCK, workers=workers)


def program_input(upper: Sheet, lower: Sheet, separation: float) -> ProgramInput:
    layer = _NO_LAYER if upper is None else METAL if upper == PEC else upper
    if not isinstance(layer, Layer):
        raise ValueError("upper must be a Layer, PEC or None for method='listing'")
    if not isinstance(lower, Resistive | None):
        raise ValueError("lower must be Resistive, PEC or None for method='listing'")
    sheet = _NO_SHEET if lower is None or cmath.isinf(lower.resistivity) else lower
    return ProgramInput(
        layer.eps, layer.mu, layer.thickness, separation, sheet.resistivity, REPORT_BOUNCE_ORDER
    )


def sheets_of(values: ProgramInput) -> tuple[Sheet, Sheet]:
    """The upper and the lower sheet. A conductor's stand-in stays the layer `METAL`."""
    layer, sheet = Layer(values.eps, values.thickness, values.mu), Resistive(values.resistivity)
    return None if layer == _NO_LAYER else layer, None if sheet == _NO_SHEET else sheet


def _warn_outside_range(phi: FloatArray, phi0: FloatArray) -> None:
    for name, angles in (("phi", phi), ("phi0", phi0)):
        if (np.abs(angles - 180) > 90).any():
            warn(
                f"{name} leaves the range 90 to 270 degrees: DIELRHP does not shadow its rays, "
                "so its results there can be tens of dB off"
            )
            return
