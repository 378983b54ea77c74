"""Messages and warnings, on standard error."""

import os
import re
import sys
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, TextIO

from pyscatter._errors import AccuracyWarning, DeckWarning, first_of


class CommandWarning(UserWarning):
    """A command line was read, but perhaps not as it was meant."""


_OUR_WARNINGS = (AccuracyWarning, DeckWarning, CommandWarning)
_MOST_ALIKE = 3


@dataclass
class _Caught:
    """Our warnings, and the point of a sweep that is being solved."""

    point: int | None = None
    name_of_point: Callable[[int], str] = str
    general: dict[str, type[Warning]] = field(default_factory=dict)
    # For each form of warning, its text at each point.
    at_points: dict[str, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))


_caught: ContextVar[_Caught] = ContextVar("caught")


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
    caught = _Caught()
    show_others = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if not issubclass(category, _OUR_WARNINGS):
            show_others(message, category, *place, **more)
        elif caught.point is not None:
            caught.at_points[_form(str(message))].setdefault(caught.point, str(message))
        else:
            caught.general[str(message)] = category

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


@contextmanager
def warnings_at(point: int, name_of_point: Callable[[int], str]) -> Iterator[None]:
    """The block's warnings belong to this point of a sweep."""
    caught = _caught.get()
    caught.point, caught.name_of_point = point, name_of_point
    try:
        yield
    finally:
        caught.point = None


def _form(text: str) -> str:
    return re.sub(r"[-+0-9.e]*[0-9]", "", text)


def warnings_so_far() -> list[str]:
    """Each once. A run may raise one warning with many numbers; those on a deck all count."""
    caught, messages = _caught.get(), []
    for texts in caught.at_points.values():
        first = min(texts)
        place = caught.name_of_point(first) + first_of(len(texts), "points")
        messages.append(f"{texts[first]} (at {place})")
    alike: Counter[str] = Counter()
    for text, category in caught.general.items():
        form = text if issubclass(category, DeckWarning) else _form(text)
        alike[form] += 1
        if alike[form] <= _MOST_ALIKE:
            messages.append(text)
    held_back = sum(max(count - _MOST_ALIKE, 0) for count in alike.values())
    return [*messages, f"and {held_back} more like these"] if held_back else messages
