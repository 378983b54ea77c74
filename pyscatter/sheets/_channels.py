"""The currents that a sheet carries, and their transition conditions in the spectral domain.

Lengths are multiplied by k here. A wave varies as exp(-j xi x - g |y|), with the decay constant
g = j sqrt(1 - xi^2). An odd current makes the field u jump and is driven by the mean of du/dy; an
even one makes -du/dy jump and is driven by the mean of u.
"""

import cmath
from typing import NamedTuple

import numpy as np

from pyscatter._checks import exceeds
from pyscatter._errors import OutOfRangeError, warn
from pyscatter._materials import Layer, Sheet
from pyscatter._types import WAVENUMBER, ComplexArray, Polarization

NEGLIGIBLE_WAVENUMBER = 1e20  # a wave changes the far field by about 1/|xi| at most

_THICKEST = 0.1  # the report's own limit, in free-space wavelengths
_THICKEST_INSIDE = 0.25  # in wavelengths of the material
_LAYER_LIMITS = {"eps": (1e-8, 1e100), "mu": (1e-8, 1e100), "thickness": (1e-30, 10.0)}


class Wave(NamedTuple):
    """A wave that one current guides."""

    decay: complex
    wavenumber: complex
    spurious: bool  # an artifact of the second-order condition; its power flows backward


class Channel(NamedTuple):
    """One current: resistance * current = (tangential + normal * xi^2) * driving field."""

    odd: bool
    resistance: complex
    tangential: complex
    normal: complex = 0

    def kernel(self, xi: ComplexArray) -> ComplexArray:
        """The Wiener-Hopf kernel K, whose zeros are the guided waves."""
        response = self.tangential + self.normal * xi**2
        decay = decay_constant(xi)
        return self.resistance + response * (decay / 2 if self.odd else -0.5 / decay)

    def nearest_zero(self) -> float:
        """Roughly |xi| of the zero, guided or not, that a large normal response brings near 0."""
        return abs((2j - self.tangential) / self.normal) ** 0.5 if self.normal else cmath.inf

    def decay_roots(self) -> list[complex]:
        """The values of g at which K vanishes. Of two, the second lies in the upper half plane."""
        if self.odd:
            return [-2 * self.resistance / self.tangential]
        if not self.normal:
            return [self.tangential / (2 * self.resistance)] if self.resistance else []
        total = self.tangential + self.normal
        root = cmath.sqrt(1 - self.normal * total)
        # Passivity puts the larger root above the axis; without loss they may be conjugates.
        if ((1 - root) / self.normal).imag > 0 and root.real < 1e-8 * abs(root):
            root = -root
        return [total / (1 + root), (1 + root) / self.normal]

    def waves(self) -> list[Wave]:
        """The roots that belong to a field which decays away from the sheet."""
        waves = []
        for index, decay in enumerate(self.decay_roots()):
            if decay.real <= 0 or abs(decay) > NEGLIGIBLE_WAVENUMBER:
                continue
            square = 1 + decay**2
            spurious = index == 1
            if spurious:
                if abs(square) < 0.5:  # K = 0 gives the same without cancellation
                    square = (2 * decay - self.tangential) / self.normal
                square = complex(square.real, abs(square.imag))
            waves.append(Wave(decay, cmath.sqrt(square), spurious))
        return waves


def decay_constant(xi: ComplexArray) -> ComplexArray:
    """g, for xi in the first or the third quadrant."""
    return np.asarray(1j * np.sqrt(1 - xi**2))


def channels(sheet: Sheet, polarization: Polarization) -> list[Channel]:
    """The currents of a sheet: conditions (2) to (4) of Volakis, and their duals for Ez."""
    if sheet is None:
        return []
    if isinstance(sheet, Layer):
        return _layer_channels(sheet, polarization)
    if cmath.isinf(sheet.resistivity):
        return []
    scale = max(1, sheet.resistivity.real, abs(sheet.resistivity.imag))
    return [Channel(polarization == "H", 1j * (sheet.resistivity / scale), 1 / scale)]


def warn_if_thick(layer: Layer, method: str, instead: str) -> None:
    """The currents on a layer's middle plane describe only a thin one."""
    inside = layer.thickness * abs(layer.eps * layer.mu) ** 0.5
    if exceeds(layer.thickness, _THICKEST) or exceeds(inside, _THICKEST_INSIDE):
        warn(
            f"method={method!r} is for layers up to {_THICKEST} wavelength thick, and up to "
            f"{_THICKEST_INSIDE} of the wavelength inside; this one has {layer.thickness:g} and "
            f"{inside:.3g}. It takes them for thin sheets, but method={instead!r} does not"
        )


def check_limits(layer: Layer) -> None:
    """Refuse a layer whose numbers the solvers cannot hold."""
    for name, (least, most) in _LAYER_LIMITS.items():
        value = getattr(layer, name)
        if exceeds(least, np.abs(value)) or exceeds(np.abs(value), most):
            raise OutOfRangeError(
                f"{name} must be of a size from {least:g} to {most:g}, not {value:.12g}"
            )


def _layer_channels(layer: Layer, polarization: Polarization) -> list[Channel]:
    check_limits(layer)
    # For Hz it is the electric field that lies across z, and for Ez the magnetic one.
    across, along = (layer.eps, layer.mu) if polarization == "H" else (layer.mu, layer.eps)
    thickness = WAVENUMBER * layer.thickness
    both = (
        Channel(True, 1, thickness * (across - 1)),
        Channel(False, 1, thickness * (along - 1), thickness * _normal_response(across)),
    )
    return [channel for channel in both if channel.tangential or channel.normal]


def _normal_response(material: complex) -> complex:
    """1 - 1/material, with both parts accurate, also beside 1 and in a good conductor."""
    return complex(((material - 1) / material).real, -(1 / material).imag)
