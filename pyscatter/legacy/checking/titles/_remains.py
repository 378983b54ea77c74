"""What on a line is not evidently a title's, and so may be the remains of results.

Rather than know each kind of damage, this counts whatever is no word, name or modest number.
"""

import re
from collections.abc import Container

from pyscatter.legacy.checking._spellings import INFINITY, MICROSOFT_SPECIAL, NAN
from pyscatter.legacy.checking.titles import _figures
from pyscatter.legacy.checking.titles._figures import FEWEST_DIGITS, MOST_OF_A_NUMBER

_BLOTS = r"*?#_\u2580-\u25ff\ufffd"
_SPOILED = re.compile(
    rf"""[{_BLOTS}]\d*\.\d | \d[A-Z]\.\d | \.\d*(?:[{_BLOTS}]|X+\b|[^\W\dDE]+\d)  # ?2.5 1Z.5 .5?
        |\d[{_BLOTS}]{{2}} | [{_BLOTS}]{{2}}\d | [\d-]\ [{_BLOTS}]{{4}}  # 1?? ??1 - ****
        |\*{{3}}\ \w*\d{{3}}  # *** 123
        |(?<!\S)-(?:\d\d?[^\s\d.,:;)-]|[^\s\d.J-]\d|[{_BLOTS}!&$|])  # -1Z -Z1 -?""",
    re.VERBOSE,
)
# Some compilers fill the field with R, I or plus signs.
_NOT_A_NUMBER = re.compile(
    rf"NaN|#IND|{MICROSOFT_SPECIAL}|\+[^+\s]\+{{3}}|([A-Zx])\1{{4,}}"
    rf"|(?i:(?<![A-Z]){NAN}(?!C|O[A-Z]))"  # but not Nancy or nanosecond
)
_INFINITY = re.compile(rf"(?=INFINITY|\bINF\b){INFINITY}", re.IGNORECASE)
_NOT_LEGIBLE = re.compile("ILLEGIBLE|UNREADABLE|SMUDGE", re.IGNORECASE)

_WORD = re.compile(r"[^\W\d_]{3,}")
# Misread digits make letters too, but seldom in one case, and either many or apart with a vowel.
_EVIDENT_WORD = re.compile(
    r"""[A-Z]{5,} | [a-z]{5,} | [^\W\d_A-Za-z]{2,}  # PHASE, phase, or another alphabet
       |(?<![\w.!|&-])[01]?(?=[A-Za-z]{0,3}[AEIOUYaeiouy])
        (?:[A-Z]{3,4}|[A-Z][a-z]{2,4}|[a-z]{3,4})(?![^\W_]|\.\w)  # JOB, Page, end""",
    re.VERBOSE,
)
_DECIMAL = re.compile(r"[0-9]*\.[0-9]+(?![0-9E])")
_BETWEEN_WORDS = re.compile(r"\*{1,3}(?= +[A-Z]{3})")  # *** WARNING

# What may stand between two blanks.
_NAME = re.compile(
    r"""[(|]?[A-Z]+(?:[_(,/|-][A-Z]+)*[^\w*]*  # E_D
       |\(?[A-Z(]{2,}\d{1,4}[A-Z]?[^\w*?]*     # ED1, IEF374I
       |\d\d?(?:ST|ND|RD|TH|[HM]|-?D)\W*       # 1ST, 2-D
       |([^\w*?\#\u2588\ufffd]|_)\1*           # a ruling""",
    re.VERBOSE,
)
_PROSE = re.compile(rf"[^\d{_BLOTS}]+\??")  # WHY?
_MODEST_NUMBER = re.compile(r"[(\[#$+-]?\d{1,4}(?:\.\d)?[)\].,:;%\xb0-]*")  # a year, a round angle
_COUNT = re.compile(r"[\w/]{1,8}[,.]?")  # of which a trailer has many
_ONE_NUMBER = re.compile(r"\D?\d{0,7}\.?\d{1,9}(?:E[-+]\d\d)?\W?")  # $3.75, 1.2E-02,
_MARK = re.compile(r"""[^\s.,:;'"()=+\-\xb7<>\[\]]""")  # anything but punctuation


def has_remains(text: str, inputs: Container[float | None]) -> bool:
    """Whether it has lost a number, or has more than one number's worth that nothing explains.

    Words explain nothing on a line with a spoiled number, and less on one with a negative.
    """
    if has_lost_number(text):
        return True
    plain, is_prose = _figures.plain(text), has_word(text)
    is_spoiled = _SPOILED.search(plain)
    rest = plain if is_spoiled else _figures.unexplained(plain)
    rest = _DECIMAL.sub(lambda number: "0" if float(number[0]) in inputs else number[0], rest)

    harmless = [_NAME, _PROSE] if is_prose else [_NAME]
    if is_prose and not (is_spoiled or _figures.has_negative(plain)):
        harmless += [_MODEST_NUMBER, _COUNT] if _figures.is_furniture(plain) else [_MODEST_NUMBER]
    count = MOST_OF_A_NUMBER * len(_INFINITY.findall(rest))
    for piece in _BETWEEN_WORDS.sub(" ", rest).split():
        if not any(pattern.fullmatch(piece) for pattern in harmless):
            marks = len(_MARK.findall(_WORD.sub("", piece) if is_prose else piece))
            count += min(marks, MOST_OF_A_NUMBER) if _ONE_NUMBER.fullmatch(piece) else marks
    return count >= FEWEST_DIGITS or _figures.has_doubtful_frame(text)


def has_lost_number(text: str) -> bool:
    closed = _figures.closed_up(text)
    return bool(_NOT_A_NUMBER.search(closed) or _NOT_LEGIBLE.search(closed))


def has_word(text: str) -> bool:
    rest = _INFINITY.sub(" ", _NOT_A_NUMBER.sub(" ", _figures.closed_up(text)))
    return any(_figures.EVIDENT_LETTER.search(word.upper()) for word in _EVIDENT_WORD.findall(rest))
