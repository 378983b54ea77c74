"""The exact solvers against NGSolve, each tuned to reach 1e-6 on its one problem."""

import flap_fem
import numpy as np
import strip_fem
from kernels import plainer_builds
from timing import Race, nudged, race

import pyscatter as ps

ANGLES = np.linspace(0, 180, 181)
STRIPS = 20  # to a round, so that neither side finds the processor's cache full of the other


def _strips(resistivities):
    strips = [ps.ResistiveStrip(5, value) for value in resistivities]
    return np.array([strip.far_field(ANGLES, polarization="E", tol=1e-6) for strip in strips])


def _strip_race():
    ours, theirs, difference = race(
        lambda: [nudged(0.55) for _ in range(STRIPS)],
        _strips,
        lambda resistivities: [strip_fem.backscatter(5, value, ANGLES) for value in resistivities],
        lambda ours, theirs: np.abs(ours - theirs) / np.abs(ours).max(),
        allowed=2e-6,  # 1e-6 for each side
        rounds=15,
    )
    return ours / STRIPS, theirs / STRIPS, difference


def races():
    work = "resistive strip, width 5, R = 0.55, 181 angles, 1e-6"
    yield Race(work, "NGSolve", *_strip_race(), goal=100)
    yield from plainer_builds(_strip_race)
    outcome = race(
        lambda: nudged(0.3205),
        lambda flap: ps.FlapGuide(0.761, flap).reflection(flap_fem.SPACINGS),
        lambda flap: [flap_fem.reflection(0.761, flap, spacing) for spacing in flap_fem.SPACINGS],
        lambda ours, theirs: np.abs(ours - theirs),
        allowed=1e-6,
        rounds=4,
    )
    yield Race(
        "flap guide 0.761, 0.3205, 500 spacings, 1e-8", "NGSolve at 1e-6", *outcome, goal=300
    )
