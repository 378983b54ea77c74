"""Decks and printouts of the three old programs: DIELRHP and the two of the flap guide."""

from pyscatter.legacy._check import check
from pyscatter.legacy._comparison import Check
from pyscatter.legacy._examples import examples
from pyscatter.legacy._run import Run, run

__all__ = ["Check", "Run", "check", "examples", "run"]
