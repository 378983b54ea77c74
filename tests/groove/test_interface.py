"""Shapes, threads, memory and refusals of the insert and the groove."""

import dataclasses
import pickle
import tracemalloc

import numpy as np
import pytest

import pyscatter as ps

from support import ignoring

INSERT, GROOVE = ps.Insert(0.25, 0.5 + 0.2j, 0.3j), ps.Groove(0.1, 0.2, 4 - 1j)
EVERY_METHOD = pytest.mark.parametrize(
    ("problem", "method"),
    [(INSERT, method) for method in ("exact", "galerkin", "rays", "small-width", "as-printed")]
    + [(GROOVE, method) for method in ("exact", "impedance", "small-width")],
)
BOTH = pytest.mark.parametrize("problem", [INSERT, GROOVE])


@EVERY_METHOD
def test_angles_broadcast_like_a_ufuncs(problem, method):
    options = {"polarization": "H", "method": method}
    with ignoring():
        table = problem.far_field([[20], [70]], [70, 110, 180], **options)
        backscatter = problem.far_field(70, **options)
        echowidth = problem.echowidth(70, **options)
        assert problem.far_field(np.empty((0, 2)), **options).shape == (0, 2)
    assert table.shape == (2, 3)
    assert isinstance(backscatter, np.complex128)
    assert backscatter == pytest.approx(table[1, 0], rel=1e-12)
    assert echowidth == pytest.approx(10 * np.log10(2 * np.pi * abs(backscatter) ** 2))


@EVERY_METHOD
def test_threads_give_the_serial_result(problem, method):
    phi, options = np.linspace(0, 180, 20_000), {"polarization": "H", "method": method}
    with ignoring():
        serial, threaded = (problem.far_field(phi, 30, workers=n, **options) for n in (None, 2))
    assert np.array_equal(serial, threaded)


@BOTH
def test_a_million_angles_take_little_memory(problem):
    phi = np.linspace(0, 180, 1_000_000)
    tracemalloc.start()
    try:
        problem.far_field(phi, polarization="E")
        assert tracemalloc.get_traced_memory()[1] < 100e6
    finally:
        tracemalloc.stop()


@BOTH
def test_problems_are_frozen_hashable_and_picklable(problem):
    assert {problem: "found"}[pickle.loads(pickle.dumps(problem))] == "found"
    with pytest.raises(dataclasses.FrozenInstanceError):
        problem.width = 2


@BOTH
@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"width": 0}, ValueError, "width must be positive"),
        ({"width": -1}, ValueError, "width must be positive"),
        ({"width": np.nan}, ValueError, "width must not be NaN"),
        ({"width": 501}, ValueError, "width must be within the limits"),
        ({"width": 1e-13}, ValueError, "width must be within the limits"),
        ({"width": [1, 2]}, TypeError, "width must be one number"),
        ({"eta1": -0.1 + 1j}, ValueError, "eta1 .* sign convention"),
        ({"eta1": np.inf}, ValueError, "eta1 must be finite"),
        ({"eta1": "metal"}, TypeError, "eta1 must be a number"),
    ],
)
def test_a_bad_geometry_is_refused(problem, change, error, message):
    with pytest.raises(error, match=message):
        dataclasses.replace(problem, **change)


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (ps.Insert, (1, -1e-3), "eta .* sign convention"),
        (ps.Insert, (1, complex(0, np.nan)), "eta must not be NaN"),
        (ps.Groove, (1, -0.1), "depth must be zero or positive"),
        (ps.Groove, (1, 501), "depth has a limit"),
        (ps.Groove, (1, 1, 4 + 1j), "eps .* sign convention"),
        (ps.Groove, (1, 1, 1, 0), "mu must not be zero"),
        (ps.Groove, (1, 1, 1e30), "eps must lie within the limits"),
        (ps.coating_impedance, ([2, 4 + 1j], 0.1), "eps .* sign convention"),
        (ps.coating_impedance, (2, -0.1), "thickness must be zero or positive"),
        (ps.coating_impedance, (2, 0.1, np.nan), "mu must not be NaN"),
    ],
)
def test_a_bad_material_or_depth_is_refused(function, arguments, message):
    with pytest.raises(ValueError, match=message):
        function(*arguments)


@BOTH
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"phi": [10, -1]}, "phi must be from 0 to 180"),
        ({"phi0": 181}, "phi0 must be from 0 to 180"),
        ({"phi": np.nan}, "phi must not be NaN"),
        ({"polarization": "TE"}, "polarization must be one of 'E', 'H'"),
        ({"method": "moments"}, "method must be one of 'exact', .*'small-width'"),
        ({"tol": 0}, "tol must be at least"),
        ({"workers": 0}, "workers must not be zero"),
    ],
)
def test_a_bad_request_is_refused(problem, change, message):
    with pytest.raises(ValueError, match=message):
        problem.far_field(**{"phi": 45, "polarization": "E", **change})


@pytest.mark.parametrize(
    ("method", "order", "message"),
    [("rays", 0, "at least 1"), ("rays", 101, "at most 100"), ("exact", 2, "does not apply")],
)
def test_a_bad_order_is_refused(method, order, message):
    with pytest.raises(ValueError, match=f"order .*{message}"):
        INSERT.far_field(45, polarization="E", method=method, order=order)


@pytest.mark.parametrize(
    ("groove", "message"),
    [
        (ps.Groove(0.1, 0.1, eps=-2, eta1=0.5j), "method='exact'.*range of the layered solver"),
        (ps.Groove(300, 0.1, eps=100), "the limit of a modal series"),
    ],
)
def test_the_real_groove_refuses_what_it_cannot_solve(groove, message):
    with pytest.raises(ValueError, match=message):
        groove.far_field(45, polarization="E")
