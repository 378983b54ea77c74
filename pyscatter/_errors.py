"""The package's exceptions and warnings."""

import inspect
import warnings


class DeckError(ValueError):
    """A deck cannot be read or run. The message names the file, the card and the columns."""


class OutOfRangeError(ValueError):
    """A sound problem lies beyond a limit of its class or method. The message names the limit."""


class DeckWarning(UserWarning):
    """A deck was read, but perhaps not as its author meant, or not as the old program would."""


class AccuracyWarning(UserWarning):
    """A method was used outside its range of validity, or missed its tolerance."""


def first_of(count: int, things: str) -> str:
    """What follows the one place that a message names, if it holds for several."""
    return f", the first of {count} {things}" if count > 1 else ""


def warn(message: str, category: type[Warning] = AccuracyWarning) -> None:
    """Issue a warning that points at the user's own line, however deep the call."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith("pyscatter."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)
