"""Two parallel half sheets."""

from __future__ import annotations

import reprlib
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from pyscatter import _checks, _sweep
from pyscatter._errors import OutOfRangeError, warn
from pyscatter._materials import PEC, Layer, Sheet
from pyscatter._pattern import DEFAULT_TOLERANCE, Scatterer, angle_pairs
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray, Polarization
from pyscatter.sheets import _conductors, _listing
from pyscatter.sheets._channels import channels, warn_if_thick
from pyscatter.sheets._directions import least_cosine
from pyscatter.sheets._rays import MECHANISMS, Rays

if TYPE_CHECKING:
    from pyscatter.layered._layered import Layered

METHODS = ("exact", "slab", "rays", "listing")

_HIGHEST_ORDER = 5
_CLOSEST, _FARTHEST = 1e-9, 1e4
_CLOSEST_FOR_RAYS = 0.05  # the least separation for which the report claims them
_METALLIC = 1e6  # a loss that leaves a surface impedance of 1e-3
_ROUNDING = 1e-15  # per radian of phase across the gap


@dataclass(frozen=True)
class SheetPair(Scatterer):
    """Two parallel sheets on x > 0, the upper at y = 0 and the lower at y = -separation.

    The problem of Volakis, "TE diffraction by a pair of semi-infinite material sheets". Phases
    refer to the upper edge. A layer of thickness t that lies on a resistive sheet has the
    separation t/2.

    Args:
        upper: A `Layer`, a `Resistive` sheet, `PEC`, or None for no sheet.
        lower: Likewise.
        separation: In wavelengths, from 1e-9 to 1e4.
        branch: What becomes of the spurious backward wave that the model of a layer guides.
            "passive" lets it carry power away from the edge. "forward" lets its phase travel
            away, and leaves out the edge constant, as the report's equation (7) does when it is
            read with principal values. The two differ by 10 dB edge-on for eps = 5 and
            thickness 0.1, and a real slab lies between them.

    Example:
        >>> import pyscatter as ps
        >>> coated = ps.SheetPair(ps.Layer(5 - 1j, 0.1), ps.PEC, 0.05)
        >>> coated.echowidth([150, 180], polarization="H").round(2)
        array([-17.33, -15.45])
    """

    upper: Sheet
    lower: Sheet
    separation: float
    branch: str = field(default="passive", kw_only=True)

    def __post_init__(self) -> None:
        for name, sheet in (("upper", self.upper), ("lower", self.lower)):
            if not isinstance(sheet, Sheet):
                raise TypeError(
                    f"{name} must be a Layer, a Resistive sheet, PEC or None, "
                    f"not {reprlib.repr(sheet)}"
                )
        separation = _checks.length_within("separation", self.separation, _CLOSEST, _FARTHEST)
        object.__setattr__(self, "separation", separation)
        object.__setattr__(self, "branch", _checks.branch(self.branch))

    def far_field(
        self,
        phi: ArrayLike,
        phi0: ArrayLike | None = None,
        *,
        polarization: str,
        method: str = "exact",
        tol: float | None = None,
        order: int | None = None,
        branch: str | None = None,
        workers: int | None = None,
    ) -> Any:
        """The complex amplitude F of the diffracted far field F exp(-jk rho)/sqrt(rho).

        Args:
            phi: Direction of observation, in degrees from +x; 0 runs along the upper face and 360
                along the lower. It lies strictly between 90 and 270 for "exact" with a `Layer`,
                and for "rays" unless both sheets are `PEC`.
            phi0: Direction from which the wave arrives, likewise. None is backscatter.
            polarization: "E" or "H", the field that lies along z.
            method: One of

                - "exact": the converged solution of the sheet model, in which a layer is currents
                  on its middle plane, the report's conditions (2) and (3);
                - "slab": that of the real structure, `layered`, in which it has its thickness;
                - "rays": the report's rays, mended, which the two edges of the sheet model
                  diffract back and forth; for separations from 0.05 on;
                - "listing": those rays as the report's program DIELRHP computes them, for "H" only.
            tol: The error allowed to "exact" and "slab", relative to the pattern's peak. None is
                1e-8 for "exact" and 1e-7 for "slab".
            order: The highest order of diffraction: 1 to 5 for "rays", 2 or 5 for "listing".
                None is 5.
            branch: "passive" or "forward"; None is the pair's own. A real slab has no branches.
            workers: Threads for a long sweep, as in `scipy.fft`.

        Returns:
            F in the broadcast shape of the angles; infinite on the boundary of a shadow or a
            reflection.

        All methods but "slab" warn of a layer that is more than 0.1 wavelength thick, or more than
        a quarter of the wavelength inside it, unless it is a metal foil.

        Example:
            >>> import pyscatter as ps
            >>> guide = ps.SheetPair(ps.PEC, ps.PEC, 1.55)
            >>> print(f"{guide.far_field(60, 150, polarization='H'):.4f}")
            0.1253-0.1283j
            >>> print(f"{guide.far_field(60, 150, polarization='H', method='rays'):.4f}")
            0.1199-0.1240j
        """
        method = _checks.choice("method", method, METHODS)
        field_along_z = _polarization(polarization, method)
        tol = self._tolerance(tol, method)
        branch = self._branch(branch)
        if method in ("exact", "slab"):
            _checks.unused(method, order=order)
        order = _HIGHEST_ORDER if order is None else _checks.integer("order", order, 1, 5)
        if method == "slab":
            return self.layered().far_field(
                phi, phi0, polarization=field_along_z, tol=tol, workers=workers
            )
        out, into, shape = angle_pairs(phi, phi0)
        self._check_range(out, into, method)

        if method == "listing":
            values = _listing.far_field(
                *self._sheets,
                self.separation,
                out,
                into,
                order=order,
                branch=branch,
                workers=workers,
            )
        elif method == "rays":
            values = self._rays(out, into, field_along_z, branch).far_field(
                out, into, order, workers
            )
        else:
            values = self._exact(out, into, field_along_z, branch, tol, workers)
        self._warn_of_thick_layers(method)
        return _sweep.shaped(values, shape)

    def mechanisms(
        self,
        phi: ArrayLike,
        phi0: ArrayLike | None = None,
        *,
        polarization: str,
        method: str = "rays",
        branch: str | None = None,
        workers: int | None = None,
    ) -> dict[str, Any]:
        """The ten rays whose sum is the far field of fifth order.

        Takes the arguments of `far_field`, with ``method`` "rays" or "listing".

        Returns:
            F of each ray, under the report's name: the edges that it visits, read from right to
            left, with 1 for the upper. The keys are "1", "2", "21", "12", "121", "212", "2121",
            "1212", "12121" and "21212". A ray that a conductor hides is zero for "rays".

        Example:
            >>> import pyscatter as ps
            >>> rays = ps.SheetPair(ps.PEC, ps.PEC, 1.55).mechanisms(60, 150, polarization="H")
            >>> [name for name, value in rays.items() if value != 0]
            ['1', '12', '121', '1212', '12121']
        """
        method = _checks.choice("method", method, ("rays", "listing"))
        field_along_z = _polarization(polarization, method)
        branch = self._branch(branch)
        out, into, shape = angle_pairs(phi, phi0)
        self._check_range(out, into, method)
        if method == "listing":
            rows = _listing.mechanisms(
                *self._sheets, self.separation, out, into, branch=branch, workers=workers
            )
        else:
            rows = self._rays(out, into, field_along_z, branch).mechanisms(out, into, workers)
        self._warn_of_thick_layers(method)
        return {name: _sweep.shaped(row, shape) for name, row in zip(MECHANISMS, rows, strict=True)}

    def layered(self) -> Layered:
        """The real structure, each `Layer` a slab about its plane. It also gives the near field.

        The slabs may touch each other or a sheet, but not overlap.

        Example:
            >>> import pyscatter as ps
            >>> real = ps.SheetPair(ps.Layer(5 - 1j, 0.1), ps.PEC, 0.05).layered()
            >>> real.stacks[1].heights
            (0.05, -0.05, -0.05)
            >>> print(f"{real.field(0.2, 0.01, 150, polarization='E'):.3f}")
            0.621-0.368j
        """
        from pyscatter.sheets._slab import real_structure  # needs SciPy

        return real_structure(*self._sheets, self.separation)

    def _default_tolerance(self, method: str) -> float:
        if method != "slab":
            return DEFAULT_TOLERANCE
        from pyscatter.layered._layered import LAYERED_TOLERANCE  # needs SciPy

        return LAYERED_TOLERANCE

    @property
    def _sheets(self) -> tuple[Sheet, Sheet]:
        return self.upper, self.lower

    def _branch(self, branch: str | None) -> str:
        return self.branch if branch is None else _checks.branch(branch)

    def _warn_of_thick_layers(self, method: str) -> None:
        for sheet in dict.fromkeys(self._sheets):
            if isinstance(sheet, Layer) and not _is_foil(sheet):
                warn_if_thick(sheet, method, instead="slab")

    def _check_range(self, phi: FloatArray, phi0: FloatArray, method: str) -> None:
        """Refuse angles or a structure that a method cannot do, without solving anything."""
        if method == "slab":
            self.layered()
        has_layer = any(isinstance(sheet, Layer) for sheet in self._sheets)
        if (method == "exact" and has_layer) or (method == "rays" and self._sheets != (PEC, PEC)):
            for name, angles in (("phi", phi), ("phi0", phi0)):
                outside = angles[(angles <= 90) | (angles >= 270)]
                if len(outside):
                    raise OutOfRangeError(
                        f"{name} = {outside[0]:.12g} lies outside the range of method={method!r} "
                        f"for these sheets, 90 < {name} < 270 degrees; "
                        f"method={'slab' if has_layer else 'exact'!r} takes every angle"
                    )

    def _rays(
        self, phi: FloatArray, phi0: FloatArray, polarization: Polarization, branch: str
    ) -> Rays:
        interact = all(channels(sheet, polarization) for sheet in self._sheets)
        if interact and _checks.exceeds(_CLOSEST_FOR_RAYS, self.separation):
            warn(
                f"method='rays' is meant for separations from {_CLOSEST_FOR_RAYS} wavelengths on, "
                f"not {self.separation:g}"
            )
        return Rays(self._sheets, self.separation, polarization, branch, least_cosine(phi, phi0))

    def _exact(
        self,
        phi: FloatArray,
        phi0: FloatArray,
        polarization: Polarization,
        branch: str,
        tol: float,
        workers: int | None,
    ) -> ComplexArray:
        if tol < (rounding := _ROUNDING * WAVENUMBER * self.separation):
            warn(f"tol={tol:g} is below the rounding of the phase across the gap, {rounding:.0e}")
        if self._sheets == (PEC, PEC):
            return _conductors.far_field(self.separation, phi, phi0, polarization, workers)
        from pyscatter.sheets import _wiener_hopf  # needs SciPy, which a deck's run should not load

        return _wiener_hopf.far_field(
            self._sheets,
            self.separation,
            phi,
            phi0,
            polarization=polarization,
            branch=branch,
            tol=tol,
            workers=workers,
        )


def _is_foil(layer: Layer) -> bool:
    """Whether it is a conducting sheet, as in a deck, however short the waves are inside it."""
    return layer.thickness <= _listing.METAL.thickness and -(layer.eps / layer.mu).imag >= _METALLIC


def _polarization(value: str, method: str) -> Polarization:
    polarization = _checks.polarization(value)
    if method == "listing" and polarization == "E":
        raise ValueError(
            "polarization must be 'H' for method='listing': DIELRHP treats no other; "
            "the other methods take 'E'"
        )
    return polarization
