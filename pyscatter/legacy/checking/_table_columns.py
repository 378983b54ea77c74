"""The columns that a typed table may name, and today's values for them."""

import re
from typing import NamedTuple

import numpy as np

from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.legacy.programs._deck import Table

_GUIDE_KEYS = {"case": "", "width": "a", "flap": "f"}
# Each column of a run's table that places a row, and its other names.
_KEYS = {
    "dielrhp": {"case": "plot", "phi0": "phi0_deg", "phi": "phi_deg angle ang"},
    "flap-backscatter": _GUIDE_KEYS | {"distance": "d", "y": ""},
    "flap-bounce": _GUIDE_KEYS | {"spacing": "d", "bounces": "bounce"},
}
_PHASE_SUFFIXES = ("phase", "phase_deg", "phase_degrees", "deg")


class Column(NamedTuple):
    values: FloatArray
    is_key: bool = False
    is_phase: bool = False


def plain_name(name: str) -> str:
    """Without case and punctuation, so that "E_D mag" and "ed_mag" are one name."""
    return re.sub("[^a-z0-9]", "", name.lower())


def known_columns(program: str, table: Table) -> dict[str, Column]:
    """By plain name."""
    columns = {
        f"{key} {others}": Column(table[key].astype(float), is_key=True)
        for key, others in _KEYS[program].items()
    }
    if program == "dielrhp":
        columns |= _parts(table["far_field"], "far_field", "F")
        columns["echowidth_db echowidth dB"] = Column(table["echowidth_db"])
        # The program prints the phase of the squared field.
        printed_phase = (2 * np.angle(table["far_field"], deg=True) + 180) % 360 - 180
        columns[" ".join(_PHASE_SUFFIXES)] = Column(printed_phase, is_phase=True)
    elif program == "flap-bounce":
        columns |= _parts(table["gamma"], "gamma", "gamma_p", "")
    else:
        columns |= _parts(table["total"], "total", "E_TS", "E_total")
        columns |= _field_columns(table, "direct", "D", table["distance"])
        columns |= _field_columns(table, "reflected", "R", table["distance"] + 2 * table["flap"])
    return {plain_name(name): column for names, column in columns.items() for name in names.split()}


def _parts(values: ComplexArray, *stems: str) -> dict[str, Column]:
    def names(*suffixes: str) -> str:
        return " ".join(stem + suffix for stem in stems for suffix in suffixes)

    return {
        names("re", "real"): Column(values.real),
        names("im", "imag"): Column(values.imag),
        names("mag", "magnitude", "abs"): Column(np.abs(values)),
        names(*_PHASE_SUFFIXES): Column(np.angle(values, deg=True), is_phase=True),
    }


def _field_columns(table: Table, name: str, letter: str, depth: FloatArray) -> dict[str, Column]:
    """A field, and the line source at ``depth`` that matches it on the axis (Tables I and II)."""
    on_axis = np.searchsorted(table["case"], table["case"])
    strength = table[name][on_axis] / _cylindrical_wave(depth)
    line_field = strength * _cylindrical_wave(np.hypot(depth, table["y"] - table["y"][on_axis]))
    return (
        _parts(table[name], name, f"E_{letter}")
        | _parts(line_field, f"{name}_line", f"E_{letter}_line")
        | _parts(strength, f"K_{letter}")
    )


def _cylindrical_wave(distance: FloatArray) -> ComplexArray:
    wave: ComplexArray = np.exp(-1j * WAVENUMBER * distance) / np.sqrt(distance)
    return wave
