"""An insert of one impedance in a plane of another."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from pyscatter import _checks
from pyscatter._errors import warn
from pyscatter._pattern import Scatterer
from pyscatter._types import Polarization
from pyscatter.groove._arguments import Sweep, checked_width
from pyscatter.groove._galerkin import galerkin_pattern
from pyscatter.groove._pulse import printed_pattern, pulse_pattern
from pyscatter.groove._rays import ray_pattern
from pyscatter.groove._surface import Pattern, Surface, contrast, no_scattering
from pyscatter.groove._validity import CHECK_TOLERANCE, doubt_of_range, error_of_model
from pyscatter.groove._wiener_hopf import exact_pattern
from pyscatter.layered._layered import Layered, inlay
from pyscatter.layered._stack import Stack

METHODS = ("exact", "galerkin", "rays", "small-width", "as-printed")

_REPORT_ORDER = 3
_HIGHEST_ORDER = 100


@dataclass(frozen=True)
class Insert(Scatterer):
    """A strip of impedance ``eta`` on |x| < width/2, in the plane y = 0 of impedance ``eta1``.

    On y = 0 the field obeys eta du/dy = jk u for E polarization and du/dy = jk eta u for H. The
    scattered field is what the insert adds to the incident wave and the plane's reflection.

    Args:
        width: In wavelengths, from 1e-12 to 500.
        eta: The insert's normalized impedance, with Re eta >= 0. Zero is metal.
        eta1: The same for the plane.

    Source: Bindiganavale and Volakis (1993).

    >>> import pyscatter as ps
    >>> insert = ps.Insert(0.5, eta=0.25, eta1=0.75j)
    >>> insert.echowidth([45, 90], polarization="E").round(2)
    array([-15.38,   3.09])
    """

    width: float
    eta: complex
    eta1: complex = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "width", checked_width(self.width))
        for name in ("eta", "eta1"):
            object.__setattr__(self, name, _checks.passive_impedance(name, getattr(self, name)))

    def far_field(
        self,
        phi: ArrayLike,
        phi0: ArrayLike | None = None,
        *,
        polarization: str,
        method: str = "exact",
        tol: float | None = None,
        order: int | None = None,
        workers: int | None = None,
    ) -> Any:
        """The complex amplitude F of the scattered far field F exp(-jk rho)/sqrt(rho).

        Args:
            phi: Directions of observation, from 0 to 180 degrees.
            phi0: Directions from which the wave arrives, likewise; None means backscatter.
            polarization: "E" or "H", the field that lies along z.
            method: One of

                - "exact": the Wiener-Hopf solution, at a cost that does not depend on the width;
                - "galerkin": the report's integral equation with a complete basis, for up to
                  2000 surface wavelengths across the insert;
                - "rays": diffraction by the two junctions, for widths from 0.25;
                - "small-width": a uniform current (the report's pulse, mended), for widths
                  up to 0.25;
                - "as-printed": the report's formulas untouched. They are wrong, and it warns.
            tol: The error allowed to "exact" and "galerkin", relative to the pattern's peak.
            order: For "rays", how often a ray may be diffracted: 1 to 100, by default 3.
            workers: Threads for a long sweep; -1 uses every core.

        Returns:
            F in the broadcast shape of the angles, with the phase of the insert's centre. At 0 and
            180 degrees it is the limit from above the plane.

        A method that is outside its range, or misses ``tol``, gives an `AccuracyWarning`. So do
        "rays" if off by more than 10% of the peak, and "small-width" if by more than 30%.

        >>> import pyscatter as ps
        >>> insert = ps.Insert(1, eta=0.5j)
        >>> for method in ("exact", "rays"):
        ...     print(f"{insert.far_field(60, 45, polarization='H', method=method):.4f}")
        0.0185+0.1698j
        0.0182+0.1701j
        """
        along_z = _checks.polarization(polarization)
        method = _checks.choice("method", method, METHODS)
        tol = self._tolerance(tol)
        if method != "rays":
            _checks.unused(method, order=order)
        order = _checks.integer(
            "order", _REPORT_ORDER if order is None else order, 1, _HIGHEST_ORDER
        )
        sweep = Sweep.of(phi, phi0, workers)
        field = sweep.evaluate(self._pattern(along_z, method, tol, order))
        if method == "as-printed":
            warn("the formulas as printed are wrong; method='small-width' is their mended form")
        elif method in ("rays", "small-width") and self.eta != self.eta1:
            if not (doubt := doubt_of_range(method, self.width)):
                exact = self._pattern(along_z, "exact", CHECK_TOLERANCE)
                doubt = error_of_model(method, field, sweep, exact, of="insert")
            if doubt:
                warn(f"method={method!r} {doubt}")
        return field

    def layered(self) -> Layered:
        """The same insert as a `Layered`, which also gives the near field."""
        return inlay(Stack(ground=self.eta), self.width, Stack(ground=self.eta1))

    def _pattern(
        self, polarization: Polarization, method: str, tol: float, order: int = _REPORT_ORDER
    ) -> Pattern:
        insert, plane = Surface.of(self.eta, polarization), Surface.of(self.eta1, polarization)
        if method == "as-printed":
            return printed_pattern(self.width, insert, plane, polarization)
        if contrast(insert, plane) == 0:
            return no_scattering
        if method == "exact":
            return exact_pattern(self.width, insert, plane, tol)
        if method == "galerkin":
            return galerkin_pattern(self.width, insert, plane, tol)
        if method == "rays":
            return ray_pattern(self.width, insert, plane, order)
        return pulse_pattern(self.width, insert, plane)
