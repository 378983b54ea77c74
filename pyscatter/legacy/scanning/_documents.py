"""The pages of PDF and picture files, one at a time."""

import io
import math
import threading
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

import numpy as np
import pypdfium2 as pdfium
from PIL import Image

from pyscatter.legacy.scanning._pages import Box, Source, Word, around

_MOST_PIXELS = 80_000_000  # more than an A3 sheet has at 600 dpi
_TOO_LARGE = f"a page may have at most {_MOST_PIXELS // 10**6} million pixels; scan it at 300 dpi"
_PIXELS_OF_A_LOGO = 250_000  # a PDF's page with more of them in pictures is a scan
_POINTS_PER_INCH, _USUAL_DPI, _MOST_DPI = 72, 300, 600

pdfium_in_use = threading.RLock()  # two threads at once would crash it


def page_count(source: Source) -> int:
    with _opened(source) as document:
        if source.kind == "PDF":
            return len(document)
        return int(document.n_frames) if source.kind == "TIFF" else 1


def vet(source: Source, position: int) -> None:
    """Raise now what would be raised once the page is read."""
    with _opened(source, position) as page:
        if source.kind == "PDF":
            _zoom(page)
        else:
            page.load()


def picture(source: Source, position: int) -> Image.Image:
    """The page in shades of grey."""
    with _opened(source, position) as page:
        if source.kind == "PDF":
            page = page.render(_zoom(page), grayscale=True).to_pil()
        elif page.mode.startswith(("I", "F")):  # Pillow would clip what has more than 8 bits
            page = Image.fromarray(np.asarray(page, np.float32) * (255 / max(np.max(page), 1)))
        elif page.has_transparency_data:
            page = Image.alpha_composite(
                Image.new("RGBA", page.size, "white"), page.convert("RGBA")
            )
        grey: Image.Image = page.convert("L")
    return grey


def typeset_lines(source: Source, position: int) -> list[list[Word]]:
    """The text of a PDF's page. Text behind a scan is another program's reading, so not that."""
    if source.kind != "PDF":
        return []
    with _opened(source, position) as page:
        if _scanned_picture(page):
            return []
        text, zoom = page.get_textpage(), _zoom(page)
        size = [math.ceil(zoom * side) for side in page.get_size()]
        to_pixels = pdfium.PdfPosConv(page, (0, 0, *size, 0)).to_bitmap
        lines: list[list[Word]] = [[]]
        word: list[Word] = []
        for index in range(text.count_chars() + 1):
            mark = chr(pdfium.raw.FPDFText_GetUnicode(text, index))
            if mark.isprintable() and not mark.isspace():
                left, bottom, right, top = text.get_charbox(index)
                corners = (to_pixels(left, top), to_pixels(right, bottom))
                word.append(Word(mark, around((x, y, x, y) for x, y in corners)))
            elif word:
                marks, boxes = zip(*word, strict=True)
                lines[-1].append(Word("".join(marks), around(boxes)))
                word = []
            if mark == "\n":
                lines.append([])
    return list(filter(None, lines))


@contextmanager
def _opened(source: Source, position: int | None = None) -> Iterator[Any]:
    """The document, or one of its pages. A failure in the block is blamed on the file."""
    file = io.BytesIO(source.contents) if isinstance(source.contents, bytes) else source.contents
    name = source.name if position is None else f"{source.name}, page {position + 1}"
    try:
        if source.kind == "PDF":
            with pdfium_in_use, closing(pdfium.PdfDocument(file)) as document:
                yield document if position is None else document[position]
            return
        with warnings.catch_warnings(action="ignore"), Image.open(file) as image:
            if position is not None:
                image.seek(position)
                _check_size(*image.size)
            yield image
    except Image.DecompressionBombError:
        raise ValueError(f"{name}: {_TOO_LARGE}") from None
    except (FileNotFoundError, MemoryError):
        raise
    except Exception as error:  # the decoders raise many kinds
        if getattr(error, "err_code", None) == pdfium.raw.FPDF_ERR_PASSWORD:
            raise ValueError(f"{name}: it is encrypted; save a copy without a password") from None
        raise ValueError(f"{name}: this {source.kind} file is damaged: {error}") from error


def _scanned_picture(page: Any) -> tuple[int, Box] | None:
    """The pixels and the bounds of the largest picture, unless the page has next to none."""
    images = page.get_objects([pdfium.raw.FPDF_PAGEOBJ_IMAGE])
    pictures = [(_check_size(*image.get_px_size()), image.get_bounds()) for image in images]
    return max(pictures) if sum(pixels for pixels, _ in pictures) > _PIXELS_OF_A_LOGO else None


def _zoom(page: Any) -> float:
    """Pixels to the point. A scan keeps its own, since its PDF may have any size of paper."""
    zoom = _USUAL_DPI / _POINTS_PER_INCH
    if scanned := _scanned_picture(page):
        pixels, (left, bottom, right, top) = scanned
        zoom = math.sqrt(pixels / max((right - left) * (top - bottom), 1))
        zoom = min(max(zoom, 1), _MOST_DPI / _POINTS_PER_INCH)
    _check_size(*(round(zoom * side) for side in page.get_size()))
    return zoom


def _check_size(width: int, height: int) -> int:
    if width * height > _MOST_PIXELS:
        raise Image.DecompressionBombError
    return width * height
