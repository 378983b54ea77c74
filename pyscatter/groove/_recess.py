"""What the groove and the gap in a coating share: the report replaces both by an insert."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar

from numpy.typing import ArrayLike

from pyscatter import _checks
from pyscatter._errors import OutOfRangeError, warn
from pyscatter._pattern import Scatterer
from pyscatter._types import Polarization
from pyscatter.groove._arguments import Sweep, checked_depths, checked_materials, checked_width
from pyscatter.groove._insert import Insert
from pyscatter.groove._surface import Pattern
from pyscatter.groove._validity import CHECK_TOLERANCE, doubt_of_range, error_of_model
from pyscatter.layered._layered import LAYERED_TOLERANCE, Layered, far_pattern

METHODS = ("exact", "impedance", "small-width")


@dataclass(frozen=True)
class Recess(Scatterer):
    """A rectangular opening |x| < width/2 under the plane y = 0."""

    width: float

    _noun: ClassVar[str]

    @abstractmethod
    def layered(self) -> Layered:
        """The same structure as a `Layered`."""

    @abstractmethod
    def equivalent_impedance(self, *, polarization: str) -> complex:
        """The impedance of the insert by which the report replaces the opening."""

    @abstractmethod
    def _plane_impedance(self) -> complex:
        """The impedance of the plane around that insert."""

    def _advised(self, doubt: str | None) -> str | None:
        """A doubt or a refusal, with whatever else its reader should know."""
        return doubt

    def _check_fields(self, depth_name: str, *material_names: str) -> None:
        object.__setattr__(self, "width", checked_width(self.width))
        depth = _checks.real(depth_name, getattr(self, depth_name))
        object.__setattr__(self, depth_name, checked_depths(depth_name, depth).item())
        for name in material_names:
            material = _checks.complex_number(name, getattr(self, name))
            object.__setattr__(self, name, checked_materials(name, material).item())

    def _default_tolerance(self, method: str) -> float:
        return LAYERED_TOLERANCE if method == "exact" else super()._default_tolerance(method)

    def _exact_pattern(self, polarization: Polarization, tol: float, sweep: Sweep) -> Pattern:
        try:
            structure = self.layered()
        except OutOfRangeError as refusal:
            raise OutOfRangeError(
                self._advised(f"method='exact' cannot solve this {self._noun}: {refusal}")
            ) from None
        return far_pattern(structure, polarization, tol, sweep.phi, sweep.phi0)

    def far_field(
        self,
        phi: ArrayLike,
        phi0: ArrayLike | None = None,
        *,
        polarization: str,
        method: str = "exact",
        tol: float | None = None,
        workers: int | None = None,
    ) -> Any:
        """The complex amplitude F of the scattered far field F exp(-jk rho)/sqrt(rho).

        Args:
            phi: Directions of observation, from 0 to 180 degrees.
            phi0: Directions from which the wave arrives, likewise; None means backscatter.
            polarization: "E" or "H", the field that lies along z.
            method: One of

                - "exact": the real structure;
                - "impedance": the report's model, a flat `Insert` of the `equivalent_impedance`,
                  solved exactly, for widths up to 0.25;
                - "small-width": that insert with a uniform current, for the same widths.
            tol: The error allowed to the solver, relative to the pattern's peak. The default is
                1e-7 where "exact" calls `Layered`, and otherwise 1e-8.
            workers: Threads for a long sweep; -1 uses every core.

        Returns:
            F in the broadcast shape of the angles, with the phase of the mouth's centre. At 0 and
            180 degrees it is the limit from above the plane.

        A method that is outside its range, or misses ``tol``, gives an `AccuracyWarning`. So does
        a model that is off by more than 30% of the real structure's peak, or by a factor of two at
        the angles asked, and says by how much.

        >>> import pyscatter as ps
        >>> groove = ps.Groove(0.1, depth=0.2)
        >>> for method in ("exact", "impedance"):
        ...     print(f"{groove.far_field(90, polarization='E', method=method):.4f}")
        -0.0145+0.0149j
        -0.0154+0.0160j
        """
        along_z = _checks.polarization(polarization)
        method = _checks.choice("method", method, METHODS)
        tol = self._tolerance(tol, method)
        sweep = Sweep.of(phi, phi0, workers)
        if method == "exact":
            return sweep.evaluate(self._exact_pattern(along_z, tol, sweep))

        eta = self.equivalent_impedance(polarization=along_z)
        insert = Insert(self.width, eta, self._plane_impedance())
        solver = "exact" if method == "impedance" else method
        field = sweep.evaluate(insert._pattern(along_z, solver, tol))
        if not (doubt := doubt_of_range(method, self.width)):
            try:
                exact = self._exact_pattern(along_z, CHECK_TOLERANCE, sweep)
            except OutOfRangeError as refusal:
                doubt = f"cannot be checked against the real {self._noun}: {refusal}"
            else:
                doubt = error_of_model(method, field, sweep, exact, of=self._noun)
        if doubt := self._advised(doubt):
            warn(f"method={method!r} {doubt}")
        return field
