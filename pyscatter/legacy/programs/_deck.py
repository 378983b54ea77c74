"""What the decks of the three programs have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyscatter._errors import DeckError, OutOfRangeError
from pyscatter.legacy.reading._cards import Card

if TYPE_CHECKING:
    from pyscatter.flap._guide import FlapGuide
    from pyscatter.sheets._pair import SheetPair

Problem: TypeAlias = "FlapGuide | SheetPair"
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
    def case_values(self) -> Table:
        """The values on the cards, with a row for each case."""

    @abstractmethod
    def problems(self, branch: str) -> tuple[Problem, ...]:
        """The object of each case."""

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


def numbered(rows: Sequence[Sequence[complex]], dtypes: dict[str, type]) -> Table:
    """The columns of one row for each case, and the cases' numbers."""
    columns: Table = {
        name: np.array([row[index] for row in rows], dtype)
        for index, (name, dtype) in enumerate(dtypes.items())
    }
    return {"case": np.arange(1, len(rows) + 1)} | columns


def compiled_text(routine: Callable[..., tuple[Any, int]], *arguments: Any, lines: int) -> str:
    """Text from a compiled routine that prints at most so many lines."""
    room = lines * _BYTES_PER_LINE
    characters, used = routine(*arguments, room)
    if used > room:
        raise RuntimeError(f"the printout needs {used} bytes, more than the {room} foreseen")
    return str(characters[:used].data, "ascii")


@contextmanager
def blaming(card: Card, method: str | None = None) -> Iterator[None]:
    """Turn the refusal of a method, or else of a problem's class, into one that names the card."""
    try:
        yield
    except OutOfRangeError as error:
        raise DeckError(f"{card.place()}: {error}") from error
    except ValueError as error:
        refuser = f"method {method!r}" if method else "the Python classes"
        raise DeckError(f"{card.place()}: outside the range of {refuser}: {error}") from error


def guide_of(card: Card, width: float, flap: float) -> "FlapGuide":
    from pyscatter.flap._guide import FlapGuide

    with blaming(card):
        return FlapGuide(width, flap)
