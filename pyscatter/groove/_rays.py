"""The high-frequency solution: diffraction by the insert's two junctions, order by order."""

import numpy as np
from scipy.special import cosdg, sindg

from pyscatter._errors import warn
from pyscatter._types import ComplexArray, FloatArray
from pyscatter.groove._arguments import NARROW, Sweep
from pyscatter.groove._junctions import Junctions, combine
from pyscatter.groove._surface import Pattern, Surface, contrast, radiate

# A single order has a branch point at grazing. The junctions see no angle nearer than this.
_NEAREST_DEGREES = 1e-3
_LARGEST_COSINE = float(cosdg(_NEAREST_DEGREES))
_STEPS_TO_GRAZING = 30
_GRAZING = 0.2  # of sin(phi) + |a|
_RINGING = 0.1  # the share of a surface wave that may be left after the last order


def warn_outside_ray_range(
    width: float, insert: Surface, plane: Surface, order: int, sweep: Sweep
) -> None:
    """Warn of a narrow insert, and of single diffraction that grazes a nearly hard surface."""
    if width < NARROW:
        warn(f"method='rays' holds for widths from {NARROW:g} wavelengths, not {width:g}")
    elif order == 1:
        lowest = min(sindg(angles).min(initial=1) for angles in (sweep.phi, sweep.phi0))
        if lowest + min(abs(insert.ratio), abs(plane.ratio)) < _GRAZING:
            warn("method='rays' with order=1 fails near grazing here; use a higher order")


def ray_pattern(width: float, insert: Surface, plane: Surface, order: int) -> Pattern:
    """The far field of the rays that are diffracted at most ``order`` times."""
    junctions = Junctions(width, insert, plane, (1 - _LARGEST_COSINE) / 2)
    # One crossing and one reflection leave this much of a wave; only a surface wave keeps much.
    survival = np.abs(junctions.launched * junctions.cauchy.diagonal()).max()
    if width >= NARROW and survival > _RINGING ** (1 / order):
        warn(
            f"method='rays' with order={order} leaves out a surface wave that rings between the "
            "junctions; use a higher order"
        )
    amplitudes = np.empty((len(junctions.launched), order - 1), dtype=np.complex128)
    arriving = junctions.launched
    for crossing in range(order - 1):
        amplitudes[:, crossing] = arriving
        arriving = junctions.launched * (junctions.cauchy @ arriving)
    signs = (-1.0) ** np.arange(order)[:, None]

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
