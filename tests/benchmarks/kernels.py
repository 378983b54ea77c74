"""The compiled special functions against SciPy."""

from functools import partial
from unittest import mock

import numpy as np
from scipy import special as scipy_special
from timing import Race, duration, race, ratio, turns, uniform

from pyscatter import _kernels, special

BUILDS = ("portable", "AVX2", "AVX-512")
POINTS = 1_000_000
ROUNDS = 15
SCALAR_CALLS = 5000
SCALAR_HEADINGS = ("call", "time", "over `fresnel`'s")


def _points():
    return uniform(0, 20, POINTS)


def _both_arguments():
    x = _points()
    return x, x * np.sqrt(2 / np.pi)


def _transition_function(x):
    root = np.sqrt(x)
    return np.sqrt(1j * np.pi) * root * scipy_special.wofz(np.exp(0.75j * np.pi) * root)


def _fresnel_race():
    return race(
        _both_arguments,
        lambda arguments: special.frnels(arguments[0]),
        lambda arguments: scipy_special.fresnel(arguments[1]),
        lambda ours, theirs: np.abs(np.subtract(ours, theirs[::-1])),
        allowed=5e-9,
        rounds=ROUNDS,
    )


def plainer_builds(run_race):
    """The same race in each build below the best that this processor runs."""
    for build in reversed(range(_kernels.BUILD)):
        with mock.patch.object(_kernels, "BUILD", build):
            outcome = run_race()
        yield f"the same, {BUILDS[build]} build", outcome


def races():
    yield Race("`frnels`, 1e6 points", "`scipy.special.fresnel`", *_fresnel_race())
    for label, outcome in plainer_builds(_fresnel_race):
        yield Race(label, "the same", *outcome)
    outcome = race(
        _points,
        special.hankel,
        lambda x: (scipy_special.j1(x), scipy_special.y1(x)),
        lambda ours, theirs: np.hypot(*np.subtract(ours, theirs)) / np.hypot(*theirs),
        allowed=2e-7,
        rounds=ROUNDS,
    )
    yield Race("`hankel`, 1e6 points", "SciPy's `j1` and `y1`", *outcome)
    outcome = race(
        _points,
        special.ffct,
        _transition_function,
        lambda ours, theirs: np.abs(ours / theirs - 1),
        allowed=1e-13,
        rounds=ROUNDS,
    )
    yield Race("`ffct`, 1e6 points", "the formula on SciPy's `wofz`", *outcome)


def _scalar_calls(function, *ranges):
    rows = list(zip(*(uniform(*ends, SCALAR_CALLS).tolist() for ends in ranges), strict=True))
    return lambda: [function(*row) for row in rows]


def scalar_rows():
    """One call on Python floats, as in a loop carried over from an old program."""
    calls = {
        "`scipy.special.fresnel(x)`": (scipy_special.fresnel, (0, 20)),
        "`frnels(x)`": (special.frnels, (0, 20)),
        "`hankel(x)`": (special.hankel, (0, 20)),
        "`vb(r, angle)`": (special.vb, (0, 20), (0, 360)),
        "`ffct(x)`": (special.ffct, (0, 20)),
    }
    jobs = (partial(_scalar_calls, *call) for call in calls.values())
    times = turns(*jobs, count=ROUNDS).min(axis=1) / SCALAR_CALLS
    for label, seconds in zip(calls, times, strict=True):
        yield label, duration(seconds), ratio(seconds / times[0])
