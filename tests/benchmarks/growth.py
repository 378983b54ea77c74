"""How time and memory grow with the job, what a second thread gains, and the start-up.

Each job here makes fresh input and returns the call that is to be timed.
"""

import hashlib
import multiprocessing
import resource
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
from timing import duration, nudged, timed, turns, uniform

import pyscatter as ps
from pyscatter._sweep import map_tasks

from support.decks import DECKS, backscatter_deck, dielrhp_deck, dielrhp_plot, run_text
from support.layered import grating

GROWTH_HEADINGS = ("work", "size", "time", "at ten times the size", "factor")
SWEEP_HEADINGS = ("1e6 points of", "time", "peak memory", "gain from `workers=2`")


def _pattern(problem, low, high, count, **options):
    return partial(problem.far_field, uniform(low, high, count), polarization="H", **options)


def strip(count=181, width=5, **options):
    return _pattern(ps.Strip(nudged(width), 0.5 + 0.3j), 0, 180, count, **options)


def insert(count=181, width=5, **options):
    return _pattern(ps.Insert(nudged(width), 0.5 + 0.3j, 0.1 + 0.2j), 0, 180, count, **options)


def groove(count=181, width=1, **options):
    return _pattern(ps.Groove(nudged(width), 0.2, 4 - 1j), 0, 180, count, **options)


def gap(width):
    return _pattern(ps.CoatingGap(nudged(width), 0.2, 4), 0, 180, 181)


def grooves(count, period=1):
    """A grating. With a round period, the pivots of its elimination grow in every block."""
    return _pattern(grating("grooves", count, period / 2, period), 0, 180, 181)


def sheets(count, **options):
    pair = ps.SheetPair(ps.Layer(nudged(5 - 1j), 0.1), ps.Resistive(0.5), 0.05)
    return _pattern(pair, 90.5, 269.5, count, **options)


def flap(count=200, **options):
    guide = ps.FlapGuide(0.761, nudged(0.3205))
    return partial(guide.sheet_reflection, uniform(1, 3, count), **options)


def wedge(count, **options):
    return partial(ps.special.vb, uniform(0, 20, count), 100, **options)


def _printing(deck):
    return lambda: run_text(deck).printout


def dielrhp_cards(plots):
    return _printing(dielrhp_deck(*[dielrhp_plot(eps=nudged(5 - 1j))] * plots))


def backscatter_cards(cards):
    return _printing(backscatter_deck(*((0.761, f, 3, 10) for f in uniform(0, 1, cards))))


def checksums(count, workers=None):
    """Work with no serial part and no GIL, which shows what the machine gives a second thread."""
    return partial(map_tasks, hashlib.sha256, [bytes(2**20)] * (count // 10_000), workers)


GROWTH = (
    ("strip, angles", 1000, strip),
    ("insert, angles", 1000, insert),
    ("groove, angles", 1000, groove),
    ("sheets, angles", 1000, sheets),
    ('sheets by `"listing"`, angles', 1000, partial(sheets, method="listing")),
    ("flap guide, spacings", 500, flap),
    ("strip, width", 5, lambda width: strip(width=width)),
    ("insert, width", 5, lambda width: insert(width=width)),
    ("groove, width", 1, lambda width: groove(width=width)),
    ("gap in a coating, width", 1, gap),
    ("grating of period 1, grooves", 2, grooves),
    ("grating of period 1.01, grooves", 2, partial(grooves, period=1.01)),
    ('200 spacings by `"listing"`, bounces', 300, lambda n: flap(method="listing", bounces=n)),
    ('200 spacings by `"rays"`, bounces', 300, lambda n: flap(method="rays", bounces=n)),
    ("DIELRHP deck to printout, plots", 100, dielrhp_cards),
    ("backscatter deck to printout, cards", 10, backscatter_cards),
)
SWEEPS = (
    ("strip", strip),
    ("strip, bistatic", partial(strip, phi0=30)),
    ("insert", insert),
    ("groove", groove),
    ("sheets", sheets),
    ('sheets by `"rays"`', partial(sheets, method="rays")),
    ('sheets by `"listing"`', partial(sheets, method="listing")),
    ("flap guide", flap),
    ('flap guide by `"rays"`', partial(flap, method="rays")),
    ("`special.vb`", wedge),
    ("control: SHA-256 of 100 MB", checksums),
)


def growth_rows():
    for label, size, work in GROWTH:
        usual, large = turns(partial(work, size), partial(work, 10 * size), count=7).min(axis=1)
        yield label, size, duration(usual), duration(large), f"{large / usual:.1f}"


def _large_sweep(work):
    work(10)()  # imports what it needs
    seconds = timed(work(1_000_000))[0]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss  # kilobytes, on Linux
    count = int(1_000_000 / max(1, seconds))  # turns of at most a second or so
    jobs = partial(work, count), partial(work, count, workers=2)
    serial, threaded = turns(*jobs, count=15, clock=time.perf_counter)
    return seconds, peak / 1024, np.median(serial / threaded)


def sweep_rows():
    """Each in a process of its own, whose whole memory counts."""
    for label, work in SWEEPS:
        with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
            seconds, megabytes, gain = pool.submit(_large_sweep, work).result()
        yield label, duration(seconds), f"{megabytes:.0f} MB", f"{gain:.2f}"


def _python(*words):
    return partial(subprocess.run, [sys.executable, *words], capture_output=True, check=True)


def start_up_rows():
    for label, words in (
        ("`python -c 'import numpy'`", ["-c", "import numpy"]),
        ("`pyscatter run tables_1_2.deck`", ["-m", "pyscatter", "run", DECKS["tables_1_2"]]),
    ):
        yield label, duration(turns(partial(_python, *words), count=10).min())
