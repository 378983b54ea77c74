"""Results as a readable table, and as the CSV, JSON and Touchstone of docs/commands.md."""

import json
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from typing import Any

import numpy as np

from pyscatter import __version__, _sweep
from pyscatter._types import ComplexArray, FloatArray
from pyscatter.figures._results import echowidth
from pyscatter.legacy.programs._deck import Table

FORMAT_VERSION = 1
FORMATS = ("table", "csv", "json")

_ROWS_PER_PIECE = 10_000
_NUMBER_WIDTH = 13
_STYLES = {"_db": ".3f", "_db_m": ".3f", "_deg": ".3f", "_mag": ".7g"}
_CONVENTIONS = {
    "time_factor": "exp(+jwt)",
    "lengths": "wavelengths",
    "angles": "degrees from +x; the wave arrives from phi0",
    "impedances": "normalized to free space",
    "far_field": "F in u ~ F exp(-jk rho)/sqrt(rho); u is Ez for polarization E, Hz for H",
    "echowidth_db": "10 log10(sigma/lambda) = 10 log10(2 pi |F|^2)",
}
_PHYSICAL_CONVENTIONS = {
    "lengths_mm": "millimetres, under each name that ends in _mm",
    "echowidth_db_m": "10 log10(sigma/1 m)",
}


@dataclass(frozen=True)
class Results:
    command: str
    parameters: dict[str, Any]
    columns: Table
    warnings: list[str]
    remarks: Sequence[str] = ()  # for the heading of the table
    cases: Table | None = None  # of a deck

    @property
    def has_frequency(self) -> bool:
        return any(name.startswith("frequency") for name in (*self.parameters, *self.columns))

    def formatted(self, format_name: str) -> Iterator[str]:
        """The text, in pieces, so that a long one is never held whole."""
        writers = {"table": _table, "csv": _csv, "json": _json, "touchstone": _touchstone}
        return writers[format_name](self)

    def caption(self) -> str:
        return f"{self.command}: {_settings(self.parameters)}"


def side_by_side(tables: dict[str, Table]) -> Table:
    """Each method's columns, as METHOD_NAME."""
    return {
        f"{method}_{name}": values
        for method, table in tables.items()
        for name, values in table.items()
    }


def brief_far_field(far_field: ComplexArray, wavelength: FloatArray | None = None) -> Table:
    """Two columns, so that several methods fit on a screen."""
    name = "echowidth_db" if wavelength is None else "echowidth_db_m"
    return {name: echowidth(far_field, wavelength), "phase_deg": np.angle(far_field, deg=True)}


def in_polar_form(columns: Table) -> Table:
    """For reading: each complex column as a magnitude and a phase."""
    return _split_complex(columns, mag=np.abs, phase_deg=partial(np.angle, deg=True))


def _table(results: Results) -> Iterator[str]:
    columns = _real_columns(results.columns)
    widths = [max(len(name), _NUMBER_WIDTH) for name in columns]
    styles = [
        next((style for ending, style in _STYLES.items() if name.endswith(ending)), ".10g")
        for name in columns
    ]
    lengths, reference = ("mm", "1 m") if results.has_frequency else ("wavelengths", "1 wavelength")
    units = f"lengths in {lengths}, angles in degrees, exp(+jwt)"
    if any("echowidth" in name for name in columns):
        units += f"; echowidth in dB over {reference}"
    yield f"# {results.caption()}\n# {'; '.join([units, *results.remarks])}\n"
    yield from _case_lines(results.cases or {}, results.columns)
    yield " ".join(map(str.rjust, columns, widths)) + "\n"
    fields = (f"%{width}{style}" for width, style in zip(widths, styles, strict=True))
    yield from _rows(columns, " ".join(fields))


def _case_lines(cases: Table, columns: Table) -> Iterator[str]:
    """The values of each case that no column shows. Neighbours that agree share a line."""
    names = [name for name in cases if name not in columns]
    rows = enumerate(zip(*(cases[name].tolist() for name in names), strict=True), 1)
    for values, group in groupby(rows, key=lambda row: row[1]):
        first, *others = (number for number, _ in group)
        label = f"cases {first} to {others[-1]}" if others else f"case {first}"
        yield f"# {label}: {_settings(dict(zip(names, values, strict=True)))}\n"


def _settings(values: dict[str, Any]) -> str:
    return ", ".join(f"{name} = {spelled(value)}" for name, value in values.items())


def _csv(results: Results) -> Iterator[str]:
    columns = _real_columns(results.columns)
    yield ",".join(columns) + "\n"
    yield from _rows(columns, ",".join(["%r"] * len(columns)))


def _json(results: Results) -> Iterator[str]:
    heading = {
        "format": "pyscatter-results",
        "format_version": FORMAT_VERSION,
        "pyscatter_version": __version__,
        "command": results.command,
        "parameters": _plain(results.parameters),
        "conventions": _CONVENTIONS | (_PHYSICAL_CONVENTIONS if results.has_frequency else {}),
        "warnings": results.warnings,
    }
    yield json.dumps(heading, indent=2).removesuffix("\n}")
    if results.cases is not None:
        yield from _json_table("cases", results.cases)
    yield from _json_table("columns", results.columns)
    yield "\n}\n"


def _json_table(key: str, columns: Table) -> Iterator[str]:
    """One more key of the outermost object, with a line for each column."""
    yield f',\n  "{key}": {{'
    for index, (name, values) in enumerate(_real_columns(columns).items()):
        numbers = values.tolist() if np.isfinite(values).all() else _plain(values.tolist())
        yield f"{',' if index else ''}\n    {json.dumps(name)}: {json.dumps(numbers)}"
    yield "\n  }"


def _touchstone(results: Results) -> Iterator[str]:
    """Version 1, for one port. The columns are the frequency and the reflection coefficient."""
    comments = (
        f"pyscatter {__version__} {results.caption()}",
        "S11 is the whole reflection coefficient of the TE01 mode; the time factor is exp(+jwt).",
        "Reference plane: the mouth, through the edges of the flaps. A short there gives -1.",
        "Reference impedance: the mode's own, 376.73 ohm / sqrt(1 - (wavelength / (2 width))^2).",
        "The R 50 below is nominal, as in a waveguide measurement: do not renormalize.",
        *(f"Warning: {message}" for message in results.warnings),
    )
    yield "".join(f"! {comment}\n" for comment in comments) + "# Hz S RI R 50\n"
    frequency, reflection = results.columns.values()
    rising = np.unique(frequency, return_index=True)[1]
    columns = {"frequency": frequency[rising], "s11": reflection[rising]}
    yield from _rows(_real_columns(columns), "%r %r %r")


def _rows(columns: Table, template: str) -> Iterator[str]:
    for part in _sweep.blocks(min(map(len, columns.values())), _ROWS_PER_PIECE):
        rows = zip(*(values[part].tolist() for values in columns.values()), strict=True)
        yield "".join(template % row + "\n" for row in rows)


def _real_columns(columns: Table) -> Table:
    return _split_complex(columns, re=np.real, im=np.imag)


def _split_complex(columns: Table, **parts: Callable[[Any], Any]) -> Table:
    split = {}
    for name, values in columns.items():
        if np.iscomplexobj(values):
            split.update({f"{name}_{suffix}": part(values) for suffix, part in parts.items()})
        else:
            split[name] = values
    return split


def _plain(value: Any) -> Any:
    """JSON has neither complex numbers nor infinity."""
    match value:
        case dict():
            return {name: _plain(item) for name, item in value.items()}
        case list():
            return [_plain(item) for item in value]
        case complex():
            return {"re": _plain(value.real), "im": _plain(value.imag)}
        case float() if not math.isfinite(value):
            return str(value)
    return value


def spelled(value: Any) -> str:
    match value:
        case list():
            return " and ".join(map(spelled, value))
        case complex() if value.imag:
            return f"{value:.10g}"
        case complex() | float():
            return f"{value.real:.10g}"
    return str(value)
