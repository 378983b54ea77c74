"""Lines that cannot be compared: which of them are evidently harmless, and which are data."""

import re
from collections import Counter
from collections.abc import Collection, Iterable

from pyscatter.legacy.checking._evidence import Omission
from pyscatter.legacy.checking._line_layouts import KEY_DECIMALS, labels
from pyscatter.legacy.checking.titles import _figures
from pyscatter.legacy.checking.titles._figures import (
    FEWEST_DIGITS,
    FEWEST_OF_A_LINE,
    MOST_OF_A_NUMBER,
    Figure,
)
from pyscatter.legacy.checking.titles._printed_inputs import PrintedInputs
from pyscatter.legacy.checking.titles._remains import has_lost_number, has_remains, has_word
from pyscatter.legacy.reading._cards import DATA_COLUMNS
from pyscatter.legacy.reading._text import real_value

_LONGEST_LINE = 1000
_NUMBERED_CARD = (80, 81)  # a printer may add a column
_FEWEST_SCATTERED = 14  # digits, of figures with words between them
_DIGITS_OF_A_PAGE = 4
_NARROWEST_FRAME = 40  # columns
_BLANKS_OF_A_FIELD = "   "  # the programs leave so many after a label, and a title does not
_BLOT = re.compile(r"[?#_*][\d.?#_*]|[\d.][?#_]|\.\.\.")  # ?5, 5?, ...
_LONG_EXPONENT = re.compile(r"[EDQ][-+]?\d{4}")  # E-0107

_DATA = "cannot be read as a line of this deck's results"
_IN_A_GAP = "stands where results are missing"


class Strays:
    """Judges lines by what the deck holds, and by how the program prints."""

    def __init__(self, program: str, cards: Iterable[str], own_texts: Collection[str] = ()) -> None:
        cards = {card for card in cards if card.strip() and len(card) < _LONGEST_LINE}
        self._cards = {tuple(card.split()) for card in cards}
        self._card_values = {found for found in map(_values, cards) if found and None not in found}
        self._deck_sizes = {value and abs(value) for card in self._card_values for value in card}
        self._key_decimals = KEY_DECIMALS[program]
        names = "|".join(labels(program))
        # A label touches the number before it, whose last zero may be read as O.
        self._labelled = re.compile(rf"(?<![A-Z_])O?({names}) *(?:[=:]|\(N\))")
        self._widths = set(map(len, own_texts))
        self._widest = max(self._widths, default=0)
        self._inputs = PrintedInputs(own_texts)

    def is_card(self, text: str) -> bool:
        """Word for word, perhaps with the card's own number before it or in columns 73 to 80."""
        if len(text) in _NUMBERED_CARD and tuple(text[:DATA_COLUMNS].split()) in self._cards:
            return True
        words = tuple(text.split())
        return words in self._cards or (words[1:] in self._cards and words[0].rstrip(".").isdigit())

    def judged(self, number: int, text: str) -> Omission:
        if len(text) > _LONGEST_LINE:
            return Omission(number, text, _DATA, holds_data=bool(re.search(r"\d", text)))
        if self.is_echo(text):
            return Omission(number, text, "an echo of the deck", holds_data=False)
        if self._resembles_results(text):
            return Omission(number, text, _DATA, holds_data=True)
        return Omission(number, text, "a title, a date or the like", holds_data=False)

    def in_gaps(
        self, omissions: list[Omission], gaps: dict[int, tuple[int, int]]
    ) -> list[Omission]:
        """Take a line for data if it stands where results are missing.

        ``gaps`` has, for each such line, the number of the last placed line before it and the
        count of missing lines. A whole page may be lost between two headers, so the furniture of
        a page stays harmless if there is less of it than is missing.
        """
        crowd = Counter(gaps.get(omission.line) for omission in omissions)
        elsewhere = {_letters(text) for line, text, *_ in omissions if line not in gaps}

        def judged(omission: Omission) -> Omission:
            line, text, _, holds_data, *_ = omission
            if holds_data or line not in gaps:
                return omission
            is_furniture = _letters(text) in elsewhere or self.is_echo(text)
            is_furniture = is_furniture or _figures.is_furniture(_figures.plain(text))
            if is_furniture and crowd[gaps[line]] < gaps[line][1]:
                return omission
            return Omission(line, text, _IN_A_GAP, holds_data=True)

        return list(map(judged, omissions))

    def is_echo(self, text: str) -> bool:
        """Whether it holds a card's numbers, perhaps after the card's own number."""
        if self.is_card(text):
            return True
        values = _values(text)
        is_numbered = bool(re.match(r"\D*\d+(?![\d.,])", text)) and values[1:] in self._card_values
        if not (is_numbered or values in self._card_values):
            return False
        return not (_BLOT.search(text) or self._labelled.search(text) or has_lost_number(text))

    def is_evident_rule(self, text: str, frames: bool) -> bool:
        """Whether it is a rule in one piece that is wider than results, or frames something."""
        if not _figures.is_rule(text) or len(text) in self._widths:
            return False
        if len(pieces := _figures.closed_up(text.lstrip("01")).split()) != 1:
            return False
        return len(pieces[0]) > self._widest or (frames and len(text.strip()) >= _NARROWEST_FRAME)

    def has_remains(self, text: str) -> bool:
        return has_remains(text, self._deck_sizes)

    def quotes_a_card(self, text: str) -> bool:
        """Whether its decimal numbers are some of one card's, in their order."""
        figures = _figures.figures(text.upper())
        quoted = [
            real_value(one) for one in figures if not one.is_whole or one.digits > _DIGITS_OF_A_PAGE
        ]
        cards = map(iter, self._card_values)
        return bool(quoted) and any(all(value in card for value in quoted) for card in cards)

    def foreign(self, figures: Iterable[Figure]) -> list[Figure]:
        """Those that the deck does not hold. A title may write its (4.0,-1.5) as 4.0 - 1.5j."""
        return [one for one in figures if real_value(one.strip("+-IJ")) not in self._deck_sizes]

    def _resembles_results(self, text: str) -> bool:
        is_ruling = _figures.is_rule(text) or len(set(text.strip())) == 1
        if not (is_ruling or has_word(text)) and self.has_remains(text):
            return True
        plain = _figures.plain(text)
        runs = _figures.runs(_figures.without_accounts(plain))
        if len(runs) == 1:
            return self._is_wordless_data(text, runs[0])
        return (
            any(figure.decimals >= self._key_decimals for figure in runs[0])
            or any(self.foreign(run) and _is_row_of_results(run) for run in runs)
            or self._has_own_label(plain)
            or self._is_scattered(plain, runs)
        )

    def _is_scattered(self, plain: str, runs: list[list[Figure]]) -> bool:
        """Whether there are results with words between them."""
        figures = [figure for run in runs for figure in self.foreign(run)]
        if _figures.is_furniture(plain):  # it has many counts of its own
            figures = [one for one in figures if "." in one or one.digits >= MOST_OF_A_NUMBER]
        fewest = FEWEST_OF_A_LINE if _figures.has_negative(plain) else _FEWEST_SCATTERED
        return sum(min(figure.digits, MOST_OF_A_NUMBER) for figure in figures) >= fewest

    def _has_own_label(self, plain: str) -> bool:
        """A title may use A, D or F too: with the deck's numbers, or later on and briefly."""
        if not (found := list(self._labelled.finditer(plain))):
            return False
        is_misquoted = self._inputs.are_misquoted(plain)
        for label in found:
            before, rest = plain[: label.start()], plain[label.end() :]
            run = next(filter(None, _figures.runs(rest)), [])
            is_as_printed = len(run) > 1 or sum(one.digits for one in run) > self._key_decimals
            is_unlike_deck = is_misquoted or not run or self.foreign(run)
            is_evident = len(label[1]) > 1 or rest.startswith(_BLANKS_OF_A_FIELD)
            if is_evident or (is_as_printed and is_unlike_deck):
                return True
            if not re.search("[A-Z]", _figures.without_furniture(before)):
                decimals = [figure for figure in _figures.figures(rest) if not figure.is_whole]
                unaccounted = _figures.figures(_figures.without_accounts(rest))
                if _BLOT.search(rest) or is_misquoted or self.foreign([*decimals, *unaccounted]):
                    return True
        return False

    def _is_wordless_data(self, text: str, figures: list[Figure]) -> bool:
        """All is, but a page's number, the numbers of columns, and a rule in one piece."""
        if _figures.is_rule(text):
            return len(figures) > 1
        if len(figures) != 1:
            return figures != [str(column + 1) for column in range(len(figures))]
        return not re.fullmatch(rf"[-+]?\d{{1,{_DIGITS_OF_A_PAGE}}}", figures[0])


def _values(text: str) -> tuple[float | None, ...]:
    """Numbers that have run into an exponent have no value, though they may underflow to zero."""
    figures = _figures.figures(_figures.plain(text))
    return tuple(None if _LONG_EXPONENT.search(one) else real_value(one) for one in figures)


def _is_row_of_results(run: list[Figure]) -> bool:
    """Whole numbers may be counts, so it takes more of them."""
    digits = sum(figure.digits for figure in run)
    if all(figure.is_whole for figure in run):
        return len(run) > 2 and digits >= FEWEST_OF_A_LINE
    return len(run) > 1 and digits >= FEWEST_DIGITS


def _letters(text: str) -> str:
    return re.sub(r"[\s\d]", "", text)
