"""Results as a readable table, as CSV and as JSON. docs/commands.md specifies the last two."""

import json
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from pyscatter import __version__, _sweep
from pyscatter.legacy.programs._deck import Table

FORMAT_VERSION = 1
FORMATS = ("table", "csv", "json")

_ROWS_PER_PIECE = 10_000
_NUMBER_WIDTH = 13
_CONVENTIONS = {
    "time_factor": "exp(+jwt)",
    "lengths": "wavelengths",
    "angles": "degrees from +x; the wave arrives from phi0",
    "impedances": "normalized to free space",
    "far_field": "F in u ~ F exp(-jk rho)/sqrt(rho); u is Ez for polarization E, Hz for H",
    "echowidth_db": "10 log10(sigma/lambda) = 10 log10(2 pi |F|^2)",
}


@dataclass(frozen=True)
class Results:
    command: str
    parameters: dict[str, Any]
    columns: Table
    warnings: list[str]

    def formatted(self, format_name: str) -> Iterator[str]:
        """The text, in pieces, so that a long one is never held whole."""
        return {"table": _table, "csv": _csv, "json": _json}[format_name](self)

    def caption(self) -> str:
        settings = (f"{name} = {_spelled(value)}" for name, value in self.parameters.items())
        return f"{self.command}: {', '.join(settings)}"


def in_polar_form(columns: Table) -> Table:
    """For reading: each complex column as a magnitude and a phase."""
    return _split_complex(columns, mag=np.abs, phase_deg=partial(np.angle, deg=True))


def _table(results: Results) -> Iterator[str]:
    columns = _real_columns(results.columns)
    widths = [max(len(name), _NUMBER_WIDTH) for name in columns]
    styles = [
        ".3f" if name.endswith(("_db", "_deg")) else ".7g" if name.endswith("_mag") else ".10g"
        for name in columns
    ]
    yield f"# {results.caption()}\n# lengths in wavelengths, angles in degrees, exp(+jwt)\n"
    yield " ".join(map(str.rjust, columns, widths)) + "\n"
    fields = (f"%{width}{style}" for width, style in zip(widths, styles, strict=True))
    yield from _rows(columns, " ".join(fields))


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
        "conventions": _CONVENTIONS,
        "warnings": results.warnings,
    }
    yield json.dumps(heading, indent=2).removesuffix("\n}") + ',\n  "columns": {'
    for index, (name, values) in enumerate(_real_columns(results.columns).items()):
        numbers = values.tolist() if np.isfinite(values).all() else _plain(values.tolist())
        yield f"{',' if index else ''}\n    {json.dumps(name)}: {json.dumps(numbers)}"
    yield "\n  }\n}\n"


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


def _spelled(value: Any) -> str:
    match value:
        case list():
            return " and ".join(map(_spelled, value))
        case complex() if value.imag:
            return f"{value:.10g}"
        case complex() | float():
            return f"{value.real:.10g}"
    return str(value)
