"""How often `check` raises a false alarm on an old listing's printout, and finds a real fault.

The listings are not shipped. Give executables built from them, named as the three programs are,
with any suffix:

    python tests/validation/check_rates.py single old/dielrhp.O0 old/flap-bounce.O0 ...
"""

import argparse
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from support import print_table
from support.decks import backscatter_deck, bounce_deck, dielrhp_deck, dielrhp_plot
from support.printouts import DECIMAL, PROGRAMS, checked, printed_lines

ECHO = re.compile(r" +[AD]=")


def deck_and_altered(program, rng):
    """A random deck, and the same with a length off by 0.001 or a permittivity by 1 %."""

    def number(low, high):
        return round(float(rng.uniform(low, high)), 3)

    if program == "dielrhp":
        eps = complex(number(1.5, 12), rng.choice([0, number(-3, 0)]))
        plot = {
            "mu": rng.choice([1, complex(number(1, 3), number(-1, 0))]),
            "thickness": number(0.005, 0.15),
            "separation": None if rng.random() < 0.4 else number(0.05, 3),
            "resistivity": complex(number(0.001, 3), number(-1, 1)),
            "starts": (number(91, 269), number(91, 100)),
            "steps": (0, number(1, 4)),
            "points": rng.integers(5, 42),
        }
        return [dielrhp_deck(dielrhp_plot(eps=eps * share, **plot)) for share in (1, 1.01)]
    shifts = np.outer((0, 0.001), rng.permutation([1, 0, 0]))
    lengths = shifts + np.array([number(0.55, 1), number(0.05, 2), number(1, 12)])
    if program == "flap-backscatter":
        points = rng.integers(1, 14)
        return [backscatter_deck((*three, points)) for three in lengths]
    count = rng.integers(2, 301)
    return [bounce_deck(width, (spacing, flap, count)) for width, flap, spacing in lengths]


def old_lines(executable, deck):
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(
            [executable.resolve()], input=deck, capture_output=True, text=True, cwd=folder
        )
        unit_2 = Path(folder, "fort.2")
        return (unit_2.read_text() if unit_2.exists() else done.stdout).splitlines()


def with_random_digit(lines, table, rng):
    """A digit changed in a line that was compared whole, and whether it is of the first three."""
    counts = Counter(table["line"].tolist())
    index = rng.choice([n - 1 for n, count in counts.items() if count >= lines[n - 1].count(".")])
    line = lines[index]
    number = rng.choice(np.array(list(DECIMAL.finditer(line)), object))
    places = [i for i in range(*number.span()) if line[i] != "."]
    place = rng.choice(places)
    digit = (int(line[place]) + rng.integers(1, 10)) % 10
    wrong = f"{line[:place]}{digit}{line[place + 1 :]}"
    is_leading = len(line[number.start() : place].replace(".", "").lstrip("0")) < 3
    return [*lines[:index], wrong, *lines[index + 1 :]], is_leading


def rates(program, executables, precision, decks):
    tally = Counter()
    for build, executable in enumerate(executables):
        for seed in range(decks):
            rng = np.random.default_rng([PROGRAMS.index(program), build, seed])
            deck, altered = deck_and_altered(program, rng)
            lines = old_lines(executable, deck)
            outcome = checked(deck, lines, precision=precision)
            tally.update(runs=1, compared=outcome.compared, apart=sum(outcome.set_apart.values()))
            if not outcome:
                tally["alarms"] += 1
                print(f"{executable.name} fails on\n{deck}{outcome!r}", file=sys.stderr)
                continue
            echoes = iter(filter(ECHO.match, printed_lines(altered)))
            disguised = [next(echoes) if ECHO.match(line) else line for line in lines]
            tally["found"] += not checked(altered, disguised, precision=precision)
            for _ in range(3):
                wrong, is_leading = with_random_digit(lines, outcome.table, rng)
                is_found = not checked(deck, wrong, precision=precision)
                tally.update({"digits": 1, "digits found": is_found, "leading": is_leading})
                tally["leading found"] += is_leading and is_found
    passed = tally["runs"] - tally["alarms"]
    return [
        program,
        f"{tally['alarms']} of {tally['runs']}",
        f"{tally['apart'] / (tally['apart'] + tally['compared']):.1%}",
        f"{tally['found']} of {passed}",
        f"{tally['digits found'] / tally['digits']:.0%}",
        f"{tally['leading found'] / tally['leading']:.0%}",
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("precision", choices=("single", "double"))
    parser.add_argument("executables", nargs="+", type=Path)
    parser.add_argument("--decks", type=int, default=50, help="for each executable")
    options = parser.parse_args()
    builds = {p: [path for path in options.executables if path.stem == p] for p in PROGRAMS}
    headings = ["false alarms", "set apart", "altered decks found", "wrong digits found"]
    print_table(
        ["program", *headings, "in the first three figures"],
        (rates(p, paths, options.precision, options.decks) for p, paths in builds.items() if paths),
    )


if __name__ == "__main__":
    main()
