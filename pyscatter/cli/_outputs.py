"""Where the text and the pictures of a command go."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from pyscatter._files import OutputFile, output_files, refuse_overwriting
from pyscatter.cli._streams import is_standard_output, write_to_terminal
from pyscatter.figures._canvas import Drawing, picture, picture_format


class Outputs(NamedTuple):
    files: dict[str, OutputFile]  # by flag
    picture_formats: dict[str, str]

    @property
    def on_screen(self) -> bool:
        return "--output" not in self.files and sys.stdout.isatty()

    def write(self, pieces: Iterable[str]) -> None:
        if "--output" not in self.files:
            write_to_terminal(pieces)
            return
        for piece in pieces:
            self.files["--output"].write(piece.encode(errors="backslashreplace"))

    def draw(self, flag: str, drawing: Drawing) -> None:
        self.files[flag].write(picture(drawing, self.picture_formats[flag]))


@contextmanager
def opened_outputs(
    output: str | None, pictures: dict[str, str | None], deck: str | None = None
) -> Iterator[Outputs]:
    """``pictures`` has a file's name, or None, for each flag that draws one."""
    names = {flag: name for flag, name in pictures.items() if name is not None}
    formats = {flag: picture_format(flag, Path(name).suffix) for flag, name in names.items()}
    if output is None or is_standard_output(output):
        write_to_terminal([])  # it may be closed
    else:
        names = {"--output": output} | names
    refuse_overwriting(names, {} if deck is None else {0 if deck == "-" else deck: "the deck"})
    with output_files(*names.values()) as files:
        yield Outputs(dict(zip(names, files, strict=True)), formats)
