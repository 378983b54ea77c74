"""How compilers, typists and scanners spell a number."""

import re

from pyscatter.legacy.reading._text import MINUS_SIGNS, real_value

_CONFUSIONS = str.maketrans("OolISB", "001158") | MINUS_SIGNS
_NOT_FINITE = re.compile("[+-]?(inf|infinity|nan)", re.I)


def repaired(text: str) -> str:
    """With the letters that a scanner takes digits for, and any dash, put right."""
    return text.translate(_CONFUSIONS)


def cell_value(cell: str) -> float | None:
    """A comma that has survived the splitting is a decimal comma."""
    if _NOT_FINITE.fullmatch(cell):
        return float(cell)
    return real_value(cell.replace(",", ".")) if len(cell) < 100 else None
