"""The two uncoupled scalar problems into which every strip falls.

Both faces obey du/dn = jk b u, with b = 1/eta in E polarization and b = eta in H. With [f] the
jump of f from y = -0 to y = +0, and gamma = sqrt(1 - s^2) for a current that varies as exp(-jksx):

    field even in y:  J = [du/dy]/(jk)  solves  (1/b + 1/gamma) J/2 = u_i
    field odd in y:   mu = [u]          solves  (b + gamma) mu/2    = sin(phi0) u_i

The solvers find either current for the right-hand side u_i = exp(jkx cos phi0), and its moment,
the integral of the current times exp(jkx cos phi) d(kx).
"""

import cmath
import math
from typing import NamedTuple

import numpy as np
from scipy.special import sindg

from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray

_RADIATION = cmath.exp(0.25j * math.pi) / (4 * math.pi)
_NEGLIGIBLE_NEPERS = 5.0


def sine(degrees: FloatArray) -> FloatArray:
    """The sine, exactly zero at grazing."""
    return np.asarray(sindg(np.fmod(degrees, 360)))


class CurrentEquation(NamedTuple):
    """The integral equation of one of the two currents of a strip."""

    width: float
    admittance: complex  # b; infinite where u vanishes on the strip
    odd: bool  # the symmetry in y of the field that the current radiates

    @property
    def ka(self) -> float:
        """The half width in radians."""
        return WAVENUMBER * self.width / 2

    @property
    def is_soft(self) -> bool:
        """Whether u = 0 on the strip, as for a conductor in E polarization."""
        return cmath.isinf(self.admittance)

    @property
    def local_term(self) -> complex:
        """The term of the equation that does not depend on s: b if odd, 1/b if even."""
        return self.admittance if self.odd else 0j if self.is_soft else 1 / self.admittance

    @property
    def is_absent(self) -> bool:
        """Whether the boundary condition leaves this current zero."""
        return self.is_soft if self.odd else self.admittance == 0

    @property
    def surface_wavenumber(self) -> float:
        """Re s of a surface wave that survives the way from edge to edge; 0 if there is none."""
        if self.is_soft or self.admittance.imag <= 0:
            return 0.0
        wavenumber = cmath.sqrt(1 - self.admittance**2)
        return wavenumber.real if 2 * self.ka * abs(wavenumber.imag) < _NEGLIGIBLE_NEPERS else 0.0

    @property
    def largest_phase(self) -> float:
        """The phase of the shortest wave that crosses the strip, from the middle to an edge."""
        return self.ka * max(1, self.surface_wavenumber)

    def drive(self, phi0: FloatArray) -> FloatArray | float:
        """The factor of u_i on the right-hand side."""
        return sine(phi0) if self.odd else 1.0

    def radiation(self, phi: FloatArray) -> ComplexArray | complex:
        """The far field of a unit moment."""
        return np.asarray(_RADIATION * sine(phi)) if self.odd else -_RADIATION
