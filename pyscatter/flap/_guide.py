"""The parallel-plate waveguide with flaps."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from pyscatter import _checks
from pyscatter._errors import OutOfRangeError, warn
from pyscatter._sweep import map_tasks, shaped, watched, worker_count
from pyscatter._types import ComplexArray, FloatArray
from pyscatter.flap import _bounces, _field, _listing, _rays, _sheet
from pyscatter.flap._arguments import (
    checked_lengths,
    checked_points,
    checked_range,
    coefficient_pair,
)
from pyscatter.flap._common import matched_line_source, resonant_orders

Method: TypeAlias = Literal["exact", "rays", "listing"]
METHODS: tuple[Method, ...] = ("exact", "rays", "listing")
RayMethod: TypeAlias = Literal["rays", "listing"]
_RAY_METHODS: tuple[RayMethod, ...] = ("rays", "listing")

# Sizes beyond these are refused.
_CUT_OFF = 0.5
_LARGEST_GUIDE = 20.0
_MOST_BOUNCES = 100_000
# The range in which the exact solution's error has been measured; outside it a warning is given.
_MEASURED_WIDTH = 5.0
_MEASURED_FLAP = 10.0
_MEASURED_SPACING = 0.01

_REPORT_DISTANCE = 3.0
_REPORT_BOUNCES = 300


class FieldParts(NamedTuple):
    """What `FlapGuide.field_parts` returns."""

    direct: Any
    reflected: Any
    direct_line_source: Any
    reflected_line_source: Any


@dataclass(frozen=True)
class FlapGuide:
    """A parallel-plate waveguide whose walls stand out of a ground plane as two thin flaps.

    The electric field is parallel to the edges, and all metal is perfectly conducting. The mouth
    is at x = 0, the ground plane at x = -flap, and the edges at y = 0 and y = -width.

    Args:
        width: distance between the plates in wavelengths, above the cut-off 0.5 and at most 20.
        flap: length of the flaps in wavelengths, from 0 to 20.

    ``method="exact"`` is good to 1e-8 for widths up to 5, flaps up to 10 and spacings from 0.01
    on, and warns elsewhere. The old methods warn for a width above 1, closer than one width, and
    for the reflection of a guide narrower than 0.55.

    Source: Tsai and Rudduck (1968).

    >>> import pyscatter as ps
    >>> guide = ps.FlapGuide(width=0.761, flap=0.3205)
    >>> print(abs(guide.reflection([1.0, 1.1795, float("inf")])).round(4))
    [0.5164 0.6065 0.0614]
    """

    width: float
    flap: float

    def __post_init__(self) -> None:
        width = _checks.positive("width", self.width)
        flap = _checks.positive("flap", self.flap, allow_zero=True)
        if width <= _CUT_OFF:
            raise ValueError(
                f"width must exceed {_CUT_OFF} wavelength, the cut-off of the TE01 mode, "
                f"not {width:g}"
            )
        for name, value in (("width", width), ("flap", flap)):
            if _checks.exceeds(value, _LARGEST_GUIDE):
                raise OutOfRangeError(
                    f"{name} must be at most {_LARGEST_GUIDE:g} wavelengths, not {value:.12g}"
                )
            object.__setattr__(self, name, value)

    def scattered_field(
        self,
        distance: ArrayLike,
        y: ArrayLike,
        method: Method = "exact",
        *,
        workers: int | None = None,
    ) -> Any:
        """The field E_TS that the guide and its ground plane scatter from a wave along the axis.

        The total field is exp(jkx) + E_TS. A ground plane alone would give
        E_TS = -exp(-jk(x + 2 flap)).

        Args:
            distance: x of the field point in wavelengths, positive (the report's d').
            y: its y in wavelengths. The axis is at y = -width/2.
            method: "exact"; "rays", the edges' diffracted rays and their reflection by the ground
                plane, equation (36); or "listing", the same by the program of Appendix I, for
                which the points that share a distance form one card.
            workers: threads to use; -1 is every core.

        Returns:
            Complex E_TS in the broadcast shape of ``distance`` and ``y``.

        Source: Tsai and Rudduck (1968), equations (15) to (36).

        >>> import pyscatter as ps
        >>> guide = ps.FlapGuide(0.761, 0.3205)
        >>> for method in ("exact", "rays"):
        ...     print(f"{abs(guide.scattered_field(3, -0.3805, method)):.4f}")
        0.3488
        0.3373
        """
        method = _checks.choice("method", method, METHODS)
        worker_count(workers)
        (distances, ys), shape = checked_points(distance, y)
        if method == "exact":
            self._warn_if_unmeasured()
            field = _field.scattered_field(self.width, self.flap, distances, ys, workers)
        else:
            field = self._ray_fields(distances, ys, method, workers)[2]
        return shaped(field, shape)

    def field_parts(
        self,
        distance: ArrayLike,
        y: ArrayLike,
        method: RayMethod = "rays",
        *,
        workers: int | None = None,
    ) -> FieldParts:
        """The two parts of the backscatter, and the line sources that stand for them.

        These are the report's Tables I and II. E_TS = E_D + E_R - exp(-jk(distance + 2 flap)).
        Takes the arguments of `scattered_field`, with ``method`` "rays" or "listing". Each card of
        the listing includes the point on the axis, where the line sources are matched.

        Returns:
            A named tuple of complex values: ``direct``, E_D, the rays straight from the edges;
            ``reflected``, E_R, what returns from the ground plane; and ``direct_line_source`` and
            ``reflected_line_source``, the waves of sources on the axis at x = 0 and -2 flap.

        Source: Tsai and Rudduck (1968), equations (20), (28), (33), (39) and (40).

        >>> import pyscatter as ps
        >>> parts = ps.FlapGuide(0.761, 0.3205).field_parts(3, 0.761, "listing")
        >>> print(f"{abs(parts.direct):.5f} {abs(parts.direct_line_source):.5f}")
        0.09524 0.14197
        """
        method = _checks.choice("method", method, _RAY_METHODS)
        (distances, ys), shape = checked_points(distance, y)
        cards, card_of = np.unique(distances, return_inverse=True)
        axis = np.full(len(cards), -self.width / 2)
        fields = self._ray_fields(np.r_[distances, cards], np.r_[ys, axis], method, workers)
        parts, on_axis = np.split(fields[:2], [len(ys)], axis=1)
        sources = matched_line_source(
            on_axis[:, card_of], [distances, distances + 2 * self.flap], ys + self.width / 2
        )
        return FieldParts(*(shaped(row, shape) for row in (*parts, *sources)))

    def reflection(self, spacing: ArrayLike = math.inf, *, workers: int | None = None) -> Any:
        """The exact reflection coefficient of the TE01 mode, with a conducting sheet in front.

        In the guide the mode is (exp(-j beta x) + Gamma exp(j beta x)) sin(pi y/width), so a
        short at the mouth gives -1. Gamma has a square-root cusp wherever spacing + flap is a
        multiple of 1/2. Above width 1.5 some power also returns in higher modes.

        Args:
            spacing: from the mouth to the sheet in wavelengths, at least width/2000; inf is
                no sheet.
            workers: threads to use; -1 is every core.

        Returns:
            Complex Gamma in the shape of ``spacing``. All spacings share one set-up.

        Source: Gamma_s + Gamma_p of Tsai and Rudduck (1968), by Galerkin's method.

        >>> import pyscatter as ps
        >>> print(f"{ps.FlapGuide(0.761, 0.3205).reflection():.5f}")
        -0.01336+0.05997j
        """
        worker_count(workers)
        spacings = checked_lengths("spacing", spacing, allow_inf=True)
        return shaped(self._exact_reflections(spacings.ravel(), workers)[0], spacings.shape)

    def sheet_reflection(
        self,
        spacing: ArrayLike,
        method: Method = "exact",
        bounces: int | None = None,
        coefficients: ArrayLike | None = None,
        *,
        workers: int | None = None,
    ) -> Any:
        """The sheet's share of the reflection coefficient, the report's Gamma_p.

        Gamma_p = reflection(spacing) - reflection(inf). The report sums it bounce by bounce.

        Args:
            spacing: from the mouth to the sheet in wavelengths; inf is no sheet, and gives 0.
            method: "exact"; "rays", the sum of the waves that bounce between sheet and guide,
                equation (53); or "listing", the same by the program of Appendix II.
            bounces: how many to sum; not for "exact". "rays" takes up to 100,000, and sums them
                all for None. "listing" takes up to 20,000, and the report's 300 for None.
            coefficients: the pair (K_R, K_D); not for "exact". None takes the method's own
                `coefficients` at distance 3, as the report does.
            workers: threads to use; -1 is every core.

        Returns:
            Complex Gamma_p in the shape of ``spacing``. The rays warn where their series
            diverges, even if its closed form is finite, and where the whole reflection exceeds 1
            in magnitude.

        Source: Tsai and Rudduck (1968), equations (41) to (53).

        >>> import pyscatter as ps
        >>> guide = ps.FlapGuide(0.761, 0.3205)
        >>> print(f"{guide.sheet_reflection(3):.3f}")
        -0.159-0.241j
        >>> print(f"{guide.sheet_reflection(3, 'rays'):.3f}")
        -0.163-0.263j
        """
        method = _checks.choice("method", method, METHODS)
        worker_count(workers)
        spacings = checked_lengths("spacing", spacing, allow_inf=True)
        flat = spacings.ravel()
        if method == "exact":
            _checks.unused(method, bounces=bounces, coefficients=coefficients)
            whole, without_sheet = self._exact_reflections(flat, workers)
            return shaped(whole - without_sheet, spacings.shape)
        if bounces is not None:
            bounces = _checks.integer("bounces", bounces, 0, _MOST_BOUNCES)
        pair = self._line_sources(method, coefficients)
        finite = np.isfinite(flat)
        gamma = np.zeros(flat.shape, dtype=complex)
        gamma[finite] = self._sum_bounces(flat[finite], method, bounces, pair, workers)
        return shaped(gamma, spacings.shape)

    def resonances(self, lower: float, upper: float) -> FloatArray:
        """The spacings at which the space between ground plane and sheet resonates.

        There spacing + flap is a multiple of 1/2, and the reflection has a cusp that is usually a
        sharp peak. Equal steps miss these peaks, so add them to a sweep with `numpy.union1d`.

        Args:
            lower: the least spacing in wavelengths, from 0 on.
            upper: the greatest, at most 1e7 beyond ``lower``. Both ends are included.

        Returns:
            The resonant spacings in wavelengths, ascending. There may be none.

        >>> import pyscatter as ps
        >>> print(ps.FlapGuide(0.761, 0.3205).resonances(1, 2.5))
        [1.1795 1.6795 2.1795]
        """
        lower, upper = checked_range(lower, upper)
        orders = resonant_orders(lower + self.flap, upper + self.flap)
        spacings = np.clip(np.arange(orders.start, orders.stop) / 2 - self.flap, lower, upper)
        return spacings[spacings > 0]

    def bounce_reflections(
        self,
        spacing: ArrayLike,
        method: RayMethod = "rays",
        bounces: int = _REPORT_BOUNCES,
        coefficients: ArrayLike | None = None,
        *,
        workers: int | None = None,
    ) -> ComplexArray:
        """What each bounce between the sheet and the guide adds to `sheet_reflection`.

        Takes its arguments, at finite spacings and with ``method`` "rays" or "listing".

        Returns:
            Complex values in the shape of ``spacing``, with a last axis for the bounces.

        Source: Tsai and Rudduck (1968), equations (43) and (50) to (52).

        >>> import pyscatter as ps
        >>> print(abs(ps.FlapGuide(0.761, 0.3205).bounce_reflections(1, bounces=3)).round(4))
        [0.5498 0.1415 0.0424]
        """
        method = _checks.choice("method", method, _RAY_METHODS)
        spacings = checked_lengths("spacing", spacing, allow_inf=False)
        count = _checks.integer("bounces", bounces, 0, _MOST_BOUNCES)
        pair = self._line_sources(method, coefficients)
        self._sum_bounces(spacings.ravel(), method, count, pair, workers)  # for its warnings
        terms = _bounces.bounce_terms if method == "rays" else _listing.bounce_terms
        rows = map_tasks(
            lambda one: terms(self.width, self.flap, one, count, *pair),
            spacings.ravel().tolist(),
            workers,
        )
        return np.array(rows, dtype=complex).reshape(*spacings.shape, count)

    def launch(self, method: RayMethod = "rays") -> tuple[complex, complex]:
        """How the TE01 mode couples to the axis: the pair (R_T, C), which depends on the width.

        R_T is the ray that the mode sends along the axis, diffracted once and twice by the edges.
        C turns a line source's field at the mouth into the reflection coefficient of the mode.

        Source: Tsai and Rudduck (1968), equations (9) and (14).

        >>> import pyscatter as ps
        >>> print("{:.4f} {:.4f}".format(*ps.FlapGuide(0.761, 0.3205).launch()))
        -0.2411+5.9299j 0.2226+0.2415j
        """
        method = _checks.choice("method", method, _RAY_METHODS)
        _bounces.warn_outside_range(self.width, np.empty(0))
        return (_bounces.launch if method == "rays" else _listing.launch)(self.width)

    def coefficients(
        self,
        distance: ArrayLike = _REPORT_DISTANCE,
        method: RayMethod = "rays",
        *,
        workers: int | None = None,
    ) -> tuple[Any, Any]:
        """The strengths (K_R, K_D) of the two line sources that stand for the backscatter.

        On the axis the edges' direct field is K_D exp(-jkr)/sqrt(r) with r = distance, and the
        field that returns from the ground plane is the same in K_R with r = distance + 2 flap.
        The report takes both as constants, but their phases drift by several degrees.

        Args:
            distance: where on the axis they are matched, in wavelengths; inf is the far field.
            method: "rays", or "listing" (at finite distances).
            workers: threads to use; -1 is every core.

        Returns:
            Complex K_R and K_D, each in the shape of ``distance``.

        Source: Tsai and Rudduck (1968), equations (39) and (40).

        >>> import pyscatter as ps
        >>> print("{:.4f} {:.4f}".format(*ps.FlapGuide(0.761, 0.3205).coefficients()))
        1.0814+0.4085j -0.0795+0.2416j
        """
        method = _checks.choice("method", method, _RAY_METHODS)
        worker_count(workers)
        distances = checked_lengths("distance", distance, allow_inf=True)
        if method == "rays":
            k_r, k_d = _rays.coefficients(self.width, self.flap, distances.ravel(), workers)
        else:
            _rays.warn_outside_rule_of_thumb(self.width, "distance", distances)
            steps = watched(distances.ravel().tolist())
            cards = [_listing.coefficients(self.width, self.flap, one) for one in steps]
            k_r, k_d = np.array(cards, dtype=complex).reshape(-1, 2).T
        return shaped(k_r, distances.shape), shaped(k_d, distances.shape)

    def _ray_fields(
        self, distance: FloatArray, y: FloatArray, method: RayMethod, workers: int | None
    ) -> ComplexArray:
        """E_D, E_R and E_TS as rows."""
        if method == "rays":
            return np.array(_rays.field_parts(self.width, self.flap, distance, y, workers))
        _rays.warn_outside_rule_of_thumb(self.width, "distance", distance)
        return _listing.field_parts(self.width, self.flap, distance, y, workers)

    def _line_sources(self, method: RayMethod, given: ArrayLike | None) -> tuple[complex, complex]:
        if given is not None:
            return coefficient_pair(given)
        if method == "listing":
            return _listing.coefficients(self.width, self.flap, _REPORT_DISTANCE)
        sources = _rays.line_sources(self.width, self.flap, np.array([_REPORT_DISTANCE]))
        return coefficient_pair(np.concatenate(sources))

    def _sum_bounces(
        self,
        spacing: FloatArray,
        method: RayMethod,
        bounces: int | None,
        pair: tuple[complex, complex],
        workers: int | None,
    ) -> ComplexArray:
        _bounces.warn_outside_range(self.width, spacing)
        lengths = self.width, self.flap, spacing
        if method == "rays":
            return _bounces.sheet_reflection(*lengths, bounces, *pair, workers)
        count = _REPORT_BOUNCES if bounces is None else bounces
        return _listing.sheet_reflection(*lengths, count, *pair, workers)

    def _exact_reflections(
        self, spacing: FloatArray, workers: int | None
    ) -> tuple[ComplexArray, complex]:
        closest = float(spacing.min(initial=math.inf))
        _sheet.check_range(self.width, closest)
        self._warn_if_unmeasured(closest)
        return _sheet.reflections(self.width, self.flap, spacing, workers)

    def _warn_if_unmeasured(self, spacing: float = math.inf) -> None:
        for name, value, outside, limit in (
            ("width", self.width, _checks.exceeds(self.width, _MEASURED_WIDTH), _MEASURED_WIDTH),
            ("flap", self.flap, _checks.exceeds(self.flap, _MEASURED_FLAP), _MEASURED_FLAP),
            ("spacing", spacing, _checks.exceeds(_MEASURED_SPACING, spacing), _MEASURED_SPACING),
        ):
            if outside:
                warn(
                    f"{name} = {value:g} is outside the range of the exact solution, which ends "
                    f"at {limit:g}: the error may exceed 1e-8"
                )
