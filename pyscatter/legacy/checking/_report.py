"""The text of a check: one screen of it, or everything."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from pyscatter._text_table import aligned
from pyscatter.legacy.checking._evidence import Evidence
from pyscatter.legacy.checking._finding import Finding

_MOST_OF_A_KIND, _SCREEN = 10, 50  # lines
_LONGEST_QUOTE = 132
_COLUMNS_SIDE_BY_SIDE = 4


def summary(check: Evidence, tolerance: str) -> str:
    agreement = f"{check.agreeing} of {check.compared} entries agree"
    if not check.compared or (check._is_undecided and not check._has_failed):
        agreement = "no result could be compared"
    agreement += f" ({tolerance})" if tolerance else ""
    counts = {
        "set apart": sum(check.set_apart.values()),
        "lines repaired": len(check._repairs),
        "lines of data not placed or read": check._missed,
    }
    return "; ".join([agreement, *(f"{what}: {n}" for what, n in counts.items() if n)])


def report(check: Evidence, tolerance: str, finding: Finding) -> str:
    """With as many lines of each kind as fit the screen."""
    texts = (_report(check, tolerance, finding, most) for most in range(_MOST_OF_A_KIND, 0, -1))
    return next(text for text in texts if text.count("\n") < _SCREEN)


def _report(check: Evidence, tolerance: str, finding: Finding, most: int | None) -> str:
    """What needs attention comes first. Without ``most`` every line is listed."""
    data, beside_cuts, harmless = (list[str]() for _ in range(3))
    for one in check._omissions:
        kind = data if one.holds_data else beside_cuts if one.is_beside_cut else harmless
        kind.append(f"{check.place(one.line)}: {one.reason}: {_quoted(one.text)}")
    repairs = [f"{check.place(line)}: {_quoted(text)}" for line, text in check._repairs]
    sections = {
        "Not compared, and may hold results:": data,
        "Taken for titles, but where a damaged line could hide:": beside_cuts,
        "Repaired, and compared as:": repairs,
        "Set apart, since the old program could not compute them:": [
            f"{count}: {reason}" for reason, count in check._set_apart
        ],
        "Harmless, and not compared:": [] if most else harmless,
    }
    lines = [summary(check, tolerance), f"Finding: {finding.answer}, {finding.reason}."]
    if check.absent:
        lines += [
            f"{check.absent} of the deck's {check._lines_of_deck} lines of numbers are absent."
        ]
    lines += _worst(check, most or _MOST_OF_A_KIND)
    for heading, body in sections.items():
        rest = [f"... and {len(body) - most} more"] if most and len(body) > most else []
        lines += ["", heading, *body[:most], *rest] if body else []
    if harmless and most:
        lines += ["", f"Harmless lines, such as titles, not compared: {len(harmless)}"]
    return "\n".join([*lines, *(f"\n{note}" for note in check._notes)])


def _quoted(text: str) -> str:
    return repr(text.strip()[:_LONGEST_QUOTE])


def _worst(check: Evidence, most: int) -> Iterator[str]:
    entries = check._entries
    differing = np.flatnonzero(~entries.agrees)
    if not differing.size:
        return
    with np.errstate(divide="ignore", over="ignore"):
        excess = entries.deviation[differing] / entries.allowance[differing]
    worst = differing[np.argsort(-excess, kind="stable")[:most]]
    rows = [
        [
            check.place(entries.line[index]),
            entries.name[index],
            *entries.spelled(index),
            f"{entries.deviation[index]:.3g}",
            f"{entries.allowance[index]:.3g}",
        ]
        for index in worst
    ]
    yield f"\nThe worst differences ({len(worst)} of {len(differing)}):"
    yield from aligned([["", "entry", "old", "today", "off by", "allowed"], *rows])


def side_by_side(check: Evidence, tolerance: str, finding: Finding) -> Iterator[str]:
    """Every old number beside today's, with a star on those that differ; then the whole report."""
    entries = check._entries
    agrees = entries.agrees
    lines = [list(group) for _, group in groupby(range(check.compared), entries.line.__getitem__)]
    for names, group in groupby(lines, lambda indices: tuple(entries.name[indices])):
        block = list(group)
        for first in range(0, len(names), _COLUMNS_SIDE_BY_SIDE):
            band = slice(first, first + _COLUMNS_SIDE_BY_SIDE)
            rows = [["", *(word for name in names[band] for word in (name, "today "))]]
            for indices in block:
                line = int(entries.line[indices[0]])
                rows.append([entries.places.get(line, check.place(line))])
                for index in indices[band]:
                    old, new = entries.spelled(index)
                    rows[-1] += [old, new + (" " if agrees[index] else "*")]
            yield from (*aligned(rows), "")
    yield _report(check, tolerance, finding, None)
