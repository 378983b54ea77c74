"""The columns that a typed table may name, and today's values for them."""

import re
from collections.abc import Callable
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np

from pyscatter._types import FloatArray
from pyscatter.legacy.checking.rounding import ErrorModel
from pyscatter.legacy.checking.rounding._estimates import Estimates, Part, Uncertain
from pyscatter.legacy.checking.rounding._line_sources import line_field, strength
from pyscatter.legacy.programs._deck import Table

_GUIDE_KEYS = {"case": "", "width": "a", "flap": "f"}
# Each column of a run's table that places a row, and its other names.
_KEYS = {
    "dielrhp": {"case": "plot", "phi0": "phi0_deg", "phi": "phi_deg angle ang"},
    "flap-backscatter": _GUIDE_KEYS | {"distance": "d", "y": ""},
    "flap-bounce": _GUIDE_KEYS | {"spacing": "d", "bounces": "bounce"},
}
# Those that tell one case from another.
CASE_KEYS = {
    "dielrhp": ("case",),
    "flap-backscatter": ("width", "flap", "distance"),
    "flap-bounce": ("width", "flap", "spacing", "bounces"),
}
_PHASE_SUFFIXES = "phase phase_deg phase_degrees deg"
_SUFFIXES = {
    Part.REAL: "re real",
    Part.IMAGINARY: "im imag",
    Part.MAGNITUDE: "mag magnitude abs",
    Part.PHASE: _PHASE_SUFFIXES,
}


class Column(NamedTuple):
    quantity: Callable[[], Uncertain]  # worked out only if a table asks for it
    part: Part
    key: str | None = None  # its name in the run's table, if it places a row
    is_telling: bool = True  # it depends on all the cards of its case

    def estimates(self, table: Table) -> Estimates:
        (estimates,) = self.quantity().printed(self.part)
        estimates["case"] = table["case"] - 1
        return estimates


@lru_cache
def plain_name(name: str) -> str:
    """Without case and punctuation, so that "E_D mag" and "ed_mag" are one name."""
    return re.sub("[^a-z0-9]", "", name.lower())


def known_columns(program: str, table: Table, model: ErrorModel | None) -> dict[str, Column]:
    """By plain name. Without a model they have no radii."""
    modelled = cache(model.tabulated if model else dict)
    unit = model.unit if model else 0.0

    def quantity(name: str) -> Uncertain:
        return modelled().get(name) or Uncertain.of(table[name])

    columns = {
        f"{key} {others}": Column(partial(quantity, key), Part.INPUT, key)
        for key, others in _KEYS[program].items()
    }
    if program == "dielrhp":
        far_field = partial(quantity, "far_field")
        columns |= _parts(far_field, "far_field", "F")
        columns["echowidth_db echowidth dB"] = Column(far_field, Part.ECHOWIDTH)
        columns[_PHASE_SUFFIXES] = Column(far_field, Part.PHASE_OF_SQUARE)
    elif program == "flap-bounce":
        columns |= _parts(partial(quantity, "gamma"), "gamma", "gamma_p", "")
    else:
        on_axis = np.searchsorted(table["case"], table["case"])

        def source(name: str, depth: FloatArray) -> Uncertain:
            return strength(quantity(name)[on_axis], depth, unit)

        def line(name: str, depth: FloatArray) -> Uncertain:
            offset = Uncertain.of(table["y"] - table["y"][on_axis], quantity("y").radius)
            return line_field(quantity(name)[on_axis], depth, offset, unit)

        columns |= _parts(partial(quantity, "total"), "total", "E_TS", "E_total")
        for name, letter, flaps in (("direct", "D", 0), ("reflected", "R", 2)):
            depth = table["distance"] + flaps * table["flap"]
            parts = partial(_parts, is_telling=flaps > 0)
            columns |= parts(partial(quantity, name), name, f"E_{letter}")
            columns |= parts(partial(line, name, depth), f"{name}_line", f"E_{letter}_line")
            columns |= parts(partial(source, name, depth), f"K_{letter}")
    return {plain_name(name): column for names, column in columns.items() for name in names.split()}


def _parts(
    quantity: Callable[[], Uncertain], *stems: str, is_telling: bool = True
) -> dict[str, Column]:
    return {
        " ".join(stem + end for stem in stems for end in suffixes.split()): Column(
            quantity, part, is_telling=is_telling
        )
        for part, suffixes in _SUFFIXES.items()
    }
