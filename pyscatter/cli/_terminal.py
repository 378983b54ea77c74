"""Messages and progress bars, on standard error."""

import re
import sys
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import TypeVar

from pyscatter._errors import DeckWarning

_Item = TypeVar("_Item")
_MOST_ALIKE = 3

_caught: ContextVar[list[warnings.WarningMessage]] = ContextVar("caught")


def say(kind: str, message: str) -> None:
    with suppress(BrokenPipeError):
        print(f"pyscatter: {kind}: {message}", file=sys.stderr)


def progress(steps: Sequence[_Item]) -> Iterable[_Item]:
    """The steps, behind a bar that erases itself if someone is watching."""
    if not (sys.stderr and sys.stderr.isatty()):
        return steps
    from tqdm import tqdm

    return tqdm(steps, leave=False, bar_format="{l_bar}{bar}| {elapsed}<{remaining}")


@contextmanager
def reporting_warnings() -> Iterator[None]:
    """Hold warnings back until the work ends, where no bar or long output hides them."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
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
    for text, category in {str(w.message): w.category for w in _caught.get()}.items():
        form = text if issubclass(category, DeckWarning) else re.sub(r"[-+0-9.e]*[0-9]", "", text)
        alike[form] += 1
        if alike[form] <= _MOST_ALIKE:
            messages.append(text)
    held_back = sum(max(count - _MOST_ALIKE, 0) for count in alike.values())
    return [*messages, f"and {held_back} more like these"] if held_back else messages
