"""Decks of the bounce program (Tsai and Rudduck 1968, Appendix II)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress, groupby
from typing import Self

import numpy as np

from pyscatter import _sweep
from pyscatter._core import api
from pyscatter._errors import AccuracyWarning, DeckWarning, first_of, warn
from pyscatter._types import ComplexArray
from pyscatter.flap import _listing, _power
from pyscatter.legacy.programs._deck import (
    Deck,
    Options,
    Problem,
    Table,
    blaming,
    compiled_text,
    guide_of,
    numbered,
)
from pyscatter.legacy.reading import _limits
from pyscatter.legacy.reading._cards import Card
from pyscatter.legacy.reading._fixed_format import CardFormat, case_cards, read_reals

WIDTH_FORMAT = CardFormat(("A",), decimals=4)
CASE_FORMAT = CardFormat(("D", "F", "Re XA1", "Im XA1", "Re XA2", "Im XA2"), decimals=6, count="K")
_LINES_PER_BOUNCE, _OTHER_LINES = 3, 20
_CASE_COLUMNS: dict[str, type] = {
    "width": float,
    "flap": float,
    "spacing": float,
    "bounces": int,
    "k_r": complex,
    "k_d": complex,
}


class _DivergenceWarning(AccuracyWarning, DeckWarning):
    """The result means nothing, most likely through a slip in the deck."""


@dataclass(frozen=True)
class _Series:
    """All of a card but its spacing. Cards that share it are solved as one sweep."""

    flap: float
    xa1: complex
    xa2: complex
    bounces: int  # K - 1


@dataclass(frozen=True)
class _Case:
    spacing: float
    series: _Series
    card: Card


@dataclass(frozen=True)
class BounceDeck(Deck):
    program = "flap-bounce"

    width: float
    cases: tuple[_Case, ...]

    @classmethod
    def read(cls, cards: list[Card]) -> Self:
        width = _limits.guide_width(*read_reals(cards[0], WIDTH_FORMAT))
        if not any(card.text for card in cards[1:]):
            raise cards[0].place("A").error("no card follows; the deck is cut short")
        budget = _limits.RowBudget()
        cases = []
        for (spacing, flap, *parts), count in case_cards(cards[1:], CASE_FORMAT):
            distance = _limits.length(spacing)
            series = _Series(
                _limits.length(flap, may_be_zero=True),
                complex(parts[0].value, parts[1].value),
                complex(parts[2].value, parts[3].value),
                budget.spend(count, _listing.MOST_BOUNCES + 1) - 1,
            )
            cases.append(_Case(distance, series, count.place.card))
        return cls(width, tuple(cases))

    def _check_cards(self, method: str) -> None:
        from pyscatter.flap import _guide, _sheet

        for case in self.cases:
            with blaming(case.card, method):
                _guide.FlapGuide(self.width, case.series.flap)
                if method == "exact":
                    _sheet.check_range(self.width, case.spacing)

    def case_values(self) -> Table:
        rows = []
        for case in self.cases:
            series = case.series
            coefficients = 0 - series.xa1, 0 - series.xa2  # a bare minus would make -0 of 0
            rows.append((self.width, series.flap, case.spacing, series.bounces, *coefficients))
        return numbered(rows, _CASE_COLUMNS)

    def problems(self, branch: str) -> tuple[Problem, ...]:
        return tuple(guide_of(case.card, self.width, case.series.flap) for case in self.cases)

    def table(self, options: Options) -> Table:
        sweeps = [list(cases) for _, cases in groupby(self.cases, lambda case: case.series)]
        if options.method == "listing":
            gammas = self._run(sweeps, options.workers)
        else:
            gammas = [self._solve(cases, options) for cases in _sweep.watched(sweeps)]
        table = self.case_values()
        del table["k_r"], table["k_d"]
        if options.method == "exact":
            table["bounces"] = np.full(len(self.cases), math.inf)
        return table | {"gamma": np.concatenate([np.empty(0, complex), *gammas])}

    def printout(self, table: Table, options: Options) -> Iterator[str]:
        yield compiled_text(api.bounce_heading, self.width, lines=_OTHER_LINES)
        for case in _sweep.watched(self.cases):
            series = case.series
            yield compiled_text(
                api.bounce_text,
                *(self.width, series.flap, case.spacing, series.xa1, series.xa2, series.bounces),
                lines=_LINES_PER_BOUNCE * series.bounces + _OTHER_LINES,
            )

    def partial_sums(self, options: Options) -> ComplexArray:
        """The first card's sum after each of its bounces, by "listing" or "rays"."""
        from pyscatter.flap import _bounces

        case, series = self.cases[0], self.cases[0].series
        terms = _bounces.bounce_terms if options.method == "rays" else _listing.bounce_terms
        lengths = self.width, series.flap, case.spacing
        with np.errstate(all="ignore"):  # a diverging series may overflow
            return np.cumsum(terms(*lengths, series.bounces, -series.xa1, -series.xa2))

    def _run(self, sweeps: list[list[_Case]], workers: int | None) -> list[ComplexArray]:
        """By the ported program, with each warning once for the whole deck."""
        gammas, wholes, diverging = [], [np.empty(0)], list[_Case]()
        for cases in _sweep.watched(sweeps):
            series, spacing = cases[0].series, np.array([case.spacing for case in cases])
            gamma, diverges = _listing.bounce_sums(
                self.width, series.flap, spacing, series.bounces, series.xa1, series.xa2, workers
            )
            gammas.append(gamma)
            wholes.append(
                _power.whole_reflection(self.width, series.flap, np.where(diverges, 0, gamma))
            )
            diverging += compress(cases, diverges)
        if diverging:
            place = diverging[0].card.place("XA1, XA2", (21, 60))
            warn(
                f"{place}: the bounce series diverges{first_of(len(diverging), 'such cards')}. "
                "Check the sign of XA1 and XA2: they are minus what flap-backscatter prints. If it "
                "is right, the sheet is too close",
                _DivergenceWarning,
            )
        _power.warn_if_active(self.case_values()["spacing"], np.concatenate(wholes))
        return gammas

    def _solve(self, cases: list[_Case], options: Options) -> ComplexArray:
        from pyscatter.flap._guide import FlapGuide

        series, spacing = cases[0].series, [case.spacing for case in cases]
        by_rays = options.method == "rays"
        gamma = FlapGuide(self.width, series.flap).sheet_reflection(
            spacing,
            "rays" if by_rays else "exact",
            bounces=series.bounces if by_rays else None,
            coefficients=(-series.xa1, -series.xa2) if by_rays else None,
            workers=options.workers,
        )
        return np.asarray(gamma)
