"""What the plane-wave scatterers share: their angles and their echowidth."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pyscatter import _checks, _sweep
from pyscatter._types import FloatArray

DEFAULT_TOLERANCE = 1e-8


def angle_pairs(
    phi: ArrayLike, phi0: ArrayLike | None
) -> tuple[FloatArray, FloatArray, tuple[int, ...]]:
    """Checked, flat observation and incidence angles, and the result's shape."""
    observation = _checks.real_array("phi", phi)
    if phi0 is None:
        flat = observation.ravel()
        return flat, flat, observation.shape
    incidence = _checks.real_array("phi0", phi0)
    (observation, incidence), shape = _sweep.flatten(phi=observation, phi0=incidence)
    return observation, incidence, shape


def check_above_plane(name: str, angles: FloatArray) -> None:
    """Refuse directions that point into an opaque plane."""
    below = angles[(angles < 0) | (angles > 180)]
    if below.size:
        raise ValueError(f"{name} must be from 0 to 180 degrees, above the plane, not {below[0]}")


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
        tol: float = DEFAULT_TOLERANCE,
    ) -> Any:
        """The complex amplitude F of the far field F exp(-jk rho)/sqrt(rho)."""

    def _default_tolerance(self, method: str) -> float:
        """The ``tol`` of `far_field` where none is given."""
        return DEFAULT_TOLERANCE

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
        tol = self._default_tolerance(method) if tol is None else tol
        return echowidth_db(
            self.far_field(phi, phi0, polarization=polarization, method=method, tol=tol, **options)
        )
