"""Reflection from an infinite layer on a resistive sheet (Volakis, Appendix A).

A state is the field u along z and its partner du/dy / (jk eps), with mu in place of eps for Ez,
up to a common factor. Lengths are multiplied by k.
"""

from __future__ import annotations

import cmath
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from pyscatter import _checks, _sweep
from pyscatter._materials import Layer, Resistive
from pyscatter._numerics.cut_off import settled_at_cut_off
from pyscatter._pattern import directions
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray, Polarization
from pyscatter.sheets._channels import check_limits, warn_if_thick

METHODS = ("exact", "two-sheet", "approach-a", "approach-b")

_GRAZING_SINE = 1e-100  # stands in for 0, so that grazing incidence takes its limit
_ANGLES_PER_BLOCK = 1 << 14

_State: TypeAlias = tuple[ComplexArray, ComplexArray]


def layer_reflection(
    layer: Layer,
    resistivity: complex | Resistive | None,
    phi0: ArrayLike,
    *,
    polarization: str,
    method: str = "exact",
    workers: int | None = None,
) -> Any:
    """The reflection coefficient of an infinite layer that lies on a resistive sheet.

    Args:
        layer: The layer, with free space above it and below the sheet.
        resistivity: The sheet's normalized R, or the sheet itself. 0 or `PEC` is a conductor,
            infinity or None no sheet.
        phi0: Direction from which the wave arrives, 0 to 180 degrees from +x; 90 is the normal.
        polarization: "E" or "H", the field that lies along z.
        method: "exact", the real layer; "two-sheet", the model of `SheetPair`; "approach-a", one
            transition condition on the sheet, equations (4), mended, and (8) of Volakis's
            Appendix A; or "approach-b", one in the middle of the layer, its (20) and (25). The
            models are for layers up to 0.1 wavelength, and a quarter wavelength inside them.
        workers: Threads for a long sweep, as in `scipy.fft`.

    Returns:
        The reflected over the incident Ez or Hz at the layer's upper face, shaped like ``phi0``.

    Example:
        >>> import pyscatter as ps
        >>> layer = ps.Layer(5 - 1j, 0.02)
        >>> for method in ("exact", "approach-b"):
        ...     value = ps.layer_reflection(layer, 1, 60, polarization="E", method=method)
        ...     print(f"{value:.3f}")
        -0.402-0.026j
        -0.408-0.024j
    """
    if not isinstance(layer, Layer):
        raise TypeError(f"layer must be a Layer, not {type(layer).__name__}")
    check_limits(layer)
    if not isinstance(resistivity, Resistive):
        resistivity = Resistive(cmath.inf if resistivity is None else resistivity)
    backed = _BackedLayer(layer, resistivity.resistivity, _checks.polarization(polarization))
    method = _checks.choice("method", method, METHODS)
    angles = directions("phi0", phi0, above_plane=True)
    if method != "exact":
        warn_if_thick(layer, method, instead="exact")
    values = _sweep.map_blocks(
        lambda degrees: backed.reflection(degrees, method),
        angles.ravel(),
        size=_ANGLES_PER_BLOCK,
        workers=workers,
    )
    return _sweep.shaped(values, angles.shape)


class _BackedLayer:
    """Carries the transmitted wave up through the sheet and the layer."""

    def __init__(self, layer: Layer, resistivity: complex, polarization: Polarization) -> None:
        self._is_h = polarization == "H"
        self._across, self._along = (layer.eps, layer.mu) if self._is_h else (layer.mu, layer.eps)
        self._thickness = WAVENUMBER * layer.thickness
        # The transmitted amplitude and its quotient by R: both stay finite for every R.
        conducts = np.abs(resistivity) <= 1
        self._transmitted: complex = resistivity if conducts else 1
        self._current: complex = 1 if conducts else 1 / resistivity

    def reflection(self, degrees: FloatArray, method: str) -> ComplexArray:
        degrees = np.append(0, degrees)  # the first shows whether the layer is at a cut-off
        sine = np.maximum(np.sin(np.radians(np.minimum(degrees, 180 - degrees))), _GRAZING_SINE)
        # Each model gives the state on its own plane, this share of the thickness below the face.
        model, depth = {
            "exact": (self._exact, 0),
            "two-sheet": (self._two_sheets, 0.5),
            "approach-a": (self._approach_a, 1),
            "approach-b": (self._approach_b, 0.5),
        }[method]
        field, partner = model(sine + 0j)
        partner = settled_at_cut_off(field, partner, sine)
        delay = np.exp(-2j * depth * self._thickness * sine)
        return np.asarray(delay * (sine * field - partner) / (sine * field + partner))[1:]

    def _above_sheet(self, sine: ComplexArray) -> _State:
        field, partner = np.full_like(sine, self._transmitted), sine * self._transmitted
        if self._is_h:
            return field + sine * self._current, partner
        return field, partner + self._current

    def _exact(self, sine: ComplexArray) -> _State:
        square = self._across * self._along - 1 + sine**2
        return _through(self._above_sheet(sine), self._thickness, square, self._across)

    def _two_sheets(self, sine: ComplexArray) -> _State:
        below = _through(self._above_sheet(sine), self._thickness / 2, sine**2, 1)
        return self._currents(self._currents(below, sine, 0.5), sine, 0.5)

    def _approach_a(self, sine: ComplexArray) -> _State:
        return self._currents(self._above_sheet(sine), sine, 1)

    def _approach_b(self, sine: ComplexArray) -> _State:
        below = np.full_like(sine, self._transmitted), sine * self._transmitted
        field, partner = self._currents(below, sine, 0.5)
        half = 0.5j * self._thickness
        shifted = self._current * (1 - half * sine)  # the sheet's current, seen from the middle
        if self._is_h:
            field = field + sine * shifted
            partner = partner + sine * self._current * half * (
                self._along - (1 - sine**2) / self._across
            )
        else:
            field = field + self._current * half * self._across
            partner = partner + shifted
        return self._currents((field, partner), sine, 0.5)

    def _currents(self, state: _State, sine: ComplexArray, share: float) -> _State:
        """Add the jumps that a state drives in a share of the layer.

        Up to a common factor, this also solves for a state that drives its own jumps.
        """
        field, partner = state
        length = 1j * share * self._thickness
        even = self._along - 1 + (1 - 1 / self._across) * (1 - sine**2)
        return field + length * (self._across - 1) * partner, partner + length * even * field


def _through(state: _State, length: float, square: ComplexArray, material: complex) -> _State:
    """The state beyond a uniform layer, in which the normal wavenumber has the given square."""
    field, partner = state
    phase = length * np.sqrt(square)
    # Dividing by the cosine keeps a thick, lossy layer from overflowing.
    reach = length * np.divide(np.tan(phase), phase, out=np.ones_like(phase), where=phase != 0)
    return field + 1j * material * reach * partner, partner + 1j * square / material * reach * field
