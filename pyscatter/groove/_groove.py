"""A filled rectangular groove in a plane."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from pyscatter import _checks
from pyscatter._errors import warn
from pyscatter._pattern import DEFAULT_TOLERANCE, Scatterer
from pyscatter._types import Polarization
from pyscatter.groove._arguments import Sweep, checked_depths, checked_materials, checked_width
from pyscatter.groove._impedances import modal_impedance
from pyscatter.groove._insert import Insert
from pyscatter.groove._mode_matching import groove_pattern
from pyscatter.groove._surface import Pattern, no_scattering
from pyscatter.groove._validity import CHECK_TOLERANCE, in_range, warn_if_off, warn_outside_range

METHODS = ("exact", "impedance", "small-width")

_SHALLOWEST = 1e-200  # the far field of a shallower groove would underflow


@dataclass(frozen=True)
class Groove(Scatterer):
    """A groove with metal walls, on |x| < width/2 and -depth < y < 0, in the plane y = 0.

    The report replaces it by an `Insert` with the impedance of its lowest waveguide mode:

        E:  eta = j (mu/p) tanh(k p depth),  p = sqrt(1/(2 width)^2 - eps mu),
        H:  eta = j (p/eps) tan(k p depth),  p = sqrt(eps mu).

    With ``eta1`` from `coating_impedance` that is also its model of a gap in a coating, and a poor
    one: the real gap has no metal walls.

    Args:
        width: In wavelengths, from 1e-12 to 500.
        depth: In wavelengths, from 0 to 500.
        eps: The filling's relative permittivity; a lossy one has Im eps < 0.
        mu: Its relative permeability, likewise.
        eta1: The plane's normalized impedance, with Re eta1 >= 0. Zero is metal.

    Source: Bindiganavale and Volakis (1993), equations (2) and (13).

    >>> import pyscatter as ps
    >>> groove = ps.Groove(0.25, depth=0.2, eps=4 - 1j)
    >>> groove.echowidth([45, 90], polarization="E").round(2)
    array([-12.58,  -5.73])
    """

    width: float
    depth: float
    eps: complex = 1
    mu: complex = 1
    eta1: complex = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "width", checked_width(self.width))
        depth = _checks.real("depth", self.depth)
        object.__setattr__(self, "depth", checked_depths("depth", depth).item())
        for name in ("eps", "mu"):
            material = _checks.complex_number(name, getattr(self, name))
            object.__setattr__(self, name, checked_materials(name, material).item())
        object.__setattr__(self, "eta1", _checks.passive_impedance("eta1", self.eta1))

    def far_field(
        self,
        phi: ArrayLike,
        phi0: ArrayLike | None = None,
        *,
        polarization: str,
        method: str = "exact",
        tol: float = DEFAULT_TOLERANCE,
        workers: int | None = None,
    ) -> Any:
        """The complex amplitude F of the scattered far field F exp(-jk rho)/sqrt(rho).

        Args:
            phi: Directions of observation, from 0 to 180 degrees.
            phi0: Directions from which the wave arrives, likewise; None means backscatter.
            polarization: "E" or "H", the field that lies along z.
            method: One of

                - "exact": the real groove, by mode matching. It needs a metal plane, eta1 = 0, and
                  at most 2000 wavelengths of the filling across the width;
                - "impedance": the report's insert, solved exactly, for widths up to 0.25;
                - "small-width": the same insert by the report's single pulse, mended.
            tol: The error allowed to the solver, relative to the pattern's peak.
            workers: Threads for a long sweep; -1 uses every core.

        Returns:
            F in the broadcast shape of the angles, with the phase of the mouth's centre. At 0 and
            180 degrees it is the limit from above the plane.

        A method that is outside its range, or misses ``tol``, gives an `AccuracyWarning`. In a
        metal plane, so does a model that is off by more than 30% of the real groove's peak.

        >>> import pyscatter as ps
        >>> groove = ps.Groove(0.1, depth=0.2)
        >>> for method in ("exact", "impedance"):
        ...     print(f"{groove.far_field(90, polarization='E', method=method):.4f}")
        -0.0145+0.0149j
        -0.0154+0.0160j
        """
        along_z = _checks.polarization(polarization)
        method = _checks.choice("method", method, METHODS)
        tol = _checks.tolerance(tol)
        sweep = Sweep.of(phi, phi0, workers)
        if method == "exact":
            return sweep.evaluate(self._exact_pattern(along_z, tol))

        solver = "exact" if method == "impedance" else method
        field = self._insert(along_z).far_field(
            phi, phi0, polarization=along_z, method=solver, tol=tol, workers=workers
        )
        if method == "impedance":
            warn_outside_range(method, self.width)
        if self.eta1 == 0 and in_range(method, self.width):
            try:
                exact = self._exact_pattern(along_z, CHECK_TOLERANCE)
            except ValueError as refusal:
                warn(f"method={method!r} cannot be checked against the real groove: {refusal}")
            else:
                warn_if_off(method, field, sweep, exact, of="groove")
        return field

    def _exact_pattern(self, polarization: Polarization, tol: float) -> Pattern:
        if self.eta1 != 0:
            raise ValueError(
                f"method='exact' needs a metal plane, eta1 = 0, not {self.eta1:g}; "
                "method='impedance' takes any plane"
            )
        if self.depth < _SHALLOWEST:
            return no_scattering
        return groove_pattern(self.width, self.depth, self.eps, self.mu, polarization, tol)

    def _insert(self, polarization: Polarization) -> Insert:
        lowest_mode = 1 / (2 * self.width) if polarization == "E" else 0.0
        eta = modal_impedance(self.eps, self.mu, self.depth, lowest_mode, polarization)
        return Insert(self.width, complex(eta), self.eta1)
