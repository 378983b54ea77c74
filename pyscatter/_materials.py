"""The layers and sheets that structures are made of."""

from __future__ import annotations

import cmath
from dataclasses import dataclass
from typing import Final, TypeAlias

from pyscatter import _checks


@dataclass(frozen=True)
class Layer:
    """A layer of one material.

    In a `Stack`, and for ``method="slab"``, it is a real slab. The other methods of `SheetPair`
    model it by currents on its middle plane, which keep the terms of first order in the thickness:
    conditions (2) and (3) of Volakis. Those describe it only while it is much thinner than the
    wavelength inside it.

    Args:
        eps: Relative permittivity; a lossy material has Im eps < 0.
        thickness: In wavelengths.
        mu: Relative permeability; a lossy material has Im mu < 0.

    Example:
        >>> import pyscatter as ps
        >>> ps.Layer(5 - 1j, 0.1)
        Layer(eps=(5-1j), thickness=0.1, mu=(1+0j))
    """

    eps: complex
    thickness: float
    mu: complex = 1

    def __post_init__(self) -> None:
        object.__setattr__(self, "eps", _checks.passive_material("eps", self.eps))
        object.__setattr__(self, "thickness", _checks.positive("thickness", self.thickness))
        object.__setattr__(self, "mu", _checks.passive_material("mu", self.mu))


@dataclass(frozen=True)
class Resistive:
    """A sheet of electric current J = E_tangential / (R Z0), equation (4) of Volakis.

    Args:
        resistivity: R, normalized to free space, with Re R >= 0. Zero is a perfect conductor,
            which also goes by the name `PEC`; infinity is no sheet.

    Example:
        >>> import pyscatter as ps
        >>> ps.Resistive(0) == ps.PEC
        True
    """

    resistivity: complex

    def __post_init__(self) -> None:
        resistivity = _checks.passive_impedance("resistivity", self.resistivity, allow_inf=True)
        if cmath.isinf(resistivity):
            resistivity = complex(cmath.inf)
        object.__setattr__(self, "resistivity", resistivity)


PEC: Final = Resistive(0)

Sheet: TypeAlias = Layer | Resistive | None  # None is no sheet
