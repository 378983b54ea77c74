"""From a file's bytes to plain lines, however the file was saved."""

import codecs
import os
import re
from pathlib import Path
from typing import IO, TypeAlias

from pyscatter._errors import DeckError, DeckWarning, warn

PathOrFile: TypeAlias = str | os.PathLike[str] | IO[str] | IO[bytes]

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
_INVISIBLE = "\ufeff\u200b\u2060\f"
_PLAIN = str.maketrans(_SPACES, " " * len(_SPACES), _INVISIBLE)
_DASHES = (
    "\u00ad\u02d7\u2010\u2011\u2012\u2013\u2014\u2015\u2043\u2212\u2796\u2e3a\ufe58\ufe63\uff0d"
)
MINUS_SIGNS = str.maketrans(_DASHES, "-" * len(_DASHES))
_END_OF_FILE = "\x1a"  # Ctrl-Z


def read_bytes(argument: str, path: PathOrFile, limit: int = -1) -> tuple[str, bytes]:
    """The file's name for messages, and at most ``limit`` of its bytes.

    An open file is read from where it stands, and left open.
    """
    if isinstance(path, str | os.PathLike):
        with Path(path).open("rb") as file:
            return os.fspath(path), file.read(limit)
    if not hasattr(path, "read"):
        raise TypeError(f"{argument} must be a path or an open file, not {type(path).__name__}")
    name = getattr(path, "name", None)
    if not name or not isinstance(name, str):
        name = f"<{argument}>"
    try:
        return name, _rest_of(path, limit)
    except UnicodeError as error:
        raise DeckError(f"{name}: {error}; pass its path, or open it with mode 'rb'") from error
    except ValueError as error:
        raise ValueError(f"{argument} must be open for reading: {error}") from error


def plain_lines(name: str, data: bytes) -> list[str]:
    """The lines, with typographic spaces made plain."""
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


def _rest_of(file: IO[str] | IO[bytes], limit: int) -> bytes:
    """An unbuffered pipe gives its contents in pieces."""
    data = bytearray()
    while len(data) != limit and (piece := file.read(limit - len(data) if limit >= 0 else -1)):
        data += piece.encode(errors="surrogateescape") if isinstance(piece, str) else piece
        if limit >= 0:
            del data[limit:]
    return bytes(data)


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
