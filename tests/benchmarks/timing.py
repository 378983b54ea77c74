"""Timing on fresh input."""

import resource
import time
from typing import NamedTuple

import numpy as np

_RANDOM = np.random.default_rng(0)


class Race(NamedTuple):
    """One piece of work, done by pyscatter and by a peer."""

    work: str
    peer: str
    ours: float  # seconds
    theirs: float
    difference: float  # the largest between the two results

    def row(self):
        times = map(duration, (self.ours, self.theirs))
        return (
            self.work,
            self.peer,
            *times,
            ratio(self.theirs / self.ours),
            f"{self.difference:.0e}",
        )


class Family(NamedTuple):
    """Seeded problems of one kind, each raced on its own."""

    work: str
    outcomes: list[tuple[float, float, float]]  # of `race`, for each member

    def row(self):
        ours, theirs, differences = np.transpose(self.outcomes)
        times = (duration(np.median(seconds)) for seconds in (ours, theirs))
        ratios = (ratio(pick(theirs / ours)) for pick in (np.median, np.min))
        return self.work, len(ours), *times, *ratios, f"{differences.max():.0e}"


RACE_HEADINGS = ("work", "peer", "pyscatter", "peer's time", "ratio", "difference")
FAMILY_HEADINGS = (
    *("family", "members", "pyscatter", "NGSolve"),
    *("median ratio", "worst ratio", "difference"),
)


def uniform(low, high, count=None):
    return _RANDOM.uniform(low, high, count)


def nudged(value):
    """The same problem for the solver, but a new one for any cache."""
    return value * (1 + uniform(-1e-4, 1e-4))


def cpu_time():
    """Of this process and its finished children: other load on the machine hardly moves it."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def timed(function, *arguments, clock=cpu_time):
    start = clock()
    result = function(*arguments)
    return clock() - start, result


def turns(*jobs, count, clock=cpu_time):
    """A row of times for each job, which returns the call to time. The machine's speed drifts."""
    return np.transpose([[timed(job(), clock=clock)[0] for job in jobs] for _ in range(count)])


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


def ratio(value):
    return f"{value:.1f}" if value < 20 else f"{value:.0f}"


def duration(seconds):
    for unit, size in (("s", 1), ("ms", 1e-3)):
        if seconds >= 0.9995 * size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e6:.3g} µs"
