"""The exact solvers against NGSolve on seeded families, with the mesh tuned for each member."""

from dataclasses import replace
from functools import partial
from itertools import product

import flap_fem
import numpy as np
import strip_fem
from kernels import plainer_builds
from timing import Family, nudged, race

import pyscatter as ps

from support import log_uniform, peak_error

TOL = 1e-6
FLAP_TOL = 1e-8  # what FlapGuide promises; it has no looser setting
ANGLES = np.linspace(0, 180, 181)
BAND = np.linspace(1, 1.5, 21)  # as wide as a standard waveguide band
SETTINGS_OF_BOTH = ("order", "rings", "outer_order", "inner_order")
STRIP_STEPS = {"depth": 0.5} | dict.fromkeys(("layers", *SETTINGS_OF_BOTH, "far_order"), 1)
FLAP_STEPS = dict.fromkeys((*SETTINGS_OF_BOTH, "port_decay"), 1)
STRIPS_A_TURN = 3  # so that neither side always finds the processor's cache full of the other


def tuned(settings, steps, reaches_tol):
    """Raise all settings until they reach the tolerance, then lower them in turn while they do."""

    def moved(names, sign):
        return replace(settings, **{n: getattr(settings, n) + sign * steps[n] for n in names})

    for _ in range(8):
        if reaches_tol(settings):
            break
        settings = moved(steps, +1)
    else:
        raise SystemExit(f"the finite elements miss the tolerance even with {settings}")
    to_lower = list(steps)
    for name in to_lower:
        if getattr(settings, name) > 1 and reaches_tol(moved([name], -1)):
            settings = moved([name], -1)
            to_lower.append(name)
    return settings


def _strip(width, resistivity, tol=TOL):
    return ps.ResistiveStrip(width, resistivity).far_field(ANGLES, polarization="E", tol=tol)


def _tuned_strip(width, resistivity):
    solve = partial(strip_fem.backscatter, width, resistivity, ANGLES)
    converged = _strip(width, resistivity, tol=1e-9)
    settings = tuned(strip_fem.BEST, STRIP_STEPS, lambda s: peak_error(solve(s), converged) <= TOL)
    return width, resistivity, settings


def _strip_race(width, resistivity, settings):
    ours, theirs, difference = race(
        lambda: [nudged(resistivity) for _ in range(STRIPS_A_TURN)],
        lambda values: [_strip(width, value) for value in values],
        lambda values: [strip_fem.backscatter(width, value, ANGLES, settings) for value in values],
        peak_error,
        allowed=2 * TOL,  # one for each side
        rounds=5,
    )
    return ours / STRIPS_A_TURN, theirs / STRIPS_A_TURN, difference


def _tuned_strips(seed, widths, largest_phase=0, count=25):
    rng = np.random.default_rng(seed)
    sizes, phases = log_uniform(rng, 0.05, 5, count), rng.uniform(-1, 1, count) * largest_phase
    resistivities = sizes * np.exp(1j * np.radians(phases))
    return list(map(_tuned_strip, rng.uniform(*widths, count).tolist(), resistivities.tolist()))


def _strip_races(strips):
    return [_strip_race(*strip) for strip in strips]


def _flap_race(width, flap, spacings, frequencies):
    """At each frequency, relative to that of the lengths, the guide is a new one."""

    def ours(flap):
        return [ps.FlapGuide(f * width, f * flap).reflection(f * spacings) for f in frequencies]

    def theirs(flap, settings):
        for f, spacing in product(frequencies, spacings):
            yield flap_fem.reflection(f * width, f * flap, f * spacing, settings)

    def reaches_tol(settings):
        pairs = zip(theirs(flap, settings), converged, strict=True)
        return all(abs(found - value) <= FLAP_TOL for found, value in pairs)

    converged = np.ravel(ours(flap))
    settings = tuned(flap_fem.BEST, FLAP_STEPS, reaches_tol)
    return race(
        lambda: nudged(flap),
        ours,
        lambda flap: list(theirs(flap, settings)),
        lambda ours, theirs: np.abs(np.ravel(ours) - theirs),
        allowed=2 * FLAP_TOL,  # the mesh was tuned before the nudge
        rounds=3,
    )


def _flap_races(seed, count, spacings=1, frequencies=(1,)):
    rng = np.random.default_rng(seed)
    return [
        _flap_race(
            rng.uniform(0.55, 1), rng.uniform(0.05, 1), rng.uniform(0.5, 5.5, spacings), frequencies
        )
        for _ in range(count)
    ]


def flap_families():
    yield Family("flap guides, one spacing", _flap_races(5, 25))
    yield Family("flap guides, 21 frequencies", _flap_races(7, 10, frequencies=BAND))
    yield Family("flap guides, 50 spacings", _flap_races(6, 10, spacings=50))


def families():
    strips = _tuned_strips(1, (1, 10))
    yield Family("strips 1 to 10 wide, real R", _strip_races(strips))
    for label, outcomes in plainer_builds(partial(_strip_races, strips)):
        yield Family(label, outcomes)
    yield Family("strips 1 to 10 wide, complex R", _strip_races(_tuned_strips(2, (1, 10), 90)))
    yield Family("strips 0.1 to 1 wide, real R", _strip_races(_tuned_strips(3, (0.1, 1))))
    yield Family("strips 10 to 40 wide, real R", _strip_races(_tuned_strips(4, (10, 40), count=10)))
    yield from flap_families()
