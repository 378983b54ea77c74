"""Decks of the backscatter program (Tsai and Rudduck 1968, Appendix I)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from pyscatter import _sweep
from pyscatter._core import api
from pyscatter.flap import _listing
from pyscatter.legacy.programs._deck import (
    LINES_PER_PIECE,
    Deck,
    Options,
    Problem,
    Table,
    blaming,
    compiled_text,
    guide_of,
    numbered,
    stacked,
)
from pyscatter.legacy.reading import _limits
from pyscatter.legacy.reading._cards import Card
from pyscatter.legacy.reading._fixed_format import CardFormat, case_cards

CASE_FORMAT = CardFormat(("A", "F", "D"), decimals=4, count="NF")
_GEOMETRY = ("width", "flap", "distance")
_ROWS_PER_POINT, _OTHER_LINES = 17, 70


@dataclass(frozen=True)
class _Case:
    geometry: tuple[float, float, float]
    points: int
    card: Card


@dataclass(frozen=True)
class BackscatterDeck(Deck):
    program = "flap-backscatter"

    cases: tuple[_Case, ...]

    @classmethod
    def read(cls, cards: list[Card]) -> Self:
        budget = _limits.RowBudget()
        cases = []
        for (width, flap, distance), points in case_cards(cards, CASE_FORMAT):
            geometry = (
                _limits.guide_width(width),
                _limits.length(flap, may_be_zero=True),
                _limits.length(distance),
            )
            count = budget.spend(points, _limits.MOST_POINTS)
            cases.append(_Case(geometry, count, points.place.card))
        return cls(tuple(cases))

    def _check_cards(self, method: str) -> None:
        from pyscatter.flap import _guide, _rays

        for case in self.cases:
            width, flap, distance = case.geometry
            with blaming(case.card, method):
                if method == "exact":
                    _guide.FlapGuide(width, flap)
                else:
                    _rays.check_range(np.array(distance), _listing.card_points(width, case.points))

    def case_values(self) -> Table:
        rows = [(*case.geometry, case.points) for case in self.cases]
        return numbered(rows, {**dict.fromkeys(_GEOMETRY, float), "points": int})

    def problems(self, branch: str) -> tuple[Problem, ...]:
        return tuple(guide_of(case.card, *case.geometry[:2]) for case in self.cases)

    def table(self, options: Options) -> Table:
        fields = ("total",) if options.method == "exact" else ("total", "direct", "reflected")
        dtypes: dict[str, type] = dict.fromkeys((*_GEOMETRY, "y"), float)
        dtypes |= dict.fromkeys(fields, complex)
        return stacked([_run(case, options) for case in _sweep.watched(self.cases)], dtypes)

    def printout(self, table: Table, options: Options) -> Iterator[str]:
        # The printout shows every panel of the integral, which the table does not keep.
        previous = (0.0, 0.0, 0.0)
        for case in _sweep.watched(self.cases):
            yield from _printout(case, previous, options.workers)
            previous = case.geometry


def _printout(
    case: _Case, previous: tuple[float, float, float], workers: int | None
) -> Iterator[str]:
    y = _listing.card_points(case.geometry[0], case.points)
    terms, outcomes = _listing.card_terms(*case.geometry, y, workers)
    for rows in _sweep.watched(_sweep.blocks(_ROWS_PER_POINT * len(y), LINES_PER_PIECE)):
        yield compiled_text(
            api.backscatter_text,
            *(case.geometry, previous, y, terms.T, outcomes, rows.start + 1, rows.stop),
            lines=rows.stop - rows.start + _OTHER_LINES,
        )


def _run(case: _Case, options: Options) -> dict[str, ArrayLike]:
    width, flap, distance = case.geometry
    y = _listing.card_points(width, case.points)
    columns: dict[str, ArrayLike] = {"width": width, "flap": flap, "distance": distance, "y": y}
    if options.method == "exact":
        from pyscatter.flap._guide import FlapGuide

        total = FlapGuide(width, flap).scattered_field(distance, y, workers=options.workers)
        return columns | {"total": total}
    arguments = width, flap, np.broadcast_to(distance, y.shape), y, options.workers
    if options.method == "rays":
        from pyscatter.flap import _rays

        direct, reflected, total = _rays.field_parts(*arguments)
    else:
        direct, reflected, total = _listing.field_parts(*arguments)
    return columns | {"direct": direct, "reflected": reflected, "total": total}
