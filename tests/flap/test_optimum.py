"""The flap lengths with a null on the axis."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pyscatter as ps

from support import ignoring
from support.flap import WIDTH


@pytest.mark.parametrize(
    ("method", "flaps"), [("rays", [0.3216, 0.8138, 1.3109]), ("exact", [0.3084, 0.8001, 1.2970])]
)
def test_the_first_three_optima_of_the_reports_guide(method, flaps):
    assert_allclose(ps.optimum_flaps(WIDTH, 3, method), flaps, rtol=0, atol=5e-5)


@pytest.mark.parametrize(("width", "distance"), [(0.505, 0.7), (0.95, 40), (2.2, 6)])
def test_the_optima_are_the_first_minima_of_a_scan(width, distance):
    def magnitude(flaps):
        guides = [ps.FlapGuide(width, flap) for flap in flaps]
        return np.abs([guide.scattered_field(distance, -width / 2, "rays") for guide in guides])

    with ignoring():
        optima = ps.optimum_flaps(width, distance, "rays", count=2)
        flaps = np.arange(0, optima[-1] + 0.1, 0.02)
        scan = magnitude(flaps)
        assert (
            magnitude(optima) < np.minimum(*map(magnitude, (optima - 1e-4, optima + 1e-4)))
        ).all()
    dips = (scan[1:-1] < scan[:-2]) & (scan[1:-1] < scan[2:])
    assert_allclose(flaps[1:-1][dips], optima, rtol=0, atol=0.02)


@pytest.mark.parametrize(
    ("arguments", "error", "name"),
    [
        ({"width": 0.5}, ValueError, "width"),
        ({"distance": 0}, ValueError, "distance"),
        ({"distance": [2, 3]}, TypeError, "distance"),
        ({"method": "fast"}, ValueError, "method must be one of 'exact', 'rays', 'listing'"),
        ({"count": 0}, ValueError, "count"),
        ({"count": 2.0}, TypeError, "count"),
    ],
)
def test_bad_arguments_are_named(arguments, error, name):
    with pytest.raises(error, match=name):
        ps.optimum_flaps(**{"width": WIDTH, "distance": 3, **arguments})
