"""The figures on a line that cannot be read, and which of them its words explain."""

import re
import unicodedata

from pyscatter.legacy.checking._spellings import INFINITY, NAN, repaired
from pyscatter.legacy.reading._text import MINUS_SIGNS

# Adjacent figures with so many digits are results. DIELRHP's shortest line has eleven.
FEWEST_DIGITS, FEWEST_OF_A_LINE = 8, 11
MOST_OF_A_NUMBER = 7

EVIDENT_LETTER = re.compile(r"[^\W\d_BEILOSX]")  # one that a scan seldom makes of a digit
_MONTH = (
    r"(?:JAN(?:UARY)?|FEB(?:RUARY)?|MAR(?:CH)?|APR(?:IL)?|MAY|JUNE?|JULY?|AUG(?:UST)?"
    r"|SEP(?:T|TEMBER)?|OCT(?:OBER)?|NOV(?:EMBER)?|DEC(?:EMBER)?)"
)
_DATE_OR_TIME = re.compile(
    rf"""(?<![\d.])(?<!\ -)(?:
        \d{{1,4}}([./-])\d\d?\1\d{{1,4}}(?:\.\d+)? | \d\d?\.\ \d\d?\.\ \d{{2,4}}  # 02/14/68
       |\d\d?[:H][0-5]\d(?::\d\d)?(?:[.,]\d+)? | \d\d?([.-])[IVX]+\2\d{{2,4}}  # 12:30, 14-III-79
       |(?:19|20)\d\d[01]\d[0-3]\d[T_-]?[0-2]\d(?:[0-5]\d){{1,2}}  # 19680214_1230
       |(?:\d\d?[ .-]*)?(?<![A-Z]){_MONTH}[ .,-]*(?:\d\d?,?\ +)?\d{{1,4}}  # FEBRUARY 14, 1968
    )(?![\d:]|\.\d)""",
    re.VERBOSE | re.IGNORECASE,
)
# As NGR-36-008: it begins with a letter, and has a joint but nothing like a result.
_CODE = re.compile(
    rf"(?<!\S)(?=[A-Z]*{EVIDENT_LETTER.pattern})(?=\S*\w[-;]\d)"
    r"(?!\S*(?:[.,:;']\d\d\d|\d[.,:;']\d|\d{7}|E[-+]|[=*?#]))\S+"
)
_ACCOUNTING = r"(?:CPU|TIME|ELAPSED|REAL|USER|SYS|SYSTEM|JOB|COST|CHARGES?|PAGE)"
_UNIT = (
    r"(?:U|M?S|SECS?|SECONDS?|MINS?|MINUTES?|HRS?|HOURS?|USER|SYSTEM"
    r"|[KMG]HZ|[CM]M|IN(?=\.)|INCH(?:ES)?|WAVELENGTHS?|LAMBDA|WL)"
)
_WITH_UNIT = re.compile(rf"(?<![\w.-])\d[\d.]*(?:E[+-]\d+)? *(?:CPU? +)?{_UNIT}\b")  # 9.375 GHZ
_C_SHELL_TIMES = r"\d+\.\d+U +\d+\.\d+S .*% .*PF\+\d+W"  # 12.3U 0.4S 0:14 90% 0PF+0W
_ACCOUNTED = re.compile(  # CPU TIME (S): 1.56E-02
    rf"\b{_ACCOUNTING}\b(?:[^\w.*?-]|[.-](?!\d)|\b{_UNIT}\b)*\.?\d[\w.]*(?:(?<=E)[+-]\d+)?"
    rf"(?: *{_UNIT}\b)?|{_C_SHELL_TIMES}|{_WITH_UNIT.pattern}"
)
_FURNITURE = re.compile(rf"\b(?:{_ACCOUNTING}|DATE|RECORDS|CARDS)\b")
_NAMED = re.compile(
    r"= *(?:[-+]?[\d.]+(?:E[-+]?\d\d?)?|\([-+\d., ]+\))(?![\w*?#])"  # = 0.1, = (5.0,-1.0)
    r"|\b(?:TABLE|FIG|FIGURE|EQ|SECTION|VERSION|REPORT|PAGES|PP)\b\.? *\d+(?:[.-]\d+)?"  # FIG. 3.2
    r"|\b(?:CONTRACT|GRANT) +(?:[A-Z]+\.? +)?[\w()-]+"  # GRANT NO. 12-345
)
# -12.5, -12;5, -125 or -Z2.53, but not the imaginary part -J1.0.
_NEGATIVE = re.compile(r"(?<![\w,)])-(?:\d+[^\s\w-]|\.|[1-9]\d\d|[^\s\dJ]\d+\.\d)\d")

_CARRIAGE_CONTROL = re.compile(r"^[01](?=[A-Z]{3})")  # that touches a word
_BETWEEN_LONE_MARKS = re.compile(r"(?<=\S)(?<!\S\S)\s+(?=\S(?!\S))")  # D I E L R H P
_BANNER = re.compile(r"[01]?\s*([*#]{3,}+)([^*]*[A-Za-z]{3}[^*]*?)([*#]{3,})\s*")  # *** END ***
_WIDTHS_OF_FIELDS = range(6, 17)
_LIKE_A_RESULT = re.compile(r"\d[^\w-]{1,2}\d\d|\.\d\d|\d{5}|(?<!\w)-\d")  # 1;25 .25 12345 -1
_SCANNED_NUMBER = re.compile(  # l2O.5
    r"(?<![A-Za-z])(?=[OolISB]*(?:\d|\.[\dOolISB]{2}))[\dOolISB.]{2,}(?![A-Za-z]{2})"
)
_TOKEN = re.compile(
    rf"""(?P<figure>[-+]?(?:\.?\d[\w.?\#*]*(?:(?<=[EDQ])[-+]\d+)?  # 1?.5E-01
                           |(?:{NAN}|{INFINITY})\b|\#IND|\#[A-Z/0]+[!?]|\#N/A  # NAN, #VALUE!
                           |[X?\#*_]+\.[X?\#*_]+|\*{{6,}}|[?\#]{{3,}}))  # XX.XX, ******, ???
       |(?P<word>[^\W\d_][^\W\d]+|[^\W\d_](?=\s*[=:]))""",
    re.VERBOSE,
)
_WORD = re.compile(r"(?<![^\W\d_])[^\W\d_]*[^\W\d_OolISBE][^\W\d_]*")  # not just misread digits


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
    """In capitals, closed up, and without its dates, times, codes and the frame of a banner."""
    text = _unframed(closed_up(text).translate(MINUS_SIGNS))
    text = _SCANNED_NUMBER.sub(lambda number: repaired(number[0]), text)
    text = _CARRIAGE_CONTROL.sub(" ", text.upper())
    return _CODE.sub(" CODE ", _DATE_OR_TIME.sub(" DATE ", text))


def _unframed(text: str) -> str:
    banner = _BANNER.fullmatch(text)
    return banner[2] if banner else text


def has_doubtful_frame(text: str) -> bool:
    """Whether a banner's asterisks may be overflowed fields: unlike ones, or around a number."""
    if not (banner := _BANNER.fullmatch(closed_up(text))):
        return False
    left, inside, right = banner.groups()
    are_fields = len(left) in _WIDTHS_OF_FIELDS and len(right) in _WIDTHS_OF_FIELDS
    has_number = "CPU" not in inside and _LIKE_A_RESULT.search(_WITH_UNIT.sub(" ", plain(inside)))
    return (are_fields and left != right) or bool(has_number and (are_fields or left != right))


def closed_up(text: str) -> str:
    """Without the narrowest gaps between its characters, if it is spaced out."""
    gaps = _BETWEEN_LONE_MARKS.findall(text)
    if len(gaps) < 2:
        return text
    spacing = min(gaps, key=len)
    return _BETWEEN_LONE_MARKS.sub(lambda gap: "" if gap[0] == spacing else gap[0], text)


def without_accounts(plain_text: str) -> str:
    """Without the numbers that a word such as CPU, or a unit, shows to be no results."""
    return (_WITH_UNIT if has_negative(plain_text) else _ACCOUNTED).sub(" TIME ", plain_text)


def without_furniture(plain_text: str) -> str:
    """Without those words either."""
    return _FURNITURE.sub(" ", without_accounts(plain_text))


def unexplained(plain_text: str) -> str:
    """Without accounts, and without the numbers that have a name."""
    rest = without_accounts(plain_text)
    return rest if has_negative(plain_text) else _NAMED.sub(" NAMED ", rest)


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


def digit_runs(text: str) -> list[str]:
    """Outside its dates and times, with the letters that are no part of a word read as digits."""
    text = _DATE_OR_TIME.sub(" ", unicodedata.normalize("NFKC", closed_up(text)))
    return re.findall("[0-9]+", repaired(_WORD.sub(" ", text)))


def has_negative(plain_text: str) -> bool:
    return bool(_NEGATIVE.search(plain_text))


def is_furniture(plain_text: str) -> bool:
    """A page's header or a job's trailer. Either has numbers of its own, but no negative ones."""
    return bool(_FURNITURE.search(plain_text)) and not has_negative(plain_text)


def is_rule(text: str) -> bool:
    return set(text.lstrip("01").replace(" ", "")) in (set(), {"*"}, {"#"})
