"""Print the table of seeded families in docs/sheets.md."""

import sys
from pathlib import Path

import numpy as np

import pyscatter as ps

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from support import log_uniform, peak_error, print_table
from support.sheets import distance_from_a_polynomial, maliuzhinets, random_resistive

CASES = 40
ANGLES = np.array([0, 20, 89.9, 90, 135, 180, 250, 270, 325, 360])[:, None]
SOURCES = np.array([3, 60, 100, 178, 240, 287, 355])


def resistive_pair(rng, polarization):
    sheets = [random_resistive(rng), rng.choice([random_resistive(rng), ps.PEC, None])]
    pair = ps.SheetPair(*sheets[:: rng.choice([-1, 1])], log_uniform(rng, 1e-3, 2))
    exact, slab = (
        pair.far_field(ANGLES, SOURCES, polarization=polarization, method=method)
        for method in ("exact", "slab")
    )
    return peak_error(exact, slab)


def like_layers(rng, polarization):
    contrast = complex(rng.uniform(1.2, 12), -rng.integers(2) * rng.uniform(0, 3))
    eps, mu = (contrast, 1) if polarization == "H" else (1, contrast)
    thickness, branch = log_uniform(rng, 1e-4, 0.05), rng.choice(["passive", "forward"])
    separation = thickness * rng.uniform(2, 15)

    def field(difference):
        layers = (ps.Layer(eps, thickness * (1 + step), mu) for step in (0, difference))
        pair = ps.SheetPair(*layers, separation, branch=branch)
        return pair.far_field([120, 171, 235], polarization=polarization)

    differences = [0, *log_uniform(rng, 1e-15, 1e-4, 3), *log_uniform(rng, 4e-7, 2e-6, 3)]
    return distance_from_a_polynomial(field, np.array([-2, -1, 1, 2]) * 1e-3, differences)


def two_faces(rng, polarization):
    phases = rng.choice([-1, 1, *rng.uniform(-1, 1, 2)], 2)
    faces = 1j**phases * log_uniform(rng, 1e-6, 1e6, 2)
    phi = ANGLES[1:-1]  # along a face his form loses digits at a zero of psi
    values = ps.HalfPlane(*faces).far_field(phi, SOURCES, polarization=polarization)
    return peak_error(values, maliuzhinets(*faces, phi, SOURCES, polarization))


def rows():
    for name, error in (
        ('two resistive sheets at all angles, `"exact"` against `"slab"`', resistive_pair),
        ("two layers whose thicknesses differ by 0 to 1e-4, against a cubic in that", like_layers),
        ("`HalfPlane` with abs(η) from 1e-6 to 1e6, against Maliuzhinets's own form", two_faces),
    ):
        errors = [error(np.random.default_rng(seed), "EH"[seed % 2]) for seed in range(CASES)]
        yield name, f"{np.median(errors):.0e}", f"{max(errors):.0e}"


if __name__ == "__main__":
    print_table([f"{CASES} seeded cases of", "median", "worst"], rows())
