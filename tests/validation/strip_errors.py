"""Print the tables of docs/strip.md: python tests/validation/strip_errors.py"""

import math
import sys
import warnings
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import pyscatter as ps

from support import grouped, peak_error, print_table, reference_rows
from support.strip import (
    even_residual,
    even_strip,
    legendre_far_field,
    odd_residual,
    odd_strip,
    polynomial_terms,
    random_impedance,
)
from support.strip_paper import from_paper, paper_far_field

PHI = np.arange(0.0, 360, 1.5)[:, None]
PHI0 = np.array([0.0, 10, 45, 90])
IMPEDANCES = (0, 0.1 + 0.27j, 0.1 - 0.27j, 1.1, -1.1j)
TOLERANCES = (1e-8, 1e-10)
CASE = ("width", "eta", "polarization")


def reference_error(name, tol):
    errors = []
    for rows in grouped([{"eta": 0, **row} for row in reference_rows(name)], *CASE):
        width, eta, polarization = (rows[0][key] for key in CASE)
        phi, phi0 = ([row[key] for row in rows] for key in ("phi", "phi0"))
        truth = [row["F"] if "F" in row else row["F_e"] + row["F_m"] for row in rows]
        field = ps.Strip(width, eta).far_field(phi, phi0, polarization=polarization, tol=tol)
        errors.append(peak_error(field, np.array(truth)))
    return max(errors)


def polynomial_errors():
    """Against Legendre polynomials for the even current, and the paper's for the odd one."""
    rng, errors = np.random.default_rng(0), []
    for _ in range(40):
        width, b = 10 ** rng.uniform(-3, 1), random_impedance(rng, 1e-6, 3)
        terms = polynomial_terms(width, b, 1e-12)
        even, odd = even_strip(width, b), odd_strip(width, b)
        truths = {
            even: legendre_far_field(width, b, PHI[::5], PHI0, terms),
            odd: odd.far_field(PHI[::5], PHI0, polarization="E", method="chebyshev", terms=terms),
        }
        errors += [
            [
                peak_error(strip.far_field(PHI[::5], PHI0, polarization="E", tol=tol), truth)
                for tol in TOLERANCES
            ]
            for strip, truth in truths.items()
        ]
    return np.max(errors, axis=0)


def residual(tol):
    sheets = (0.3, 1e6), (2, -1e6j), (5, 40j), (1e-3, 2e5j)
    even = [even_residual(width, b, 63, 0.3 * width, tol) for width, b in sheets]
    odd = [odd_residual(width, b, 63, 0.3 * width, width / 50, tol) for width, b in sheets]
    return max(even + odd)


def imbalance(tol):
    rng, errors = np.random.default_rng(0), []
    for polarization in "EH" * 30:
        strip = ps.Strip(10 ** rng.uniform(-3, 2), random_impedance(rng, 1e-6, 1e6))
        forward = strip.far_field(PHI0 + 180, PHI0, polarization=polarization, tol=tol)
        extinction = strip.cross_sections(PHI0, polarization=polarization, tol=tol).extinction
        missing = extinction / 2 + (np.exp(-0.25j * math.pi) * forward).real
        errors.append(np.abs(missing).max() / np.abs(forward).max())
    return max(errors)


def exact_table():
    measured = {
        "Mathieu series: conductors, widths 0.1 to 5": [
            reference_error("strip/pec_mathieu.csv", tol) for tol in TOLERANCES
        ],
        "graded panels: 26 strips, widths 0.1 to 50": [
            reference_error("strip/strip.csv", tol) for tol in TOLERANCES
        ],
        "long polynomial series: 80 random currents, widths 0.001 to 10": polynomial_errors(),
        "residual of the integral equations: 8 currents with edge layers or slow surface waves": [
            residual(tol) for tol in TOLERANCES
        ],
        "optical theorem: 60 random strips, widths 0.001 to 100, impedances 1e-6 to 1e6": [
            imbalance(tol) for tol in TOLERANCES
        ],
    }
    print_table(
        ["check", *(f"`tol={tol:g}`" for tol in TOLERANCES)],
        [[check, *(f"{error:.0e}" for error in errors)] for check, errors in measured.items()],
    )


def method_error(method, strip, phi0, **options):
    """The worst error of a bistatic pattern over its peak, and whether the method warned."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        field = strip.far_field(PHI, phi0, polarization="E", method=method, **options)
    exact = strip.far_field(PHI, phi0, polarization="E", tol=1e-11)
    return peak_error(field, exact), bool(caught)


def approximation_table():
    settings = [
        ("chebyshev", 0.5, 45, {"terms": 10}),
        ("chebyshev", 0.5, 45, {}),
        ("chebyshev", 5, 45, {}),
        ("chebyshev", 5, 45, {"terms": 640}),
        ("low-frequency", 0.001, 45, {}),
        ("low-frequency", 0.05, 45, {}),
        ("high-frequency", 5, 90, {}),
        ("high-frequency", 5, 45, {}),
        ("high-frequency", 50, 45, {}),
    ]
    rows = []
    for method, width, phi0, options in settings:
        name = f'`"{method}"`' + "".join(f", {count} terms" for count in options.values())
        errors = [method_error(method, ps.Strip(width, eta), phi0, **options) for eta in IMPEDANCES]
        cells = [f"{error:.1e}" + " (warns)" * warned for error, warned in errors]
        rows.append([name, f"{width:g}", f"{phi0:g}", *cells])
    impedances = [f"η = {eta:g}".replace("-0-", "-") for eta in IMPEDANCES]
    print_table(["method", "width", "φ0", *impedances], rows)


def printed_decibels():
    """The largest error in backscatter that the slips in (43) and (49) cause in figure 4a."""
    phi, errors = np.arange(5.0, 90, 6), []
    for eta in (0.1 + 0.27j, 0.1 - 0.27j, 1.1):
        printed = [
            sum(paper_far_field(math.pi / 2, np.conj(eta), [angle], angle, 10, printed=True)).item()
            for angle in phi
        ]
        exact = ps.Strip(0.5, eta).far_field(phi, polarization="E")
        errors.append(np.abs(20 * np.log10(np.abs(from_paper(printed) / exact))).max())
    return min(errors), max(errors)


def summary_rows():
    """(old result and method, cases, distance from "exact") for docs/validation.md."""

    def worst(method, cases):
        return max(method_error(method, ps.Strip(w, eta), phi0)[0] for w, eta, phi0 in cases)

    lossy = IMPEDANCES[1:4]
    figures = [(0.5, eta, PHI0) for eta in lossy] + [(2, -1.1j, PHI0)]
    narrow = [(0.01, eta, 90) for eta in lossy]
    wide = [(5, eta, 90) for eta in lossy[:2]]
    return [
        (
            "Ikiz et al., (37) to (50) as printed, 10 terms",
            "backscatter of the three strips of figure 4a",
            "{:.1f} to {:.1f} dB at the worst angle".format(*printed_decibels()),
        ),
        (
            'Ikiz et al., mended: `"chebyshev"`',
            "the strips of figures 4a and 5, bistatic",
            f"{worst('chebyshev', figures):.0e} of the peak",
        ),
        (
            'Ikiz et al., (68) mended: `"low-frequency"`',
            "width 0.01, the impedances of figure 4a",
            f"{worst('low-frequency', narrow):.0%} of the peak",
        ),
        (
            'Ikiz et al., (62) mended: `"high-frequency"`',
            "the strips of figure 6, bistatic at normal incidence",
            f"{worst('high-frequency', wide):.0%} of the peak",
        ),
    ]


if __name__ == "__main__":
    exact_table()
    approximation_table()
