"""A structure of layers and sheets that changes at a few values of x."""

from __future__ import annotations

import reprlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pyscatter import _checks, _sweep
from pyscatter._errors import OutOfRangeError
from pyscatter._pattern import Scatterer, angle_pairs, directions
from pyscatter._types import ComplexArray, FloatArray, Polarization
from pyscatter.layered._far_field import FarField
from pyscatter.layered._grid import WIDEST, Grid
from pyscatter.layered._near_field import NearField
from pyscatter.layered._refinement import refine
from pyscatter.layered._stack import Stack, beyond_range, check_position

LAYERED_TOLERANCE = FarField.default_tol


@dataclass(frozen=True, init=False)
class Layered(Scatterer):
    """Stacks side by side: any layers and resistive sheets that change at a few values of x.

    Nothing is modelled: each layer has its thickness, and Maxwell's equations hold inside it.

    Args:
        stacks: Each a `Stack`, from left to right. The first and the last reach to infinity. All
            end on a ground or none does; where the ground steps, its vertical face is metal.
        junctions: The rising x at which one stack gives way to the next, in wavelengths.

    The limits are 40 junctions, from 1e-6 to 1e4 apart; 20 layers, counted after cutting each at
    the faces of all stacks; 400 for layers times junctions; and a height of 20 wavelengths, or 50
    of those in the materials. A call takes at most about 1.5 GB, or 4 GB below the default ``tol``.

    >>> import pyscatter as ps
    >>> coating = ps.Stack(ps.Layer(2, 0.2), ground=0)
    >>> gap = ps.Layered([coating, ps.Stack(top=-0.2, ground=0), coating], [-0.05, 0.05])
    >>> gap.echowidth([15, 60, 90], polarization="E").round(2)
    array([-20.19, -11.12, -10.77])
    """

    stacks: tuple[Stack, ...]
    junctions: tuple[float, ...]

    def __init__(self, stacks: Sequence[Stack], junctions: ArrayLike) -> None:
        listed = tuple(stacks) if isinstance(stacks, Iterable) else None
        if listed is None or not all(isinstance(stack, Stack) for stack in listed):
            raise TypeError(f"stacks must be a list of Stack, not {reprlib.repr(stacks)}")
        if not listed:
            raise ValueError("stacks must hold at least one Stack")
        positions = np.atleast_1d(_checks.real_array("junctions", junctions))
        if positions.shape != (len(listed) - 1,):
            raise ValueError(
                "junctions must be a list that is one shorter than stacks, not of shape "
                f"{positions.shape} for {len(listed)} stacks"
            )
        if (np.diff(positions) <= 0).any():
            raise ValueError(
                f"junctions must be in increasing order, not {reprlib.repr(positions.tolist())}"
            )
        check_position("junctions", np.abs(positions).max(initial=0))
        if len({stack.ground is None for stack in listed}) > 1:
            raise OutOfRangeError(
                "a ground under only some stacks is outside the range of the layered solver: "
                "give one to all or to none. A PEC sheet may lie in only some"
            )
        object.__setattr__(self, "stacks", listed)
        object.__setattr__(self, "junctions", tuple(positions.tolist()))
        self._grid("E")  # refuses what is past a limit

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

        This is the cylindrical wave alone, without the stacks' plane and surface waves. If the
        outer stacks differ, it is infinite on the boundaries of reflection and shadow.

        Args:
            phi: Directions of observation in degrees: from 0 to 180 over a ground, otherwise any.
                0 and 180 are the limits from above, and 360 is that from below.
            phi0: Directions from which the wave arrives, likewise; None means backscatter.
            polarization: "E" or "H", the field that lies along z.
            method: Only "exact".
            tol: The error allowed, relative to the pattern's peak; None is 1e-7. A result that
                misses it gives an `AccuracyWarning` with an estimate.
            workers: Threads for a long sweep; -1 uses every core.

        Returns:
            F in the broadcast shape of the angles, with the phase of x = y = 0.

        >>> import pyscatter as ps
        >>> slab = ps.Stack(ps.Layer(5 - 1j, 0.1), ps.PEC, top=0.05)
        >>> print(f"{ps.Layered([ps.Stack(), slab], [0]).far_field(180, polarization='E'):.6f}")
        -0.095480+0.088049j
        """
        along_z = _checks.polarization(polarization)
        _checks.choice("method", method, ("exact",))
        tol = self._tolerance(tol, method)
        _sweep.worker_count(workers)
        observation, incidence, shape = angle_pairs(phi, phi0, above_plane=self._is_grounded)
        pattern = far_pattern(self, along_z, tol, observation, incidence)
        return _sweep.shaped(pattern(observation, incidence, workers=workers), shape)

    def field(
        self,
        x: ArrayLike,
        y: ArrayLike,
        phi0: ArrayLike,
        *,
        polarization: str,
        tol: float | None = None,
        workers: int | None = None,
    ) -> Any:
        """The total field, Ez or Hz, for an incident wave of amplitude 1.

        It is zero inside the ground. On a sheet, where Hz jumps, it is the value just above.

        Args:
            x: In wavelengths. The points and the junctions may span up to 1e4.
            y: Likewise. The points and the structure together may be up to 100 high.
            phi0: Directions from which the wave arrives, as for `far_field`.
            polarization: "E" or "H", the field that lies along z.
            tol: The error allowed, relative to the largest value or to 1, whichever is more.
                None is 1e-5.
            workers: Threads for many points; -1 uses every core.

        Returns:
            Complex values in the broadcast shape of x, y and phi0.

        >>> import pyscatter as ps
        >>> half_plane = ps.Layered([ps.Stack(), ps.Stack(ps.PEC)], [0])
        >>> abs(half_plane.field([-1, 0, 1], -0.5, 90, polarization="E")).round(3)
        array([1.054, 0.422, 0.051])
        """
        grid = self._grid(_checks.polarization(polarization))
        tol = _checks.tolerance(NearField.default_tol if tol is None else tol)
        _sweep.worker_count(workers)
        x, y = _checks.real_array("x", x), _checks.real_array("y", y)
        incidence = directions("phi0", phi0, above_plane=self._is_grounded)
        points, shape = _sweep.flatten(x=x, y=y, phi0=incidence)
        if not points[0].size:
            return np.zeros(shape, dtype=np.complex128)
        span = float(np.ptp([x.min(), x.max(), *grid.junctions]))
        if _checks.exceeds(span, WIDEST):
            raise beyond_range("the span of the junctions and the points x", span, f"{WIDEST:g}")
        field = NearField(grid.reaching(y.min(), y.max()), span, points, workers)
        return _sweep.shaped(refine(field, tol).samples, shape)

    def _default_tolerance(self, method: str) -> float:
        return LAYERED_TOLERANCE

    def _grid(self, polarization: Polarization) -> Grid:
        return Grid.of(self.stacks, self.junctions, polarization)

    @property
    def _is_grounded(self) -> bool:
        return self.stacks[0].ground is not None


def inlay(inner: Stack, width: float, outer: Stack) -> Layered:
    """One stack on |x| < width/2, and another on both sides of it."""
    return Layered([outer, inner, outer], [-width / 2, width / 2])


def far_pattern(
    structure: Layered, polarization: Polarization, tol: float, phi: FloatArray, phi0: FloatArray
) -> Callable[..., ComplexArray]:
    """F as a function of flat angles. It meets ``tol`` on a fixed grid and a sample of these."""
    field = FarField(structure._grid(polarization), phi, phi0)
    field.solve(refine(field, tol).bases)
    return field.at
