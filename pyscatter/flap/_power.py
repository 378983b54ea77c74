"""Whether the bounce model reflects more power than arrives."""

import math

import numpy as np

from pyscatter._errors import first_of, warn
from pyscatter._types import ComplexArray, FloatArray

# A wider guide reflects next to nothing, and a longer flap hardly changes its reflection.
_WIDEST, _LONGEST_FLAP = 5.0, 10.0


def largest_reflection(width: float) -> float:
    """A bound on |Gamma_s| for any flap: the mismatch of the mode's impedance with free space."""
    cosine = math.sqrt(1 - (0.5 / width) ** 2)
    return (1 - cosine) / (1 + cosine)


def whole_reflection(width: float, flap: float, gamma_p: ComplexArray) -> FloatArray:
    """|Gamma_p + Gamma_s|, or zeros if none of them could exceed 1."""
    if not (np.abs(gamma_p) + largest_reflection(width) > 1).any():
        return np.zeros(gamma_p.shape)
    from pyscatter.flap._sheet import reflections  # needs SciPy, which few decks should wait for

    gamma_s = reflections(min(width, _WIDEST), min(flap, _LONGEST_FLAP), np.empty(0), None)[1]
    return np.abs(gamma_p + gamma_s)


def warn_if_active(spacing: FloatArray, whole: FloatArray) -> None:
    """Gamma_p is a difference of two reflections and may exceed 1, but the whole one may not."""
    if (active := np.flatnonzero(whole > 1)).size:
        warn(
            f"the whole reflection |Gamma_p + Gamma_s| = {whole[active[0]]:.4g} exceeds 1 at "
            f"spacing = {spacing[active[0]]:g}{first_of(active.size, 'points')}: the ray model "
            "does not conserve power there; use method='exact'"
        )
