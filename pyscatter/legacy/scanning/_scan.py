"""A printout's files, which may be a scan, and what was read from them."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from pyscatter.legacy.reading._text import PathOrFile, read_bytes
from pyscatter.legacy.scanning._pages import SIGNATURE_BYTES, Mark, Page, Source, kind_of


@dataclass(frozen=True)
class Scan:
    pages: tuple[Page, ...]

    @property
    def text(self) -> str:
        """A line for each printed line. A form feed begins each page but the first."""
        return "\f".join(
            "".join(" ".join(word.text for word in line) + "\n" for line in page.lines)
            for page in self.pages
        )

    @cached_property
    def places(self) -> dict[int, tuple[int, int]]:
        """For each line of the text, the number of its page and its own number there."""
        lines = ((page.number, 1 + i) for page in self.pages for i in range(len(page.lines)))
        return dict(enumerate(lines, 1))

    def marked(self, marks: Mapping[int, Mark]) -> bytes:
        """The pages as a PDF. ``marks`` are by the lines of the text."""
        with _needing_the_extra():
            from pyscatter.legacy.scanning._marking import marked_pdf
        return marked_pdf(self.pages, {self.places[line]: mark for line, mark in marks.items()})


def read_printout(
    files: PathOrFile | Sequence[PathOrFile], pages: str | Iterable[int] | None
) -> Scan | tuple[str, bytes]:
    """A scan, or else the name and the contents of the one file."""
    files = [files] if isinstance(files, str | bytes) or not isinstance(files, Sequence) else files
    if not files:
        raise ValueError("printout must name at least one file")
    sources = []
    for file in files:
        # A pipe can be read only once.
        path = Path(file).resolve() if isinstance(file, str | os.PathLike) else None
        path = path if path and path.is_file() else None
        name, data = read_bytes("printout", file, SIGNATURE_BYTES if path else -1)
        if kind := kind_of(data):
            sources.append(Source(name, kind, path or data))
        elif len(files) == 1 and pages is None:
            return read_bytes("printout", file) if path else (name, data)
        else:
            only = (
                "only a scan has pages" if len(files) == 1 else "only a scan may be several files"
            )
            raise ValueError(f"{name} is no PDF, PNG, JPEG or TIFF file, and {only}")
    with _needing_the_extra():
        from pyscatter.legacy.scanning._reading import read_pages
    return Scan(read_pages(sources, pages))


@contextmanager
def _needing_the_extra() -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        raise ModuleNotFoundError(
            "a scan needs pypdfium2 and Pillow: run 'pip install pypdfium2 Pillow', or install "
            "pyscatter from its folder with 'pip install \".[scan]\"'"
        ) from error
