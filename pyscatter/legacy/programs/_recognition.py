"""Which program a deck was punched for."""

from pyscatter import _checks
from pyscatter.legacy.programs._deck import Deck
from pyscatter.legacy.programs._dielrhp import DielrhpDeck
from pyscatter.legacy.programs._flap_backscatter import BackscatterDeck
from pyscatter.legacy.programs._flap_bounce import BounceDeck
from pyscatter.legacy.reading._cards import (
    Card,
    data_cards,
    is_backscatter_case,
    is_bounce_case,
    leading_numbers,
)
from pyscatter.legacy.reading._text import real_value

PROGRAMS: dict[str, type[Deck]] = {
    kind.program: kind for kind in (DielrhpDeck, BackscatterDeck, BounceDeck)
}

_CUT_OFF_WITHOUT_POINT = 5000  # 0.5 in the format F10.4


def read_deck(name: str, data: bytes, program: str | None) -> Deck:
    """Read a deck for the given program, or for the one that its first cards suggest."""
    kind = None if program is None else PROGRAMS[_checks.choice("program", program, PROGRAMS)]
    cards = data_cards(name, data)
    return (kind or _recognize(cards)).read(cards)


def _recognize(cards: list[Card]) -> type[Deck]:
    """Judge by shape alone. Trying each reader could pass a bad deck as another's good one."""
    first, *others = [card for card in cards[:20] if card.text][:5]
    if any(card.text.lstrip().startswith("(") for card in others):
        return DielrhpDeck
    if is_backscatter_case(first):
        return BackscatterDeck
    numbers = leading_numbers(first) or first.text.split()
    is_whole = "." not in "".join(numbers[:4])
    # The first card is the guide's width, or a case of a deck that has lost that card.
    if any(map(is_bounce_case, others[:1])) and (len(numbers) < 3 or first.text.count(".") > 4):
        return BounceDeck
    if len(numbers) < 3 and first.text.count(".") < 2 and (others or not is_whole):
        return DielrhpDeck if is_whole else BounceDeck
    if len(numbers) > 4 and first.may_hold_decimal_commas():
        return BackscatterDeck
    # DIELRHP begins with small whole numbers, of which M and M2 are not both zero.
    values = [real_value(number) for number in numbers]
    if (
        is_whole
        and any(value != 0 for value in values)
        and (values[0] or 0) <= _CUT_OFF_WITHOUT_POINT
    ):
        return DielrhpDeck
    return BackscatterDeck
