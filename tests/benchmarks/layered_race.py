"""The layered solver against NGSolve at 1e-7, on a seeded family of gaps and slab edges.

pyscatter runs at its default `tol`, and its time includes the second solution that estimates its
error. NGSolve estimates none: for each case the right answer picks, free of charge, the fastest
mesh that meets 1e-7.
"""

import functools
import itertools
import sys
import time
from pathlib import Path

import numpy as np
from layered_fem import Case, Settings, backscatter
from scipy.special import cosdg

sys.path.append(str(Path(__file__).resolve().parents[1]))

import pyscatter as ps

from support import log_uniform, print_table

HEADINGS = ("structures", "pyscatter", "NGSolve", "median ratio", "worst ratio")
ANGLES = np.linspace(0, 180, 181)
TOLERANCE = 1e-7
CASES_OF_A_KIND = 5
RINGS = {"E": (0, 1), "H": (3, 4, 5, 6)}
ORDERS = range(5, 14)


def family(is_gap, polarization):
    rng = np.random.default_rng([is_gap, polarization == "E"])
    for _ in range(CASES_OF_A_KIND):
        eps = log_uniform(rng, 2, 20) * (1 - 1j * rng.choice([0, rng.uniform(0, 0.3)]))
        width = log_uniform(rng, 0.05, 5) if is_gap else None
        yield Case(polarization, eps, log_uniform(rng, 0.02, 0.4), width)


def ours(case, tol=TOLERANCE):
    if case.width:
        structure = ps.CoatingGap(case.width, case.thickness, case.eps)
    else:
        slab = ps.Stack(ps.Layer(case.eps, case.thickness), top=case.thickness / 2)
        structure = ps.Layered([ps.Stack(), slab], [0])
    return structure.far_field(ANGLES, polarization=case.polarization, tol=tol)


def seconds(function, *arguments):
    start = time.process_time()
    function(*arguments)
    return time.process_time() - start


@functools.cache
def reference(case):
    return ours(case, TOLERANCE / 100)


def is_accurate(case, field):
    """An edge's backscatter has a pole at 90 degrees, which the weights take out."""
    weights = np.ones(len(ANGLES)) if case.width else np.minimum(1, abs(2 * cosdg(ANGLES)))
    field, exact = (weights[weights > 0] * each[weights > 0] for each in (field, reference(case)))
    return np.abs(field - exact).max() <= TOLERANCE * np.abs(exact).max()


def fastest_settings(case):
    """Of the lowest order that is accurate and the next, each with the fewest rings."""
    rings, found = RINGS[case.polarization], []
    for order in ORDERS:
        ladder = (Settings(order, count) for count in rings)
        accurate = (s for s in ladder if is_accurate(case, backscatter(case, ANGLES, s)))
        found += itertools.islice(accurate, 1)
        if found and (found[0].order < order or found[0].rings == rings[0]):
            return min(found, key=lambda settings: seconds(backscatter, case, ANGLES, settings))
    raise SystemExit(f"NGSolve and pyscatter do not agree to {TOLERANCE:g} on {case}")


def times(case):
    """Ours and NGSolve's, each the best of three turns."""
    if not is_accurate(case, ours(case)):
        raise SystemExit(f"pyscatter misses its tolerance on {case}")
    settings = fastest_settings(case)
    turns = [(seconds(ours, case), seconds(backscatter, case, ANGLES, settings)) for _ in range(3)]
    return np.min(turns, axis=0)


def rows():
    """The rows under HEADINGS. Times are medians."""
    results = {
        name: np.array([times(case) for along_z in "EH" for case in family(is_gap, along_z)])
        for name, is_gap in (("gaps", True), ("slab edges", False))
    }
    results["gaps and slab edges"] = np.vstack(list(results.values()))
    for name, table in results.items():
        ratios = table[:, 1] / table[:, 0]
        medians = (f"{1000 * median:.0f} ms" for median in np.median(table, axis=0))
        yield f"{len(table)} {name}", *medians, f"{np.median(ratios):.1f}", f"{ratios.min():.1f}"


if __name__ == "__main__":
    print_table(HEADINGS, rows())
