"""Decks and printouts of the three old programs: DIELRHP and the two of the flap guide."""

from pyscatter.legacy import _former_names  # noqa: F401
from pyscatter.legacy._examples import examples
from pyscatter.legacy._run import Run, run
from pyscatter.legacy._writing import backscatter_deck, bounce_deck, dielrhp_deck
from pyscatter.legacy.checking._check import check
from pyscatter.legacy.checking._comparison import Check

__all__ = [
    "Check",
    "Run",
    "backscatter_deck",
    "bounce_deck",
    "check",
    "dielrhp_deck",
    "examples",
    "run",
]
