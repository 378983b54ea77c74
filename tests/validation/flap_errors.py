"""Print the tables of docs/flap.md: python tests/validation/flap_errors.py"""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import pyscatter as ps

from support import grouped, ignoring, log_uniform, print_table, reference_rows
from support.flap import (
    FLAP,
    GUIDE,
    QUOTED,
    WIDTH,
    polar,
    power_defects,
    random_guide,
    random_points,
    random_spacings,
    refined_field,
    refined_reflection,
)

GUIDES = [
    (0.55, 0.3),
    (WIDTH, 0),
    (WIDTH, FLAP),
    (WIDTH, 0.57),
    (WIDTH, 1.3205),
    (1, 0.3),
    (2, 0.3),
]
RANDOM_GUIDES = 12


def reference_errors(name, column, quantity):
    errors = []
    for rows in grouped(reference_rows(f"flap_exact/{name}"), "a", "f"):
        guide = ps.FlapGuide(rows[0]["a"], rows[0]["f"])
        points = [[row[key] for row in rows] for key in ("d", "y") if key in rows[0]]
        errors += list(abs(getattr(guide, quantity)(*points) - [row[column] for row in rows]))
    return errors


def random_errors(errors_of):
    rngs = map(np.random.default_rng, range(100, 100 + RANDOM_GUIDES))
    return np.concatenate([errors_of(random_guide(rng), rng) for rng in rngs])


def reflection_changes(guide, rng):
    spacing = random_spacings(rng, guide.flap, 10)
    return abs(guide.reflection(spacing) - refined_reflection(guide, spacing))


def field_changes(guide, rng):
    points = random_points(rng, guide, 10)
    return abs(guide.scattered_field(*points) - refined_field(guide, *points))


def exact_table():
    checks = {
        "Γ against `gamma.csv`": reference_errors("gamma.csv", "Gamma", "reflection"),
        "Γ against finite elements at the corners of the range, `corners.csv`": reference_errors(
            "corners.csv", "Gamma", "reflection"
        ),
        "E_TS against `field.csv`": reference_errors("field.csv", "E_TS", "scattered_field"),
        "Γ against twice the basis, on and beside resonances too": random_errors(
            reflection_changes
        ),
        "E_TS against twice the basis, down to 1e-4 from an edge": random_errors(field_changes),
        "share of the power that is unaccounted for": random_errors(
            lambda guide, rng: power_defects(guide, log_uniform(rng, 0.02, 200, 10))
        ),
    }
    rows = [(name, str(len(errors)), f"{max(errors):.0e}") for name, errors in checks.items()]
    print_table(("check", "values", "largest error"), rows)


def spacings(flap, first, last):
    """Steps of 0.005, and the resonances."""
    resonances = np.arange(np.ceil(2 * (first + flap)), 2 * (last + flap)) / 2 - flap
    return np.union1d(np.arange(first, last, 0.005), resonances)


def bounce_errors(guide, spacing, *old_method):
    return abs(guide.sheet_reflection(spacing, *old_method) - guide.sheet_reflection(spacing))


def rays_table():
    rows = []
    for width, flap in GUIDES:
        guide, y = ps.FlapGuide(width, flap), np.linspace(-width / 2, 3, 60)
        with ignoring():
            errors = [
                abs(guide.scattered_field(d, y, "rays") - guide.scattered_field(d, y))
                for d in (1, 3, 10)
            ]
            for first, last in ((1, 1.5), (1.5, 3), (3, 5), (9.5, 10.5)):
                errors.append(bounce_errors(guide, spacings(flap, first, last), "rays"))
        rows.append([f"{width:g}", f"{flap:g}", *(f"{error.max():.3f}" for error in errors)])
    fields = ("E_TS at distance 1", "3", "10")
    print_table(
        ("width", "flap", *fields, "Γ_p at spacing 1-1.5", "1.5-3", "3-5", "9.5-10.5"), rows
    )


def printed_field_errors():
    """Tables I and II, joined to E_TS by (36), against the exact field."""
    printed = reference_rows("flap_listing/printed_tables.csv")
    errors = []
    for rows in grouped([row for row in printed if row["table"] != "text"], "d", "y"):
        value = {row["quantity"]: row["corrected"] or row["printed"] for row in rows}
        distance, y = rows[0]["d"], rows[0]["y"]
        total = sum(polar(value[f"{e}_mag"], value[f"{e}_phase_deg"]) for e in ("E_D", "E_R"))
        total -= np.exp(-2j * np.pi * (distance + 2 * FLAP))
        errors.append(abs(total - GUIDE.scattered_field(distance, y)))
    return errors


def listing_errors(first, last):
    """The largest and the median error of the old program, over the report's two guides."""
    errors = np.concatenate(
        [
            bounce_errors(ps.FlapGuide(WIDTH, f), spacings(f, first, last), "listing", 300, pair)
            for f, pair in QUOTED.items()
        ]
    )
    return f"up to {errors.max():.2f}, median {np.median(errors):.3f}"


def summary_rows():
    """The flap guide's rows of the table in docs/validation.md."""
    fields = printed_field_errors()
    too_long = np.array([0.3205, 0.8205, 1.3205]) - ps.optimum_flaps(WIDTH, 3)
    return [
        (
            "Tsai & Rudduck, Tables I and II as printed",
            "E_TS at their 20 points, for a unit wave",
            f"{min(fields):.3f} to {max(fields):.3f}",
        ),
        (
            "Tsai & Rudduck, the three optimum flaps as printed",
            "the null on the axis at distance 3",
            f"{too_long.min():.3f} to {too_long.max():.3f} wavelength too long",
        ),
        *(
            (
                'Tsai & Rudduck, Γ_p by `"listing"` with the quoted K_R and K_D',
                f"flaps 0.3205 and 0.57, spacings {first} to {last}",
                listing_errors(first, last),
            )
            for first, last in ((WIDTH, 1.5), (1.5, 10.5))
        ),
    ]


if __name__ == "__main__":
    exact_table()
    rays_table()
