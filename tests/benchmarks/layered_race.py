"""The layered solver against NGSolve at 1e-7, on seeded families of gaps and slab edges.

pyscatter runs at its default `tol`, and its time includes the second solution that estimates its
error. NGSolve estimates none: for each member the right answer picks its mesh, free of charge.
"""

from functools import partial

import numpy as np
from finite_elements import ANGLES
from layered_fem import Case, Settings, backscatter
from scipy.special import cosdg
from timing import Family, race, timed

import pyscatter as ps

from support import log_uniform, peak_error

TOL = 1e-7
RINGS = {"E": (0, 1), "H": (3, 4, 5, 6)}
ORDERS = range(5, 14)


def members(is_gap, count=6):
    """So many in each polarization."""
    for polarization in "EH":
        rng = np.random.default_rng([is_gap, polarization == "E"])
        for _ in range(count):
            eps = log_uniform(rng, 2, 20) * (1 - 1j * rng.choice([0, rng.uniform(0, 0.3)]))
            width = log_uniform(rng, 0.05, 5) if is_gap else None
            yield Case(polarization, eps, log_uniform(rng, 0.02, 0.4), width)


def ours(case, tol=TOL):
    if case.width:
        structure = ps.CoatingGap(case.width, case.thickness, case.eps)
    else:
        slab = ps.Stack(ps.Layer(case.eps, case.thickness), top=case.thickness / 2)
        structure = ps.Layered([ps.Stack(), slab], [0])
    return structure.far_field(ANGLES, polarization=case.polarization, tol=tol)


def difference(case, *fields):
    """An edge's backscatter has a pole at 90 degrees, which the weights take out."""
    weights = np.ones(len(ANGLES)) if case.width else np.minimum(1, abs(2 * cosdg(ANGLES)))
    return peak_error(*(weights[weights > 0] * field[weights > 0] for field in fields))


def fastest_settings(case):
    """Of the lowest order that is accurate and the next, each with the fewest rings."""
    converged, rings, found = ours(case, TOL / 100), RINGS[case.polarization], {}
    for order in ORDERS:
        is_last = bool(found)
        for settings in (Settings(order, count) for count in rings):
            seconds, field = timed(backscatter, case, ANGLES, settings)
            if difference(case, field, converged) <= TOL:
                found[seconds] = settings
                break
        if is_last:
            return found[min(found)]
    raise SystemExit(f"the finite elements miss {TOL:g} on {case}")


def outcome(case):
    theirs = partial(backscatter, phi=ANGLES, settings=fastest_settings(case))
    return race(lambda: case, ours, theirs, partial(difference, case), allowed=2 * TOL, rounds=4)


def families():
    gaps, edges = ([outcome(case) for case in members(is_gap)] for is_gap in (True, False))
    yield Family("gaps in coatings, 1e-7", gaps)
    yield Family("slab edges, 1e-7", edges)
    yield Family("those gaps and edges together", gaps + edges)
