"""The real structure behind a pair of sheets."""

import numpy as np
import pytest

import pyscatter as ps
from pyscatter._errors import OutOfRangeError

from support import grouped, peak_error, reference_rows
from support.sheets import K, columns, pair_of

GEOMETRY = ("polarization", "eps", "mu", "thickness", "separation", "R")
SLAB = ps.Layer(4 - 1j, 0.1)


def cases(name):
    return grouped(reference_rows(name), *GEOMETRY)


@pytest.mark.parametrize("rows", cases("layered/edge.csv") + cases("sheets_exact/slab.csv"))
def test_the_reference_far_fields_are_met(rows):
    phi, phi0, expected, error = columns(rows, "phi", "phi0", "F", "err")
    options = {"polarization": rows[0]["polarization"], "method": "slab"}
    values = pair_of(rows[0]).far_field(phi, phi0, **options)
    assert (np.abs(values - expected) < 3e-7 * np.abs(expected).max() + error).all()


def test_the_reference_near_field_is_met():
    rows = cases("layered/edge_near.csv")[0]  # tests/layered has the others
    x, y, phi0, expected = columns(rows, "x", "y", "phi0", "u")
    values = pair_of(rows[0]).layered().field(x, y, phi0, polarization=rows[0]["polarization"])
    assert peak_error(values, expected) < 4e-5


@pytest.mark.parametrize("row", reference_rows("sheets_exact/slab_edge_on.csv")[::3])
def test_the_edge_on_echo_of_finite_elements_is_met(row):
    pair = ps.SheetPair(ps.Layer(row["eps"], row["thickness"]), ps.PEC, row["thickness"] / 2)
    level = pair.echowidth(180, polarization="H", method="slab")
    assert level == pytest.approx(row["dB"], abs=0.005)  # as it is rounded


@pytest.mark.parametrize("other", [ps.Layer(2, 0.06, 1.5), ps.Resistive(0.3j), None])
def test_the_pair_is_the_same_upside_down(other):
    phi, options = np.array([20, 130, 250, 340]), {"polarization": "E", "method": "slab"}
    upright = ps.SheetPair(SLAB, other, 0.2).far_field(phi, **options)
    turned = ps.SheetPair(other, SLAB, 0.2).far_field(360 - phi, **options)
    assert peak_error(turned * np.exp(-0.4j * K * np.sin(np.radians(phi))), upright) < 2e-7


def test_thin_slabs_tend_to_the_sheet_model():
    pair, phi = ps.SheetPair(ps.Layer(4, 1e-4), ps.Layer(2, 2e-4, 3), 0.3), [110, 180, 230]
    real, model = (pair.far_field(phi, polarization="H", method=name) for name in ("slab", "exact"))
    assert peak_error(real, model) < 5e-3


@pytest.mark.parametrize("separation", [0.15, 0.05 + 0.1, np.nextafter(0.15, 0), 0.15 + 1e-12])
def test_slabs_touch_within_rounding(separation):
    lower = ps.Layer(2, 0.2)
    assert ps.SheetPair(SLAB, lower, separation).layered() == ps.Layered(
        [ps.Stack(), ps.Stack(SLAB, lower, top=0.05)], [0]
    )


@pytest.mark.parametrize("nothing", [None, ps.Resistive(np.inf), ps.Layer(1, 1e-100)])
def test_an_absent_sheet_overlaps_nothing(nothing):
    assert ps.SheetPair(SLAB, nothing, 0.01).layered().stacks[1] == ps.Stack(SLAB, top=0.05)
    assert ps.SheetPair(nothing, None, 1).far_field(30, polarization="E", method="slab") == 0


@pytest.mark.parametrize(
    ("sheets", "separation", "message"),
    [
        ((SLAB, ps.PEC), 0.049, "upper and lower overlap.* separation must be at least 0.05,"),
        ((SLAB, SLAB), 0.05, "upper and lower overlap.* separation must be at least 0.1,"),
        ((SLAB, ps.PEC), 0.0500001, "the air between upper and lower is 1e-07"),
        ((ps.Layer(-2, 0.1), None), 1, "Re eps >= Im eps"),
    ],
)
def test_what_cannot_be_a_slab_is_refused_by_name(sheets, separation, message):
    with pytest.raises(OutOfRangeError, match=message):
        ps.SheetPair(*sheets, separation).far_field(150, polarization="E", method="slab")


def test_the_default_tolerance_is_the_layered_solvers_for_the_slab_only():
    pair = ps.SheetPair(SLAB, None, 1)
    for method, tol in (("slab", 1e-7), ("exact", 1e-8)):
        options = {"polarization": "E", "method": method}
        assert pair.far_field(150, **options) == pair.far_field(150, tol=tol, **options)
