"""From a file's bytes to plain lines, however the file was saved."""

import codecs
import os
import re
from pathlib import Path
from typing import TypeAlias

from pyscatter._errors import DeckError, DeckWarning, warn

FilePath: TypeAlias = str | os.PathLike[str]

# Sign, digits and exponent as Fortran reads them; the exponent's letter may be left out.
REAL = re.compile(
    r"([+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+))(?:[EDQ]([+-]?[0-9]+)|([+-][0-9]+))?", re.I
)

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SPACES = "\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000"
_MINUS_SIGNS = "\u2010\u2011\u2012\u2013\u2212\uff0d"
_INVISIBLE = "\ufeff\u200b\u2060\f"
_PLAIN = str.maketrans(
    _SPACES + _MINUS_SIGNS, " " * len(_SPACES) + "-" * len(_MINUS_SIGNS), _INVISIBLE
)
_END_OF_FILE = "\x1a"  # Ctrl-Z


def read_bytes(argument: str, path: FilePath, limit: int = -1) -> tuple[str, bytes]:
    """The file's name for messages, and at most ``limit`` of its bytes."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"{argument} must be the path of a file, not {type(path).__name__}")
    with Path(path).open("rb") as file:
        return os.fspath(path), file.read(limit)


def plain_lines(name: str, data: bytes) -> list[str]:
    """The lines, with typographic spaces and minus signs made plain."""
    text, _, rest = _decode(data).translate(_PLAIN).partition(_END_OF_FILE)
    text = text.rstrip("\0")
    if "\0" in text:
        raise DeckError(f"{name}: this is not a text file")
    lines = re.split(r"\r{0,2}\n|\r", text)
    if rest.strip(_END_OF_FILE + "\0 \r\n"):
        warn(f"{name}: card {len(lines)}: what follows the Ctrl-Z is ignored", DeckWarning)
    return lines


def real_value(text: str) -> float | None:
    """The value of a Fortran real constant, or None if the text is none."""
    match = REAL.fullmatch(text)
    return float(f"{match[1]}e{match[2] or match[3] or 0}") if match else None


def _decode(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    # Without a mark, UTF-16 shows by the zero byte beside each plain character.
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if data[offset::2].count(0) > len(data) / 4 and not data[1 - offset :: 2].count(0):
            return data.decode(encoding, errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
