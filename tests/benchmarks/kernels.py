"""The compiled special functions against SciPy."""

from unittest import mock

import numpy as np
from scipy import special as scipy_special
from timing import Race, race, uniform

from pyscatter import _kernels, special

BUILDS = ("portable", "AVX2", "AVX-512")
POINTS = 1_000_000
ROUNDS = 15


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
        yield Race(f"the same, {BUILDS[build]} build", "the same", *outcome)


def races():
    yield Race("`frnels`, 1e6 points", "`scipy.special.fresnel`", *_fresnel_race(), goal=8)
    yield from plainer_builds(_fresnel_race)
    outcome = race(
        _points,
        special.hankel,
        lambda x: (scipy_special.j1(x), scipy_special.y1(x)),
        lambda ours, theirs: np.hypot(*np.subtract(ours, theirs)) / np.hypot(*theirs),
        allowed=2e-7,
        rounds=ROUNDS,
    )
    yield Race("`hankel`, 1e6 points", "SciPy's `j1` and `y1`", *outcome, goal=4)
    outcome = race(
        _points,
        special.ffct,
        _transition_function,
        lambda ours, theirs: np.abs(ours / theirs - 1),
        allowed=1e-13,
        rounds=ROUNDS,
    )
    yield Race("`ffct`, 1e6 points", "the formula on SciPy's `wofz`", *outcome, goal=10)
