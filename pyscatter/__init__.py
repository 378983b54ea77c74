"""Two-dimensional scattering: four old reports, beside converged solutions of their problems.

>>> import pyscatter as ps
>>> strip = ps.Strip(width=2, eta=0.1 + 0.27j)
>>> strip.echowidth([30, 60, 90], polarization="E").round(2)  # backscatter, in dB
array([ -9.69, -12.44,  12.43])
>>> print(f"{strip.echowidth(90, polarization='E', method='high-frequency'):.2f}")  # the paper's
12.38

The other problems are `Groove`, `CoatingGap`, `Insert`, `SheetPair`, `HalfPlane`, `FlapGuide`
and, for any layers, `Layered`. `legacy` runs old decks and checks old printouts, `special` has
the old routines, and `plot` draws pictures.

Conventions: time factor exp(+jwt); lengths in wavelengths; angles in degrees from +x; impedances
normalized to free space. The wave exp(jk(x cos phi0 + y sin phi0)) arrives from ``phi0``; it is
Ez for ``polarization="E"`` and Hz for ``"H"``. The far field is F exp(-jk rho)/sqrt(rho), and the
echowidth sigma/lambda = 2 pi |F|^2.
"""

import importlib
from typing import TYPE_CHECKING, Any

from pyscatter._errors import AccuracyWarning, DeckError, DeckWarning, OutOfRangeError

if TYPE_CHECKING:
    from pyscatter import legacy, plot, special
    from pyscatter._materials import PEC, Layer, Resistive
    from pyscatter.flap._guide import FlapGuide
    from pyscatter.flap._optimum import optimum_flaps
    from pyscatter.groove._gap import CoatingGap
    from pyscatter.groove._groove import Groove
    from pyscatter.groove._impedances import coating_impedance
    from pyscatter.groove._insert import Insert
    from pyscatter.layered._layered import Layered
    from pyscatter.layered._stack import Stack
    from pyscatter.sheets._backed_layer import layer_reflection
    from pyscatter.sheets._half_plane import HalfPlane
    from pyscatter.sheets._pair import SheetPair
    from pyscatter.strip._strips import ConductiveStrip, ResistiveStrip, Strip

__version__ = "0.1.0"

__all__ = [
    "PEC",
    "AccuracyWarning",
    "CoatingGap",
    "ConductiveStrip",
    "DeckError",
    "DeckWarning",
    "FlapGuide",
    "Groove",
    "HalfPlane",
    "Insert",
    "Layer",
    "Layered",
    "OutOfRangeError",
    "Resistive",
    "ResistiveStrip",
    "SheetPair",
    "Stack",
    "Strip",
    "coating_impedance",
    "layer_reflection",
    "legacy",
    "optimum_flaps",
    "plot",
    "special",
]

# Names load on first use, so that running a deck does not pay for importing SciPy.
_SUBMODULES = ("legacy", "plot", "special")
_HOMES = {
    "FlapGuide": "flap._guide",
    "optimum_flaps": "flap._optimum",
    "CoatingGap": "groove._gap",
    "Groove": "groove._groove",
    "coating_impedance": "groove._impedances",
    "Insert": "groove._insert",
    "Layered": "layered._layered",
    "Stack": "layered._stack",
    "layer_reflection": "sheets._backed_layer",
    "PEC": "_materials",
    "Layer": "_materials",
    "Resistive": "_materials",
    "HalfPlane": "sheets._half_plane",
    "SheetPair": "sheets._pair",
    "ConductiveStrip": "strip._strips",
    "ResistiveStrip": "strip._strips",
    "Strip": "strip._strips",
}


def __getattr__(name: str) -> Any:
    if name in _SUBMODULES:
        return importlib.import_module(f"{__name__}.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
    globals()[name] = value
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
