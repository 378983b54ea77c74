"""A progress bar that follows the long loops of a command and of the library beneath it."""

import os
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any, TextIO

from pyscatter import _sweep

_SECONDS_PER_FRAME = 0.2
_SECONDS_TO_COUNT = 1.0  # a shorter inner loop is likely a small part of its step
_USUAL_COLUMNS = 80
_LAYOUT = "{l_bar}{bar}| {elapsed}<{remaining}"


@dataclass(eq=False)
class _Loop:
    steps: int
    done: int = 0
    start: float = field(default_factory=time.monotonic)
    furthest: float = 0.0  # the greatest share yet shown


class Loops:
    """The loops that are under way, each within the current step of the one before it."""

    def __init__(self) -> None:
        self._running: list[_Loop] = []

    def follow(self, steps: Sequence[Any]) -> Iterator[Any]:
        loop = _Loop(len(steps))
        self._running.append(loop)
        try:
            for step in steps:
                yield step
                loop.done += 1
        finally:
            self._running.remove(loop)

    def progress(self, now: float) -> tuple[float, float]:
        """The share of the outermost loop that is done, and the seconds that it took."""
        running = self._running.copy()
        if not running:
            return 0.0, 0.0
        outermost, share = running[0], 0.0
        for loop in reversed(running):
            if loop is outermost or now - loop.start > _SECONDS_TO_COUNT:
                share = (loop.done + share) / max(loop.steps, 1)
        outermost.furthest = max(outermost.furthest, share)
        return outermost.furthest, now - outermost.start


@contextmanager
def progress_bar() -> Iterator[None]:
    """If someone is watching, show the block's progress, and erase it at the end.

    A thread draws it, so that its clock runs on during a long step.
    """
    screen = sys.stderr
    if not (screen and screen.isatty()):
        yield
        return
    from tqdm import tqdm

    loops, finished = Loops(), threading.Event()

    def draw() -> None:
        with suppress(OSError):  # the terminal may go away
            columns = _columns(screen) - 1
            while True:
                share, seconds = loops.progress(time.monotonic())
                bar = tqdm.format_meter(share, 1, seconds, columns, ascii=True, bar_format=_LAYOUT)
                print(f"\r{bar}", end="", file=screen, flush=True)
                if finished.wait(_SECONDS_PER_FRAME):
                    break
            print(f"\r{' ' * columns}\r", end="", file=screen, flush=True)

    token = _sweep.watcher.set(loops.follow)
    painter = threading.Thread(target=draw)
    painter.start()
    try:
        yield
    finally:
        finished.set()
        painter.join()
        _sweep.watcher.reset(token)


def _columns(screen: TextIO) -> int:
    try:
        return os.get_terminal_size(screen.fileno()).columns or _USUAL_COLUMNS
    except OSError:
        return _USUAL_COLUMNS
