"""Decks of DIELRHP (Volakis, Appendix B)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np
from numpy.typing import ArrayLike

from pyscatter import _checks, _sweep
from pyscatter._core import api
from pyscatter._errors import warn
from pyscatter._materials import PEC, Sheet
from pyscatter._pattern import angle_pairs, echowidth_db
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.legacy.programs._deck import (
    LINES_PER_PIECE,
    Deck,
    Options,
    Problem,
    Table,
    blaming,
    compiled_text,
    numbered,
    stacked,
)
from pyscatter.legacy.reading import _limits
from pyscatter.legacy.reading._cards import Card, Field, warn_if_more_data
from pyscatter.legacy.reading._list_directed import ListReader
from pyscatter.sheets._listing import (
    METAL,
    REPORT_BOUNCE_ORDER,
    ProgramInput,
    run_program,
    sheets_of,
)

if TYPE_CHECKING:
    from pyscatter.sheets._pair import SheetPair

_MOST_PLOTS = 100_000
_HIGHEST_BOUNCE_ORDER = 20_000
_LARGEST_MATERIAL = 1e100
_LARGEST_ANGLE = 720
_CONDUCTOR_IMPEDANCE = 1e-3  # that of |ER| = 1e6, the densest real layer that "slab" takes
_COLUMNS: dict[str, type] = {
    "phi0": float,
    "phi": float,
    "far_field": complex,
    "echowidth_db": float,
}
_CASE_COLUMNS: dict[str, type] = {
    "eps": complex,
    "mu": complex,
    "thickness": float,
    "separation": float,
    "resistivity": complex,
    "bounce_order": int,
    "order": int,
    **dict.fromkeys(("phi0_start", "phi0_step", "phi_start", "phi_step"), float),
    "points": int,
}


@dataclass(frozen=True)
class _Plot:
    sheets: ProgramInput
    incidence: tuple[float, float]  # start and step
    observation: tuple[float, float]
    points: int
    angle_card: Card
    layer_card: Card | None = None  # old pickles lack it

    def angles(self) -> tuple[FloatArray, FloatArray]:
        """phi and phi0."""
        return (
            api.dielrhp_angles(*self.observation, self.points),
            api.dielrhp_angles(*self.incidence, self.points),
        )


@dataclass(frozen=True)
class DielrhpDeck(Deck):
    program = "dielrhp"
    methods = (*Deck.methods, "slab")

    highest_order: int  # M2
    plots: tuple[_Plot, ...]

    @classmethod
    def read(cls, cards: list[Card]) -> Self:
        reader, budget = ListReader(cards), _limits.RowBudget()
        # IPRINT only adds lines on the stand-alone program's terminal.
        count, _, bounce_order, highest_order = reader.read(NPLOT=int, IPRINT=int, M=int, M2=int)
        plots = range(_limits.count(count, _MOST_PLOTS))
        order = _limits.count(bounce_order, _HIGHEST_BOUNCE_ORDER)
        deck = cls(highest_order.value, tuple(_read_plot(reader, order, budget) for _ in plots))
        warn_if_more_data(reader.unread, f"NPLOT is {count.value}")
        return deck

    @property
    def order(self) -> int:
        """The orders of diffraction that M2 asks for."""
        return 5 if self.highest_order == 5 else 2

    def _check_cards(self, method: str) -> None:
        for plot in self.plots:
            with blaming(plot.layer_card or plot.angle_card, method):
                pair = _sheet_pair(plot.sheets, method)
                pair._check_range(np.empty(0), np.empty(0), method)
            with blaming(plot.angle_card, method):
                pair._check_range(*angle_pairs(*plot.angles())[:2], method)

    def case_values(self) -> Table:
        rows = [
            (*plot.sheets, self.order, *plot.incidence, *plot.observation, plot.points)
            for plot in self.plots
        ]
        return numbered(rows, _CASE_COLUMNS)

    def problems(self, branch: str) -> tuple[Problem, ...]:
        pairs = []
        for plot in self.plots:
            with blaming(plot.layer_card or plot.angle_card):
                pairs.append(_sheet_pair(plot.sheets, "listing", branch))
        return tuple(pairs)

    def table(self, options: Options) -> Table:
        return stacked([self._run(plot, options) for plot in _sweep.watched(self.plots)], _COLUMNS)

    def printout(self, table: Table, options: Options) -> Iterator[str]:
        for part in _sweep.watched(_sweep.blocks(len(table["phi"]), LINES_PER_PIECE)):
            phi, far_field = table["phi"][part], table["far_field"][part]
            yield compiled_text(api.dielrhp_text, phi, far_field, lines=len(phi))

    def _run(self, plot: _Plot, options: Options) -> dict[str, ArrayLike]:
        phi, phi0 = plot.angles()
        if options.method == "listing":
            far_field = run_program(
                plot.sheets,
                phi,
                phi0,
                highest_order=self.highest_order,
                branch=options.branch,
                workers=options.workers,
            )
        else:
            with blaming(plot.angle_card, options.method):
                far_field = self._solve(plot, phi, phi0, options)
        return dict(zip(_COLUMNS, (phi0, phi, far_field, echowidth_db(far_field)), strict=True))

    def _solve(
        self, plot: _Plot, phi: FloatArray, phi0: FloatArray, options: Options
    ) -> ComplexArray:
        bounce_order, order = plot.sheets.bounce_order, None
        if options.method == "rays":
            order = self.order
            if bounce_order != REPORT_BOUNCE_ORDER:
                warn(f"M = {bounce_order} is ignored: the rays are the report's, as for M = 3")
        pair, thickness = _sheet_pair(plot.sheets, options.method), plot.sheets.thickness
        if pair.upper == PEC and thickness > METAL.thickness:
            warn(f"THICK = {thickness:g} is ignored: so dense a layer counts as a conducting sheet")
        far_field = pair.far_field(
            phi,
            phi0,
            polarization="H",
            method=options.method,
            order=order,
            branch=options.branch,
            workers=options.workers,
        )
        return np.asarray(far_field)


def _sheet_pair(sheets: ProgramInput, method: str, branch: str = "passive") -> "SheetPair":
    from pyscatter.sheets._pair import SheetPair

    upper, lower = sheets_of(sheets)
    if _counts_as_conductor(sheets, upper, method):
        upper = PEC
    return SheetPair(upper, lower, sheets.separation, branch=branch)


def _counts_as_conductor(sheets: ProgramInput, layer: Sheet, method: str) -> bool:
    """The program takes no conductor, so a deck has a layer of next to no impedance instead."""
    if method == "listing":
        return layer == METAL
    if method == "slab":
        eps, mu, thickness, *_ = sheets
        impedance = max(abs(mu / eps) ** 0.5, 1 / (WAVENUMBER * abs(eps)) / thickness)
        return bool(impedance < _CONDUCTOR_IMPEDANCE)
    return False  # the methods of the sheet model solve that layer as it stands


def _read_plot(reader: ListReader, bounce_order: int, budget: _limits.RowBudget) -> _Plot:
    eps, mu, thickness = reader.read(ER=complex, UR=complex, THICK=float)
    layer = _material(eps), _material(mu), _limits.length(thickness)
    if reader.read(ISIM=int)[0].value == 1:
        separation = Field(thickness.value / 2, thickness.place)
        reader.assign("D", separation)
    else:
        (separation,) = reader.read(D=float)
    distance = _limits.length(separation)
    (resistivity,) = reader.read(RES=complex)
    try:
        passive = _checks.passive_impedance("RES", resistivity.value)
    except ValueError:
        raise resistivity.place.error("a negative real part makes the sheet active") from None
    phi0, phi = reader.read(PHI=float, PHS=float)
    step0, step, points = reader.read(DPHI=float, DPHS=float, NPTS=int)
    return _Plot(
        ProgramInput(*layer, distance, passive, bounce_order),
        (_angle(phi0), _angle(step0)),
        (_angle(phi), _angle(step)),
        budget.spend(points, _limits.MOST_POINTS),
        phi0.place.card,
        eps.place.card,
    )


def _material(field: Field[complex]) -> complex:
    if field.value == 0:
        raise field.place.error("must not be zero")
    if np.abs(field.value) > _LARGEST_MATERIAL:
        raise field.place.error(f"the limit is {_LARGEST_MATERIAL:g}")
    try:
        return _checks.passive_material("material", field.value)
    except ValueError:
        raise field.place.error(
            "active: by the sign convention exp(+jwt), a lossy material has a negative "
            "imaginary part"
        ) from None


def _angle(field: Field[float]) -> float:
    if abs(field.value) > _LARGEST_ANGLE:
        raise field.place.error(f"the limit is {_LARGEST_ANGLE} degrees")
    return field.value
