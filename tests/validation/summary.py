"""Print the tables of docs/validation.md."""

import importlib
import sys
from pathlib import Path

import mpmath as mp
import numpy as np
from scipy import special as scipy_special

import pyscatter as ps

sys.path.append(str(Path(__file__).resolve().parents[1]))

import layered_errors
import real_structures

from support import print_table, reference_rows
from support.literal_flap import wedge


def distances_from_exact():
    for problem in ("flap", "sheets", "groove", "strip"):
        yield from importlib.import_module(f"{problem}_errors").summary_rows()


def printed_tables():
    files = ps.legacy.examples()
    strict, rounded = (
        ps.legacy.check(files["tables_1_2.deck"], files["tables_1_2.csv"], precision).table
        for precision in (None, "single")
    )
    names = strict["name"].astype(str)
    is_first, is_phase = np.arange(len(names)) < len(names) / 2, np.char.endswith(names, "deg")
    for letter, field in (("a", "E_D"), ("b", "E_R")):
        for number, rows in (("I", is_first), ("II", ~is_first)):
            own = rows & np.char.startswith(names, field)
            magnitude, phase = (
                strict["deviation"][own & (is_phase == is_it)].max() for is_it in (0, 1)
            )
            right = (table["agrees"][own].sum() for table in (strict, rounded))
            yield number + letter, f"{magnitude:.1e}", f"{phase:.2f}", *right


def special_functions():
    rng = np.random.default_rng(0)
    x, angle, n = 10 ** rng.uniform(-3, 3, 5000), *rng.uniform((-720, 1), (720, 2), (5000, 2)).T
    fresnel = scipy_special.fresnel(x * np.sqrt(2 / np.pi))[::-1]
    j1, y1 = ps.special.hankel(x)
    with mp.workdps(30):
        roots = [mp.expjpi(0.25) * mp.sqrt(value) for value in x[:500]]
        transition = [complex(mp.sqrt(mp.pi) * z * mp.exp(z**2) * mp.erfc(z)) for z in roots]
        z = rng.uniform(-4.5, 4.5, 40) + 1j * rng.uniform(0.3, 8, 40)
        psi = [complex(mp.exp(-mp.quad(_psi_slope, [0, 1j, end]) / (8 * mp.pi))) for end in z]
    rows = reference_rows("sheets_listing/kplus.csv")
    split = [ps.special.kplusm(row["phi_deg"], row["eta"]) / row["K"] for row in rows]
    for name, against, errors in (
        ("frnels", "SciPy; absolute", np.subtract(ps.special.frnels(x), fresnel)),
        ("hankel", "SciPy", (j1 - 1j * y1) / scipy_special.hankel2(1, x) - 1),
        (
            "vb",
            "its formula on SciPy's `wofz`; absolute",
            ps.special.vb(x, angle, n) - wedge(x, np.radians(angle), n),
        ),
        ("ffct", "mpmath", ps.special.ffct(x[:500]) / transition - 1),
        ("psipi", "mpmath's quadrature", ps.special.psipi(z) / psi - 1),
        ("kplusm", "a Cauchy integral", np.subtract(split, 1)),
    ):
        yield f"`{name}`", against, f"{np.abs(errors).max():.0e}"


def _psi_slope(t):
    return (mp.pi * mp.sin(t) - 2 * mp.sqrt(2) * mp.pi * mp.sin(t / 2) + 2 * t) / mp.cos(t)


if __name__ == "__main__":
    print_table(("old result", "cases", "distance from exact"), distances_from_exact())
    real_structures.print_tables()
    print_table(
        ("table", "worst magnitude", "worst phase (degrees)", "right", "right at single"),
        printed_tables(),
    )
    print_table(("function", "against", "largest error"), special_functions())
    layered_errors.print_slow_table()
