"""The pages of a scan as a PDF, with boxes round the lines that need attention."""

import io
import re
from collections.abc import Mapping, Sequence
from contextlib import closing

import pypdfium2 as pdfium
from PIL import Image, ImageDraw, ImageFont

from pyscatter import _sweep
from pyscatter.legacy.scanning import _cleaning, _documents
from pyscatter.legacy.scanning._pages import Box, Mark, Page, Word, around

# Vermilion and blue stay apart for the colour-blind, and the blue boxes are dashed besides.
_DIFFERS, _UNREAD = "#d55e00", "#0072b2"
_STROKE, _PADDING, _DASH, _GAP, _TYPE_SIZE = 4, 6, 16, 30, 40  # pixels
_DPI = 150  # of the PDF, whose pictures have half the size of those that were read


def marked_pdf(pages: Sequence[Page], marks: Mapping[tuple[int, int], Mark]) -> bytes:
    """``marks`` are by the number of the page and that of its line."""
    with _documents.pdfium_in_use, closing(pdfium.PdfDocument.new()) as document:
        for page in _sweep.watched(pages):
            own = {line: mark for (number, line), mark in marks.items() if number == page.number}
            _marked(page, own).reduce(2).save(file := io.BytesIO(), "PDF", resolution=_DPI)
            with closing(pdfium.PdfDocument(file.getvalue())) as sheet:
                document.import_pages(sheet)
        document.save(file := io.BytesIO())
    return file.getvalue()


def _marked(page: Page, marks: Mapping[int, Mark]) -> Image.Image:
    paper = _cleaning.placed(
        _documents.picture(page.source, page.position), page.scale, page.degrees
    )
    font = ImageFont.load_default(_TYPE_SIZE)
    boxes = {line: around(word.box for word in page.lines[line - 1]) for line in marks}
    notes = {line: f"line {line}: {_note(mark)}" for line, mark in marks.items()}
    ends = (boxes[line][2] + font.getlength(notes[line]) + 2 * _GAP for line in marks)
    sheet = Image.new("RGB", (round(max([paper.width, *ends])), paper.height), "white")
    sheet.paste(paper)

    draw = ImageDraw.Draw(sheet)
    draw.text(
        (_GAP, _GAP),
        f"page {page.number}",
        "black",
        font,
        stroke_width=_STROKE,
        stroke_fill="white",
    )
    for line, mark in marks.items():
        left, top, right, bottom = boxes[line]
        box = left - _PADDING, top - _PADDING, right + _PADDING, bottom + _PADDING
        if mark:
            draw.rectangle(box, outline=_DIFFERS, width=_STROKE)
        else:
            _dash(draw, box)
        for old, _ in mark:
            for word in _words_with(old, page.lines[line - 1]):
                draw.line((word.box[0], box[3], word.box[2], box[3]), _DIFFERS, 3 * _STROKE)
        colour = _DIFFERS if mark else _UNREAD
        draw.text((right + _GAP, (top + bottom) / 2), notes[line], colour, font, anchor="lm")
    return sheet


def _note(mark: Mark) -> str:
    return ";  ".join(f"read {old}, today {new}" for old, new in mark) or "not compared"


def _dash(draw: ImageDraw.ImageDraw, box: Box) -> None:
    left, top, right, bottom = map(round, box)
    for x in range(left, right, 2 * _DASH):
        for y in (top, bottom):
            draw.line((x, y, min(x + _DASH, right), y), _UNREAD, _STROKE)
    for x in (left, right):
        draw.line((x, top, x, bottom), _UNREAD, _STROKE)


def _words_with(number: str, words: list[Word]) -> list[Word]:
    """By the significant digits, since the page may write the number with an exponent."""
    digits = re.sub(r"e.*|\D", "", number).strip("0")
    found = [word for word in words if digits and digits in re.sub(r"\D", "", word.text)]
    return found if len(found) == 1 else []
