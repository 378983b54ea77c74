"""Print the tables of docs/groove.md, and the two of docs/errata.md on the same report."""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from real_structures import GAPS

import pyscatter as ps

from support import ignoring, peak_error, print_table
from support.groove import (
    ANGLES,
    decibels,
    green_error,
    modal_far_field,
    pattern,
    random_groove,
    random_insert,
    reference_errors,
    strip_error,
)

# Polarization, angle, eta and eta1 of the redrawn figures 5 to 8.
FIGURE_CASES = [
    ("E", 45, 0.25, 1),
    ("E", 45, 0.25, 0.75j),
    ("E", 45, 2 - 1j, 0.5),
    ("E", 45, 0.3 + 0.4j, 1 - 1j),
    ("H", 45, 0.25, 0),
    ("H", 45, 0.5j, 0),
    ("H", 90, 0.25, 0.75j),
    ("H", 90, -0.5j, 0.75j),
]
FILLINGS = [(0.2, 1, 1), (0.4, 1, 1), (0.2, 4 - 1j, 1), (0.1, 2, 1), (0.1, 7 - 1.5j, 1.8 - 0.9j)]
ALL_ANGLES, OFF_GRAZING = np.arange(0.0, 181, 5), np.arange(30.0, 151, 5)


def galerkin_error(seed):
    insert, polarization = random_insert(seed, widest=30, decades=1.5)
    galerkin = pattern(insert, polarization, method="galerkin", tol=1e-10)
    return peak_error(pattern(insert, polarization), galerkin)


def modal_error(seed):
    groove, polarization = random_groove(seed)
    return peak_error(pattern(groove, polarization), modal_far_field(groove, polarization, ANGLES))


def exact_table():
    checks = [
        (
            "`Insert`",
            "38 reference cases, widths 0.001 to 20",
            reference_errors("insert.csv", "exact"),
        ),
        (
            "`Insert`",
            '`"galerkin"` at `tol=1e-10`: 100 random cases, widths 1e-4 to 30',
            map(galerkin_error, range(100)),
        ),
        (
            "`Insert`",
            "twice a `ResistiveStrip`: 100 random cases, widths 0.001 to 100, η from 1e-4 to 1e4",
            map(strip_error, range(100)),
        ),
        (
            "`Groove`",
            "10 reference cases, widths 0.1 to 1",
            reference_errors("groove.csv", "exact"),
        ),
        (
            "`Groove`",
            "512 modes, extrapolated: 20 random cases, widths 0.001 to 3",
            map(modal_error, range(20)),
        ),
        (
            "`impedance_green`",
            "its spectral integral: 300 random points, η from 1e-6 to 1e6 (absolute error)",
            map(green_error, range(300)),
        ),
    ]
    rows = [[name, against, f"{max(errors):.0e}"] for name, against, errors in checks]
    print_table(["solver", "compared with", "largest difference"], rows)


def percent(error):
    return f"{float(f'{100 * error:.2g}'):g}%" if error >= 1e-4 else "< 0.01%"


def bistatic_cell(width, angles, method, **options):
    errors = []
    for polarization, _, eta, eta1 in FIGURE_CASES:
        insert = ps.Insert(width, eta, eta1)
        field = pattern(insert, polarization, angles, method=method, **options)
        errors.append(peak_error(field, pattern(insert, polarization, angles)))
    return percent(max(errors))


def insert_table():
    widths = (0.01, 0.1, 0.25, 0.5, 1, 5)
    cells = (bistatic_cell(width, OFF_GRAZING, "small-width") for width in widths[:4])
    rows = [["30 to 150", '`"small-width"`', *cells, "", ""]]
    for span, angles, orders in ("30 to 150", OFF_GRAZING, (1, 2, 3)), ("all", ALL_ANGLES, (3,)):
        for order in orders:
            cells = (bistatic_cell(width, angles, "rays", order=order) for width in widths[1:])
            rows.append([span, f'`"rays"`, order {order}', "", *cells])
    print_table(["angles", "method", *(f"width {width:g}" for width in widths)], rows)


def backscatter_decibels(problem, phi, polarization, method):
    field, exact = (
        problem.far_field(phi, polarization=polarization, method=m) for m in (method, "exact")
    )
    return decibels(field, exact)


def model_decibels(width, polarization, phi):
    grooves = (ps.Groove(width, *filling) for filling in FILLINGS)
    return [backscatter_decibels(groove, phi, polarization, "impedance") for groove in grooves]


def groove_table():
    widths, phi = (0.01, 0.1, 0.25, 0.5), (90, 45)
    rows = []
    for polarization in "EH":
        errors = np.array([model_decibels(width, polarization, phi) for width in widths])
        for angle, by_width in zip(phi, errors.transpose(2, 0, 1), strict=True):
            cells = (f"{cell.min():+z.1f} to {cell.max():+z.1f}" for cell in by_width)
            rows.append([f"{polarization}, {angle}°", *cells])
    print_table(["backscatter", *(f"width {width:g}" for width in widths)], rows)


def figure_errors(method, widths, cases):
    errors = [
        backscatter_decibels(ps.Insert(width, eta, eta1), phi, polarization, method)
        for polarization, phi, eta, eta1 in cases
        for width in widths
    ]
    return np.abs(errors)


def figure_decibels(method, widths, cases=FIGURE_CASES):
    errors = figure_errors(method, widths, cases)
    return f"median {np.median(errors):.2g} dB, at worst {errors.max():.2g} dB"


def printed_gap_table():
    """The printed formula, whose eta is an admittance, against the real gaps of figure 3."""
    phi, rows = np.arange(15.0, 91), []
    for figure in ("3a", "3b"):
        gap = ps.CoatingGap(*GAPS[figure][1:])
        eta = gap.equivalent_impedance(polarization="E")
        insert = ps.Insert(gap.width, 1 / eta, ps.coating_impedance(gap.eps, gap.thickness))
        printed = insert.far_field(phi, polarization="E", method="as-printed")
        errors = np.abs(decibels(printed, gap.far_field(phi, polarization="E")))
        rows.append([figure, f"{errors.mean():.1f}", f"{errors.max():.1f}"])
    print_table(["figure", "mean error, dB", "worst error, dB"], rows)


def width_table():
    """The mended formula at the widths that the report names, for the inserts of its figures."""
    widths, inserts = (0.15, 0.25, 0.3, 0.4), [(p, *etas) for p, _, *etas in FIGURE_CASES]
    rows = []
    for phi in (45, 90):
        cases = [(polarization, phi, *etas) for polarization, *etas in inserts]
        errors = (figure_errors("small-width", [width], cases) for width in widths)
        rows.append([f"{phi}°", *(f"{np.median(e):.1f} / {e.max():.1f}" for e in errors)])
    print_table(["incidence", *(f"width {width:g}" for width in widths)], rows)


def summary_rows():
    """(old result and method, cases, distance from "exact") for docs/validation.md."""
    narrow, wide = np.linspace(0.025, 0.25, 10), np.linspace(0.25, 1, 16)
    not_metal = [case for case in FIGURE_CASES if case[3] != 0]
    with ignoring():
        return [
            (
                'Bindiganavale and Volakis, (22) to (33): `"as-printed"`',
                "backscatter of figures 5, 6 and 8, widths to 0.25; for figure 7 it is zero",
                figure_decibels("as-printed", narrow, not_metal),
            ),
            (
                'Bindiganavale and Volakis, mended: `"small-width"`',
                "backscatter of figures 5 to 8, widths to 0.25",
                figure_decibels("small-width", narrow),
            ),
            (
                'Bindiganavale and Volakis, third order: `"rays"`',
                "backscatter of figures 5 to 8, widths 0.25 to 1",
                figure_decibels("rays", wide),
            ),
        ]


if __name__ == "__main__":
    exact_table()
    with ignoring():
        insert_table()
        groove_table()
        printed_gap_table()
        width_table()
