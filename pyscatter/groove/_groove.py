"""A filled rectangular groove in a plane."""

from __future__ import annotations

from dataclasses import dataclass

from pyscatter import _checks
from pyscatter._materials import Layer
from pyscatter._pattern import DEFAULT_TOLERANCE
from pyscatter._types import Polarization
from pyscatter.groove._arguments import Sweep
from pyscatter.groove._impedances import modal_impedance
from pyscatter.groove._insert import Insert
from pyscatter.groove._mode_matching import groove_pattern
from pyscatter.groove._recess import Recess
from pyscatter.groove._surface import Pattern
from pyscatter.layered._layered import Layered, inlay
from pyscatter.layered._stack import Stack

_SHALLOWEST = 1e-200  # the far field of a shallower groove would underflow


@dataclass(frozen=True)
class Groove(Recess):
    """A groove with metal walls, on |x| < width/2 and -depth < y < 0, in the plane y = 0.

    In a metal plane "exact" matches the groove's waveguide modes to the half space, for up to 2000
    wavelengths of the filling across the width. In any other plane it calls `Layered`, and has its
    limits. The report's model is a flat `Insert` of the `equivalent_impedance`.

    A gap in a coating has no metal walls, and is far from a groove whose ``eta1`` is the coating's
    impedance. Use `CoatingGap` for it; the model of an empty groove in such a plane warns of that.

    Args:
        width: In wavelengths, from 1e-12 to 500.
        depth: In wavelengths, from 0 to 500.
        eps: The filling's relative permittivity; a lossy one has Im eps < 0.
        mu: Its relative permeability, likewise.
        eta1: The plane's normalized impedance, with Re eta1 >= 0. Zero is metal.

    Source: Bindiganavale and Volakis (1993).

    >>> import pyscatter as ps
    >>> groove = ps.Groove(0.25, depth=0.2, eps=4 - 1j)
    >>> groove.echowidth([45, 90], polarization="E").round(2)
    array([-12.58,  -5.73])
    """

    depth: float
    eps: complex = 1
    mu: complex = 1
    eta1: complex = 0

    _noun = "groove"

    def __post_init__(self) -> None:
        self._check_fields("depth", "eps", "mu")
        object.__setattr__(self, "eta1", _checks.passive_impedance("eta1", self.eta1))

    def layered(self) -> Layered:
        """The same groove as a `Layered`, which also gives the near field."""
        filling = [Layer(self.eps, self.depth, self.mu)] if self.depth else []
        return inlay(Stack(*filling, ground=0), self.width, Stack(ground=self.eta1))

    def equivalent_impedance(self, *, polarization: str) -> complex:
        """The normalized impedance of the groove's lowest waveguide mode, seen at its mouth.

            E:  eta = j (mu/p) tanh(k p depth),  p = sqrt(1/(2 width)^2 - eps mu),
            H:  eta = j (p/eps) tan(k p depth),  p = sqrt(eps mu).

        These are the report's equations (2) and (13).

        >>> import pyscatter as ps
        >>> print(f"{ps.Groove(0.1, 0.2, eps=4 - 1j).equivalent_impedance(polarization='H'):.4f}")
        0.2467-0.2708j
        """
        along_z = _checks.polarization(polarization)
        lowest_mode = 1 / (2 * self.width) if along_z == "E" else 0.0
        return complex(modal_impedance(self.eps, self.mu, self.depth, lowest_mode, along_z))

    def _plane_impedance(self) -> complex:
        return self.eta1

    def _advised(self, doubt: str | None) -> str | None:
        # An empty groove in an impedance plane is the report's model of a gap in a coating.
        if self.eta1 and self.eps == self.mu == 1:
            return (
                f"{doubt or 'models a groove with metal walls'}. If eta1 stands for a coating, use "
                "CoatingGap: the real gap can be tens of dB from this groove"
            )
        return doubt

    def _default_tolerance(self, method: str) -> float:
        return super()._default_tolerance(method) if self.eta1 else DEFAULT_TOLERANCE

    def _exact_pattern(self, polarization: Polarization, tol: float, sweep: Sweep) -> Pattern:
        if self.depth < _SHALLOWEST:  # only the metal floor is left
            return Insert(self.width, 0, self.eta1)._pattern(polarization, "exact", tol)
        if self.eta1:
            return super()._exact_pattern(polarization, tol, sweep)
        return groove_pattern(self.width, self.depth, self.eps, self.mu, polarization, tol)
