"""An empty gap in a coating on metal."""

from __future__ import annotations

from dataclasses import dataclass

from pyscatter._materials import Layer
from pyscatter.groove._groove import Groove
from pyscatter.groove._impedances import coating_impedance
from pyscatter.groove._recess import Recess
from pyscatter.layered._layered import Layered, inlay
from pyscatter.layered._stack import Stack


@dataclass(frozen=True)
class CoatingGap(Recess):
    """An empty gap |x| < width/2 in a coating on metal. The coating's top is y = 0.

    "exact" is the real gap, within the limits of `Layered`. The report's model gives the gap metal
    walls and the coating one impedance for all angles. That can be tens of dB off.

    Args:
        width: In wavelengths, up to 500; "exact" needs at least 1e-6.
        thickness: The coating's, in wavelengths.
        eps: Its relative permittivity; a lossy one has Im eps < 0.
        mu: Its relative permeability, likewise.

    Source: Bindiganavale and Volakis (1993), figures 3 and 4.

    >>> import pyscatter as ps
    >>> ps.CoatingGap(0.1, thickness=0.2, eps=2).echowidth([15, 60, 90], polarization="E").round(2)
    array([-20.19, -11.12, -10.77])
    """

    thickness: float
    eps: complex
    mu: complex = 1

    _noun = "gap"

    def __post_init__(self) -> None:
        self._check_fields("thickness")

    def layered(self) -> Layered:
        """The same gap as a `Layered`, which also gives the near field."""
        coating = [Layer(self.eps, self.thickness, self.mu)] if self.thickness else []
        bare = Stack(top=-self.thickness, ground=0)
        return inlay(bare, self.width, Stack(*coating, ground=0))

    def equivalent_impedance(self, *, polarization: str) -> complex:
        """The impedance that the report gives the gap: that of an empty groove as deep.

        >>> import pyscatter as ps
        >>> print(f"{ps.CoatingGap(0.1, 0.2, eps=2).equivalent_impedance(polarization='H'):.4f}")
        0.0000+3.0777j
        """
        return Groove(self.width, self.thickness).equivalent_impedance(polarization=polarization)

    def _plane_impedance(self) -> complex:
        return complex(coating_impedance(self.eps, self.thickness, self.mu))
