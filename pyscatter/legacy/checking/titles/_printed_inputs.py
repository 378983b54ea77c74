"""The inputs that a program prints back, as in A= F= D=, and titles that name them likewise."""

import re
from collections.abc import Iterable
from itertools import combinations

from pyscatter.legacy.checking.titles import _figures
from pyscatter.legacy.reading._text import real_value

_LABEL = re.compile(r"(?<![A-Z_])([ADF]) *[=:]")  # A=, D :


class PrintedInputs:
    """A wrong digit may turn one card's number into another's, so the whole line must fit."""

    def __init__(self, own_texts: Iterable[str]) -> None:
        lines = [_named_values(text) for text in own_texts if _LABEL.match(text.lstrip())]
        self._labels_of_a_line = {frozenset(line) for line in lines}
        self._parts_of_lines = {
            frozenset(part)
            for line in lines
            for count in range(len(line) + 1)
            for part in combinations(line.items(), count)
        }

    def are_misquoted(self, plain_text: str) -> bool:
        """Whether it gives the labels values that no printed line has together."""
        named = _named_values(plain_text).items()
        return any(
            frozenset(pair for pair in named if pair[0] in labels) not in self._parts_of_lines
            for labels in self._labels_of_a_line
        )


def _named_values(plain_text: str) -> dict[str, float | None]:
    """For each label, the first decimal number before the next."""
    pieces = _LABEL.split(plain_text)
    named: dict[str, float | None] = {}
    for label, rest in zip(pieces[1::2], pieces[2::2], strict=True):
        if decimals := [figure for figure in _figures.figures(rest) if "." in figure]:
            named.setdefault(label, real_value(decimals[0]))
    return named
