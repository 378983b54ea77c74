"""Print the table of errors in docs/layered.md. summary.py runs the slow reference cases."""

import sys
from itertools import groupby, islice
from operator import itemgetter
from pathlib import Path

import numpy as np

sys.path.append(str(Path(__file__).resolve().parents[1]))

import pyscatter as ps

from support import ignoring, log_uniform, peak_error, print_table
from support.layered import (
    SOLVED_ELSEWHERE,
    error_and_allowance,
    hard_cases,
    mirrored,
    pattern,
    random_structure,
    reference_cases,
    round_grating,
    sommerfeld,
    with_estimate,
)

CASES = 60


def seeded():
    return ((np.random.default_rng(1000 + seed), "EH"[seed % 2]) for seed in range(CASES))


def far_tables():
    for name in ("gap", "groove", "edge", "strip", "step"):
        for structure, along_z, table in reference_cases(name):
            angles = table["phi"], table["phi0"]
            yield *with_estimate(structure.far_field, *angles, polarization=along_z), table["F"]


def near_tables():
    for name in ("gap_near", "edge_near"):
        for structure, along_z, table in reference_cases(name):
            points = table["x"], table["y"], table["phi0"]
            yield (
                *with_estimate(structure.field, *points, polarization=along_z, tol=1e-5),
                table["u"],
            )


def other_solver(problems):
    for problem, along_z in problems:
        exact = pattern(problem, along_z, like=problem.layered(), tol=1e-9)
        yield *with_estimate(pattern, problem.layered(), along_z), exact


def refined():
    for rng, along_z in seeded():
        structure = random_structure(rng, sharp=True)
        with ignoring():
            exact = pattern(mirrored(structure), along_z, mirror=True, tol=1e-9).T
        yield *with_estimate(pattern, structure, along_z), exact


def deep_grooves():
    for rng, along_z in islice(seeded(), 20):
        yield ps.Groove(log_uniform(rng, 0.1, 10), rng.uniform(3, 20)), along_z


def plates_at_a_cut_off():
    for half_waves in range(1, 21):
        yield ps.SheetPair(ps.PEC, ps.PEC, half_waves / 2), "H"


def resonant_grooves():
    """An odd number of quarter waves deep, less the mouth's own share of about 1.7 widths."""
    for rng, _ in islice(seeded(), 20):
        width = log_uniform(rng, 1e-4, 1e-2)
        yield ps.Groove(width, rng.choice(np.arange(0.25, 5, 0.5)) - 1.7 * width), "H"


def round_gratings():
    for seed in range(20):
        along_z = "HHE"[seed % 3]
        shorter, exact, longer = (
            round_grating(np.random.default_rng(seed), h) for h in (-1e-8, 0, 1e-8)
        )
        angles = np.array([[20], [60], [100]]), [45, 75]
        beside = [
            one.far_field(*angles, polarization=along_z, tol=1e-8) for one in (shorter, longer)
        ]
        yield (
            *with_estimate(exact.far_field, *angles, polarization=along_z),
            np.mean(beside, axis=0),
        )


def high_points():
    half_plane = ps.Layered([ps.Stack(), ps.Stack(ps.PEC)], [0])
    for rng, along_z in islice(seeded(), 20):
        x, phi0 = rng.uniform(-30, 30, 5), rng.uniform(0, 360)
        y = log_uniform(rng, 3, 100) * rng.choice([-1, 1])
        result = with_estimate(half_plane.field, x, y, phi0, polarization=along_z, tol=1e-5)
        yield *result, sommerfeld(x, y, phi0, along_z)


def rows():
    checks = {"reference tables": far_tables(), "reference tables, near field": near_tables()}
    for name, make in SOLVED_ELSEWHERE.items():
        checks[name] = other_solver([(make(rng), along_z) for rng, along_z in seeded()])
    checks["Groove 3 to 20 deep"] = other_solver(deep_grooves())
    checks["plates a whole number of half wavelengths apart, H"] = other_solver(
        plates_at_a_cut_off()
    )
    checks["resonant grooves 1e-4 to 1e-2 wide, H"] = other_solver(resonant_grooves())
    checks["gratings of round period: the mean of their neighbours"] = round_gratings()
    checks["Sommerfeld's near field, 3 to 100 above or below"] = high_points()
    checks["the same structure refined, mirrored and reciprocal"] = refined()
    for name, results in checks.items():
        errors, promised = np.array([(peak_error(v, exact), e) for v, e, exact in results]).T
        warned = np.count_nonzero(promised > (1e-5 if "near" in name else 1e-7))
        figures = f"{np.median(errors):.0e}", f"{errors.max():.0e}", warned
        yield name, len(errors), *figures, f"{(errors / promised).max():.2f}"


def slow_rows():
    """The tapers and graded slabs, which are too slow for the tests. A miss ends the run."""
    for kind, cases in groupby(hard_cases(slow=True), key=itemgetter("kind")):
        errors, allowances = np.array([error_and_allowance(case) for case in cases]).T
        if not (errors <= allowances).all():
            raise SystemExit(f"a {kind} structure misses its reference: {errors} > {allowances}")
        yield kind, len(errors), f"{np.median(errors):.0e}", f"{errors.max():.0e}"


def print_slow_table():
    print_table(("against finite elements", "cases", "median error", "worst error"), slow_rows())


if __name__ == "__main__":
    errors = "median error", "worst error", "warnings", "largest error ÷ promised error"
    print_table(("compared with", "cases", *errors), rows())
