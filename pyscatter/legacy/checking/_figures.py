"""The figures on a line that cannot be read: numbers, or whatever may be left of them."""

import re

from pyscatter.legacy.checking._printout_lines import repaired
from pyscatter.legacy.reading._text import MINUS_SIGNS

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
_WITH_UNIT = re.compile(rf"(?<![\w.-])\d[\d.]*(?:E[+-]\d+)? *(?:CPU? +)?{_UNIT}\b")
_ACCOUNTED = re.compile(
    rf"\b{_ACCOUNTING}\b(?:[^\w.-]|[.-](?!\d))*\.?\d[\w.]*(?:(?<=E)[+-]\d+)?(?: *{_UNIT}\b)?"
    rf"|{_WITH_UNIT.pattern}"
)
_NAMED = re.compile(r"= *[-+]?[\d.]+")
_CARRIAGE_CONTROL = re.compile(r"^[01](?=[A-Z]{3})")  # that touches a word
_FURNITURE = re.compile(rf"\b(?:{_ACCOUNTING}|DATE)\b")
_CODE = re.compile(r"\b[A-Z]{2,}(?:-\d+){2,}\b(?!\.\d)")  # of a report or a contract
_BETWEEN_LONE_MARKS = re.compile(r"(?<=\S)(?<!\S\S)\s+(?=\S(?!\S))")
_NEGATIVE = re.compile(r"(?<!\w)-(?:\d+[^\s\w-]|\.|[1-9]\d\d)\d")  # whatever its point has become
_SIGN = re.compile(r"(?<![\w,(])-[\w.?#*]|-\d+\.\d\d")
# Three digits in a row, perhaps misread or illegible; but not a word such as LOSS.
_REMAINS = re.compile(
    r"(?<![A-Z])(?=[OLISBX]*\.?[\d?#_])(?:[\dOLISBX?#_][\s.,:;'\xb7]*){3,}(?![A-Z])"
)
_BETWEEN_OVERFLOWS = re.compile(r"\s*(\*{6,16})[^*]+(?!\1\s*$)\*{6,16}\s*")  # of unlike widths
_EXPONENT = re.compile(r"\d{4}E[+-]\d")
_FRAMED = re.compile(r"[01]?\s*(\*{3,})[^*]+(?:\*?\1\s*)?")  # alike on both sides, or on the left
_BANNER = re.compile(r"[01]?\s*([*#]{3,}+)(.*[A-Za-z]{2}.*?)([*#]{3,})\s*")
_SCANNED_NUMBER = re.compile(
    r"(?<![A-Za-z])(?=[OolISB]*(?:\d|\.[\dOolISB]{2}))[\dOolISB.]{2,}(?![A-Za-z]{2})"
)
_TOKEN = re.compile(
    r"""(?P<figure>[-+]?(?:\.?\d[\w.?\#*]*(?:(?<=[EDQ])[-+]\d+)?|[QS]?NAN[QS]?\b|INF(?:INITY)?\b|\#IND
                          |[X?\#*_]+\.[X?\#*_]+|\*{6,}|[?\#]{3,}|\#[A-Z/0]+[!?]|\#N/A))
       |(?P<word>[^\W\d_][^\W\d]+|[^\W\d_](?=\s*[=:]))""",
    re.VERBOSE,
)
_LOST_NUMBER = re.compile(
    r"\*{5,}|(?<=[\dOolISB-])\*{3,}(?=[\dOolISB])|\?{4,}|#{4,}"
    r"|NaN|-nan|#IND|#QNAN|Infinity|(?i:\b(?:nan|inf|infinity)\b)"
)
_LOST_DIGIT = re.compile(r"[?#_]|(?<=[\d.?#_-])x|x(?=[\d.?#_])")
# Here the same marks are punctuation: E_D, "why?", "run #3", a comment, or a line to write on.
_PUNCTUATED = re.compile(r"[^\W\d_xOolISBE]\w*(?:\?+| #(?=\d))?|^\s*#+|_{4,}")
# A word has a letter that a scan seldom makes of a digit, and is no scrap that clings to one.
_EVIDENT_LETTER = re.compile(r"[^\W\d_BEILOSX]")
_MISREAD = re.compile(r"\d[^\s\w=]?[A-Z]{1,2}(?![A-Z=])|(?<![A-Z])[A-Z]{1,2}[^\s\w=]?\d")
_NOT_FINITE = re.compile(r"INF(?:INITY)?|NAN(?:Q|\(IND\))?|#IND|#QNAN")

# Adjacent figures with so many digits are results. DIELRHP's shortest line has eleven.
FEWEST_DIGITS, FEWEST_OF_A_LINE = 8, 11
MOST_OF_A_NUMBER = 7
_COLUMNS_OF_A_FIELD = 8
_WIDTHS_OF_FIELDS = range(6, 10)


class Figure(str):
    """In capitals, with its sign."""

    @property
    def is_whole(self) -> bool:
        return self.lstrip("+-").isdigit()

    @property
    def is_blot(self) -> bool:
        return bool(re.search(r"[*?#_]|^\D*$", self))

    @property
    def digits(self) -> int:
        """A NaN or a blot may stand for a whole number."""
        return MOST_OF_A_NUMBER if self.is_blot else sum(map(str.isalnum, self))

    @property
    def decimals(self) -> int:
        return len(re.sub(r"[EDQ][-+]?\d+$", "", self).partition(".")[2])


def plain(text: str) -> str:
    """In capitals, without its dates, times and codes, and without the asterisks of a banner."""
    text = _SCANNED_NUMBER.sub(lambda number: repaired(number[0]), _unframed(text))
    text = _CARRIAGE_CONTROL.sub(" ", text.upper())
    return _CODE.sub(" CODE ", _DATE_OR_TIME.sub(" DATE ", text))


def _unframed(text: str) -> str:
    """Asterisks may be overflowed fields instead, if they stand around what is left of a number."""
    text = text.translate(MINUS_SIGNS)
    if not (banner := _BANNER.fullmatch(text)) or not _EVIDENT_LETTER.search(text.upper()):
        return text
    left, inside, right = banner.groups()
    may_be_fields = left != right or len(left) in _WIDTHS_OF_FIELDS
    rest = without_accounts(_DATE_OR_TIME.sub(" ", inside.upper()))
    if may_be_fields and _REMAINS.search(rest):
        return text
    return text if _LOST_NUMBER.search(inside) or _SIGN.search(inside) else inside


def closed_up(text: str) -> str:
    """Without the narrowest gaps between its characters, if it is spaced out."""
    gaps = _BETWEEN_LONE_MARKS.findall(text)
    if len(gaps) < 2:
        return text
    spacing = min(gaps, key=len)
    return _BETWEEN_LONE_MARKS.sub(lambda gap: "" if gap[0] == spacing else gap[0], text)


def without_accounts(plain_text: str) -> str:
    """Without the numbers that a word such as CPU, or a unit, shows to be no results."""
    is_no_trailer = _NEGATIVE.search(plain_text)
    return (_WITH_UNIT if is_no_trailer else _ACCOUNTED).sub(" TIME ", plain_text)


def without_furniture(plain_text: str) -> str:
    """Without those words either."""
    return _FURNITURE.sub(" ", without_accounts(plain_text))


def runs(plain_text: str) -> list[list[Figure]]:
    """The figures before the first word, and those after each."""
    found: list[list[Figure]] = [[]]
    for token in _TOKEN.finditer(plain_text):
        if token["word"]:
            found.append([])
        else:
            found[-1].append(Figure(token["figure"]))
    return found


def figures(plain_text: str) -> list[Figure]:
    return [figure for run in runs(plain_text) for figure in run]


def unexplained(text: str) -> list[Figure]:
    """The figures that are no date or account, and have no name or unit."""
    return figures(_NAMED.sub(" ", without_accounts(plain(text))))


def begins_with_figure(text: str) -> bool:
    return bool(runs(plain(text))[0])


def is_furniture(text: str) -> bool:
    """A page's header or a job's trailer. Either has numbers of its own, but no negative ones."""
    text = plain(text)
    return bool(_FURNITURE.search(text)) and not _NEGATIVE.search(text)


def is_rule(text: str) -> bool:
    return set(text.lstrip("01").replace(" ", "")) in (set(), {"*"}, {"#"})


def hidden_digits(text: str) -> float:
    """How many digits its NaN, asterisks and unreadable marks count for."""
    text = _unframed(text)
    # A long blot may stand for several numbers, and one lost digit is half as telling as a number.
    widths = (len(blot) + 1 for blot in _LOST_NUMBER.findall(text))  # with the blank before it
    numbers = sum(max(width // _COLUMNS_OF_A_FIELD, 1) for width in widths)
    digits = _LOST_DIGIT.findall(_PUNCTUATED.sub(" ", _LOST_NUMBER.sub(" ", text)))
    return MOST_OF_A_NUMBER * (numbers + len(digits) / 2)


def is_blotted(text: str) -> bool:
    """Whether it hides digits, and has with them enough for a line of results."""
    text = closed_up(text).translate(MINUS_SIGNS)
    if _BETWEEN_OVERFLOWS.fullmatch(text):
        return True
    is_numeric = _SIGN.search(text) or _EXPONENT.search(repaired(text))
    if is_numeric and not _FRAMED.fullmatch(text):  # then asterisks are no ornament
        text = re.sub(r"\*{3,}", lambda blot: "?" * len(blot[0]), text)
    hidden = hidden_digits(text)
    if not hidden:
        return False
    legible = figures(plain(_LOST_DIGIT.sub(" ", _LOST_NUMBER.sub(" ", text))))
    return hidden + sum(figure.digits for figure in legible) >= FEWEST_OF_A_LINE


def is_figures_alone(text: str) -> bool:
    """Whether it has no evident word, and more than a page's number beside its dates and times."""
    rest = _DATE_OR_TIME.sub(" ", text.translate(MINUS_SIGNS).upper())
    rest = _NOT_FINITE.sub("0" * MOST_OF_A_NUMBER, rest)
    if not re.search(r"\d", rest) or _EVIDENT_LETTER.search(_MISREAD.sub("", rest)):
        return False
    pieces = re.findall(r"[*#]*[\w?][\w?*#]*", rest)
    return sum(map(len, pieces)) >= FEWEST_DIGITS
