"""The one rounding error of flap-backscatter that is fitted, since it is too large to allow for.

At the first node of the integral, VB forms 1 + cos of nearly 180 degrees. The old machine made it
t**2 times its true value, which multiplies that node's ray by t in every number of the card.
"""

from typing import Self

import numpy as np

from pyscatter._types import BoolArray, FloatArray
from pyscatter.legacy.checking._agreement import difference
from pyscatter.legacy.checking.rounding._estimates import Estimates, Expected, Part, expected

_ROUNDS = 4
_STEP = 1e-3
_CASES_SHOWN = 2


class FirstNodes:
    """What is known of the factor t of each case."""

    def __init__(self, spreads: FloatArray, factors: dict[int, float] | None = None) -> None:
        self._spreads = spreads
        self._lowest, self._highest = np.sqrt(np.maximum(1 - spreads, 0)), np.sqrt(1 + spreads)
        self.factors = factors or {}

    def expected(self, estimates: Estimates) -> Expected:
        """Cases that have not been fitted allow for every t that is possible."""
        if not self._spreads.size:
            return expected(estimates)
        factors = np.ones_like(self._spreads)
        doubts = np.maximum(1 - self._lowest, self._highest - 1)
        fitted = list(self.factors)
        factors[fitted], doubts[fitted] = list(self.factors.values()), 0
        return expected(estimates, factors[estimates["case"]], doubts[estimates["case"]])

    def is_in_doubt(self, estimates: Estimates) -> BoolArray:
        return np.asarray((estimates["node"] != 0) & ~np.isin(estimates["case"], [*self.factors]))

    def notes(self) -> list[str]:
        """For the report, if a fit has moved today's values visibly."""
        if all(abs(factor - 1) < _STEP for factor in self.factors.values()):
            return []
        shown = [f"{t:.3f} in case {case + 1}" for case, t in self.factors.items()][:_CASES_SHOWN]
        return [
            "Today's reflected field was given the old machine's error at the first node of its\n"
            f"integral, one fitted factor for each case: {', '.join(shown)}"
            + (", ..." if len(self.factors) > _CASES_SHOWN else ".")
        ]

    def fitted(self, estimates: Estimates, old: FloatArray, rounding: FloatArray) -> Self:
        """With the t that most of each case's old numbers agree on. A wrong digit is outvoted."""
        voters = np.flatnonzero((estimates["node"] != 0) & np.isfinite(old))
        voters = voters[np.argsort(estimates["case"][voters], kind="stable")]
        cases, starts = np.unique(estimates["case"][voters], return_index=True)
        factors = {
            case: self._factor(case, estimates[own], old[own], rounding[own])
            for case, own in zip(cases.tolist(), np.split(voters, starts[1:]), strict=False)
        }
        return type(self)(self._spreads, factors)

    def _factor(
        self, case: int, estimates: Estimates, old: FloatArray, rounding: FloatArray
    ) -> float:
        factor, is_phase = 1.0, estimates["part"] == Part.PHASE
        for _ in range(_ROUNDS):
            values, margins, _ = expected(estimates, factor)
            stepped = expected(estimates, factor + _STEP).values
            slope = difference(stepped, values, is_phase) / _STEP
            with np.errstate(all="ignore"):
                centre = factor + difference(old, values, is_phase) / slope
                ends = centre + np.outer((-1, 1), (margins + rounding) / np.abs(slope))
            ends = ends[:, np.isfinite(ends).all(axis=0)]
            if ends.size:
                factor = _most_covered(*ends.clip(self._lowest[case], self._highest[case]))
        return factor


def _most_covered(starts: FloatArray, ends: FloatArray) -> float:
    """The middle of the stretch that most of the intervals cover; of several, the middle one's."""
    points = np.r_[starts, ends]
    order = np.argsort(points, kind="stable")
    cover = np.cumsum(np.where(order < len(starts), 1, -1))
    best = np.flatnonzero(cover == cover.max())
    first = best[len(best) // 2]
    return float(points[order[first : first + 2]].mean())
