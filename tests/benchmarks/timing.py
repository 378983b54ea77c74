"""Timing on fresh input."""

import time
from typing import NamedTuple

import numpy as np

_RANDOM = np.random.default_rng()


class Race(NamedTuple):
    """One piece of work, done by pyscatter and by a peer."""

    work: str
    peer: str
    ours: float  # seconds
    theirs: float
    difference: float  # the largest between the two results
    goal: int | None = None

    def row(self):
        gain = self.theirs / self.ours
        ratio = f"{gain:.1f}" if gain < 20 else f"{gain:.0f}"
        times = map(duration, (self.ours, self.theirs))
        return self.work, self.peer, *times, ratio, self.goal or "", f"{self.difference:.0e}"


RACE_HEADINGS = ("work", "peer", "pyscatter", "peer's time", "ratio", "goal", "difference")


def uniform(low, high, count=None):
    return _RANDOM.uniform(low, high, count)


def nudged(value):
    """The same problem for the solver, but a new one for any cache."""
    return value * (1 + uniform(-1e-4, 1e-4))


def timed(function, *arguments):
    start = time.perf_counter()
    result = function(*arguments)
    return time.perf_counter() - start, result


def race(fresh, ours, theirs, difference, allowed, rounds):
    """The best time of each, taking turns on new input, and how far their results lie apart."""
    times, worst = [], 0.0
    for _ in range(rounds):
        work = fresh()
        (our_time, our_result), (their_time, their_result) = timed(ours, work), timed(theirs, work)
        times.append((our_time, their_time))
        gap = np.max(difference(our_result, their_result))
        if not gap <= allowed:
            raise SystemExit(f"the results differ by {gap:.1e}, more than {allowed:g}")
        worst = max(worst, gap)
    return *np.min(times, axis=0), worst


def duration(seconds):
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{seconds * 1000:.3g} ms"
