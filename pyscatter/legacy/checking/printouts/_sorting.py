"""Today's printout and an old one, each sorted into lines of numbers and other lines."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from pyscatter._types import IntArray
from pyscatter.legacy.checking import _line_layouts
from pyscatter.legacy.checking._evidence import Omission
from pyscatter.legacy.checking.printouts._lines import Line, LineReader, NumberLines, parse
from pyscatter.legacy.checking.titles import MissingLines, Placed, Strays

_MOST_PIECES = 4  # into which a compiler may fold a line of the terminal
_MOST_MISREAD = 2
_RUN_ON = re.compile(r"\.\d+\.\d")  # nothing tells to which of the two numbers a digit belongs
_FOLDABLE = (*_line_layouts.SHEET_LINES, _line_layouts.POINT_LINE)


class OwnPrintout:
    """What the port prints. A line's kind is the place of its shape among the program's."""

    def __init__(self, program: str, pieces: Iterable[str], with_quadrature: bool) -> None:
        self.program = program
        self.kinds = {shape: kind for kind, shape in enumerate(_line_layouts.layouts(program))}
        self.left_out = () if with_quadrature else _line_layouts.QUADRATURE_REPORTS
        self.headings = {"", *(parse(prompt).shape for prompt in _line_layouts.PROMPTS)}
        self.texts: list[str] = []  # of the lines of numbers
        self.is_direct: list[bool] = []  # whether each stands in the block of the direct field
        texts = (text for piece in pieces for text in piece.splitlines())
        self.lines = NumberLines.collect(self._number_lines(texts))
        self.fills_first_column = any(text[0].isdigit() for text in self.texts)  # at 1000 degrees
        self.has_run_on_numbers = any(map(_RUN_ON.search, self.texts))

    def _number_lines(self, texts: Iterable[str]) -> Iterator[tuple[int, int, Line]]:
        reader, is_direct = LineReader(self.kinds), False
        for number, text in enumerate(texts, 1):
            is_direct |= text.strip() == _line_layouts.DIRECT_HEADING
            is_direct &= _line_layouts.DIRECT_END not in text
            if (line := reader.shaped(text)) is None:
                self.headings.add(parse(text).shape)
            elif line.shape not in self.left_out:
                self.texts.append(text)
                self.is_direct.append(is_direct)
                yield number, self.kinds[line.shape], line


class OldPrintout:
    """Its lines of numbers, those of them that were repaired, and the rest."""

    def __init__(self, texts: list[str], own: OwnPrintout, strays: Strays) -> None:
        self._texts, self._own, self._strays = texts, own, strays
        self._reader = LineReader({*own.kinds, *own.headings}, _line_layouts.labels(own.program))
        is_indented = 2 * sum(text.startswith(" ") for text in texts) > sum(map(bool, texts))
        self._is_indented = is_indented and not own.fills_first_column
        self._reports: list[Omission] = []
        self._unread: list[Omission] = []
        self.repairs: dict[int, str] = {}
        self.lines = NumberLines.collect(self._number_lines())

    def omissions(self, unplaced: IntArray, terminal: Placed, printer: Placed) -> list[Omission]:
        """Given the numbers of the lines that could not be placed, and those that could."""
        unread = np.array([*(omission.line for omission in self._unread), *unplaced], int)
        gaps = {}
        for numbers, rows in (terminal, printer):
            missing = np.r_[0, np.diff(rows) - 1, 0]
            for line, after in zip(unread.tolist(), numbers.searchsorted(unread), strict=True):
                if missing[after]:
                    gaps[line] = int(numbers[after - 1]), int(missing[after])
        lacking = MissingLines(self._own.texts, printer, self._strays)
        strays = lacking.judged(self._strays.in_gaps(self._unread, gaps))
        reason = "no line of the deck's printout fits here"
        # One or two that stand where lines are missing are more likely misread than surplus.
        is_crowd = len(unplaced) > _MOST_MISREAD
        misfits = [
            Omission(n, self._texts[n - 1], reason, True, is_surplus=is_crowd or n not in gaps)
            for n in unplaced.tolist()
        ]
        return [*self._reports, *strays, *misfits]

    def _number_lines(self) -> Iterator[tuple[int, int, Line]]:
        last_read = 0
        for number, text in enumerate(self._texts, 1):
            if number <= last_read or not text:
                continue
            line, last_read = (None, 0) if self._strays.is_card(text) else self._read(number)
            if line is None:
                self._unread.append(self._strays.judged(number, text))
            elif line.shape in self._own.left_out:
                reason = "a report of Simpson's rule, which is not compared to a tolerance"
                self._reports.append(Omission(number, text, reason, False, is_beside_cut=False))
            elif line.values:
                yield number, self._own.kinds[line.shape], line

    def _read(self, number: int) -> tuple[Line | None, int]:
        """The line that begins here, and the number of the line on which it ends."""
        pieces = _MOST_PIECES if ":" in self._texts[number - 1] else 1
        for end in range(number, number + pieces):
            text = " ".join(self._texts[number - 1 : end])
            line = self._reader.read(text, self._is_indented)
            mended = text if line else self._reader.repaired(text, self._is_indented)
            line = line or self._reader.read(mended, self._is_indented)
            if _RUN_ON.search(mended) and not self._own.has_run_on_numbers:
                break
            if line and (end == number or line.shape in _FOLDABLE):
                if mended != text and line.values:
                    self.repairs[number] = mended
                return line, end
        return None, number
