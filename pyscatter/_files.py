"""Output files that behave as the shell's ``>`` does, except that a failed run harms none.

Results gather in a nameless draft, which no kind of ending leaves behind. Once all are complete
they are copied into the files themselves, which so keep their owners, permissions and links.
"""

import os
import shutil
import stat
import tempfile
import threading
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

# Held while old files are overwritten. At any other time the process may end without tidying up.
# It is reentrant because a second signal may interrupt the handler of the first.
storing = threading.RLock()

_BYTES_PER_COPY = 1 << 20
_WRITING = os.O_WRONLY | getattr(os, "O_BINARY", 0)


class OutputFile:
    """A file that is known to be writable. Only a device or a pipe gets its bytes at once."""

    def __init__(self, name: str) -> None:
        self.name = name
        descriptor = descriptor_of(name)
        with naming(name), ExitStack() as undo:
            self._file = _opened(name, undo) if descriptor is None else _writer(os.dup(descriptor))
            mode = os.fstat(self._file.fileno()).st_mode
            self.is_draft = descriptor is None and stat.S_ISREG(mode)
            if self.is_draft:
                self._file.close()
                self._file = _draft_beside(name)

    def write(self, data: bytes) -> None:
        with naming(self.name):
            self._file.write(data)
            self._file.flush()

    def close(self) -> None:
        with suppress(OSError):  # a failed write has been reported already
            self._file.close()

    def extend(self, undo: ExitStack) -> None:
        """Store what lies beyond the old file's end. A full disk shows here, and can be undone."""
        with naming(self.name), _opened(self.name, undo) as target:
            self._old_size = target.seek(0, os.SEEK_END)
            undo.callback(os.truncate, self.name, self._old_size)
            self._file.seek(self._old_size)
            shutil.copyfileobj(self._file, target, _BYTES_PER_COPY)

    def overwrite(self) -> None:
        """Store the rest, which needs no new room."""
        size = self._file.seek(0, os.SEEK_END)
        self._file.truncate(min(size, self._old_size))
        self._file.seek(0)
        with naming(self.name), _writer(os.open(self.name, _WRITING)) as target:
            shutil.copyfileobj(self._file, target, _BYTES_PER_COPY)
            target.truncate(size)


@contextmanager
def output_files(*names: str | Path) -> Iterator[list[OutputFile]]:
    """Open all before the work, so that a bad name costs no time. All are stored, or none."""
    with ExitStack() as stack:
        files = [stack.enter_context(closing(OutputFile(str(name)))) for name in names]
        yield files
        drafts = [file for file in files if file.is_draft]
        with storing:
            with ExitStack() as undo:
                for draft in drafts:
                    draft.extend(undo)
                undo.pop_all()
            for draft in drafts:
                draft.overwrite()


def refuse_overwriting(outputs: Mapping[str, str], inputs: Mapping[Any, str]) -> None:
    """``outputs`` are files by their options, and ``inputs`` say what each file is."""
    roles = {_identity(name): role for name, role in inputs.items()}
    for option, name in outputs.items():
        if not name:
            raise ValueError(f"{option} needs the name of a file")
        if (earlier := roles.setdefault(_identity(name), option)) != option:
            raise ValueError(f"{option} would overwrite {earlier}, {name}")


def _identity(name: str | int) -> object:
    """What is equal for two names of one file on disk. A device or a pipe equals nothing."""
    try:
        status = os.stat(name)  # noqa: PTH116
    except OSError:
        return os.path.realpath(name) if isinstance(name, str) else object()
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else object()


def descriptor_of(name: str) -> int | None:
    """The open file behind a name such as /dev/stdout. Opened anew, it would not append."""
    path = Path(name)
    if not path.exists():
        return None
    while path.parent.resolve() != Path("/dev/fd").resolve():
        if not path.is_symlink():
            return None
        path = path.parent / path.readlink()
    return int(path.name) if path.name.isdigit() else None


def _opened(name: str, undo: ExitStack) -> BinaryIO:
    """The file as the shell would open it, but not emptied. ``undo`` removes a new one."""
    is_new = not Path(name).exists()
    file = _writer(os.open(name, _WRITING | os.O_CREAT, 0o666))
    if is_new:
        undo.callback(Path(name).resolve().unlink)
    return file


def _writer(descriptor: int) -> BinaryIO:
    return os.fdopen(descriptor, "wb")


def _draft_beside(name: str) -> BinaryIO:
    """On the file's own disk if the folder allows it, since the temporary one may be small."""
    try:
        return tempfile.TemporaryFile(dir=Path(name).resolve().parent)
    except OSError:
        return tempfile.TemporaryFile()


@contextmanager
def naming(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        error.filename = name
        raise
