"""Decks spoiled as people spoil them, and the rule that the two paths keep on any deck."""

import io
import re
import warnings

import pyscatter as ps

from support.decks import random_deck, stand_alone

PIECES = [*"0123456789.,+-*/()DEe \t\n", "  ", "2*", "1*", "E-1", "D+0", ",,", "\n\n"]
_ODD_PIECES = [*";!#OlQ\r\f\0\x1a\xa0\ufeff\N{MINUS SIGN}\N{DEGREE SIGN}", "\r\n", "E 0", "NaN"]
_ENDINGS = [
    *("   as in the report", " see Fig. 3.1.2.", " ! 2 runs", " A=0.7, F=0.3", " (1)", " θ sweep"),
    *("   5", "      0.10      0.20      0.30", ",", " ,, x", "/", " / end", "/10", "\t", " -- x"),
]
_CARDS = ["", "0", "0 0 0 0", ".", ",", "/", "RUN 12", "1968 tables", "C remark", "$EOF", "1.5"]
_NUMBER = re.compile(r" *-?[0-9]+\.?[0-9]*")


def mistyped(deck, rng):
    """Overtype, insert or delete."""
    start, piece = rng.integers(len(deck) + 1), _pick(PIECES * 2 + _ODD_PIECES, rng)
    piece, length = _pick([(piece, len(piece)), (piece, 0), ("", 1)], rng)
    return deck[:start] + piece + deck[start + length :]


def _respell_number(deck, rng):
    """In the same columns where it fits."""
    if not (numbers := list(_NUMBER.finditer(deck))):
        return deck
    number = _pick(numbers, rng)
    text, width = number[0].strip(), len(number[0])
    value = float(text)
    spellings = [
        *("", ".", "0", f"{value:g}", text.replace(".", ""), text.replace(".", ","), f"+{text}"),
        *(f"{value:.2E}", f"{value:.2E}".replace("+", " "), f"{value:.1f}D0", f"{value:.2f}-1"),
        *(text.ljust(width), text.ljust(width, "0" if "." in text else " "), text.lstrip("0")),
        *(f"{text[:2]} {text[2:]}", f"2*{text}", f"1*{text}", f"{text}/2", f"{text}\n"),
    ]
    return deck[: number.start()] + _pick(spellings, rng).rjust(width) + deck[number.end() :]


def _change_cards(deck, rng):
    """One card, or all of them alike."""
    ending, other, separator = (_pick(x, rng) for x in (_ENDINGS, _CARDS, " ,;\t"))
    number = _pick(["00000010", "FLAP0010", "      10", "10"], rng)
    change = _pick(
        [
            *[lambda card: card + ending] * 4,
            lambda card: f"{card:72}{number}",
            lambda card: f"{card + ending:72}{number}",
            lambda card: f"{other}\n{card}",
            lambda card: other,
            lambda card: f"{card}\n{card}",
            lambda card: f" {card}",
            lambda card: card.removeprefix(" "),
            lambda card: card[: rng.integers(len(card) + 1)],
            lambda card: card.replace(".", ","),
            lambda card: separator.join(card.split()),
            lambda card: card.ljust(80),
            lambda card: card + "\r",
        ],
        rng,
    )
    cards = deck.removesuffix("\n").split("\n")
    chosen = range(len(cards)) if rng.random() < 0.3 else [rng.integers(len(cards))]
    return "".join(f"{change(card) if n in chosen else card}\n" for n, card in enumerate(cards))


def _pick(options, rng):
    return options[rng.integers(len(options))]


def mutated_deck(program, rng):
    deck = random_deck(program, rng)
    for _ in range(_pick([1, 1, 2, 3], rng)):
        deck = _pick([mistyped, _respell_number, _change_cards], rng)(deck, rng)
    return deck


def python_reading(deck):
    """The printout, or None if the deck is refused; and what is said about the deck."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            printout = ps.legacy.run(io.BytesIO(deck.encode())).printout
        except ps.DeckError as error:
            return None, [str(error)]
    return printout, [str(w.message) for w in caught if issubclass(w.category, ps.DeckWarning)]


def assert_rule(program, deck, **options):
    """The program points to the Python path, or agrees with it. Returns whether it agrees."""
    outcome = stand_alone(program, deck, **options)
    assert outcome.status in (0, 2), deck
    if re.search(r"card \d+.*'pyscatter run'", outcome.messages):
        return False
    printout, messages = python_reading(deck)
    assert (outcome.status, outcome.output) == (0, printout), deck
    # Both paths warn of a series that diverges, and that alone is no fault of the cards.
    assert all("diverges" in message for message in messages), deck
    assert bool(messages) == bool(outcome.messages), deck
    return True
