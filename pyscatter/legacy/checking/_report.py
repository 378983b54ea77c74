"""The text of a check: one screen of it, or everything."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np

from pyscatter._text_table import aligned
from pyscatter.legacy.checking._agreement import Entries

if TYPE_CHECKING:
    from pyscatter.legacy.checking._comparison import Check

_MOST_OF_A_KIND, _SCREEN = 10, 50  # lines
_LONGEST_QUOTE = 132
_COLUMNS_SIDE_BY_SIDE = 4


def report(check: Check) -> str:
    """With as many lines of each kind as fit the screen."""
    texts = (_report(check, most) for most in range(_MOST_OF_A_KIND, 0, -1))
    return next(text for text in texts if text.count("\n") < _SCREEN)


def _report(check: Check, most: int | None) -> str:
    """What needs attention comes first. Without ``most`` every line is listed."""
    data, beside_cuts, harmless = (list[str]() for _ in range(3))
    for one in check._omissions:
        kind = data if one.holds_data else beside_cuts if one.is_beside_cut else harmless
        kind.append(f"line {one.line}: {one.reason}: {one.text.strip()[:_LONGEST_QUOTE]!r}")
    repairs = [f"line {line}: {text.strip()[:_LONGEST_QUOTE]!r}" for line, text in check._repairs]
    sections = {
        "Not compared, and may hold results:": data,
        "Taken for titles, but where a damaged line could hide:": beside_cuts,
        "Repaired, and compared as:": repairs,
        "Set apart, since the old program could not compute them:": [
            f"{count}: {reason}" for reason, count in check._set_apart
        ],
        "Harmless, and not compared:": [] if most else harmless,
    }
    lines = [check._summary(), f"Finding: {check.finding}, {check._found.reason}."]
    lines += _worst(check._entries, most or _MOST_OF_A_KIND)
    for heading, body in sections.items():
        rest = [f"... and {len(body) - most} more"] if most and len(body) > most else []
        lines += ["", heading, *body[:most], *rest] if body else []
    if harmless and most:
        lines += ["", f"Harmless lines, such as titles, not compared: {len(harmless)}"]
    return "\n".join([*lines, *(f"\n{note}" for note in check._notes)])


def _worst(entries: Entries, most: int) -> Iterator[str]:
    differing = np.flatnonzero(~entries.agrees)
    if not differing.size:
        return
    with np.errstate(divide="ignore", over="ignore"):
        excess = entries.deviation[differing] / entries.allowance[differing]
    worst = differing[np.argsort(-excess, kind="stable")[:most]]
    rows = [
        [
            f"line {entries.line[index]}",
            entries.name[index],
            *entries.spelled(index),
            f"{entries.deviation[index]:.3g}",
            f"{entries.allowance[index]:.3g}",
        ]
        for index in worst
    ]
    yield f"\nThe worst differences ({len(worst)} of {len(differing)}):"
    yield from aligned([["", "entry", "old", "today", "off by", "allowed"], *rows])


def side_by_side(check: Check) -> Iterator[str]:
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
                rows.append([entries.places.get(line, f"line {line}")])
                for index in indices[band]:
                    old, new = entries.spelled(index)
                    rows[-1] += [old, new + (" " if agrees[index] else "*")]
            yield from (*aligned(rows), "")
    yield _report(check, None)
