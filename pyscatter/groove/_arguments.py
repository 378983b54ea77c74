"""The limits and checks that the insert and the groove share, and the sweep over their angles."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pyscatter import _checks, _sweep
from pyscatter._errors import OutOfRangeError
from pyscatter._pattern import angle_pairs
from pyscatter._types import ComplexArray, FloatArray
from pyscatter.groove._surface import Pattern

NARROWEST, WIDEST = 1e-12, 500.0

_DENSEST = 1e20
_BLOCK = 1 << 14


def checked_width(value: object) -> float:
    """A width within the solvers' limits."""
    return _checks.length_within("width", value, NARROWEST, WIDEST)


def checked_depths(name: str, value: object) -> FloatArray:
    """Depths of a filling, from zero to the limit."""
    depths = _checks.positive_array(name, value, allow_zero=True)
    if _checks.exceeds(deepest := depths.max(initial=0), WIDEST):
        raise OutOfRangeError(f"{name} has a limit of {WIDEST:g} wavelengths, not {deepest:.12g}")
    return depths


def checked_materials(name: str, value: object) -> ComplexArray:
    """Passive permittivities or permeabilities, of a size that overflows nothing."""
    array = _checks.passive_materials(name, value)
    sizes = np.abs(array)
    for offender in array[(sizes < 1 / _DENSEST) | (sizes > _DENSEST)][:1]:
        raise OutOfRangeError(
            f"{name} must lie within the limits of {1 / _DENSEST:g} and {_DENSEST:g} in modulus, "
            f"not {offender:g}"
        )
    return array


@dataclass(frozen=True)
class Sweep:
    """Checked pairs of angles above the plane, and the threads that will go through them."""

    phi: FloatArray
    phi0: FloatArray
    shape: tuple[int, ...]
    workers: int

    @classmethod
    def of(cls, phi: ArrayLike, phi0: ArrayLike | None, workers: int | None) -> "Sweep":
        """Check the arguments of a far field, before anything is solved."""
        observation, incidence, shape = angle_pairs(phi, phi0, above_plane=True)
        return cls(observation, incidence, shape, _sweep.worker_count(workers))

    def evaluate(self, pattern: Pattern) -> Any:
        """The far field, in the shape of the angles."""
        flat = _sweep.map_blocks(pattern, self.phi, self.phi0, size=_BLOCK, workers=self.workers)
        return _sweep.shaped(flat, self.shape)
