"""The impedance of a metal-backed layer, and of the modes of a groove."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pyscatter import _sweep
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray, Polarization
from pyscatter.groove._arguments import checked_depths, checked_materials


def coating_impedance(eps: ArrayLike, thickness: ArrayLike, mu: ArrayLike = 1) -> Any:
    """The normalized surface impedance of a layer on metal, at normal incidence.

        eta = j sqrt(mu/eps) tan(k sqrt(eps mu) thickness)

    Args:
        eps: Relative permittivity; a lossy one has Im eps < 0.
        thickness: In wavelengths of free space, from 0 (bare metal) to 500.
        mu: Relative permeability; a lossy one has Im mu < 0.

    Returns:
        Complex impedances with Re eta >= 0, in the broadcast shape of the arguments. A lossless
        quarter-wave layer gives a huge finite reactance.

    It stands for the layer at other angles too if |eps mu| is much larger than 1. It does not serve
    for a gap in the layer, which `CoatingGap` solves.

    Source: Bindiganavale and Volakis (1993), equation (36).

    >>> import pyscatter as ps
    >>> print(f"{ps.coating_impedance(4 - 1j, 0.05):.4f}")
    0.0146+0.3626j
    """
    (permittivity, depth, permeability), shape = _sweep.flatten(
        eps=checked_materials("eps", eps),
        thickness=checked_depths("thickness", thickness),
        mu=checked_materials("mu", mu),
    )
    return _sweep.shaped(modal_impedance(permittivity, permeability, depth, 0.0, "E"), shape)


def modal_impedance(
    eps: complex | ComplexArray,
    mu: complex | ComplexArray,
    depth: float | FloatArray,
    t: float | FloatArray,
    polarization: Polarization,
) -> ComplexArray:
    """The impedance, seen from above, of a wave with kx = k t in a filling that ends on metal.

    For the groove's lowest mode this is equation (2) or (13) of the report.
    """
    normal_squared = np.asarray(eps * mu - t**2, dtype=np.complex128)
    phase = WAVENUMBER * depth * np.sqrt(normal_squared)
    # tan(x)/x is even, so the root's sign does not matter, and it is 1 at cut-off.
    stretch = np.divide(np.tan(phase), phase, out=np.ones_like(phase), where=np.abs(phase) > 1e-9)
    inductance = mu if polarization == "E" else normal_squared / eps
    eta = 1j * WAVENUMBER * depth * inductance * stretch
    # The filling is passive, so a negative resistance can only be rounding.
    return np.asarray(np.maximum(eta.real, 0) + 1j * eta.imag)
