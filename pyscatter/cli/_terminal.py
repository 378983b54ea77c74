"""Messages and warnings, on standard error."""

import os
import re
import sys
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any, TextIO

from pyscatter._errors import AccuracyWarning, DeckWarning


class CommandWarning(UserWarning):
    """A command line was read, but perhaps not as it was meant."""


_OUR_WARNINGS = (AccuracyWarning, DeckWarning, CommandWarning)
_MOST_ALIKE = 3

_caught: ContextVar[dict[str, type[Warning]]] = ContextVar("caught")


def say(kind: str, message: str) -> None:
    write_message(f"pyscatter: {kind}: {message}\n")


def write_message(text: str) -> None:
    """A message that cannot be written changes neither the results nor the exit status."""
    if sys.stderr is None:
        return
    try:
        print(text, end="", file=sys.stderr, flush=True)
    except OSError:
        abandon(sys.stderr)


def abandon(stream: TextIO) -> None:
    """Drop what a failed stream still holds, since Python flushes it once more as it ends."""
    with suppress(OSError), open(os.devnull, "w") as nowhere:  # noqa: PTH123
        os.dup2(nowhere.fileno(), stream.fileno())


@contextmanager
def reporting_warnings() -> Iterator[None]:
    """Hold our warnings back until the work ends, where no bar or long output hides them.

    Those of other libraries are left to Python's filters, and keep its form.
    """
    caught: dict[str, type[Warning]] = {}
    show_others = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if issubclass(category, _OUR_WARNINGS):
            caught[str(message)] = category
        else:
            show_others(message, category, *place, **more)

    with warnings.catch_warnings():
        for category in _OUR_WARNINGS:
            warnings.simplefilter("always", category)
        warnings.showwarning = show
        token = _caught.set(caught)
        try:
            yield
        finally:
            for message in warnings_so_far():
                say("warning", message)
            _caught.reset(token)


def warnings_so_far() -> list[str]:
    """Each once. A sweep may raise one warning with many numbers; those on a deck all count."""
    messages = []
    alike: Counter[str] = Counter()
    for text, category in _caught.get().items():
        form = text if issubclass(category, DeckWarning) else re.sub(r"[-+0-9.e]*[0-9]", "", text)
        alike[form] += 1
        if alike[form] <= _MOST_ALIKE:
            messages.append(text)
    held_back = sum(max(count - _MOST_ALIKE, 0) for count in alike.values())
    return [*messages, f"and {held_back} more like these"] if held_back else messages
