"""The high-frequency solution: diffraction by the insert's two junctions, order by order."""

import numpy as np
from scipy.special import cosdg

from pyscatter._types import ComplexArray, FloatArray
from pyscatter.groove._junctions import Junctions, combine
from pyscatter.groove._surface import Pattern, Surface, contrast, radiate

# A single order has a branch point at grazing. The junctions see no angle nearer than this.
_NEAREST_DEGREES = 1e-3
_LARGEST_COSINE = float(cosdg(_NEAREST_DEGREES))
_STEPS_TO_GRAZING = 30  # keeps the points of the specular interpolation far from that branch point


def ray_pattern(width: float, insert: Surface, plane: Surface, order: int) -> Pattern:
    """The far field of the rays that are diffracted at most ``order`` times."""
    junctions = Junctions(width, insert, plane, (1 - _LARGEST_COSINE) / 2)
    amplitudes = np.empty((len(junctions.launched), order - 1), dtype=np.complex128)
    arriving = junctions.launched
    for crossing in range(order - 1):
        amplitudes[:, crossing] = arriving
        arriving = junctions.launched * (junctions.cauchy @ arriving)
    signs = (-1.0) ** np.arange(order)[:, None]  # each crossing reverses the odd current

    def factors(cosines: FloatArray) -> tuple[ComplexArray, ComplexArray]:
        left, right = junctions.centred(cosines, junctions.radiated(cosines, amplitudes))
        return left + right, signs * (left - right)

    def spectrum(cosines: FloatArray, cosines0: FloatArray) -> ComplexArray:
        c, c0 = np.clip([cosines, cosines0], -_LARGEST_COSINE, _LARGEST_COSINE)
        to_grazing = 1 - np.abs(c - c0) / 2
        steps = np.minimum(junctions.specular_step, to_grazing / _STEPS_TO_GRAZING)
        return combine(factors, c, c0, steps)

    pattern = radiate(spectrum, plane, contrast(insert, plane))
    if insert.q != 0:
        return pattern
    # On such an insert V grows as 1/sin(phi), so the plane's sin(phi) must stop where V does.
    return lambda phi, phi0: pattern(
        *np.clip([phi, phi0], _NEAREST_DEGREES, 180 - _NEAREST_DEGREES)
    )
