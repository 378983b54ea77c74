"""Reading the chosen pages of a scan."""

import re
from collections.abc import Iterable, Iterator, Sequence

from pyscatter import _checks, _sweep
from pyscatter.legacy.scanning import _cleaning, _documents, _tesseract
from pyscatter.legacy.scanning._pages import Page, Source

_SAMPLE = 600  # pixels each way, of the part that is read in all four directions


def read_pages(sources: Sequence[Source], pages: str | Iterable[int] | None) -> tuple[Page, ...]:
    """``pages`` count through all the files. The chosen ones are vetted before any is read."""
    every = [(one, position) for one in sources for position in range(_documents.page_count(one))]
    chosen = range(1, len(every) + 1) if pages is None else _chosen(pages, len(every))
    if not (numbers := list(dict.fromkeys(chosen))):
        raise ValueError("pages must name at least one page")
    for number in numbers:
        _documents.vet(*every[number - 1])
    return tuple(_read(number, *every[number - 1]) for number in _sweep.watched(numbers))


def _chosen(pages: str | Iterable[int], count: int) -> Iterator[int]:
    if not isinstance(pages, str):
        numbers = pages if isinstance(pages, Iterable) else [pages]
        yield from (_checks.integer("pages", number, 1, count) for number in numbers)
        return
    for part in pages.split(","):
        ends = re.fullmatch(r" *([0-9]+) *(?:- *([0-9]+) *)?", part)
        first, last = (int(ends[1]), int(ends[2] or ends[1])) if ends else (0, 0)
        if not 1 <= first <= last <= count:
            raise ValueError(
                f"pages must be numbers or ranges from 1 to {count}, as in 2,5-7; not {part!r}"
            )
        yield from range(first, last + 1)


def _read(number: int, source: Source, position: int) -> Page:
    if lines := _documents.typeset_lines(source, position):
        return Page(number, source, position, 1, 0, lines)
    flat = _cleaning.flattened(_documents.picture(source, position))
    scale, skew = _cleaning.scale_and_skew(flat)
    clean = _cleaning.softened(_cleaning.placed(flat, scale, skew))
    sample = _cleaning.densest_square(clean, _SAMPLE)
    turn = max(
        (0, 90, 180, 270), key=lambda a: _tesseract.legibility(sample.rotate(a, expand=True))
    )
    lines = _tesseract.read_lines(clean.rotate(turn, expand=True))
    return Page(number, source, position, scale, skew + turn, lines)
