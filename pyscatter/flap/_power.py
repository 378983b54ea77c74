"""Whether the bounce model reflects more power than arrives."""

import numpy as np

from pyscatter._errors import warn
from pyscatter._types import ComplexArray, FloatArray

# A wider guide reflects next to nothing, and a longer flap hardly changes its reflection.
_WIDEST, _LONGEST_FLAP = 5.0, 10.0


def warn_if_active(width: float, flap: float, spacing: FloatArray, gamma_p: ComplexArray) -> None:
    """Gamma_p is a difference of two reflections and may exceed 1, but the whole one may not."""
    above_one = np.abs(gamma_p) > 1
    if not above_one.any():
        return
    from pyscatter.flap._sheet import reflections  # needs SciPy, which few decks should wait for

    gamma_s = reflections(min(width, _WIDEST), min(flap, _LONGEST_FLAP), np.empty(0), None)[1]
    whole = np.abs(gamma_p[above_one] + gamma_s)
    if whole.max() > 1:
        warn(
            f"the whole reflection |Gamma_p + Gamma_s| = {whole.max():.4g} exceeds 1 at spacing = "
            f"{spacing[above_one][whole.argmax()]:g}: the ray model does not conserve power "
            "there; use method='exact'"
        )
