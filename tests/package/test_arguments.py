"""What every numeric argument accepts and refuses."""

from decimal import Decimal
from fractions import Fraction
from functools import partial

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import pyscatter as ps

GUIDE = ps.FlapGuide(0.761, 0.3205)
ARRAY_ARGUMENTS = {
    "angle": lambda value: ps.special.vb(1, value),
    "eta": lambda value: ps.special.kplusm(90, value),
    "phi": lambda value: ps.Strip(1, 0.5).far_field(value, polarization="E"),
    "spacing": lambda value: GUIDE.sheet_reflection(value, "listing", 3),
}
SINGLE_ARGUMENTS = {
    "width": lambda value: ps.FlapGuide(value, 1),
    "eps": lambda value: ps.Layer(value, 0.1),
    "bounces": lambda value: GUIDE.sheet_reflection(3, "rays", value),
}


class ArrayWithUnit(np.ndarray):
    """As astropy's quantities are."""

    unit = "rad"


class NumberWithUnits(float):
    """As pint's are, in that float() and NumPy drop the unit."""

    units = "millimeter"


@pytest.mark.parametrize("name", ARRAY_ARGUMENTS)
@pytest.mark.parametrize(
    "values",
    [
        pd.DataFrame({"label": ["a", "b"], "value": [2, 3.0]}).values[:, 1],
        pd.Series([2, 3], dtype="Int64"),
        pd.array([2, 3], dtype="Float64"),
        pd.Series([2, 3], dtype=object),
        pd.Series([2, 3], index=["unit", "units"]),
        [Fraction(2), Decimal(3)],
    ],
)
def test_numbers_are_numbers_in_any_container(name, values):
    assert_array_equal(ARRAY_ARGUMENTS[name](values), ARRAY_ARGUMENTS[name]([2, 3]))


def test_an_array_of_objects_keeps_its_shape_and_its_imaginary_parts():
    eta = np.array([[1, 2j], [np.float32(3), np.complex64(1 + 1j)]], dtype=object)
    assert_array_equal(ps.special.kplusm(90, eta), ps.special.kplusm(90, [[1, 2j], [3, 1 + 1j]]))


@pytest.mark.parametrize(
    ("values", "error", "message"),
    [
        (pd.Series([2, None], dtype="Int64"), ValueError, "missing"),
        (pd.array([2, None], dtype="Float64"), ValueError, "missing"),
        ([2, pd.NA], ValueError, "missing"),
        ([2, None], ValueError, "missing"),
        ([np.ma.array([2, 3], mask=[0, 1])], ValueError, "masked"),
        ([2, 10**400], ValueError, "too large"),
        (np.array([2, "3"], dtype=object), TypeError, "real number"),
        (np.array([2, 3j], dtype=object), TypeError, "real number"),
        (np.array([2, True], dtype=object), TypeError, "real number"),
    ],
)
def test_what_is_no_number_is_refused_by_name(values, error, message):
    with pytest.raises(error, match=f"^angle .*{message}"):
        ps.special.vb(1, values)


@pytest.mark.parametrize("name", ARRAY_ARGUMENTS | SINGLE_ARGUMENTS)
@pytest.mark.parametrize(
    "value",
    [
        np.array(2).view(ArrayWithUnit),
        NumberWithUnits(2),
        [[1.0], (NumberWithUnits(2),)],
        [np.array([2.0]).view(ArrayWithUnit)],
    ],
)
def test_a_unit_is_refused_with_advice_however_deep_it_lies(name, value):
    with pytest.raises(TypeError, match=f"^{name} carries a unit .*degrees.*wavelengths"):
        (ARRAY_ARGUMENTS | SINGLE_ARGUMENTS)[name](value)


def test_a_unit_is_found_in_a_column_of_objects():
    with pytest.raises(TypeError, match=r"angle carries a unit \(millimeter\)"):
        ps.special.vb(1, pd.Series([1, NumberWithUnits(2)], dtype=object))


def test_a_lossless_impedance_from_a_reflection_is_not_active():
    reflections = np.exp(1j * np.geomspace(1e-7, np.pi, 200))
    eta = (1 + reflections) / (1 - reflections)
    assert (eta.real < 0).any()
    for value in eta:
        assert ps.Strip(1, value).eta == complex(max(value.real, 0), value.imag)
    green = partial(ps.special.impedance_green, 0.3, 0.2, 0.1, polarization="E")
    assert_array_equal(green(eta[100:]), green(eta.real.clip(0)[100:] + 1j * eta.imag[100:]))


def test_a_material_that_is_active_only_by_rounding_is_lossless():
    assert ps.Layer(4 + 1e-15j, 0.1, -2 + 1e-15j) == ps.Layer(4, 0.1, -2)
    assert ps.Groove(1, 1, 4 + 1e-15j) == ps.Groove(1, 1, 4)


@pytest.mark.parametrize(
    ("call", "may_be_noise"),
    [
        (lambda: ps.Layer(4, 0.1, 1.02 + 0.004j), True),
        (lambda: ps.Layer(4 + 1e-11j, 0.1), True),
        (lambda: ps.Layer(4 + 1j, 0.1), False),
        (lambda: ps.coating_impedance([4 + 1e-15j, 4 + 1j], 0.1), False),
        (lambda: ps.Strip(1, -1e-11 + 1j), True),
        (lambda: ps.Strip(1, -1e20), False),
        (lambda: ps.Strip(1, -np.inf), False),
        (lambda: ps.special.impedance_green(1, 0, 0, [-1e-16 + 1j, -1], polarization="H"), False),
    ],
)
def test_more_gain_than_rounding_is_refused_and_a_little_may_be_noise(call, may_be_noise):
    with pytest.raises(ValueError, match=r"is active.*sign convention") as refusal:
        call()
    assert ("noise" in str(refusal.value)) == may_be_noise
