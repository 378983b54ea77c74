"""Decks, and the two paths that run them."""

import contextlib
import io
import os
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import NamedTuple

import pyscatter as ps
from pyscatter.cli import main

EXAMPLES = ps.legacy.examples()
DECKS = {name.removesuffix(".deck"): path for name, path in EXAMPLES.items() if ".deck" in name}
SEARCH_PATH = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])

BACKSCATTER_END = "    0.0000    0.0000    0.0000    0\n"
BOUNCE_END = "  0.000000" * 6 + "    0\n"
PUNCHED_COEFFICIENTS = (-1.091934 - 0.406086j, 0.079333 - 0.241293j)


class Outcome(NamedTuple):
    status: int
    output: str
    messages: str
    terminal: str = ""  # what DIELRHP says besides its printout


def program_of(path):
    return path.parent.name.replace("_", "-")


def executable(program, folder=SEARCH_PATH):
    path = shutil.which(program, path=folder)
    assert path, f"{program} is not installed; run 'make setup'"
    return path


def _as_bytes(deck):
    return deck.encode() if isinstance(deck, str) else deck


def stand_alone(program, deck, *options, folder=SEARCH_PATH):
    """Feed a deck to a Fortran program. The output is its printout, wherever that goes."""
    words = [executable(program, folder), *options]
    with tempfile.TemporaryDirectory() as directory:
        done = subprocess.run(words, input=_as_bytes(deck), capture_output=True, cwd=directory)
        output, messages = done.stdout.decode(), done.stderr.decode()
        if program != "dielrhp":
            return Outcome(done.returncode, output, messages)
        unit_2 = Path(directory, "fort.2")
        return Outcome(
            done.returncode, unit_2.read_text() if unit_2.exists() else "", messages, output
        )


def command(*words):
    """Run the command pyscatter in this process."""
    output, messages = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(messages):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
    return Outcome(status, output.getvalue(), messages.getvalue())


@contextlib.contextmanager
def saved(contents):
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory, "job.deck")
        path.write_bytes(_as_bytes(contents))
        yield path


def run_text(deck, **options):
    with saved(deck) as path:
        return ps.legacy.run(path, **options)


def backscatter_deck(*cards):
    """Each card is (width, flap, distance, points)."""
    return "".join("{:10.4f}{:10.4f}{:10.4f}{:5d}\n".format(*c) for c in cards) + BACKSCATTER_END


def bounce_deck(width, *cards, coefficients=PUNCHED_COEFFICIENTS):
    """Each card is (spacing, flap, K)."""
    punched = "".join(f"{z.real:10.6f}{z.imag:10.6f}" for z in coefficients)
    cases = "".join(f"{spacing:10.6f}{flap:10.6f}{punched}{k:5d}\n" for spacing, flap, k in cards)
    return f"{width:10.4f}\n{cases}{BOUNCE_END}"


def dielrhp_plot(
    eps=5 - 1j, mu=1, thickness=0.1, separation=None, resistivity=0.5, starts=(150, 100),
    steps=(0, 20), points=8,
):  # fmt: skip
    """The cards of one plot. Without a separation the layer lies on the sheet."""
    eps, mu, resistivity = (
        f"({z.real!r},{z.imag!r})" for z in map(complex, (eps, mu, resistivity))
    )
    gap = "1" if separation is None else f"0\n{separation}"
    angles = f"{starts[0]} {starts[1]}\n{steps[0]} {steps[1]} {points}"
    return f"{eps} {mu} {thickness}\n{gap}\n{resistivity}\n{angles}\n"


def dielrhp_deck(*plots, iprint=0, m=3, m2=5):
    return f"{len(plots)} {iprint} {m} {m2}\n" + "".join(plots)


def random_deck(program, rng):
    def number(low, high):
        return round(float(rng.uniform(low, high)), 3)

    def some(make):
        return [make() for _ in range(rng.integers(1, 4))]

    if program == "flap-backscatter":
        return backscatter_deck(
            *some(lambda: (number(0.51, 2), number(0, 2), number(0.3, 40), rng.integers(1, 14)))
        )
    if program == "flap-bounce":
        return bounce_deck(
            number(0.51, 1),
            *some(lambda: (number(0.5, 12), number(0, 2), rng.integers(1, 60))),
            coefficients=[complex(number(-1, 1), number(-0.5, 0.5)) for _ in range(2)],
        )

    def plot():
        start, step = number(91, 180), number(0, 4)
        return dielrhp_plot(
            eps=complex(number(1, 12), rng.choice([0, number(-3, 0)])),
            mu=rng.choice([1, complex(number(1, 3), number(-1, 0))]),
            thickness=number(0.005, 0.15),
            separation=None if rng.random() < 0.4 else number(0.05, 3),
            resistivity=complex(number(0, 3), number(-1, 1)),
            starts=(rng.choice([start, number(91, 269)]), start),
            steps=(rng.choice([step, 0]), step),
            points=rng.integers(1, 22),
        )

    return dielrhp_deck(
        *some(plot), iprint=rng.integers(2), m=rng.integers(2, 7), m2=rng.choice([2, 5, 5])
    )
