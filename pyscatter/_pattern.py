"""What the plane-wave scatterers share: their angles and their echowidth."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pyscatter import _checks, _sweep
from pyscatter._types import FloatArray

DEFAULT_TOLERANCE = 1e-8
ANGLE_ROUNDING = 1e-8  # degrees; np.arange overshoots by 1e-9 in steps of a thousandth


def directions(name: str, value: ArrayLike, *, above_plane: bool = False) -> FloatArray:
    """Checked angles from 0 to 360 degrees, or to 180 above an opaque plane.

    0, 180 and 360 run along a structure's faces: the first two above it, and 360 below. So an
    angle that passes one of them by rounding is that angle. Others are brought into one turn.
    """
    angles = _checks.real_array(name, value)
    if not angles.size or (angles.min() >= 0 and angles.max() <= 180):
        return angles
    if above_plane:
        angles = snapped(angles, 0, 180)
        for angle in angles[(angles < 0) | (angles > 180)][:1]:
            raise ValueError(f"{name} must be from 0 to 180 degrees, above the plane, not {angle}")
        return angles
    angles, turned = snapped(angles, 0, 360), angles % 360
    turned = np.where(turned > 360 - ANGLE_ROUNDING, 0, turned)
    return snapped(np.where((angles < 0) | (angles > 360), turned, angles), 0, 180)


def snapped(angles: FloatArray, lowest: float, highest: float) -> FloatArray:
    return _checks.snapped(angles, lowest, highest, ANGLE_ROUNDING)


def angle_pairs(
    phi: ArrayLike, phi0: ArrayLike | None, *, above_plane: bool = False
) -> tuple[FloatArray, FloatArray, tuple[int, ...]]:
    """Flat `directions` of observation and incidence, and the result's shape."""
    observation = directions("phi", phi, above_plane=above_plane)
    if phi0 is None:
        flat = observation.ravel()
        return flat, flat, observation.shape
    incidence = directions("phi0", phi0, above_plane=above_plane)
    (observation, incidence), shape = _sweep.flatten(phi=observation, phi0=incidence)
    return observation, incidence, shape


def echowidth_db(far_field: ArrayLike) -> Any:
    """10 log10(2 pi |F|^2); a null is -inf."""
    with np.errstate(divide="ignore"):
        return 20 * np.log10(np.abs(far_field)) + 10 * np.log10(2 * np.pi)


class Scatterer(ABC):
    """A geometry that scatters a plane wave into a cylindrical one."""

    @abstractmethod
    def far_field(
        self,
        phi: ArrayLike,
        phi0: ArrayLike | None = None,
        *,
        polarization: str,
        method: str = "exact",
        tol: float | None = None,
    ) -> Any:
        """The complex amplitude F of the far field F exp(-jk rho)/sqrt(rho)."""

    def _default_tolerance(self, method: str) -> float:
        """The ``tol`` of `far_field` where none is given."""
        return DEFAULT_TOLERANCE

    def _tolerance(self, tol: float | None, method: str = "exact") -> float:
        return self._default_tolerance(method) if tol is None else _checks.tolerance(tol)

    def echowidth(
        self,
        phi: ArrayLike,
        phi0: ArrayLike | None = None,
        *,
        polarization: str,
        method: str = "exact",
        tol: float | None = None,
        **options: Any,
    ) -> Any:
        """The echowidth 10 log10(sigma/lambda) = 10 log10(2 pi |F|^2), in dB.

        Takes the arguments of `far_field`, and returns real numbers of the same shape.
        """
        return echowidth_db(
            self.far_field(phi, phi0, polarization=polarization, method=method, tol=tol, **options)
        )
