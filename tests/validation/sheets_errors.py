"""Print the tables of docs/sheets.md."""

import sys
from functools import partial
from pathlib import Path

import numpy as np

import pyscatter as ps

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from support import grouped, peak_error, print_table, reference_rows
from support.sheets import appendix_a, columns, galerkin, pair_of

ANGLES = np.arange(101.0, 260, 2)  # these step over 180, where two conductors give zero
CONDUCTORS = {f"conductors {w} apart": ps.SheetPair(ps.PEC, ps.PEC, w) for w in (1.55, 0.5, 0.05)}
COATED = {
    f"eps = {name}, R = {resistivity}": ps.SheetPair(
        ps.Layer(eps, 0.1), ps.Resistive(resistivity), 0.05
    )
    for name, eps, resistivity in (("5 - j", 5 - 1j, 0), ("5", 5, 0), ("5", 5, 1), ("5", 5, 10))
}


def decibel_errors(pair, polarization="H", **options):
    """|dB| between a method and the exact solution, for all pairs of the angles."""
    levels = partial(pair.echowidth, ANGLES[:, None], ANGLES, polarization=polarization)
    return np.abs(levels(**options) - levels())


def exact_rows():
    def worst(rows):
        errors = []
        for case in grouped(rows, *(rows[0].keys() - {"phi", "phi0", "F", "err"})):
            phi, phi0, expected = columns(case, "phi", "phi0", "F")
            pair = pair_of(case[0], branch="forward" if "order" in case[0] else "passive")
            values = pair.far_field(phi, phi0, polarization=case[0]["polarization"])
            errors.append(peak_error(values, expected))
        return f"{max(errors):.0e}"

    passive = (reference_rows(f"sheets_exact/{name}.csv") for name in ("sheets", "layers"))
    forward = [row for row in reference_rows("sheets_exact/forward.csv") if row["order"] == 0]
    yield "`sheets.csv`: a layer or conductor over a resistive sheet", worst(next(passive))
    yield "`layers.csv`: two layers", worst(next(passive))
    yield "`forward.csv`: the forward branch", worst(forward)

    rows = reference_rows("sheets_listing/pec_exact.csv")
    errors = [
        ps.SheetPair(ps.PEC, ps.PEC, row["w"]).far_field(
            row["phi_deg"], row["phi0_deg"], polarization="H"
        )
        / row["F"]
        - 1
        for row in rows
    ]
    yield "`pec_exact.csv`: two conductors at all angles", f"{np.abs(errors).max():.0e}"

    pair = ps.SheetPair(ps.Layer(2 - 2j, 0.1, 2 - 1j), ps.Layer(1.5 - 2j, 0.07, 2 - 2j), 0.15)
    phi = ANGLES[10:-10:10]
    values = pair.far_field(phi[:, None], phi, polarization="H")
    error = peak_error(values, galerkin(pair, phi, phi, "H", count=110))
    yield "Galerkin's method on two lossy magnetic layers", f"{error:.0e}"


def ray_rows():
    for name, pair in (CONDUCTORS | COATED).items():
        errors = [decibel_errors(pair, method="rays", order=order) for order in range(1, 6)]
        errors.append(decibel_errors(pair, "E", method="rays"))
        yield name, *(f"{error.mean():.1f} / {np.percentile(error, 95):.1f}" for error in errors)


def jump_rows():
    """The steps in the pattern of figure 8b, where one edge passes behind the other."""
    level = partial(ps.SheetPair(ps.PEC, ps.PEC, 1.55).echowidth, polarization="H", method="rays")
    for phi in (90, 270):
        sides = (level([phi - 1e-6, phi + 1e-6], 150, order=order) for order in range(2, 6))
        yield f"{phi}°", *(f"{np.ptp(each):.1f}" for each in sides)


def slab_rows():
    for thickness in (0.1, 0.05, 0.025, 0.01):
        pair = ps.SheetPair(ps.Layer(5, thickness), ps.PEC, thickness / 2)
        level = partial(pair.echowidth, 180, polarization="H")
        real = level(method="slab")
        errors = (level(branch=name) - real for name in ("passive", "forward"))
        yield f"{thickness:g}", f"{real:.1f}", *(f"{error:+.1f}" for error in errors)


def reflection_rows():
    phi0 = np.arange(1.0, 91)
    for method in ("two-sheet", "approach-b", "approach-a", "as-printed"):
        errors = []
        for thickness in (0.01, 0.05, 0.1):
            layer = ps.Layer(5 - 1j, thickness)
            reflection = partial(ps.layer_reflection, layer, 1, phi0, polarization="H")
            if method == "as-printed":
                values = [appendix_a(layer, 1, angle, "H", method) for angle in phi0]
            else:
                values = reflection(method=method)
            errors.append(f"{np.abs(values - reflection()).max():.2g}")
        yield "approach A as printed" if method == "as-printed" else f'`"{method}"`', *errors


def summary_rows():
    """(old result and method, cases, measured distance from exact)."""

    def listing(pairs):
        errors = [decibel_errors(pair, method="listing") for pair in pairs]
        means, tail = [error.mean() for error in errors], np.percentile(errors, 95)
        return f"{min(means):.1f} to {max(means):.1f} dB on average; 95% within {tail:.0f} dB"

    conductors = [ps.SheetPair(ps.PEC, ps.PEC, separation) for separation in (1.55, 0.05)]
    deck = ps.legacy.examples()["volakis_fig10.deck"]
    old, exact = (ps.legacy.run(deck, m).table["echowidth_db"] for m in ("listing", "exact"))
    on_deck = np.abs(old - exact)
    name, grid = 'DIELRHP, `"listing"`', "a bistatic grid, φ and φ0 from 101° to 259°"
    return [
        (name, f"conductors of figures 8 and 9; {grid}", listing(conductors)),
        (name, f"coated sheets of figures 10 and 11; {grid}", listing(COATED.values())),
        (
            name,
            "the deck `volakis_fig10`: backscatter from 90.5° to 269.5°",
            f"{on_deck.mean():.1f} dB on average; {on_deck.max():.1f} dB at worst",
        ),
    ]


if __name__ == "__main__":
    print_table(["compared with", "largest difference"], exact_rows())
    print_table(["case", "H, order 1", "2", "3", "4", "5", "E, order 5"], ray_rows())
    print_table(["jump in dB at", "order 2", "order 3", "order 4", "order 5"], jump_rows())
    print_table(["thickness", "real slab, dB", "passive, dB", "forward, dB"], slab_rows())
    print_table(["method", "thickness 0.01", "0.05", "0.1"], reflection_rows())
