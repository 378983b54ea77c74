"""The program tesseract, which reads the rows of a clean page."""

import io
import os
import subprocess
from itertools import groupby

from PIL import Image

from pyscatter.legacy.scanning._pages import Word

# Mode 6 keeps the rows whole; the default takes a table apart into columns.
_COMMAND = "tesseract stdin stdout --psm 6 --dpi 300 -c tessedit_create_tsv=1"
_MISSING = (
    "reading a scan needs the program tesseract: run 'sudo apt-get install tesseract-ocr', "
    "'brew install tesseract', or the like"
)


def read_lines(page: Image.Image) -> list[list[Word]]:
    lines = groupby(_words(page), lambda row: (row["block_num"], row["par_num"], row["line_num"]))
    return [[_word(row) for row in rows] for _, rows in lines]


def legibility(page: Image.Image) -> float:
    """The characters that were read, each weighted by how sure tesseract is of its word.

    Short words do not count, because a mark that lies on its side often passes for a letter.
    """
    words = (row for row in _words(page) if len(row["text"]) > 2)
    return sum(len(row["text"]) * (float(row["conf"]) / 100) ** 2 for row in words)


def _word(row: dict[str, str]) -> Word:
    left, top, width, height = (int(row[name]) for name in ("left", "top", "width", "height"))
    return Word(row["text"], (left, top, left + width, top + height))


def _words(page: Image.Image) -> list[dict[str, str]]:
    file = io.BytesIO()
    page.save(file, "PPM")
    environment = {"OMP_THREAD_LIMIT": "1", **os.environ}  # its threads only slow it down
    try:
        done = subprocess.run(
            _COMMAND.split(), input=file.getvalue(), capture_output=True, env=environment
        )
    except FileNotFoundError:
        raise FileNotFoundError(_MISSING) from None
    if done.returncode:
        raise OSError(f"tesseract failed: {' '.join(done.stderr.decode(errors='replace').split())}")
    names, *rows = (row.split("\t") for row in done.stdout.decode().splitlines())
    return [dict(zip(names, row, strict=True)) for row in rows if row[-1].strip()]
