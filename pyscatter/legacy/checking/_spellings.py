"""How compilers, typists and scanners spell a number."""

import re

from pyscatter.legacy.reading._text import MINUS_SIGNS, real_value

# Patterns for text in capitals.
NAN = r"[QS]?NAN[QS]?(?:\(\w*\))?"  # NaN, NaNQ, nan(ind)
INFINITY = r"INF(?:INITY)?"
MICROSOFT_SPECIAL = r"1\.\ ?\#\w*"  # 1.#IND, 1.#QNAN, 1.#INF
WORDS_WITH_I = ("Infinity", "INFINITY", "Inf", "INF", "IND")  # which a repair must not make a 1

_CONFUSIONS = str.maketrans("Oo@©®lISB", "000001158") | MINUS_SIGNS


def repaired(text: str) -> str:
    """With the letters that a scanner takes digits for, and any dash, put right."""
    return text.translate(_CONFUSIONS)


def cell_value(cell: str) -> float | None:
    """A comma that has survived the splitting is a decimal comma."""
    if found := re.fullmatch(rf"[+-]?{INFINITY}|([+-]?{NAN})", cell.upper()):
        return float("nan" if found[1] else cell)
    return real_value(cell.replace(",", ".")) if len(cell) < 100 else None
