"""What the decks of the three programs have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, ClassVar, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyscatter._errors import DeckError, OutOfRangeError
from pyscatter.legacy.reading._cards import Card

Table: TypeAlias = dict[str, NDArray[Any]]

LINES_PER_PIECE = 10_000

_BYTES_PER_LINE = 133


@dataclass(frozen=True)
class Options:
    """How to run a deck."""

    method: str = "listing"
    branch: str = "passive"
    workers: int | None = None


class Deck(ABC):
    """The checked contents of a deck."""

    program: ClassVar[str]
    methods: ClassVar[tuple[str, ...]] = ("listing", "rays", "exact")

    @classmethod
    @abstractmethod
    def read(cls, cards: list[Card]) -> Self:
        """Take the values from the cards, of which the first holds data."""

    def check_range(self, options: Options) -> None:
        """Raise an error if the method would refuse the deck or a card, without solving any."""
        if options.method not in self.methods:
            known = ", ".join(map(repr, self.methods))
            raise OutOfRangeError(
                f"method {options.method!r} does not apply to a deck for {self.program}, whose "
                f"methods are {known}"
            )
        if options.method != "listing":
            self._check_cards(options.method)

    @abstractmethod
    def _check_cards(self, method: str) -> None:
        """Raise a DeckError for the first card that lies outside the method's range."""

    @abstractmethod
    def table(self, options: Options) -> Table:
        """The results."""

    @abstractmethod
    def printout(self, table: Table, options: Options) -> Iterator[str]:
        """What the old program wrote, in pieces, given the table of method "listing"."""


def stacked(cases: Sequence[dict[str, ArrayLike]], dtypes: dict[str, type]) -> Table:
    """Join the cases' columns, in which a scalar holds for a whole case, and number the cases."""
    sizes = [np.broadcast(*case.values()).size for case in cases]
    table = {"case": np.repeat(np.arange(1, len(cases) + 1), sizes)}
    ends = np.cumsum(sizes)
    for name, dtype in dtypes.items():
        table[name] = np.empty(sum(sizes), dtype)
        for case, size, end in zip(cases, sizes, ends, strict=True):
            table[name][end - size : end] = case[name]
    return table


def compiled_text(routine: Callable[..., tuple[Any, int]], *arguments: Any, lines: int) -> str:
    """Text from a compiled routine that prints at most so many lines."""
    room = lines * _BYTES_PER_LINE
    characters, used = routine(*arguments, room)
    if used > room:
        raise RuntimeError(f"the printout needs {used} bytes, more than the {room} foreseen")
    return str(characters[:used].data, "ascii")


@contextmanager
def blaming(card: Card, method: str) -> Iterator[None]:
    """Turn a solver's refusal into an error that names the card."""
    try:
        yield
    except OutOfRangeError as error:
        raise DeckError(f"{card.place()}: {error}") from error
    except ValueError as error:
        message = f"outside the range of method {method!r}: {error}"
        raise DeckError(f"{card.place()}: {message}") from error
