"""The evidence that docs/errata.md gives against the printed formulas of Ikiz et al."""

import math

import numpy as np
import pytest

import pyscatter as ps

from support.strip_paper import field_series, from_paper, paper_far_field


def test_equations_43_and_49_turn_the_phases_of_the_two_currents_fields():
    width, eta, phi = 0.3, 0.1 + 0.27j, np.array([20, 75])
    patterns = paper_far_field(math.pi * width, eta.conjugate(), phi, 50, 6, printed=True)
    strips = ps.ResistiveStrip(width, eta / 2), ps.ConductiveStrip(width, 1 / (2 * eta))
    for pattern, strip, factor in zip(patterns, strips, (1j, -1), strict=True):
        ratio = from_paper(pattern) / strip.far_field(phi, 50, polarization="E")
        assert ratio.conj() == pytest.approx([factor] * 2, abs=0.02)  # 6 terms leave 1%


def test_equation_51_holds_forward_and_includes_the_absorbed_power():
    strip = ps.Strip(1, 1.1)
    fields = strip.far_field([90, 270], 90, polarization="E")
    backward, forward = -2 * (np.exp(-0.25j * math.pi) * fields).real
    sections = strip.cross_sections(90, polarization="E")
    assert sections == pytest.approx((0.918, 1.067, 1.985), abs=5e-4)
    assert forward == pytest.approx(sections.extinction, rel=1e-8)
    assert backward == pytest.approx(-0.062, abs=5e-4)


@pytest.mark.parametrize(("odd", "error"), [(False, 0.375), (True, 0.313)])
def test_the_series_54_and_55_are_off_as_printed(odd, error):
    printed, mended = (field_series(1, 1, 2.0, odd, printed) for printed in (True, False))
    assert abs(printed - mended) == pytest.approx(error, abs=5e-4)


def test_equation_62_misses_the_main_lobes():
    width, eta, phi0 = 50, 0.1 - 0.27j, 60
    ka, sine = math.pi * width, math.sin(math.radians(phi0))
    strip = ps.Strip(width, eta.conjugate())
    exact = strip.far_field([120, 240], phi0, polarization="E")
    mended = strip.far_field([120, 240], phi0, polarization="E", method="high-frequency")
    printed = from_paper((1j * sine * ka + eta * sine**2) / (1 + eta * sine))
    assert (np.abs(printed / exact - 1) > 1).all()
    assert (np.abs(mended / exact - 1) < 0.01).all()


def test_equations_65_and_68_lack_a_factor_2_in_the_logarithm():
    ka = 0.01
    exact = ps.Strip(ka / math.pi, 0).far_field(90, polarization="E")
    halved, mended = (
        from_paper(-math.pi / (math.pi + factor * (np.euler_gamma + math.log(ka / 4))))
        for factor in (1j, 2j)
    )
    assert (halved / exact).conjugate() == pytest.approx(1.75 - 0.43j, abs=0.01)
    assert mended / exact == pytest.approx(1, abs=1e-3)


def test_equation_66_is_eight_times_too_large():
    ka, eta = 0.01, 4
    strip = ps.ConductiveStrip(ka / math.pi, 1 / (2 * eta))
    exact = strip.far_field(90, polarization="E")
    printed = from_paper(
        math.pi * ka / 8 * -6 * ka * math.pi * eta / (8 * ka - 3j * math.pi * eta / 8)
    )
    assert printed / exact == pytest.approx(8, rel=0.02)
    mended = strip.far_field(90, polarization="E", method="low-frequency")
    assert mended / exact == pytest.approx(1, abs=1e-3)
