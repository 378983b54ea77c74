"""The report's integral equation for the insert, solved with a complete basis."""

import numpy as np

from pyscatter._types import ComplexArray, FloatArray
from pyscatter.groove._aperture import Aperture
from pyscatter.groove._surface import Pattern, Surface, contrast, radiate


def galerkin_pattern(width: float, insert: Surface, plane: Surface, tol: float) -> Pattern:
    """The far field of an insert, to ``tol``."""
    strength = contrast(insert, plane)
    # K = constant - strength R. Where K grows with t, the current dips at the edges: use sines.
    sines = abs(insert.ratio) <= abs(plane.ratio)
    constant = (insert.p + insert.q) / (plane.p + plane.q) if sines else insert.p / plane.p

    def diagonals(t: FloatArray) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        ones = np.ones(len(t), dtype=np.complex128)
        return constant * ones, -strength * ones, ones

    guided = tuple(
        surface.pole
        for surface in (insert, plane)
        if not surface.is_soft and surface.ratio.imag > 0
    )
    return radiate(Aperture(width, plane, sines, diagonals, guided).solve(tol), plane, strength)
