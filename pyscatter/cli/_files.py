"""Writing results so that a failure harms no file."""

import os
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple

from pyscatter.figures import _canvas


class Outputs(NamedTuple):
    """Where a command's text and picture go."""

    text: BinaryIO | None  # None is standard output
    picture: _canvas.PictureFile | None

    def write(self, pieces: Iterable[str]) -> None:
        if self.text is None:
            write_to_terminal(pieces)
        else:
            self.text.writelines(piece.encode(errors="backslashreplace") for piece in pieces)
            self.text.flush()


@contextmanager
def opened_outputs(output: str | None, plot: str | None, deck: str = "") -> Iterator[Outputs]:
    """Open both before the work begins, so that a bad name costs no time."""
    named = {"the deck": deck, "--output": output, "--plot": plot}
    paths: dict[str, str] = {}
    for role, name in named.items():
        if name and name != "-" and paths.setdefault(os.path.realpath(name), role) != role:
            raise ValueError(f"{role} would overwrite {paths[os.path.realpath(name)]}, {name}")
    with ExitStack() as stack:
        picture = None
        if plot is not None:
            kind = _canvas.picture_format("--plot", Path(plot).suffix)
            picture = _canvas.PictureFile(stack.enter_context(replacing(plot)), kind)
        to_file = output is not None and output != "-"
        yield Outputs(stack.enter_context(replacing(str(output))) if to_file else None, picture)


@contextmanager
def replacing(name: str | Path) -> Iterator[BinaryIO]:
    """A file that takes the place of the named one only if the block succeeds."""
    if Path(name).exists() and not Path(name).is_file():
        # A device or a pipe cannot be replaced, and a folder gives its own error.
        with Path(name).open("wb") as file:
            yield file
        return
    target = Path(os.path.realpath(name))
    draft = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            yield file
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        if error.filename in (None, str(draft)):
            error.filename = str(name)
        raise
    finally:
        draft.unlink(missing_ok=True)


def write_to_terminal(pieces: Iterable[str]) -> None:
    """Write to standard output. A reader that has seen enough, such as head, is no error."""
    encoding = sys.stdout.encoding or "ascii"
    try:
        for piece in pieces:
            sys.stdout.write(piece.encode(encoding, "backslashreplace").decode(encoding))
        sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes once more as it ends.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
