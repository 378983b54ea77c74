"""The rounding of the backscatter program (Tsai and Rudduck 1968, Appendix I)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce
from itertools import accumulate
from operator import add

import numpy as np

from pyscatter import _sweep
from pyscatter._core import rounding
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.flap import _listing
from pyscatter.legacy.checking.rounding._estimates import (
    Estimates,
    Fault,
    Part,
    Uncertain,
    in_lines,
    inputs,
    joined,
)
from pyscatter.legacy.checking.rounding._line_sources import line_field, strength
from pyscatter.legacy.checking.rounding._model import FLAP_PI_BITS, ErrorModel
from pyscatter.legacy.programs._flap_backscatter import BackscatterDeck

_SAFETY = 12
_EDGE_GAP = 1e-4  # from the edge to the first node
_NODE_ERROR = 3e-4  # what the factor t does not explain of the first node, for a flap of 1
_HANKEL_LIMIT = 200
_POINTS_PER_BLOCK = 20_000

_Geometry = tuple[float, float, float]


@dataclass(frozen=True)
class _Card:
    geometry: _Geometry
    y: Uncertain
    rays: list[Uncertain]
    prints_rays: bool
    direct: Uncertain
    panels: list[Uncertain]  # the mouth comes first
    reflected: Uncertain
    total: Uncertain


class BackscatterModel(ErrorModel):
    def __init__(self, deck: BackscatterDeck, bits: int) -> None:
        self._deck = deck
        self._last_bit = 2.0**-bits
        self.unit = _SAFETY * 2.0 ** -min(bits, FLAP_PI_BITS)

    def printed(self) -> Estimates:
        cases = [joined(list(self._lines(card))) for card in self._cards()]
        for index, estimates in enumerate(cases):
            estimates["case"] = index
        return joined(cases)

    def tabulated(self) -> dict[str, Uncertain]:
        cards = list(self._cards())
        names = ("y", "direct", "reflected", "total")
        return {name: Uncertain.joined([getattr(card, name) for card in cards]) for name in names}

    def node_spreads(self) -> FloatArray:
        flaps = np.array([case.geometry[1] for case in self._deck.cases])
        one_plus_cosine = 2 * np.sin(np.arctan2(_EDGE_GAP, 2 * flaps) / 2) ** 2
        return np.asarray(3 * self._last_bit / one_plus_cosine)

    def _cards(self) -> Iterator[_Card]:
        previous, computed_points = None, 0
        for case in self._deck.cases:
            width, flap, distance = case.geometry
            prints_rays = (width, distance) != previous
            previous = width, distance
            computed_points = case.points if prints_rays else computed_points

            y = _listing.card_points(width, case.points)
            drift = 2 * self._last_bit * np.cumsum(np.maximum(np.abs(y), width / 2))
            terms, _ = _listing.card_terms(width, flap, distance, y)
            ray_radii = rounding.backscatter_rays(*case.geometry, y, self.unit)
            rays = [
                Uncertain.of(values, radii).widened(WAVENUMBER * drift)
                for values, radii in zip(terms[_listing.RAYS], ray_radii.T, strict=True)
            ]
            panels = [
                self._panel(case.geometry, y, number, values).widened(WAVENUMBER * drift)
                for number, values in enumerate(terms[_listing.INTEGRALS])
            ]
            direct = reduce(add, rays).spoiled(np.arange(len(y)) >= computed_points, Fault.UNSET)
            reflected = reduce(add, panels)
            path = WAVENUMBER * (2 * flap + distance)
            total = direct + reflected + Uncertain.of(-np.exp(-1j * path), self.unit * path)
            points = Uncertain.of(y, drift)
            yield _Card(case.geometry, points, rays, prints_rays, direct, panels, reflected, total)

    def _panel(
        self, geometry: _Geometry, y: FloatArray, number: int, values: ComplexArray
    ) -> Uncertain:
        width, flap, distance = geometry
        finest, radii, node = _sweep.map_blocks(
            lambda y: np.array(rounding.backscatter_panel(*geometry, y, number, self.unit)),
            y,
            size=_POINTS_PER_BLOCK,
        )
        # The error of the first node often made the old rule halve further than the port's.
        radii = radii.real + (np.abs(values - finest) if number == 1 else 0)
        node_radii = _NODE_ERROR * np.abs(node) / np.sqrt(max(flap, _EDGE_GAP))
        longest = WAVENUMBER * np.hypot(distance, y + width + number)
        return (
            Uncertain.of(values, radii, node, node_radii)
            .widened(self.unit * (2 + longest + WAVENUMBER * np.hypot(number, 2 * flap)))
            .spoiled(longest > _HANKEL_LIMIT, Fault.HANKEL)
        )

    def _lines(self, card: _Card) -> Iterator[Estimates]:
        _, flap, distance = card.geometry
        (y,) = card.y.printed(Part.INPUT)
        offset = replace(card.y, value=card.y.value - card.y.value[0])

        def cartesian(*fields: Uncertain) -> list[Estimates]:
            return [column for field in fields for column in field.cartesian()]

        def beside_line_source(field: Uncertain, depth: float) -> Estimates:
            equivalent = line_field(field[:1], depth, offset, self.unit)
            return in_lines(y, *field.polar(), *equivalent.polar())

        yield inputs(card.geometry, self.unit)
        if card.prints_rays:
            yield in_lines(y, *cartesian(*card.rays, card.direct))
        yield in_lines(*card.panels[0].cartesian())
        sums = list(accumulate(card.panels[1:], add))
        for number in range(2, len(card.panels)):
            yield in_lines(inputs(number), *cartesian(card.panels[number], sums[number - 1]))
        yield in_lines(y, *cartesian(card.direct, sums[-1], card.direct + sums[-1]))
        yield beside_line_source(card.direct + card.reflected, distance)
        yield in_lines(y, *card.total.polar())
        for field, depth in ((card.direct, distance), (card.reflected, distance + 2 * flap)):
            yield beside_line_source(field, depth)
            yield in_lines(*strength(field[:1], depth, self.unit).cartesian())
