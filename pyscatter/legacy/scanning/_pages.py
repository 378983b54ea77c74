"""A scan as it was read. Outcomes hold these classes, so they need no optional library."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias

Box: TypeAlias = tuple[float, float, float, float]  # left, top, right, bottom; pixels
# The numbers of a line that differ, as read and as today. A line that was not compared has none.
Mark: TypeAlias = list[tuple[str, str]]
Kind: TypeAlias = Literal["PDF", "PNG", "JPEG", "TIFF"]

SIGNATURE_BYTES = 1024
_SIGNATURES: dict[Kind, bytes] = {
    "PNG": rb"\x89PNG",
    "JPEG": rb"\xff\xd8\xff",
    "TIFF": rb"II[*+]\0|MM\0[*+]",
    "PDF": rb"(?s).*%PDF-\d",
}


class Source(NamedTuple):
    name: str
    kind: Kind
    contents: Path | bytes  # a path where possible, so that a long report is never held whole


class Word(NamedTuple):
    text: str
    box: Box


class Page(NamedTuple):
    number: int  # among all the pages of all the files, from 1
    source: Source
    position: int  # in its file, from 0
    # The words' boxes belong to the picture that is scaled, and then turned anticlockwise.
    scale: float
    degrees: float
    lines: list[list[Word]]


def kind_of(head: bytes) -> Kind | None:
    """What a file is by its first bytes, or None if it is no scan."""
    head = head[:SIGNATURE_BYTES]
    return next((kind for kind, start in _SIGNATURES.items() if re.match(start, head)), None)


def around(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)
