"""List-directed input, as a Fortran READ(5,*) takes it."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from pyscatter.legacy.reading._cards import Card, Field, Place
from pyscatter.legacy.reading._limits import parse_integer, parse_real
from pyscatter.legacy.reading._text import REAL

_MOST_REPEATS = 1_000_000
_ITEM = re.compile(
    r"\s*(?P<item>[,;/]|(?:(?P<repeat>[0-9]+)\*)?(?P<value>\([^)]*\)?[^\s,;/!#]*|[^\s,;/!#]*))"
)
# At a slash: a number follows it, or it stands between two words.
_FRACTION = re.compile(r"/\s*[+-]?\.?[0-9]|(?<=[^\s,;])/[\w(]")


class _Item(NamedTuple):
    text: str  # empty for a null value
    card: Card
    columns: tuple[int, int]


class ListReader:
    """Successive READs. A slash or a null value leaves a variable as the last READ set it."""

    def __init__(self, cards: list[Card]) -> None:
        self._cards = cards
        self._next = 0
        self._may_advance = True  # False once a READ has all its values
        self._variables: dict[str, Field[Any]] = {}

    @property
    def unread(self) -> list[Card]:
        return self._cards[self._next :]

    def read(self, **kinds: type) -> list[Field[Any]]:
        """One READ of the named variables, each int, float or complex. It starts on a new card."""
        items = self._items()
        for name, kind in kinds.items():
            item = next(items, None)
            if item is None:
                raise self._cards[-1].place(name).error("missing; the deck is cut short")
            self._assign(name, kind, item)
        self._finish_card(items, takes_reals=set(kinds.values()) != {int})
        return [self._variables[name] for name in kinds]

    def assign(self, name: str, field: Field[Any]) -> None:
        """Set a variable as the program itself would."""
        self._variables[name] = field

    def _assign(self, name: str, kind: type, item: _Item) -> None:
        place = item.card.place(name, item.columns)
        if item.text:
            parse = {int: parse_integer, float: parse_real, complex: _parse_complex}[kind]
            self._variables[name] = Field(parse(item.text, place), place)
        elif name not in self._variables:
            raise place.error("missing; a slash or an empty field leaves it without a value")
        elif kind is not int and name not in ("THICK", "D"):
            place.warn(
                f"no value, so the last one punched, {self._variables[name].value:g}, is used; "
                "the old program had overwritten that variable by then"
            )

    def _finish_card(self, items: Iterator[_Item], takes_reals: bool) -> None:
        """Fortran skips the rest of the card. That suits a remark, but a number is suspect."""
        self._may_advance = False
        for item in islice(items, 1):
            if REAL.fullmatch(item.text):
                place = item.card.place("", item.columns)
                if takes_reals and item.card.may_hold_decimal_commas():
                    raise place.error("the card has more numbers than the program reads")
                place.warn("ignored: the card has more numbers than the program reads")

    def _items(self) -> Iterator[_Item]:
        """The values of one READ, from as many cards as it asks for."""
        self._may_advance = True
        after_comma = True
        while self._may_advance and self._next < len(self._cards):
            position, card = 0, self._take()
            while (match := _ITEM.match(card.text, position)) and match["item"]:
                position, columns = match.end(), (match.start("item") + 1, match.end())
                null = _Item("", card, columns)
                if match["item"] == "/":
                    if _FRACTION.match(card.text, position - 1):
                        card.place("", (position, len(card.text))).warn(
                            "ignored: a slash ends the card's values, and makes no fraction"
                        )
                    while True:
                        yield null
                if match["item"] in ",;":
                    if after_comma:
                        yield null
                    after_comma = True
                    continue
                item = _Item(match["value"], card, columns)
                while self._may_advance and _is_open(item.text) and self._next < len(self._cards):
                    card = self._take()
                    head, bracket, _ = card.text.partition(")")
                    item, position = (
                        item._replace(text=f"{item.text} {head}{bracket}"),
                        len(head) + 1,
                    )
                for _ in range(_repeats(match["repeat"], item) if self._may_advance else 1):
                    yield item
                after_comma = False

    def _take(self) -> Card:
        self._next += 1
        return self._cards[self._next - 1]


def _is_open(text: str) -> bool:
    """Whether a complex number goes on on the next card."""
    return text.startswith("(") and ")" not in text and len(text) < 200


def _repeats(text: str | None, item: _Item) -> int:
    place = item.card.place("", item.columns)
    repeats = 1 if text is None else parse_integer(text, place)
    if not 1 <= repeats <= _MOST_REPEATS:
        raise place.error(f"a repeat count must lie between 1 and the limit of {_MOST_REPEATS:,}")
    return repeats


def _parse_complex(text: str, place: Place) -> complex:
    if not text.startswith("("):
        return complex(parse_real(text, place))
    parts = text[1:-1].split(",")
    if len(parts) != 2 or not text.endswith(")"):
        raise place.error(f"{text[:40]!r} is not a complex number such as (5.0,-1.0)")
    return complex(*(parse_real(part.strip(), place) for part in parts))
