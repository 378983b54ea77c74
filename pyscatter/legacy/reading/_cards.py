"""A deck as numbered cards, less all that is not data, and messages that point into it."""

import re
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from pyscatter._errors import DeckError, DeckWarning, warn
from pyscatter.legacy.reading._text import MINUS_SIGNS, REAL, plain_lines

MOST_BYTES = 32_000_000
_MOST_CARDS = 200_000
_LONGEST_CARD = 10_000
DATA_COLUMNS = 72  # those after them may number the card
REAL_WIDTH, COUNT_WIDTH = 10, 5  # of the fields of the 1968 cards

_Number = TypeVar("_Number", bound=complex, covariant=True)

# Comments, and the control cards of IBSYS, OS/360 and their kin.
_NOT_DATA = re.compile(r"\s*(?:[#!$%*@]|//|/\*|C(?:\s|$)|(?:END|EOF|STOP)\s*$)", re.I)
_SEQUENCE_NUMBER = re.compile(r".{70}  [A-Z0-9 _-]{0,7}[0-9]", re.I)
_DECIMAL_COMMA = re.compile(r"(?<![\w.])[0-9]+,[0-9]+(?![0-9]*\.)")
_COMPLEX_CONSTANT = re.compile(r"\([^(),]*,[^(),]*\)")
_WORD = re.compile(r"[^\s,;]+")
_REPEATED = re.compile(r"\b0*([2-4])\*([+-]?[0-9]+)")  # within the four counts of DIELRHP
_BLANK_EXPONENT_SIGN = re.compile(r"(\.[0-9]*[ED]) (?=[0-9])", re.I)  # as in 0.3205E 00


class Card(NamedTuple):
    """One line of a deck."""

    file: str
    number: int
    text: str

    def place(self, field: str = "", columns: tuple[int, int] | None = None) -> "Place":
        """A field of this card; by default all of its text."""
        indent = len(self.text) - len(self.text.lstrip())
        return Place(self, field, columns or (indent + 1, len(self.text) or 80))

    def may_hold_decimal_commas(self) -> bool:
        return bool(_DECIMAL_COMMA.search(_COMPLEX_CONSTANT.sub(" ", self.text)))


class Place(NamedTuple):
    """Where a value stands: what every message about a deck begins with."""

    card: Card
    field: str
    columns: tuple[int, int]  # first and last, from 1

    def __str__(self) -> str:
        card, (first, last) = self.card, self.columns
        field = f" ({self.field})" if self.field else ""
        return f"{card.file}: card {card.number}, columns {first}-{last}{field}"

    def error(self, message: str) -> DeckError:
        if self.card.may_hold_decimal_commas():
            message += ". If the card has decimal commas, retype them as points"
        return DeckError(f"{self}: {message}")

    def warn(self, message: str) -> None:
        warn(f"{self}: {message}", DeckWarning)


@dataclass(frozen=True)
class Field(Generic[_Number]):
    """A value that was read, and where."""

    value: _Number
    place: Place


def data_cards(name: str, data: bytes) -> list[Card]:
    """The cards from the first datum to the last, with the blank ones among them."""
    if len(data) > MOST_BYTES:
        raise DeckError(f"{name}: the limit for a deck is {MOST_BYTES:,} bytes")
    lines = plain_lines(name, data)
    if len(lines) > _MOST_CARDS + 1:
        raise DeckError(f"{name}: card {_MOST_CARDS + 1}: the limit is {_MOST_CARDS:,} cards")
    lines = _without_sequence_numbers(
        [line.translate(MINUS_SIGNS).rstrip() for line in lines[: None if lines[-1] else -1]]
    )
    cards = [
        Card(name, number, _BLANK_EXPONENT_SIGN.sub(r"\1+", text))
        for number, text in enumerate(lines, 1)
    ]
    for card in cards:
        if len(card.text) > _LONGEST_CARD:
            raise card.place().error(f"the limit is {_LONGEST_CARD:,} columns")
    cards = [card for card in cards if not _NOT_DATA.match(card.text)]
    for index, card in enumerate(cards):
        if _is_data(card, cards[index + 1 : index + 4]):
            return cards[index:]
    raise DeckError(f"{name}: card 1: the deck is empty; no card holds data")


def leading_numbers(card: Card) -> list[str]:
    """The words up to a remark that are numbers, or were before a slip of the finger."""
    numbers = []
    for word in _WORD.findall(card.text):
        if not _resembles_number(word):
            break
        numbers.append(word)
    return numbers


def is_backscatter_case(card: Card) -> bool:
    """Whether the card begins with three lengths and a count, whatever follows them."""
    numbers = leading_numbers(card)
    if len(numbers) > 3 and "." in numbers[0] and numbers[3].isdigit():
        return True
    return "." in card.text[:REAL_WIDTH] and _fills_columns(card, reals=3)


def is_bounce_case(card: Card) -> bool:
    """Whether the card has more numbers than any other card of the three programs."""
    if _fills_columns(card, reals=6):
        return True
    return "(" not in card.text and (len(leading_numbers(card)) > 4 or card.text.count(".") > 4)


def warn_if_more_data(cards: list[Card], reason: str) -> None:
    """Warn of the first of these unread cards that holds a number other than zero."""
    for card in cards:
        if any(word.strip("0.+-") for word in leading_numbers(card)) or card.text[:1] == "(":
            card.place().warn(f"this card and any after it are ignored: {reason}")
            return


def _without_sequence_numbers(lines: list[str]) -> list[str]:
    """Columns 73-80 number the cards if they do so on most; a lone short number may be data."""
    numbered = [bool(_SEQUENCE_NUMBER.fullmatch(line)) for line in lines]
    throughout = 2 * sum(numbered) > sum(map(bool, lines))
    return [
        line[:DATA_COLUMNS].rstrip()
        if has_number and (throughout or len(line[DATA_COLUMNS:].strip()) == 8)
        else line
        for line, has_number in zip(lines, numbered, strict=True)
    ]


def _fills_columns(card: Card, reals: int) -> bool:
    """Whether so many real fields hold a number or nothing, and a count follows in its columns."""
    end = reals * REAL_WIDTH
    fields = [card.text[start : start + REAL_WIDTH] for start in range(0, end, REAL_WIDTH)]
    count = card.text[end : end + COUNT_WIDTH].strip().lstrip("+-")
    return count.isdigit() and all(REAL.fullmatch(field.strip() or "0") for field in fields)


def _resembles_number(word: str) -> bool:
    word = word.rstrip("/").rpartition("*")[2]
    if REAL.fullmatch(word) or word.lstrip("+-").upper() in ("NAN", "INF", "INFINITY"):
        return True
    return "." in word and "=" not in word and 2 * sum(map(str.isdigit, word)) >= len(word)


def _is_data(card: Card, following: list[Card]) -> bool:
    """Tell data from a title. A damaged first card must give an error, not pass for a title."""
    if is_backscatter_case(card):
        return True
    words = _WORD.findall(_REPEATED.sub(lambda m: f"{m[2]} " * int(m[1]), card.text))[:4]
    numbers = [_resembles_number(word) for word in words]
    if not any(numbers):
        return False
    if all(numbers) or sum(numbers) >= 3:
        return True
    if not numbers[0]:
        return False
    has_prose = any(sum(map(str.isalpha, word)) > 3 for word in words)
    if sum(numbers) == 2 and not has_prose:
        return True
    # The guide's width with a remark beside it, or a title that begins with a number.
    if any(map(is_bounce_case, [later for later in following if later.text][:1])):
        return True
    if "." in words[0]:
        card.place().warn("taken for a title, although it begins with a number")
    return False
