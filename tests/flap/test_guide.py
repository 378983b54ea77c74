"""What every quantity of a FlapGuide shares: shapes, threads, memory, and refusals."""

import dataclasses
import pickle
import tracemalloc
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyscatter as ps

from support.flap import FLAP, GUIDE, WIDTH

QUANTITIES = {
    "reflection": GUIDE.reflection,
    "exact share": GUIDE.sheet_reflection,
    "all bounces": partial(GUIDE.sheet_reflection, method="rays"),
    "some bounces": partial(GUIDE.sheet_reflection, method="rays", bounces=60),
    "exact field": partial(GUIDE.scattered_field, y=0.1),
    "ray field": partial(GUIDE.scattered_field, y=0.1, method="rays"),
    "K_R": lambda distance, **threads: GUIDE.coefficients(distance, **threads)[0],
}
each_quantity = pytest.mark.parametrize("quantity", QUANTITIES.values(), ids=QUANTITIES)


def test_a_guide_is_frozen_hashable_and_picklable():
    assert {pickle.loads(pickle.dumps(GUIDE)), ps.FlapGuide(np.float64(WIDTH), FLAP)} == {GUIDE}
    with pytest.raises(dataclasses.FrozenInstanceError):
        GUIDE.flap = 1


@each_quantity
def test_results_take_the_shape_of_the_argument(quantity):
    lengths = np.array([[4, 1, 2], [3, 1, 9]])
    values, scalar = quantity(lengths), quantity(3)
    assert (values.shape, values.dtype, type(scalar)) == ((2, 3), np.complex128, np.complex128)
    assert_allclose(values[1, 0], scalar, rtol=0, atol=1e-9)
    assert quantity(np.empty((0, 2))).shape == (0, 2)


@pytest.mark.parametrize("method", ["exact", "rays"])
def test_distance_and_y_broadcast(method):
    distance, y = np.array([[1], [30]]), np.array([-9, 0, 0.4])
    singly = [[GUIDE.scattered_field(d, one, method) for one in y] for d in distance[:, 0]]
    assert_allclose(GUIDE.scattered_field(distance, y, method), singly, rtol=0, atol=1e-9)


@each_quantity
def test_threads_give_the_serial_result(quantity):
    lengths = np.random.default_rng(0).uniform(1, 6, 1200)
    assert_array_equal(quantity(lengths, workers=2), quantity(lengths))


def test_threads_give_the_serial_result_on_several_blocks_of_spacings():
    spacing = np.random.default_rng(0).uniform(1, 6, 5000)
    whole = GUIDE.reflection(spacing)
    assert_array_equal(GUIDE.reflection(spacing, workers=2), whole)
    assert_allclose(whole[::100], GUIDE.reflection(spacing[::100]), rtol=0, atol=1e-9)


@pytest.mark.parametrize("name", ["reflection", "all bounces", "exact field"])
def test_memory_grows_by_less_than_300_bytes_a_point(name):
    peaks = []
    for count in (5000, 15000):
        tracemalloc.start()
        QUANTITIES[name](np.linspace(1, 6, count))
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] - peaks[0] < 300 * 10000


@each_quantity
@pytest.mark.parametrize("length", [0, -1, np.nan, 1e10, [1, -np.inf]])
def test_a_bad_length_is_named(quantity, length):
    with pytest.raises(ValueError, match=r"^(spacing|distance) must"):
        quantity(length)


@pytest.mark.parametrize(
    ("width", "flap", "error", "message"),
    [
        (0.5, 0, ValueError, "width must exceed 0.5.*cut-off"),
        (np.nan, 0, ValueError, "width"),
        (21, 0, ValueError, "width must be at most 20"),
        ("0.7", 0, TypeError, "width"),
        (0.7, -0.1, ValueError, "flap"),
        (0.7, 21, ValueError, "flap must be at most 20"),
        (0.7, [0.1, 0.2], TypeError, "flap"),
        (0.7, 1j, TypeError, "flap"),
    ],
)
def test_a_bad_guide_is_refused(width, flap, error, message):
    with pytest.raises(error, match=message):
        ps.FlapGuide(width, flap)


@pytest.mark.parametrize(
    ("name", "arguments", "error", "message"),
    [
        ("reflection", [1e-5], ValueError, "spacing must be at least width/2000"),
        ("reflection", [1j], TypeError, "spacing"),
        ("sheet_reflection", [2, "ray"], ValueError, "method must be one of 'exact', 'rays'"),
        ("sheet_reflection", [2, "exact", 3], ValueError, "bounces does not apply"),
        ("sheet_reflection", [2, "exact", None, (1, 0)], ValueError, "coefficients does not"),
        ("sheet_reflection", [2, "rays", -1], ValueError, "bounces must be at least 0"),
        ("sheet_reflection", [2, "rays", 10**6], ValueError, "bounces must be at most"),
        ("sheet_reflection", [2, "rays", 2.5], TypeError, "bounces"),
        ("sheet_reflection", [2, "rays", 3, 1], ValueError, "coefficients must be the pair"),
        ("sheet_reflection", [2, "rays", 3, (1, np.nan)], ValueError, "coefficients"),
        ("scattered_field", [np.inf, 0], ValueError, "distance must be finite"),
        ("scattered_field", [3, np.nan], ValueError, "y must not be NaN"),
        ("scattered_field", [[1, 2], [1, 2, 3]], ValueError, "distance .* and y .* broadcast"),
        ("scattered_field", [1e-7, 0, "rays"], ValueError, "distance must be at least"),
        ("scattered_field", [3, 1e6, "rays"], ValueError, "y must lie within"),
        ("coefficients", [3, "exact"], ValueError, "method must be one of 'rays', 'listing'"),
    ],
)
def test_a_bad_argument_is_named(name, arguments, error, message):
    with pytest.raises(error, match=message):
        getattr(GUIDE, name)(*arguments)


@each_quantity
def test_zero_workers_are_refused(quantity):
    with pytest.raises(ValueError, match="workers"):
        quantity(2, workers=0)
