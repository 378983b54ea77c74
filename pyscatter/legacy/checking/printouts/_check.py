"""Comparing an old printout, or runs of its lines, with today's."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyscatter._types import BoolArray, FloatArray, IntArray
from pyscatter.legacy.checking import _line_layouts
from pyscatter.legacy.checking._agreement import Entries, Tolerance, deviation
from pyscatter.legacy.checking._evidence import Evidence, gathered
from pyscatter.legacy.checking.printouts._alignment import UNPLACED, align
from pyscatter.legacy.checking.printouts._sorting import OldPrintout, OwnPrintout
from pyscatter.legacy.checking.printouts._terminal import terminal_lines
from pyscatter.legacy.checking.rounding import DielrhpModel, ErrorModel
from pyscatter.legacy.checking.rounding._estimates import Estimates, joined, without_rounding
from pyscatter.legacy.checking.rounding._first_node import FirstNodes
from pyscatter.legacy.checking.titles import Placed, Strays

# Today's printed numbers are rounded too. Just under all of that keeps neighbours apart.
_ROUNDING_SHARE = 0.998
_MOST_PLACINGS, _LINES_TRIED = 3, 12
_SET_APART = 0.5  # the least cost of a line that cannot be judged


class _Old(NamedTuple):
    """A row for each line, padded with zeros."""

    kinds: IntArray
    values: FloatArray
    roundings: FloatArray


class _Today(NamedTuple):
    kinds: IntArray
    values: FloatArray
    margins: FloatArray  # beyond the rounding of the old number
    faults: NDArray[np.int8]
    is_in_doubt: BoolArray  # for a line


class _Placing(NamedTuple):
    rows: IntArray
    today: _Today
    nodes: FirstNodes
    failures: int


def check_printout(
    texts: list[str],
    program: str,
    todays_text: Iterable[str],
    cards: list[str],
    model: ErrorModel,
    tolerance: Tolerance,
) -> Evidence:
    """``model`` gives the allowances if there is a precision, and always DIELRHP's terminal."""
    own = OwnPrintout(program, todays_text, with_quadrature=not tolerance)
    old = OldPrintout(texts, own, Strays(program, cards, own.texts))
    return _Comparison(old, own, model, tolerance).outcome()


class _Comparison:
    def __init__(
        self, old: OldPrintout, own: OwnPrintout, model: ErrorModel, tolerance: Tolerance
    ) -> None:
        printed = own.lines
        self._file, self._printed, self._tolerance = old, printed, tolerance
        layouts = _line_layouts.layouts(own.program)
        shapes = np.array(list(layouts))
        self._is_terminal = np.isin(shapes, _line_layouts.TERMINAL_LINES)
        self._is_set_up = np.isin(shapes, _line_layouts.SHEET_LINES)

        # Today's rows: the terminal's, if the old printout has any, and then the printer's.
        terminal: list[str] = []
        self._estimates: Estimates = joined([])
        if isinstance(model, DielrhpModel) and self._is_terminal[old.lines.kinds].any():
            mechanisms = np.isin(shapes, _line_layouts.MECHANISM_LINES)[old.lines.kinds].any()
            terminal, estimates = terminal_lines(model, bool(mechanisms))
            self._estimates = estimates if tolerance.bits else without_rounding(estimates)
        if tolerance.bits:
            self._estimates = joined([self._estimates, model.printed()])
        self._nodes = FirstNodes(model.node_spreads() if tolerance.bits else np.empty(0))
        kind_of = {shape: kind for kind, shape in enumerate(layouts)}
        self._kinds = np.r_[np.array([kind_of[shape] for shape in terminal], int), printed.kinds]
        self._is_direct = np.r_[np.zeros(len(terminal), bool), np.array(own.is_direct, bool)]
        self._cases = np.cumsum(np.isin(shapes, _line_layouts.FIRST_OF_A_CASE)[self._kinds]).clip(1)
        if isinstance(model, DielrhpModel):  # whose unit 2 has a line for each angle, and no other
            last_lines = np.cumsum([plot.points for plot in model.plots])
            self._cases[len(terminal) :] = last_lines.searchsorted(printed.numbers) + 1

        counts = np.array([len(layout.names) for layout in layouts.values()])
        columns = np.arange(counts[np.r_[self._kinds, old.lines.kinds]].max(initial=1))
        self._is_used = columns < counts[:, None]
        self._is_key = columns < np.array([[layout.keys] for layout in layouts.values()])
        self._names = np.full(self._is_used.shape, "", dtype=object)
        self._names[self._is_used] = [
            name for layout in layouts.values() for name in layout.names[: len(columns)]
        ]
        self._is_phase = np.char.endswith(self._names.astype(str), "phase")

        # Terminal and printer are two streams, which a file may hold in any order.
        order = np.argsort(~self._is_terminal[old.lines.kinds], kind="stable")
        self._numbers, pad = old.lines.numbers[order], partial(self._padded, old.lines.kinds)
        self._old = _Old(
            old.lines.kinds[order], pad(old.lines.values)[order], pad(old.lines.roundings)[order]
        )

    def outcome(self) -> Evidence:
        rows, today, nodes, _ = self._best_placing()
        placed = np.flatnonzero(rows != UNPLACED)
        kinds, own_rows = self._old.kinds[placed], rows[placed]
        used = self._is_used[kinds]
        gaps, allowances = self._measure(today, placed, own_rows)
        is_result = ~(self._is_key | self._is_set_up[:, None])
        is_telling = is_result & ~np.isin(self._names, _line_layouts.SHARED_RESULTS)
        entries = Entries(
            line=np.repeat(self._numbers[placed], used.sum(axis=1)),
            name=self._names[kinds][used],
            old=self._old.values[placed][used],
            new=today.values[own_rows][used],
            rounding=self._old.roundings[placed][used],
            deviation=gaps[used],
            allowance=allowances[used],
            case=np.repeat(self._cases[own_rows], used.sum(axis=1)),
            is_result=is_result[kinds][used],
            is_telling=(is_telling[kinds] & ~self._is_direct[own_rows, None])[used],
        )
        numbers, on_terminal = self._numbers[placed], self._is_terminal[kinds]
        terminal_rows = len(self._kinds) - len(self._printed.kinds)
        omissions = self._file.omissions(
            self._numbers[rows == UNPLACED],
            Placed(numbers[on_terminal], own_rows[on_terminal]),
            Placed(numbers[~on_terminal], own_rows[~on_terminal] - terminal_rows),
        )
        faults = today.faults[own_rows][used]
        misfits = np.r_[placed[(gaps > allowances).any(axis=1)], np.flatnonzero(rows == UNPLACED)]
        # Whoever kept only the terminal's lines does not miss the printer's.
        has_only_terminal = on_terminal.any() and on_terminal.all()
        return replace(
            gathered(entries, faults, omissions, self._file.repairs, nodes.notes()),
            _lines_of_deck=terminal_rows if has_only_terminal else len(self._kinds),
            _lines_placed=len(placed),
            _is_out_of_order=self._fit_elsewhere(today, misfits),
        )

    def _fit_elsewhere(self, today: _Today, misfits: IntArray) -> bool:
        """Whether several of these lines agree at some other place, as swapped pages do."""
        sample, rows = misfits[:: len(misfits) // _LINES_TRIED + 1], np.arange(len(self._kinds))
        fits = sum(self._cost(today, line, rows).min() < _SET_APART for line in sample[:, None])
        return bool(fits > max(1, len(sample) / 2))

    def _best_placing(self) -> _Placing:
        """An unfitted case allows for much, and may draw the lines of another. Then try again."""
        best = self._placing(self._nodes)
        for _ in range(_MOST_PLACINGS - 1):
            if not (best.failures and best.nodes.factors):
                break
            if (other := self._placing(best.nodes)).failures >= best.failures:
                break
            best = other
        return best

    def _placing(self, nodes: FirstNodes) -> _Placing:
        today = self._today(nodes)
        rows = align(len(self._numbers), len(self._kinds), partial(self._cost, today))
        placed = np.flatnonzero(rows != UNPLACED)
        if not self._estimates["node"].any():
            return _Placing(rows, today, nodes, 0)

        used = self._is_used[self._old.kinds[placed]]
        indices = self._padded(self._kinds, np.arange(len(self._estimates)))[rows[placed]][used]
        old = self._old.values[placed][used], self._old.roundings[placed][used]
        nodes = nodes.fitted(self._estimates[indices], *old)
        today = self._today(nodes)
        differing = np.greater(*self._measure(today, placed, rows[placed])).any(axis=1)
        return _Placing(rows, today, nodes, len(rows) - len(placed) + int(differing.sum()))

    def _today(self, nodes: FirstNodes) -> _Today:
        values, margins, faults = nodes.expected(self._estimates)
        is_in_doubt, printed = nodes.is_in_doubt(self._estimates), self._printed
        if self._tolerance.bits:
            values[len(values) - len(printed.values) :][np.isnan(printed.values)] = np.nan
        else:
            values = np.r_[values, printed.values]
            margins = np.r_[margins, _ROUNDING_SHARE * printed.roundings]
            faults = np.pad(faults, (0, len(printed.values)))
            is_in_doubt = np.zeros(len(values), bool)
        pad = partial(self._padded, self._kinds)
        values, margins = pad(values), pad(margins)
        extra = self._tolerance.margin(values, self._is_phase[self._kinds])
        margins += np.where(self._is_key[self._kinds], 0, extra)
        return _Today(self._kinds, values, margins, pad(faults), pad(is_in_doubt).max(axis=1))

    def _padded(self, kinds: IntArray, numbers: NDArray[Any]) -> NDArray[Any]:
        used = self._is_used[kinds]
        rows = np.zeros(used.shape, numbers.dtype)
        rows[used] = numbers
        return rows

    def _measure(
        self, today: _Today, lines: IntArray, rows: IntArray
    ) -> tuple[FloatArray, FloatArray]:
        """Each number's deviation, and how much is allowed."""
        is_phase = self._is_phase[self._old.kinds[lines]]
        gaps = deviation(self._old.values[lines], today.values[rows], is_phase)
        return gaps, self._old.roundings[lines] + today.margins[rows]

    def _cost(self, today: _Today, lines: IntArray, rows: IntArray) -> FloatArray:
        """Of pairing lines with rows, or one line with each row; see `PairCost`."""
        alike = self._old.kinds[lines] == today.kinds[rows]
        lines, rows = lines if len(lines) == 1 else lines[alike], rows[alike]
        kinds = self._old.kinds[lines]
        gaps, allowances = self._measure(today, lines, rows)
        differs = gaps > allowances
        with np.errstate(invalid="ignore", over="ignore"):
            size = np.abs(self._old.values[lines]) + np.abs(today.values[rows])
            distances = np.where(gaps > 0, np.sqrt(np.fmin(gaps / size, 1)), 0)
        count = self._is_used[kinds].sum(axis=1)
        distance = distances.sum(axis=1) / count
        # A line that is set apart or in doubt would fit in many places, so the nearest is best.
        agreeing = np.where(today.faults[rows].any(axis=1), _SET_APART + 0.45 * distance, 0)
        agreeing = np.maximum(agreeing, 0.45 * distance * today.is_in_doubt[rows])
        differing = 1 + (differs.sum(axis=1) / count + distance) / 2
        differing += (differs & self._is_key[kinds]).any(axis=1)
        costs = np.full(len(alike), np.inf)
        costs[alike] = np.where(differs.any(axis=1), differing, agreeing)
        return costs
