"""The paper's formulas for narrow and for wide strips."""

import math

import numpy as np
import pytest

import pyscatter as ps

from support import peak_error
from support.strip_paper import from_paper

PHI = np.arange(0.0, 360, 3)


def test_low_frequency_is_the_mended_equation_68():
    ka, eta = 0.01 * math.pi, 0.002 - 0.01j
    self_term = ka / 2 * (math.pi + 2j * (np.euler_gamma + math.log(ka / 4)))
    expected = from_paper(-math.pi * ka / 2 / (4 * eta / math.pi + self_term))
    strip = ps.ResistiveStrip(0.01, eta.conjugate() / 2)
    field = strip.far_field(40, polarization="E", method="low-frequency")
    assert field == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize("width", [1e-4, 1e-3, 1e-2])
def test_low_frequency_becomes_exact_for_a_narrow_conductor(width):
    strip = ps.Strip(width, 0)
    for polarization in "EH":
        field = strip.far_field(PHI, 70, polarization=polarization, method="low-frequency")
        exact = strip.far_field(PHI, 70, polarization=polarization)
        ka = math.pi * width
        assert peak_error(field, exact) < ka**2 * abs(math.log(ka / 4))


def test_low_frequency_is_too_large_where_the_impedance_prevails_and_says_so():
    strip = ps.ResistiveStrip(1e-4, 2)
    with pytest.warns(ps.AccuracyWarning, match="23% off"):
        field = strip.far_field(90, polarization="E", method="low-frequency")
    assert field / strip.far_field(90, polarization="E") == pytest.approx(math.pi**2 / 8, rel=1e-3)


def test_high_frequency_is_the_mended_equation_62():
    width, eta, phi0 = 5, 0.1 - 0.27j, math.radians(50)
    phi = np.radians(PHI)
    r, u = np.abs(np.sin(phi)), np.cos(phi) + math.cos(phi0)
    lobes = np.sin(math.pi * width * u) / u
    expected = from_paper((eta * np.sin(phi) * math.sin(phi0) - r) / (1 + eta * r) * lobes)
    strip = ps.Strip(width, eta.conjugate())
    field = strip.far_field(PHI, 50, polarization="E", method="high-frequency")
    assert peak_error(field, expected) < 1e-13


@pytest.mark.parametrize("polarization", ["E", "H"])
@pytest.mark.parametrize("eta", [0, 0.5 + 0.5j, 0.1 - 0.27j, 1.1, math.inf])
def test_the_error_of_high_frequency_backscatter_does_not_grow_with_the_width(eta, polarization):
    phi = np.linspace(45, 90, 200)
    for width in (5, 50):
        strip = ps.Strip(width, eta)
        field = strip.far_field(phi, polarization=polarization, method="high-frequency")
        # A conductor's peak equals the width. The formula misses a part of the edges' own fields.
        assert np.abs(field - strip.far_field(phi, polarization=polarization)).max() < 0.25


@pytest.mark.parametrize(
    ("method", "strip", "phi0", "reason"),
    [
        ("low-frequency", ps.Strip(0.2, 0), 90, "widths up to 0.05"),
        ("low-frequency", ps.Strip(0.02, -0.03j), 90, "surface wave"),
        ("high-frequency", ps.Strip(1, 0), 90, "widths from 2 on"),
        ("high-frequency", ps.Strip(8, 0), [90, 170], "10 degrees from .* 0.2412. Use method"),
        ("high-frequency", ps.Strip(2, 0), 60, "60 degrees from .* 1.5. Use method"),
        ("high-frequency", ps.Strip(4, -1.1j), 90, "surface wave"),
    ],
)
def test_an_approximation_outside_its_range_warns_once(method, strip, phi0, reason):
    with pytest.warns(ps.AccuracyWarning, match=reason) as caught:
        field = strip.far_field(0, phi0, polarization="E", method=method)
    assert [warning.filename for warning in caught] == [__file__]
    assert np.isfinite(field).all()
