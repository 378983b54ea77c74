"""Lines that cannot be compared: which of them are evidently harmless, and which are data."""

import re
from collections import Counter
from collections.abc import Collection, Iterable

from pyscatter.legacy.checking._comparison import Omission
from pyscatter.legacy.checking._line_layouts import KEY_DECIMALS, labels
from pyscatter.legacy.checking._printout_lines import repaired
from pyscatter.legacy.reading._text import MINUS_SIGNS, real_value

_MONTH = (
    r"(?:JAN(?:UARY)?|FEB(?:RUARY)?|MAR(?:CH)?|APR(?:IL)?|MAY|JUNE?|JULY?|AUG(?:UST)?"
    r"|SEP(?:T|TEMBER)?|OCT(?:OBER)?|NOV(?:EMBER)?|DEC(?:EMBER)?)"
)
_DATE_OR_TIME = re.compile(
    rf"""(?<![\d.])(?<!\ -)(?:
        \d{{1,4}}([./-])\d\d?\1\d{{1,4}}(?:\.\d+)? | \d\d?\.\ \d\d?\.\ \d{{2,4}}
       |\d\d?:\d\d(?::\d\d)?(?:[.,]\d+)?
       |(?:\d\d?[ .-]*)?(?<![A-Z]){_MONTH}[ .,-]*(?:\d\d?,?\ +)?\d{{1,4}}
    )(?![\d:]|\.\d)""",
    re.VERBOSE,
)
_ACCOUNTING = r"(?:CPU|TIME|ELAPSED|REAL|USER|SYS|SYSTEM|JOB|COST|CHARGES?|PAGE)"
_UNIT = r"(?:U|M?S|SECS?|SECONDS?|MINS?|MINUTES?|HRS?|HOURS?|[KMG]HZ|[CM]M|USER|SYSTEM)"
# One number that its neighbour shows to be no result.
_ACCOUNTED = re.compile(
    rf"\b{_ACCOUNTING}\b(?:[^\w.]|\.(?!\d))*\.?\d[\w.]*(?:(?<=E)[+-]\d+)?"
    rf"|(?<![\w.])\d[\d.]*(?:E[+-]\d+)? *(?:CPU? +)?{_UNIT}\b"
)
_FURNITURE = re.compile(rf"\b(?:{_ACCOUNTING}|DATE)\b")
_SPACED_OUT = re.compile(r"(?<!\S)\S(?: \S(?!\S)){2,}")
_BANNER = re.compile(r"^[01]?\s*[*#]{3,}(.*[A-Z]{2}.*?)[*#]{3,}\s*$")
_SCANNED_NUMBER = re.compile(
    r"(?<![A-Za-z])(?=[OolISB]*(?:\d|\.[\dOolISB]{2}))[\dOolISB.]{2,}(?![A-Za-z]{2})"
)
# A figure is a number, or whatever may be left of one.
_TOKEN = re.compile(
    r"""(?P<figure>[-+]?(?:\.?\d[\w.?\#*]*(?:(?<=[EDQ])[-+]\d+)?|[QS]?NAN[QS]?\b|INF(?:INITY)?\b|\#IND
                          |[X?\#*_]+\.[X?\#*_]+|\*{6,}|[?\#]{3,}|\#[A-Z/0]+[!?]|\#N/A))
       |(?P<word>[^\W\d_]\w+|[^\W\d_](?=\s*[=:]))""",
    re.VERBOSE,
)
# A word has a letter that no scan or blot makes of a digit, and that no number holds.
_EVIDENT_LETTER = re.compile(r"[^\W\d_BEILOSX]")
_NOT_FINITE = re.compile(r"INF(?:INITY)?|NAN(?:Q|\(IND\))?|#IND|#QNAN")
_LONGEST_LINE = 1000
# Adjacent figures with so many digits are results. DIELRHP's shortest line has eleven.
_FEWEST_DIGITS, _FEWEST_WHOLE = 8, 11
# Figures with words between them need more, and a long one, such as a job's number, counts less.
_FEWEST_SCATTERED, _MOST_OF_A_NUMBER = 14, 7
_DIGITS_OF_A_PAGE = 4
_DECIMALS_OF_A_RESULT = 5

_DATA = "cannot be read as a line of this deck's results"
_IN_A_GAP = "stands where results are missing"


def begins_with_figure(text: str) -> bool:
    """Whether the first thing in it is a number, or whatever may be left of one."""
    return bool(_runs(_plain(text))[0, ""])


def _plain(text: str) -> str:
    """In capitals, and without the numbers that are evidently no results."""
    text = _SCANNED_NUMBER.sub(lambda number: repaired(number[0]), text.translate(MINUS_SIGNS))
    return _BANNER.sub(r"\1", _DATE_OR_TIME.sub(" DATE ", text.upper()))


def _runs(text: str) -> dict[tuple[int, str], list[str]]:
    """The figures before the first word, and those after each, by that word's end and text."""
    run: list[str] = []
    runs = {(0, ""): run}
    for token in _TOKEN.finditer(text):
        if token["word"]:
            run = runs[token.end(), token["word"]] = []
        else:
            run.append(token["figure"])
    return runs


def _values(text: str) -> tuple[float | None, ...]:
    return tuple(real_value(figure) for run in _runs(_plain(text)).values() for figure in run)


def _digits(figure: str) -> int:
    """A NaN or a blot may stand for a whole number."""
    is_blot = re.search(r"[*?#_]|^\D*$", figure)
    return _MOST_OF_A_NUMBER if is_blot else sum(map(str.isalnum, figure))


def _is_whole(figure: str) -> bool:
    return figure.lstrip("+-").isdigit()


def _is_row_of_results(run: list[str]) -> bool:
    """Whole numbers may be counts, so it takes more of them."""
    digits = sum(map(_digits, run))
    if all(map(_is_whole, run)):
        return len(run) > 2 and digits >= _FEWEST_WHOLE
    return len(run) > 1 and digits >= _FEWEST_DIGITS


def _is_figures_alone(text: str) -> bool:
    """Whether it has no evident word, and more than a page's number beside its dates and times."""
    rest = _DATE_OR_TIME.sub(" ", text.translate(MINUS_SIGNS).upper())
    rest = _NOT_FINITE.sub("0" * _MOST_OF_A_NUMBER, rest)
    if not re.search(r"\d", rest) or _EVIDENT_LETTER.search(rest):
        return False
    return len(re.findall(r"[\w?]", rest)) >= _FEWEST_DIGITS


def _decimals(figure: str) -> int:
    return len(re.sub(r"[EDQ][-+]?\d+$", "", figure).partition(".")[2])


class Strays:
    """Judges lines by what the deck holds, and by how the program prints."""

    def __init__(self, program: str, cards: Iterable[str], widths: Collection[int] = ()) -> None:
        cards = {card for card in cards if card.strip() and len(card) < _LONGEST_LINE}
        self._cards = {tuple(card.split()) for card in cards}
        self._card_values = {found for found in map(_values, cards) if found and None not in found}
        self._deck_values = {value for values in self._card_values for value in values}
        self._labels, self._key_decimals = labels(program), KEY_DECIMALS[program]
        self._widths = widths  # of today's lines of results

    def is_card(self, text: str) -> bool:
        """Word for word, perhaps after the card's own number."""
        words = tuple(text.split())
        return words in self._cards or (words[1:] in self._cards and words[0].rstrip(".").isdigit())

    def judged(self, number: int, text: str) -> Omission:
        if len(text) > _LONGEST_LINE:
            return Omission(number, text, _DATA, holds_data=bool(re.search(r"\d", text)))
        if self._is_echo(text):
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
        crowd = Counter(gaps.values())
        elsewhere = {_letters(text) for line, text, *_ in omissions if line not in gaps}

        def judged(omission: Omission) -> Omission:
            line, text, _, holds_data = omission
            if holds_data or line not in gaps:
                return omission
            is_furniture = _letters(text) in elsewhere or self._is_echo(text)
            is_furniture = is_furniture or bool(_FURNITURE.search(_plain(text)))
            if is_furniture and crowd[gaps[line]] < gaps[line][1]:
                return omission
            return Omission(line, text, _IN_A_GAP, holds_data=True)

        return list(map(judged, omissions))

    def _is_echo(self, text: str) -> bool:
        """Whether it holds a card's numbers, perhaps after the card's own number."""
        values = _values(text)
        is_numbered = bool(re.match(r"\D*\d+(?![\d.,])", text)) and values[1:] in self._card_values
        return self.is_card(text) or values in self._card_values or is_numbered

    def _resembles_results(self, text: str) -> bool:
        joined = _SPACED_OUT.sub(lambda marks: marks[0].replace(" ", ""), text)
        if _is_figures_alone(joined):
            return True
        plain = _plain(joined)
        is_trailer = bool(_FURNITURE.search(plain))
        plain = _ACCOUNTED.sub(" TIME ", plain)
        runs = _runs(plain)
        first = runs[0, ""]
        if len(runs) == 1:
            return self._is_wordless_data(text, first)
        if any(_decimals(figure) >= self._key_decimals for figure in first):
            return True

        foreign = [
            figure
            for run in runs.values()
            for figure in run
            if real_value(figure) not in self._deck_values
        ]
        for index, ((end, word), run) in enumerate(runs.items()):
            is_strange = not set(run).isdisjoint(foreign)
            if is_strange and _is_row_of_results(run):
                return True
            if word in self._labels and plain[end:].lstrip().startswith(("=", ":", "(N)")):
                # A title may use A, D or F too: with the deck's numbers, or later on and briefly.
                is_as_printed = len(run) > 1 or sum(map(_digits, run)) > self._key_decimals
                if len(word) > 1 or (index == 1 and foreign) or (is_strange and is_as_printed):
                    return True
        # Words may stand between the numbers.
        longest, second, *_ = *sorted(map(_decimals, foreign), reverse=True), 0, 0
        if is_trailer:  # it has many whole numbers of its own
            foreign = [figure for figure in foreign if not _is_whole(figure)]
        digits = sum(min(_digits(figure), _MOST_OF_A_NUMBER) for figure in foreign)
        is_scattered = longest >= self._key_decimals and second > 1 and not is_trailer
        return is_scattered or digits >= _FEWEST_SCATTERED or longest >= _DECIMALS_OF_A_RESULT

    def _is_wordless_data(self, text: str, figures: list[str]) -> bool:
        """All is, but a page's number and a rule. Asterisks as wide as a line of results are."""
        if not text.lstrip("01").strip(" *#"):
            return len(figures) > 1 or len(text.rstrip()) in self._widths
        if len(figures) != 1:
            return bool(figures)
        return not re.fullmatch(rf"[-+]?\d{{1,{_DIGITS_OF_A_PAGE}}}", figures[0])


def _letters(text: str) -> str:
    return re.sub(r"[\s\d]", "", text)
