"""A gap in a coating on metal."""

from __future__ import annotations

from dataclasses import dataclass

from pyscatter._errors import OutOfRangeError
from pyscatter._materials import Layer
from pyscatter.groove._groove import Groove
from pyscatter.groove._impedances import coating_impedance
from pyscatter.groove._recess import Recess
from pyscatter.layered._layered import Layered, inlay
from pyscatter.layered._stack import Stack


@dataclass(frozen=True)
class CoatingGap(Recess):
    """A gap |x| < width/2, empty or filled, in a coating on metal. The coating's top is y = 0.

    "exact" is the real gap, within the limits of `Layered`. The report's model gives the gap metal
    walls and the coating one impedance for all angles. That can be tens of dB off.

    Args:
        width: In wavelengths, up to 500; "exact" needs at least 1e-6.
        thickness: The coating's, in wavelengths.
        eps: Its relative permittivity; a lossy one has Im eps < 0.
        mu: Its relative permeability, likewise.
        fill_eps: The relative permittivity of a filler that is flush with the coating. 1 is air.
        fill_mu: The filler's relative permeability.

    Source: Bindiganavale and Volakis (1993), figures 3 and 4.

    >>> import pyscatter as ps
    >>> ps.CoatingGap(0.1, thickness=0.2, eps=2).echowidth([15, 60, 90], polarization="E").round(2)
    array([-20.19, -11.12, -10.77])
    >>> filled = ps.CoatingGap(0.1, thickness=0.2, eps=2, fill_eps=1.8)
    >>> print(f"{filled.echowidth(90, polarization='E'):.2f}")
    -23.71
    """

    thickness: float
    eps: complex
    mu: complex = 1
    fill_eps: complex = 1
    fill_mu: complex = 1

    _noun = "gap"

    def __post_init__(self) -> None:
        self._check_fields("thickness", "eps", "mu", "fill_eps", "fill_mu")

    def layered(self) -> Layered:
        """The same gap as a `Layered`, which also gives the near field."""
        coating = self._on_metal(self.eps, self.mu)
        try:
            filler = self._on_metal(self.fill_eps, self.fill_mu)
        except OutOfRangeError as refusal:
            raise OutOfRangeError(f"in the filler (fill_eps, fill_mu), {refusal}") from None
        return inlay(filler, self.width, coating)

    def equivalent_impedance(self, *, polarization: str) -> complex:
        """The impedance that the report gives the gap: that of a groove of its size and filler.

        >>> import pyscatter as ps
        >>> print(f"{ps.CoatingGap(0.1, 0.2, eps=2).equivalent_impedance(polarization='H'):.4f}")
        0.0000+3.0777j
        """
        groove = Groove(self.width, self.thickness, self.fill_eps, self.fill_mu)
        return groove.equivalent_impedance(polarization=polarization)

    def _on_metal(self, eps: complex, mu: complex) -> Stack:
        if self.thickness == 0 or eps == mu == 1:
            return Stack(top=-self.thickness, ground=0)
        return Stack(Layer(eps, self.thickness, mu), ground=0)

    def _plane_impedance(self) -> complex:
        return complex(coating_impedance(self.eps, self.thickness, self.mu))
