"""Arguments, shapes, threads and memory of the three strips."""

import dataclasses
import math
import pickle
import tracemalloc

import numpy as np
import pytest

import pyscatter as ps

STRIP = ps.Strip(1.5, 0.3 + 0.4j)
KINDS = {ps.Strip: "eta", ps.ResistiveStrip: "resistivity", ps.ConductiveStrip: "conductivity"}


@pytest.mark.parametrize(("kind", "name"), KINDS.items())
@pytest.mark.parametrize(
    ("value", "error", "reason"),
    [
        (-0.1 + 1j, ValueError, "sign convention"),
        (math.nan, ValueError, "NaN"),
        (1e-200, ValueError, "size"),
        ("1", TypeError, "number"),
        ([1, 2], TypeError, "one number"),
    ],
)
def test_a_bad_impedance_is_refused_by_name(kind, name, value, error, reason):
    with pytest.raises(error, match=f"{name}.*{reason}"):
        kind(1, value)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("width", [0, -1, math.nan, math.inf, 1e-10, 501, 1e12])
def test_a_bad_width_is_refused(kind, width):
    with pytest.raises(ValueError, match="width"):
        kind(width, 1)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"phi": [0, math.nan]}, ValueError, "phi must not be NaN"),
        ({"phi0": math.inf}, ValueError, "phi0 must be finite"),
        ({"phi": 1j}, TypeError, "phi must be a real number"),
        ({"phi": [1, 2], "phi0": [1, 2, 3]}, ValueError, "do not broadcast"),
        ({"polarization": "TM"}, ValueError, "polarization must be one of 'E', 'H'"),
        ({"method": "rays"}, ValueError, "'exact', 'chebyshev', 'low-frequency', 'high-frequency'"),
        ({"tol": 0}, ValueError, "tol"),
        ({"terms": 20}, ValueError, "terms does not apply"),
        ({"method": "chebyshev", "terms": 0}, ValueError, "terms must be at least 1"),
        ({"method": "chebyshev", "terms": 10**9}, ValueError, "terms must be at most 2000"),
        ({"method": "chebyshev", "terms": 8.5}, TypeError, "terms must be an integer"),
        ({"workers": 0}, ValueError, "workers"),
    ],
)
def test_a_bad_argument_is_refused_by_name(arguments, error, message):
    with pytest.raises(error, match=message):
        STRIP.far_field(**{"phi": 30, "polarization": "E", **arguments})


def test_currents_and_cross_sections_list_their_own_methods():
    with pytest.raises(ValueError, match="one of 'exact', 'chebyshev', not"):
        STRIP.currents(0, 90, polarization="E", method="low-frequency")
    with pytest.raises(ValueError, match="one of 'exact', not"):
        STRIP.cross_sections(90, polarization="E", method="chebyshev")
    with pytest.raises(ValueError, match="x must not be NaN"):
        STRIP.currents(math.nan, 90, polarization="E")


@pytest.mark.parametrize("shape", [(), (0,), (3,), (2, 0), (2, 3)])
def test_results_have_the_shape_of_the_arguments(shape):
    angles = np.full(shape, 80)
    fields = [
        STRIP.far_field(angles, polarization="E"),
        STRIP.far_field(angles, 10, polarization="E", method="chebyshev"),
        ps.Strip(0.01, 0).far_field(10, angles, polarization="E", method="low-frequency"),
        ps.Strip(5, 1).far_field(angles, polarization="H", method="high-frequency"),
        *STRIP.currents(0.1, angles, polarization="E"),
        *STRIP.currents(angles / 200, 10, polarization="H", method="chebyshev"),
    ]
    powers = [STRIP.echowidth(angles, polarization="E")]
    powers += STRIP.cross_sections(angles, polarization="E")
    assert {(field.shape, field.dtype.name) for field in fields} == {(shape, "complex128")}
    assert {(power.shape, power.dtype.name) for power in powers} == {(shape, "float64")}
    assert all(np.isscalar(result) == (shape == ()) for result in fields + powers)


@pytest.mark.parametrize("kind", [ps.ResistiveStrip, ps.ConductiveStrip])
def test_an_infinite_resistivity_or_conductivity_is_no_strip(kind):
    strip = kind(1, math.inf)
    assert strip.far_field(30, polarization="E") == 0
    assert strip.currents(0, 30, polarization="H") == (0, 0)
    assert strip.cross_sections(30, polarization="E") == (0, 0, 0)


@pytest.mark.parametrize(("kind", "name"), KINDS.items())
def test_a_strip_is_a_frozen_value(kind, name):
    strip = kind(np.float32(2), 1)
    assert {strip, pickle.loads(pickle.dumps(strip))} == {kind(width=2, **{name: 1 + 0j})}
    with pytest.raises(dataclasses.FrozenInstanceError):
        strip.width = 3


def test_threads_give_the_serial_result_bit_for_bit():
    angles = np.linspace(0, 360, 40_000)
    for sweep in [
        lambda **options: STRIP.far_field(angles, **options),
        lambda **options: STRIP.far_field(angles, 20, **options),
        lambda **options: STRIP.far_field(angles, angles[::-1], **options),
        lambda **options: STRIP.currents(angles[:3000] / 40, 20, **options),
        lambda **options: STRIP.cross_sections(angles, **options),
    ]:
        assert np.array_equal(sweep(polarization="E", workers=2), sweep(polarization="E"))


@pytest.mark.parametrize("phi0", [None, 30])
def test_a_million_angles_take_little_memory(phi0):
    tracemalloc.start()
    try:
        ps.ResistiveStrip(5, 0.55).far_field(np.linspace(0, 360, 10**6), phi0, polarization="E")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 250e6
