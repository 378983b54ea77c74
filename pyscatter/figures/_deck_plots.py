"""The curves in a deck's results."""

from collections.abc import Iterator

import numpy as np

from pyscatter._types import ComplexArray, IntArray
from pyscatter.figures._canvas import Drawing
from pyscatter.figures._drawing import number_label
from pyscatter.figures._results import Curve, results_plot
from pyscatter.legacy.programs._deck import Deck, Options, Table
from pyscatter.legacy.programs._dielrhp import DielrhpDeck
from pyscatter.legacy.programs._flap_bounce import BounceDeck

_LENGTHS = ("width", "flap", "distance", "spacing", "y", "thickness", "separation")
_CONDUCTOR = 1e-9  # decks give a tiny resistivity for metal


def deck_plot(name: str, deck: Deck, tables: dict[str, Table]) -> Drawing:
    """``tables`` has the results of each method."""
    inputs = next(iter(tables.values()))
    if not len(inputs["case"]):
        raise ValueError("the deck has no results to plot")
    subject = name if len(tables) > 1 else f"{name} by {next(iter(tables))}"
    if isinstance(deck, DielrhpDeck):
        patterns = list(_patterns(deck, inputs, _column(tables, "far_field")))
        return results_plot(subject, "angle (degrees)", "far_field", patterns)
    if isinstance(deck, BounceDeck):
        quantity, results = "sheet_reflection", _column(tables, "gamma")
        inputs, results, x, keys = _bounce_sweeps(deck, inputs, results)
    else:
        quantity, results = "scattered_field", _column(tables, "total")
        x, keys = _backscatter_sweeps(inputs)
    curves = [
        Curve(
            [_fact(key, inputs[key][rows[0]]) for key in keys if key != "case"],
            inputs[x][rows],
            _taken(results, rows),
        )
        for rows in _groups(inputs, keys)
    ]
    return results_plot(subject, f"{x} (wavelengths)" if x in _LENGTHS else x, quantity, curves)


def _patterns(
    deck: DielrhpDeck, inputs: Table, results: dict[str, ComplexArray]
) -> Iterator[Curve]:
    for rows in _groups(inputs, ["case"]):
        sheets = deck.plots[inputs["case"][rows[0]] - 1].sheets
        facts = [
            _fact(key, getattr(sheets, key)) for key in ("eps", "mu", "thickness", "separation")
        ]
        facts.append(_fact("R", 0 if abs(sheets.resistivity) < _CONDUCTOR else sheets.resistivity))
        phi, phi0 = inputs["phi"][rows], inputs["phi0"][rows]
        x = phi
        if (phi == phi0).all():
            facts.append("backscatter")
        elif not np.ptp(phi0):
            facts.append(f"phi0 = {phi0[0]:g}°")
        elif not np.ptp(phi):
            facts.append(f"phi = {phi[0]:g}°")
            x = phi0
        else:
            facts.append(f"phi0 from {phi0[0]:g}° to {phi0[-1]:g}°")
        yield Curve(facts, x, _taken(results, rows))


def _backscatter_sweeps(inputs: Table) -> tuple[str, list[str]]:
    """What runs along the axis, and what is steady in a curve."""
    geometry = ["width", "flap", "distance"]
    varying = [key for key in geometry if np.ptp(inputs[key])]
    if varying and np.diff(inputs["case"]).all():  # a point on the axis for each card
        return varying[-1], [key for key in geometry if key != varying[-1]]
    return "y", ["case", *geometry]


def _bounce_sweeps(
    deck: BounceDeck, inputs: Table, results: dict[str, ComplexArray]
) -> tuple[Table, dict[str, ComplexArray], str, list[str]]:
    """Also the rows to draw, which for a single card are its sums after each bounce."""
    keys = ["width", "flap", "spacing", "bounces"]
    series = [case.series for case in deck.cases]
    if len(series) == 1:
        counts = np.arange(series[0].bounces + 1)
        inputs = {key: inputs[key].repeat(len(counts)) for key in keys} | {"bounces": counts}
        results = {
            method: gamma.repeat(len(counts))
            if method == "exact"
            else np.append(0, deck.partial_sums(Options(method)))
            for method, gamma in results.items()
        }
        return inputs, results, "bounces", keys[:-1]
    inputs = inputs | {
        key: np.array([getattr(each, key.lower()) for each in series])
        for key in ("bounces", "XA1", "XA2")
    }
    x = next((key for key in ("spacing", "flap", "bounces") if np.ptp(inputs[key])), "spacing")
    if len(_groups(inputs, keys)) < len(series):
        keys += ["XA1", "XA2"]
    return inputs, results, x, [key for key in keys if key != x]


def _groups(table: Table, keys: list[str]) -> list[IntArray]:
    """The rows of each part of the table in which the keys are constant."""
    order = np.lexsort([table[key] for key in reversed(keys)])
    changes = np.any([np.diff(table[key][order]) != 0 for key in keys], axis=0)
    return np.split(order, np.flatnonzero(changes) + 1)


def _column(tables: dict[str, Table], name: str) -> dict[str, ComplexArray]:
    return {method: table[name] for method, table in tables.items()}


def _taken(results: dict[str, ComplexArray], rows: IntArray) -> dict[str, ComplexArray]:
    return {method: values[rows] for method, values in results.items()}


def _fact(name: str, value: complex) -> str:
    return f"{name} = {number_label(value)}{' λ' if name in _LENGTHS else ''}"
