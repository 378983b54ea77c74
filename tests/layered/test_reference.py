"""The layered solver against the tables of tests/reference/layered."""

import numpy as np
import pytest

from support.layered import error_and_allowance, hard_cases, reference_cases


def cases(*names):
    return [
        pytest.param(*case, id=f"{name}-{number}")
        for name in names
        for number, case in enumerate(reference_cases(name))
    ]


@pytest.mark.parametrize(
    ("structure", "polarization", "table"), cases("gap", "groove", "edge", "strip", "step")
)
def test_far_fields(structure, polarization, table):
    field = structure.far_field(table["phi"], table["phi0"], polarization=polarization)
    assert (abs(field - table["F"]) <= 3e-7 * np.abs(table["F"]).max() + table["err"]).all()


@pytest.mark.parametrize(("structure", "polarization", "table"), cases("gap_near", "edge_near"))
def test_near_fields(structure, polarization, table):
    field = structure.field(table["x"], table["y"], table["phi0"], polarization=polarization)
    assert (abs(field - table["u"]) <= 4e-5 * np.abs(table["u"]).max() + table["err"]).all()


@pytest.mark.parametrize("row", hard_cases(slow=False), ids=lambda row: row["kind"])
def test_hard_cases(row):
    error, allowance = error_and_allowance(row)
    assert error <= allowance
