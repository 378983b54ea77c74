"""Undoing a scan's misreadings of marks and labels. No repair knows which digits are expected."""

import re
from collections.abc import Collection, Iterator
from difflib import SequenceMatcher

from pyscatter.legacy.checking._spellings import INFINITY, NAN, WORDS_WITH_I, repaired

_REMARK = re.compile(  # 0.14685 108.2 Guide Center
    rf"""(?P<results>\d\s+\S*[.,]\S+)\s+ (?!.*\b(?:{NAN}|{INFINITY})\b)
         \(?(?=[A-Z]{{2}})(?-i:[OolISBEXx]*[^\W\d_OolISBEXx])  # a word, and not just misread digits
         [^\d=*?\#_]*$""",
    re.IGNORECASE | re.VERBOSE,
)
_EXPONENT = re.compile(r"(?<=[.,][\w@©]{7})[^\s\d.,+-]{1,2}(?=[+-]\w\w)")  # 0.1607885£+00
_LABEL = re.compile(r"(?<!\S)[^\s=.()]{2,}(?= ?=)")  # BIP=
_LEAST_LIKENESS = 0.5
_SPECK = r"[.:'\"°\u2018-\u201d]"
# These are applied one after another, until the line can be read.
_MARKS = (
    (re.compile(r"[-~]{2,}|~|(?<= )=-?(?=\d)"), "-"),  # ~3.06, --3.06, =3.06
    (re.compile(r"(?<=\d)[.,:]{2,}(?=\d)"), "."),  # 0,.59
    (re.compile(r"(?<![\d.,])(\d+-?) ?, ?(\d+)(?![\d.])"), r"\1.\2"),  # 0,59
    (re.compile(r"(?<![^ -])(\d+)-(\d\d+)(?![\d.])"), r"\1.\2"),  # 0-59
    (re.compile(r"Q(?=[Q\d.])"), "0"),  # 0.Q00
    (re.compile(r"CN\)"), "(N)"),  # ERRUCN)
    (re.compile(rf"(\.[\dE+-]+){_SPECK}(?!\S)|(?<!\S)(?:{_SPECK}|[_|])(?!\S)"), r"\1"),  # 0.59: _
    (re.compile(r"(?<![\d.])(\d*)\. (?=\d)"), r"\1."),  # 0. 59
    (re.compile(r"(?<![\d.])(\d+-?) \.(?=\d)"), r"\1."),  # 0 .59, E+00- .59
)


class Repairs:
    """For a program that prints these labels."""

    def __init__(self, labels: Collection[str]) -> None:
        self._long_labels = sorted(label for label in labels if len(label) > 1)
        self._words = {repaired(word): word for word in (*labels, *WORDS_WITH_I)}
        spoiled = "|".join(map(re.escape, sorted(self._words, key=len, reverse=True)))
        self._spoiled_word = re.compile(rf"(?:{spoiled})(?![A-Z0-9])")

    def readings(self, text: str) -> Iterator[str]:
        """The line, with more and more of it repaired."""
        text = repaired(_EXPONENT.sub("E", _REMARK.sub(r"\g<results>", text)))
        text = self._spoiled_word.sub(lambda word: self._words[word[0]], text)
        yield (text := _LABEL.sub(self._nearest_label, text))
        for pattern, replacement in _MARKS:
            if text != (text := pattern.sub(replacement, text)):
                yield text

    def _nearest_label(self, found: re.Match[str]) -> str:
        """BEP is as near to ETP as to BTP, so the first letter decides a tie."""
        word = found[0].upper()
        likeness, _, label = max(
            (SequenceMatcher(None, word, repaired(one)).ratio(), word[0] == repaired(one[0]), one)
            for one in self._long_labels
        )
        is_new = word not in self._long_labels and likeness >= _LEAST_LIKENESS
        return label if is_new else found[0]
