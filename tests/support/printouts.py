"""Printouts, and what happens to them on the way to a check."""

import io
import re

import numpy as np

import pyscatter as ps

from support import ignoring
from support.decks import command, random_deck, saved

PROGRAMS = ("dielrhp", "flap-backscatter", "flap-bounce")
DECIMAL = re.compile(r"[0-9]*\.[0-9]+")
NUMBER = re.compile(r"-?[0-9]*\.[0-9]+(?:E[+-][0-9]{2,3}(?!\.))?")
NOT_A_NUMBER = (
    *("NaN", "-nan", "NaNQ", "-nan(ind)", "1.#QNAN", "-1.#IND", "-1.#J", "Infinity"),
    *("????????", "RRRRR", "+.+++++++"),
)
UNREADABLE_CELLS = ("#VALUE!", "####", "Err:502", "12-Mar", "ditto", "[torn]", "1.2.34", "?", "n/a")

EXTRAS = (
    " ECHOWIDTH VERSUS ANGLE",
    " PHI (DEG)  ECHOWIDTH (DB)  PHASE (DEG)",
    "     PHI  ECHOWIDTH   PHASE",
    " ANGLE, ECHOWIDTH, PHASE",
    " MAGNITUDE AND PHASE VERSUS D",
    "   Y   TOTAL_MAG   TOTAL_PHASE",
    " RUN 3: EPS = (5.0,-1.0), T = 0.1, 9.375 GHZ",
    " FIG. 10, 2-D CASE, 3 PLOTS",
    " 14.02.68  12.30.05",
    " 14.02.68",
    " 02/14/68 12:30",
    " 1968-02-14T12:30:05",
    " 14-FEB-1988 12:30:05.17",
    " Wed Feb 14 12:30:05 EST 1968",
    " FEBRUARY 14, 1968",
    "\f1  JOB 4711   04/12/68   IBSYS 13.2     PAGE   2",
    "1PAGE 12",
    "0JOB 4711 CPU 1.25",
    "                 - 12 -",
    " CPU TIME 12.345 SEC   ELAPSED 15.678 SEC",
    " CPU time:   1.20000001E-02",
    " 0.532 CP SECONDS EXECUTION TIME",
    " EXECUTION TIME = 0.5234567 SECONDS",
    " JOB ENDED 12.30.05  CPU 0.532  I/O 1.250  COST $3.75",
    "real\t0m0.013s",
    "0.01user 0.00system 0:00.02elapsed 85%CPU",
    " **** END OF JOB 4711 ****",
    "$JOB 1234,TSAI",
    " FORTRAN STOP",
    " TABLE 1. EPS = 5.0 - J1.0, D = 0.05",
    " EXECUTION TERMINATED 12:30:05 T=1.234 RC=0 $.45",
    " RECORDS IN, OUT:   63723   103440",
    " " + "*" * 60,
    " *" * 30,
    " *** CPU TIME 0.1234567E+01 ***",
    " ------- ------- -------",
    " Y  MAGNITUDE  PHASE",
    " BOUNCE  MAGNITUDE  PHASE",
    " phi,echowidth_db,phase",
    " A = WIDTH, F = FLAP, D = DISTANCE",
    " ECHOWIDTH FOR PHI FROM 90.0 TO 270.0 DEG",
    " RUN 3: R = INFINITY",
    " JOB #4711 of user_1, exit code 0, CPU 1.234",
    " LABORATORY REPORT 1691-26  CONTRACT NGR-36-008-005",
    " D I E L R H P   1 9 8 8",
    " *** FIGURE 10: BACKSCATTER AT 9.375 GHZ ***",
    " *** VERSION 2.1 ***",
    " ******** FIGURE 10 ********",
    " " + " END OF JOB ".center(71, "*"),
    " *** WARNING: ECHOWIDTH BELOW -99 DB",
    " ******* JOB 4711 ENDED 12:30 *****",
    " 2026-12-24 11:39:13.123456 +0000",
    " Date: Thu, 24 Dec 2026 11:39:13 -1000",
    " DATE 021468  TIME 123005",
    " COMPILE 0.12 LINK 0.45 GO 12.34 CPU SEC",
    " Charged CPU time:     0 00:00:01.23   Elapsed time:     0 00:00:05.67",
    " IEF374I STEP /GO / STOP 68045.1231 CPU 0MIN 01.23SEC MAIN 120K",
    " 1234 LINES PRINTED, 21 PAGES, 56 CARDS READ",
    " ief374i step /go / stop 68045.1231 cpu 0min 01.23sec main 120k",
    " 12.3u 0.4s 0:14 90% 120+340k 3+2io 0pf+0w",
    " Total CPU time (s):   1.56250000E-02",
    " CONTRACT F33615-86-K-1023, TASK 4",
    " FREQUENCY 9.37500 GHZ, K = 6.283185",
    " WR-90 GUIDE, 0.900 X 0.400 IN.",
    "    (1)      (2)      (3)",
    "      Y     RE ED1   IM ED1   RE ED2   IM ED2",
    " 14-III-1979 10H42",
    " E-polarization",
    " " + "$" * 20,
    " **********  CPU TIME 0.123  **********",
    " created 20241105_143207",
    " DUA1:[RCS]FOR002.DAT;12     14-MAR-1987 10:45     Page 2",
)
REMARKS = (
    "Table 3.2 (continued)",
    "Typed from the 1968 report, pages 41-43",
    "Source: Report 1691-27, Appendix B",
    "Angles in degrees, echowidth in dB",
    "Laboratory, Columbus, Ohio",
    "The phase lies between -180 and 180 degrees",
    "Page 2 of 3",
    "Last saved 1990-11-05 15:12",
    "# guide 0.278 wide",
)
_TABLE_COLUMNS = {
    "dielrhp": ("phi", "echowidth_db", "far_field_re"),
    "flap-backscatter": ("y", "total_re", "total_im"),
    "flap-bounce": ("spacing", "gamma_re", "gamma_im"),
}


def printed_lines(deck):
    """Of a deck that is given by its path or its text."""
    with ignoring(UserWarning):
        return ps.legacy.run(_readable(deck)).printout.splitlines()


def checked(deck, printout, **options):
    """The printout is text, bytes, or a list of lines."""
    with ignoring(UserWarning):
        return ps.legacy.check(_readable(deck), _readable(printout), **options)


def status(deck, printout, *options):
    with saved(_readable(deck).read()) as deck_path, saved(_readable(printout).read()) as path:
        return command("check", deck_path, path, *options).status


def _readable(contents):
    if isinstance(contents, list):
        contents = "".join(f"{line}\n" for line in contents)
    if isinstance(contents, str):
        return io.StringIO(contents)
    return io.BytesIO(contents if isinstance(contents, bytes) else contents.read_bytes())


def with_wrong_digit(line, rng=None):
    """By default the last digit of the last number; else any of the first six of any."""
    numbers = list(DECIMAL.finditer(line))
    number = numbers[-1 if rng is None else rng.integers(len(numbers))]
    places = [i for i in range(*number.span()) if line[i] != "."]
    place = places[-1] if rng is None else rng.choice(places[:6])
    return f"{line[:place]}{(int(line[place]) + 2) % 10}{line[place + 1 :]}"


def scanned(line, rng, share=0.5):
    """With some digits read as letters, and with other dashes."""
    letters = {"0": "Oo", "1": "lI", "5": "S", "8": "B", "-": "\u2013\u2014\u2212\u2015"}

    def confused(mark):
        return rng.choice(list(letters[mark[0]])) if rng.random() < share else mark[0]

    return re.sub("[0158-]", confused, line)


def _in_some_numbers(change):
    def damage(line, rng):
        numbers = list(NUMBER.finditer(line))
        some = [number for number in numbers if rng.random() < 0.5] or numbers
        for number in reversed(some):
            line = line[: number.start()] + change(number[0], rng) + line[number.end() :]
        return line

    return damage


def _blotted(text, rng):
    return re.sub("[0-9]", lambda d: rng.choice(list("?x#_")) if rng.random() < 0.4 else d[0], text)


def _misread(text, rng):
    """As a poor scan does, with marks that are not repaired."""
    marks = dict(zip("0123456789", "D!ZJA$GT&g", strict=True))
    return re.sub("[0-9]", lambda digit: marks[digit[0]] if rng.random() < 0.3 else digit[0], text)


def _before_or_after(*texts):
    def damage(line, rng):
        text = rng.choice(texts)
        return f"{line}  {text}" if rng.random() < 0.5 else f"{text} {line}"

    return damage


DAMAGES = {
    "remark": _before_or_after("check this one", "OK", "?", "<-- see note 3", "# sic", "*"),
    "page number": _before_or_after("PAGE 2", "17", "- 3 -", "14.02.68", "CPU TIME 1.25 SEC"),
    "lost points": lambda line, rng: line.replace(".", rng.choice(["", " "])),
    "changed points": lambda line, rng: line.replace(".", rng.choice(list(",:;'\u00b7"))),
    "one lost point": lambda line, rng: "".join(line.rsplit(".", 1)),
    "spaced out": lambda line, rng: " ".join(line),
    "run together": lambda line, rng: line.replace(" ", ""),
    "words between": lambda line, rng: NUMBER.sub(r" then \g<0> ", line),
    "names between": lambda line, rng: NUMBER.sub(
        lambda number: f" {rng.choice(['angle =', 'dB', 'was', 'TIME', 'REAL'])} {number[0]} ", line
    ),
    "scanned": scanned,
    "unreadable digits": _in_some_numbers(_blotted),
    "misread digits": _in_some_numbers(_misread),
    "illegible": _in_some_numbers(lambda text, rng: " [illegible]"),
    "asterisks": _in_some_numbers(lambda text, rng: "*" * (len(text) + 1)),
    "not a number": _in_some_numbers(lambda text, rng: f" {rng.choice(NOT_A_NUMBER)}"),
}


def random_printout(program, seed):
    rng = np.random.default_rng([seed, PROGRAMS.index(program)])
    deck = random_deck(program, rng)
    return deck, printed_lines(deck), rng


def _some_results(lines, rng):
    return rng.choice([index for index, line in enumerate(lines) if DECIMAL.search(line)])


def damaged_fragment(lines, damages, rng):
    """Lines around one that gets a wrong digit and then so many damages, and that one.

    It may stand at an end, and lines may be missing beside it, so that no gap gives it away.
    """
    index, lost = _some_results(lines, rng), rng.choice([0, 5])
    before, after = lines[:index][-12 : -lost or None], lines[index + 1 :][lost:12]
    before, after = [(before, after), ([], after), (before, [])][rng.integers(3)]
    line = with_wrong_digit(lines[index], rng)
    for name in rng.choice(list(DAMAGES), damages):
        line = DAMAGES[name](line, rng)
    return [*before, line, *after], line


def adorned_fragment(lines, rng):
    """A run of right lines, with extras before it, within it and after it."""
    fragment = lines[_some_results(lines, rng) :][: rng.choice([1, 3, 12, 400])]
    fragment.insert(rng.integers(len(fragment) + 1), rng.choice(EXTRAS))
    return [*rng.choice(EXTRAS, 2), *fragment, *rng.choice(EXTRAS, 2)]


def typed_table(program, deck, rng):
    """A separator, and rows of cells: the names, and a run of up to eight rows of results."""
    with ignoring(UserWarning):
        table = ps.legacy.run(_readable(deck)).table
    names = _TABLE_COLUMNS[program][: rng.integers(2, 4)]
    first, decimals = rng.integers(len(table["case"])), rng.choice([3, 5])
    columns = []
    for name in names:
        stem, _, part = name.rpartition("_")
        values = {"re": np.real, "im": np.imag}[part](table[stem]) if stem in table else table[name]
        columns.append([f"{value:.{decimals}f}" for value in values[first : first + 8]])
    return rng.choice([",", ";", "\t", "  ", " | "]), [names, *zip(*columns, strict=True)]


def damaged_table(separator, rows, damages, rng):
    """One row gets a wrong digit and so many damages, or without any an unreadable cell."""
    index = rng.choice([1, -1])  # where no gap gives it away
    lines, cells = [separator.join(row) for row in rows], list(rows[index])
    if damages:
        cells[-1] = with_wrong_digit(cells[-1], rng)
    else:
        cells[rng.integers(len(cells))] = rng.choice(UNREADABLE_CELLS)
    lines[index] = separator.join(cells)
    for name in rng.choice(list(DAMAGES), damages):
        lines[index] = DAMAGES[name](lines[index], rng)
    return lines, lines[index]


def adorned_table(separator, rows, rng):
    return [rng.choice(REMARKS), *map(separator.join, rows), rng.choice(REMARKS)]
