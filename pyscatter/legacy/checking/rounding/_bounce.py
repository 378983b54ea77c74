"""The rounding of the bounce program (Tsai and Rudduck 1968, Appendix II).

Each cylindrical wave between guide and sheet has an error that grows with its path. The bounces
are linear in those waves, so a convolution carries the errors into every later bounce.
"""

from collections.abc import Iterator

import numpy as np

from pyscatter._core import api, rounding
from pyscatter._types import WAVENUMBER, ComplexArray
from pyscatter.legacy.checking.rounding._estimates import (
    Estimates,
    Uncertain,
    in_lines,
    inputs,
    joined,
)
from pyscatter.legacy.checking.rounding._line_sources import cylindrical_wave
from pyscatter.legacy.checking.rounding._model import FLAP_PI_BITS, ErrorModel
from pyscatter.legacy.programs._flap_bounce import BounceDeck, _Case

_SAFETY = 5


class BounceModel(ErrorModel):
    def __init__(self, deck: BounceDeck, bits: int) -> None:
        self._deck = deck
        self.unit = _SAFETY * 2.0 ** -min(bits, FLAP_PI_BITS)
        *self._rays, self._coupling, self._voltage = api.bounce_launch(deck.width)
        near_cut_off = 1 / (1 - (0.5 / deck.width) ** 2)
        self._launch_error = self.unit * (2 + WAVENUMBER * deck.width + near_cut_off)

    def printed(self) -> Estimates:
        rays = Uncertain.of(self._rays, self._launch_error * np.abs(self._rays).max())
        cards = [lines for case in self._deck.cases for lines in self._lines(case)]
        return joined([inputs(self._deck.width, self.unit), in_lines(*rays.cartesian()), *cards])

    def tabulated(self) -> dict[str, Uncertain]:
        sums = [self._fields(case)[1][-1:] * bool(case.series.bounces) for case in self._deck.cases]
        return {"gamma": Uncertain.joined(sums) * self._coupling}

    def _lines(self, case: _Case) -> Iterator[Estimates]:
        series = case.series
        fields, sums = self._fields(case)
        bounce = inputs(np.arange(1, len(fields.value) + 1))
        gammas, totals = fields * self._coupling, sums * self._coupling
        gamma = [*gammas.cartesian(), *gammas.polar()]
        sources = [*(fields * series.xa1).cartesian(), *(fields * series.xa2).cartesian()]
        voltage = Uncertain.of(self._voltage).widened(self._launch_error).cartesian()

        yield inputs([case.spacing, series.flap], self.unit)
        yield inputs(np.array([series.xa1, series.xa2]).view(float), self.unit)
        yield in_lines(*(column[:1] for column in (bounce, *voltage, *gamma, *sources)))
        yield in_lines(*(column[1:] for column in (bounce, *sources, *gamma)))
        columns = bounce, *totals.cartesian(), *totals.polar()
        yield in_lines(*(column[: series.bounces] for column in columns))

    def _fields(self, case: _Case) -> tuple[Uncertain, Uncertain]:
        """The field of each bounce, and their running sums. The first is printed in any case."""
        series, count = case.series, max(case.series.bounces, 1)
        card = series.flap, case.spacing, series.xa1, series.xa2
        fields = api.bounce_terms(self._deck.width, *card, count)
        trip = 2 * (case.spacing + series.flap)
        paths = np.add.outer([2 * case.spacing, trip], trip * np.arange(count))
        waves = cylindrical_wave(paths)
        errors = waves * self.unit * (2 + WAVENUMBER * paths)

        def echoed(sequence: ComplexArray) -> ComplexArray:
            rounding.add_echoes(sequence, series.xa2 * waves[0] + series.xa1 * waves[1])
            return sequence

        def uncertain(values: ComplexArray, responses: ComplexArray) -> Uncertain:
            """The errors may be independent, or all alike."""
            pairs = list(zip(errors, responses, strict=True))
            variance = sum(np.convolve(abs(e) ** 2, abs(r) ** 2)[:count] for e, r in pairs)
            alike = sum(np.abs(np.convolve(e, r)[:count]) for e, r in pairs)
            return Uncertain.of(values, np.sqrt(variance) + alike).widened(2 * self._launch_error)

        # How the fields answer an error of the shortest wave from the mouth, and from the ground.
        launched = self._voltage * echoed(np.eye(1, count, dtype=complex)[0])
        returned = echoed(np.r_[0, fields[:-1]])
        responses = np.array([launched + series.xa2 * returned, series.xa1 * returned])
        return uncertain(fields, responses), uncertain(fields.cumsum(), responses.cumsum(axis=1))
