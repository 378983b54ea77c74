"""The exact solvers against NGSolve on seeded families, with the mesh tuned for each member."""

from dataclasses import replace
from functools import partial

import flap_fem
import numpy as np
import strip_fem
from kernels import plainer_builds
from timing import Family, nudged, race

import pyscatter as ps

from support import log_uniform, peak_error

TOL = 1e-6
ANGLES = np.linspace(0, 180, 181)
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
        raise SystemExit(f"the finite elements miss {TOL:g} even with {settings}")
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


def _flap_race(width, flap, spacings):
    def reaches_tol(settings):
        return all(
            abs(flap_fem.reflection(width, flap, spacing, settings) - value) <= TOL
            for spacing, value in zip(spacings, converged, strict=True)
        )

    converged = ps.FlapGuide(width, flap).reflection(spacings)
    settings = tuned(flap_fem.BEST, FLAP_STEPS, reaches_tol)
    return race(
        lambda: nudged(flap),
        lambda flap: ps.FlapGuide(width, flap).reflection(spacings),
        lambda flap: [flap_fem.reflection(width, flap, spacing, settings) for spacing in spacings],
        lambda ours, theirs: np.abs(ours - theirs),
        allowed=2 * TOL,  # the mesh was tuned before the nudge
        rounds=3,
    )


def _flap_races(seed, spacings, count):
    rng = np.random.default_rng(seed)
    return [
        _flap_race(rng.uniform(0.55, 1), rng.uniform(0.05, 1), rng.uniform(0.5, 5.5, spacings))
        for _ in range(count)
    ]


def families():
    strips = _tuned_strips(1, (1, 10))
    yield Family("strips 1 to 10 wide, real R", _strip_races(strips))
    for label, outcomes in plainer_builds(partial(_strip_races, strips)):
        yield Family(label, outcomes)
    yield Family("strips 1 to 10 wide, complex R", _strip_races(_tuned_strips(2, (1, 10), 90)))
    yield Family("strips 0.1 to 1 wide, real R", _strip_races(_tuned_strips(3, (0.1, 1))))
    yield Family("strips 10 to 40 wide, real R", _strip_races(_tuned_strips(4, (10, 40), count=10)))
    yield Family("flap guides, one spacing", _flap_races(5, spacings=1, count=25))
    yield Family("flap guides, 50 spacings", _flap_races(6, spacings=50, count=10))
