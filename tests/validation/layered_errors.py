"""Print the table of errors in docs/layered.md."""

import sys
from pathlib import Path

import numpy as np

sys.path.append(str(Path(__file__).resolve().parents[1]))

import pyscatter as ps

from support import ignoring, peak_error, print_table
from support.layered import (
    SOLVED_ELSEWHERE,
    mirrored,
    pattern,
    random_structure,
    reference_cases,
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


def rows():
    checks = {
        "far fields of the reference tables": far_tables(),
        "their near fields": near_tables(),
    }
    for name, make in SOLVED_ELSEWHERE.items():
        checks[f"`{name}`"] = other_solver([(make(rng), along_z) for rng, along_z in seeded()])
    checks["the finer, mirrored and reciprocal solution"] = refined()
    for depth in (3, 5, 10):
        grooves = [(ps.Groove(0.7, depth), along_z) for along_z in "EH"]
        checks[f"an empty `Groove` {depth} deep"] = other_solver(grooves)
    for name, results in checks.items():
        errors, admitted = np.array(
            [(peak_error(v, exact), claim) for v, claim, exact in results]
        ).T
        warned = np.count_nonzero(admitted > (1e-5 if "near" in name else 1e-7))
        figures = f"{np.median(errors):.0e}", f"{errors.max():.0e}", warned
        yield name, len(errors), *figures, f"{(errors / admitted).max():.2f}"


if __name__ == "__main__":
    print_table(("against", "cases", "median", "worst", "warn", "worst over admitted"), rows())
