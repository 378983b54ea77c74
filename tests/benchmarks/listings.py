"""The ports against executables built from the printed listings, which are not shipped."""

import re
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from timing import Race, race, uniform

import pyscatter as ps

from support.decks import PUNCHED_COEFFICIENTS, bounce_deck, dielrhp_deck, dielrhp_plot, run_text

PEER = "the listing"
PLOTS = 10  # in one deck, so that starting the process hardly counts
ANGLES = 90.25 + 0.5 * np.arange(360)


def _listing_output(executable, deck, name):
    """Run the listing with its terminal in a file, and return that or another of its files."""
    with tempfile.TemporaryDirectory() as folder, Path(folder, "terminal").open("w") as terminal:
        program = [Path(executable).resolve()]
        subprocess.run(program, input=deck, text=True, stdout=terminal, cwd=folder, check=True)
        return Path(folder, name).read_text()


def _echowidths(printout):
    return np.genfromtxt(printout.splitlines(), delimiter=8)[:, 1]


def dielrhp_races(executable):
    def fresh():
        layers = uniform(4, 6, PLOTS) - 1j
        sweep = {"starts": (ANGLES[0],) * 2, "steps": (0.5, 0.5), "points": len(ANGLES)}
        return layers, dielrhp_deck(*(dielrhp_plot(eps=eps, **sweep) for eps in layers))

    def patterns(work):
        pairs = [ps.SheetPair(ps.Layer(eps, 0.1), ps.Resistive(0.5), 0.05) for eps in work[0]]
        return [pair.echowidth(ANGLES, polarization="H", method="listing") for pair in pairs]

    for label, ours, read in (
        ("DIELRHP backscatter, 360 angles", patterns, np.ravel),
        ("the same, from deck to printout", lambda w: run_text(w[1]).printout, _echowidths),
    ):
        our_time, their_time, difference = race(
            fresh,
            ours,
            lambda work: _listing_output(executable, work[1], "fort.2"),
            lambda ours, theirs, read=read: np.abs(read(ours) - _echowidths(theirs)),
            allowed=0.01,  # dB
            rounds=7,
        )
        yield Race(label, PEER, our_time / PLOTS, their_time / PLOTS, difference)


def _totals(printout):
    lines = re.findall(r"(?m)^   300 {5}(.{15})(.{15}) {5}.{26}$", printout)
    return np.array(lines, float) @ [1, 1j]


def bounce_races(executable):
    def fresh():
        spacings = uniform(1, 3, 200).round(6)
        return spacings, bounce_deck(0.761, *((spacing, 0.3205, 301) for spacing in spacings))

    def sums(work):
        coefficients = np.negative(PUNCHED_COEFFICIENTS)
        return ps.FlapGuide(0.761, 0.3205).sheet_reflection(work[0], "listing", 300, coefficients)

    for label, ours, read in (
        ("200 spacings of 300 bounces", sums, np.ravel),
        ("the same, from deck to printout", lambda w: run_text(w[1]).printout, _totals),
    ):
        outcome = race(
            fresh,
            ours,
            lambda work: _listing_output(executable, work[1], "terminal"),
            lambda ours, theirs, read=read: np.abs(read(ours) - _totals(theirs)),
            allowed=1e-4,  # the listing's short pi, over 300 bounces
            rounds=3,
        )
        yield Race(label, PEER, *outcome)
