"""Is a line that cannot be read a harmless title, or damaged results? All guesswork is here.

Doubt counts against a line. No set of rules can be complete, so add none: measure the present ones
with tests/validation/check_damage.py. Other packages import only from this file.
"""

from pyscatter.legacy.checking.titles._missing_lines import MissingLines, Placed
from pyscatter.legacy.checking.titles._remarks import Header, is_figure, is_row
from pyscatter.legacy.checking.titles._strays import Strays

__all__ = ["Header", "MissingLines", "Placed", "Strays", "is_figure", "is_row"]
