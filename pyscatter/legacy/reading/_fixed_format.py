"""The 1968 cards: real fields of ten columns, then perhaps a count of five.

A card is read by its columns if it keeps to them, and word by word if it has been retyped.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from pyscatter._errors import DeckError
from pyscatter.legacy.reading._cards import (
    COUNT_WIDTH,
    REAL_WIDTH,
    Card,
    Field,
    Place,
    warn_if_more_data,
)
from pyscatter.legacy.reading._limits import parse_integer, parse_real
from pyscatter.legacy.reading._text import REAL, real_value

# A word ends at a separator, or where a sign begins the next number: -1.0919340-0.4060860.
_WORD = re.compile(r"[^\s,;](?:(?!(?<=[0-9.])[+-][0-9]*\.)[^\s,;])*|(?<=[,;])(?=\s*[,;])")
_SEPARATOR = re.compile(r"[,;\t]")


class _Word(NamedTuple):
    text: str
    columns: tuple[int, int]


@dataclass(frozen=True)
class CardFormat:
    """(nF10.d) or (nF10.d,I5)."""

    reals: tuple[str, ...]
    decimals: int
    count: str | None = None

    @cached_property
    def names(self) -> tuple[str, ...]:
        return self.reals if self.count is None else (*self.reals, self.count)

    @cached_property
    def columns(self) -> list[tuple[int, int]]:
        ends = [REAL_WIDTH * index for index in range(len(self.reals) + 1)]
        ends += [] if self.count is None else [ends[-1] + COUNT_WIDTH]
        return [(start + 1, end) for start, end in pairwise(ends)]


def read_reals(card: Card, layout: CardFormat) -> list[Field[float]]:
    """A card without a count."""
    words, in_columns = _split(card, layout)
    return _reals(card, layout, words, in_columns)


def case_cards(
    cards: list[Card], layout: CardFormat
) -> Iterator[tuple[list[Field[float]], Field[int]]]:
    """The reals and the count of each card up to the end card, whose count is 0."""
    blank = None
    for index, card in enumerate(cards):
        if not card.text:
            blank = blank or card
            continue
        case = None if _is_all_zeros(card) else _read_case(card, layout)
        if case is None or case[1].value == 0:
            warn_if_more_data(cards[index + 1 :], f"card {card.number} is the end card")
            return
        if blank:
            card.place().warn(
                f"read, although the old program would have ended at the blank card {blank.number}"
            )
            blank = None
        yield case
    if blank is None:
        cards[-1].place().warn("no end card follows this card; is the deck cut short?")


def _is_all_zeros(card: Card) -> bool:
    return not card.text.strip(" \t,;0.+-")


def _read_case(card: Card, layout: CardFormat) -> tuple[list[Field[float]], Field[int]]:
    words, in_columns = _split(card, layout)
    reals = _reals(card, layout, words, in_columns)
    text, columns = words[-1]
    place = card.place(layout.names[-1], columns)
    if not text:
        raise place.error("missing; the card is cut short")
    count = parse_integer(text, place)
    if in_columns and count and not card.text[columns[1] - 1 : columns[1]].strip():
        padded = card.text[columns[0] - 1 : columns[1]].ljust(COUNT_WIDTH).lstrip()
        place.warn(
            f"not right-justified: read as {count}, but a 1968 compiler took blanks for zeros and "
            f"read {padded.replace(' ', '0')}"
        )
    return reals, Field(count, place)


def _reals(
    card: Card, layout: CardFormat, words: list[_Word], in_columns: bool
) -> list[Field[float]]:
    fields = []
    for name, (text, columns) in zip(layout.reals, words, strict=False):
        place = card.place(name, columns)
        value = parse_real(text, place) if text else 0.0
        if value and "." not in text:
            value = _without_point(text, place, layout, in_columns)
        fields.append(Field(value, place))
    return fields


def _without_point(text: str, place: Place, layout: CardFormat, in_columns: bool) -> float:
    """In its columns a number takes the format's implied decimals; retyped, it stands as it is."""
    face_value = parse_real(text, place)
    implied = _with_implied_decimals(text, layout.decimals)
    descriptor = f"F{REAL_WIDTH}.{layout.decimals}"
    if in_columns:
        place.warn(f"{text} has no decimal point, so the format {descriptor} makes it {implied:g}")
        return implied
    place.warn(
        f"{text} has no decimal point: read as {face_value:g}, since the card has been retyped, "
        f"but the old format {descriptor} would make it {implied:g}"
    )
    return face_value


def _with_implied_decimals(text: str, decimals: int) -> float:
    from fortranformat import FortranRecordReader  # slow to import, and seldom needed

    return float(
        FortranRecordReader(f"(F{len(text)}.{decimals})").read(text.upper().replace("Q", "E"))[0]
    )


def _split(card: Card, layout: CardFormat) -> tuple[list[_Word], bool]:
    """A word for each field, and whether the words keep to the format's columns."""
    wanted = len(layout.names)
    end = layout.columns[-1][1]
    separated = bool(_SEPARATOR.search(card.text[:end]))
    words = [
        _Word(match[0], (match.start() + 1, max(match.end(), match.start() + 1)))
        for match in _WORD.finditer(card.text)
        if match[0] or separated
    ]
    fields = [
        _Word(card.text[first - 1 : last].strip(), (first, last)) for first, last in layout.columns
    ]

    complete = len(words) >= wanted and all(map(_is_number_or_blank, words[:wanted]))
    same = [word.text for word in words[:wanted]] == [field.text for field in fields]
    # Fields may touch or be blank, but a word beyond them must not be needed to fill them.
    readable = not separated and all(map(_is_number_or_blank, fields))
    spills = len(card.text) > end and " " not in card.text[end - 1 : end + 1]
    beyond = [word for word in words if word.columns[0] > end]

    if not separated and (same or (readable and not complete and not spills)):
        _check_surplus(card, beyond, layout)
        return fields, True
    # Words that the fields have no use for, or that are no numbers, are parts of numbers.
    is_split = not complete or any(
        word.columns[1] <= end and REAL.fullmatch(word.text) for word in words[wanted : wanted + 1]
    )
    if is_split and not separated and not spills and (joined := _joined(card, layout, fields)):
        _check_surplus(card, beyond, layout)
        return joined, True
    if complete:
        _check_surplus(card, words[wanted:], layout, refuse=True)
        # Single spaces show that a card was retyped; wider gaps, that it may have slipped.
        has_gaps = "  " in card.text[:end].strip()
        if readable or (has_gaps and not separated):
            _warn_if_columns_differ(card, words[:wanted], fields)
        return words[:wanted], False
    raise _fault(card, layout, words, fields, separated)


def _joined(card: Card, layout: CardFormat, fields: list[_Word]) -> list[_Word]:
    """The fields without their inner blanks, which a READ passes over; none if that is no help."""
    joined = [_Word(text.replace(" ", ""), columns) for text, columns in fields]
    if not all(map(_is_number_or_blank, joined)) or not joined[-1].text:
        return []
    for name, field, (text, columns) in zip(layout.names, fields, joined, strict=True):
        if text != field.text:
            card.place(name, columns).warn(
                f"{field.text!r} is read as {text}, but a 1968 compiler took blanks for zeros"
            )
    return joined


def _warn_if_columns_differ(card: Card, words: list[_Word], fields: list[_Word]) -> None:
    """A READ passes over blanks within a field, so it can make numbers of a shifted card too."""
    by_columns = [field.text.replace(" ", "") or "0" for field in fields]
    values = list(map(real_value, by_columns))
    if None not in values and values != [real_value(word.text or "0") for word in words]:
        card.place().warn(
            f"read word by word; by its columns the card holds {', '.join(by_columns)}"
        )


def _fault(
    card: Card, layout: CardFormat, words: list[_Word], fields: list[_Word], separated: bool
) -> DeckError:
    """An error that names the faulty field of a card which neither reading fits."""
    in_columns = not separated and sum(" " in field.text for field in fields) == 0
    for name, word in zip(layout.names, fields if in_columns else words, strict=False):
        if word.text:
            parse_real(word.text, card.place(name, word.columns))
    missing = min(len(words), len(layout.names) - 1)
    return card.place(layout.names[missing], layout.columns[missing]).error(
        "missing; the card is cut short, or its numbers have left their columns"
    )


def _check_surplus(
    card: Card, surplus: list[_Word], layout: CardFormat, *, refuse: bool = False
) -> None:
    """A remark may follow the last field; a number there is suspect."""
    surplus = [word for word in surplus if word.text]
    if surplus and REAL.fullmatch(surplus[0].text):
        place = card.place("", surplus[0].columns)
        message = f"the card has more numbers than its fields {', '.join(layout.names)}"
        if refuse:
            raise place.error(message)
        place.warn(f"ignored: {message}")


def _is_number_or_blank(word: _Word) -> bool:
    return not word.text or REAL.fullmatch(word.text) is not None
