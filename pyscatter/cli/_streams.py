"""Standard input and output."""

import errno
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TextIO

from pyscatter._files import descriptor_of, naming
from pyscatter.cli._terminal import abandon

_STANDARD_OUTPUT = 1


def is_standard_output(name: str) -> bool:
    return name == "-" or descriptor_of(name) == _STANDARD_OUTPUT


def read_standard_input(limit: int) -> bytes:
    with naming("standard input"):
        return _still_open(sys.stdin).buffer.read(limit)


def write_to_terminal(pieces: Iterable[str]) -> None:
    """Write to standard output. A reader that has seen enough, such as head, is no error."""
    with suppress(BrokenPipeError), naming("standard output"):
        stream = _still_open(sys.stdout)
        encoding = stream.encoding or "ascii"
        try:
            for piece in pieces:
                stream.write(piece.encode(encoding, "backslashreplace").decode(encoding))
            stream.flush()
        except OSError:
            abandon(stream)
            raise


def _still_open(stream: TextIO | None) -> TextIO:
    if stream is None:
        raise OSError(errno.EBADF, "it is closed")
    return stream
