"""Reflection from an infinite layer on a resistive sheet: Appendix A of the report."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyscatter as ps

from support.sheets import K, appendix_a

MODELS = ("two-sheet", "approach-a", "approach-b")
ANGLES = np.array([3.0, 25, 60, 90, 140])
BOTH_POLARIZATIONS = pytest.mark.parametrize("polarization", "EH")


def random_case(seed):
    rng = np.random.default_rng(seed)
    eps, mu, resistivity = rng.uniform(0.2, 4, 3) - 1j * rng.uniform(0, 2, 3)
    return ps.Layer(eps, rng.uniform(0.005, 0.05), mu), resistivity


def transmission_line(layer, resistivity, phi0, polarization):
    sine = np.sin(np.radians(phi0))
    normal = np.sqrt(layer.eps * layer.mu - 1 + sine**2)
    air, inside = (
        (sine, normal / layer.eps) if polarization == "H" else (1 / sine, layer.mu / normal)
    )
    load = air * resistivity / (air + resistivity)
    tangent = 1j * np.tan(K * layer.thickness * normal)
    seen = inside * (load + inside * tangent) / (inside + load * tangent)
    return (seen - air) / (seen + air) * (1 if polarization == "E" else -1)


@BOTH_POLARIZATIONS
@pytest.mark.parametrize("seed", range(4))
def test_the_real_layer_is_a_loaded_transmission_line(seed, polarization):
    layer, resistivity = random_case(seed)
    layer = ps.Layer(layer.eps, 10 * layer.thickness, layer.mu)
    values = ps.layer_reflection(layer, resistivity, ANGLES, polarization=polarization)
    assert_allclose(values, transmission_line(layer, resistivity, ANGLES, polarization), rtol=1e-12)


@BOTH_POLARIZATIONS
@pytest.mark.parametrize("method", MODELS)
@pytest.mark.parametrize("seed", range(4))
def test_each_model_solves_the_reports_conditions(seed, method, polarization):
    case = random_case(seed)
    values = ps.layer_reflection(*case, ANGLES, polarization=polarization, method=method)
    expected = [appendix_a(*case, angle, polarization, method) for angle in ANGLES]
    assert_allclose(values, expected, rtol=1e-11)


def errors(model, polarization):
    """At two thicknesses, a factor of ten apart."""
    layers = [ps.Layer(5 - 1j, thickness, 2) for thickness in (1e-3, 1e-4)]
    return [abs(model(layer) - transmission_line(layer, 1, 50, polarization)) for layer in layers]


@BOTH_POLARIZATIONS
@pytest.mark.parametrize("method", MODELS)
def test_the_models_err_in_second_order_of_the_thickness_or_higher(method, polarization):
    thick, thin = errors(
        lambda layer: ps.layer_reflection(layer, 1, 50, polarization=polarization, method=method),
        polarization,
    )
    assert 0 < thin < thick / 90


def test_equation_4_as_printed_errs_in_first_order():
    thick, thin = errors(lambda layer: appendix_a(layer, 1, 50, "H", "as-printed"), "H")
    assert thick / thin == pytest.approx(10, rel=0.05)


@BOTH_POLARIZATIONS
@pytest.mark.parametrize("method", ["exact", "two-sheet", "approach-a"])
def test_a_lossless_layer_on_metal_reflects_all_the_power(method, polarization):
    layer = ps.Layer(4, 0.05, 1.5)
    values = ps.layer_reflection(layer, ps.PEC, ANGLES, polarization=polarization, method=method)
    assert_allclose(np.abs(values), 1, rtol=1e-13)


@BOTH_POLARIZATIONS
@pytest.mark.parametrize("method", ["exact", *MODELS])
def test_metal_no_sheet_and_grazing_incidence_are_limits(method, polarization):
    def reflection(resistivity, phi0=ANGLES):
        return ps.layer_reflection(
            ps.Layer(5 - 1j, 0.03), resistivity, phi0, polarization=polarization, method=method
        )

    assert_allclose(reflection(0), reflection(1e-12), atol=1e-9)
    assert_allclose(reflection(None), reflection(1e12), atol=1e-9)
    assert_array_equal(reflection(None), reflection(np.inf))
    assert_array_equal(reflection(ps.Resistive(2)), reflection(2))
    for resistivity in (0, 1, None):
        assert_allclose(reflection(resistivity, [0, 180]), reflection(resistivity, 1e-9), atol=1e-8)


@pytest.mark.parametrize(
    ("layer", "resistivity", "polarization", "limit"),
    [
        (ps.Layer(2, 0.25), 0, "E", 1),
        (ps.Layer(10, 2.5), 0, "H", 1),
        (ps.Layer(5, 0.25), None, "E", 0),
        (ps.Layer(2, 0.125), 1j, "E", 1 / 3),
    ],
)
def test_grazing_at_a_surface_waves_cut_off_is_the_limit(layer, resistivity, polarization, limit):
    """A layer a little thicker or thinner reflects with -1 there."""
    angles = [0, 180, 1e-20, 1e-9, 1e-7]
    values = ps.layer_reflection(layer, resistivity, angles, polarization=polarization)
    assert_allclose(values, limit, atol=1e-6)
    thicker = ps.Layer(layer.eps, layer.thickness + 1e-9)
    beside = ps.layer_reflection(thicker, resistivity, 0, polarization=polarization)
    assert beside == pytest.approx(-1)


def test_a_thick_lossy_layer_is_a_half_space():
    index = np.sqrt(3 - 1e6j)
    value = ps.layer_reflection(ps.Layer(3 - 1e6j, 10), 0, 90, polarization="E")
    assert value == pytest.approx((1 - index) / (1 + index), rel=1e-13)


def test_the_result_has_the_shape_of_the_angles():
    for angles in (60, np.full((2, 3), 60), np.empty((0, 2))):
        value = ps.layer_reflection(ps.Layer(2, 0.1), 1, angles, polarization="E")
        assert (value.shape, value.dtype) == (np.shape(angles), np.complex128)


@pytest.mark.parametrize("layer", [ps.Layer(1.5, 0.11), ps.Layer(100, 0.03)])
def test_a_model_of_a_thick_layer_warns(layer):
    with pytest.warns(ps.AccuracyWarning, match="is for layers up to"):
        ps.layer_reflection(layer, 1, 60, polarization="H", method="approach-b")


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"layer": 5}, TypeError, "layer must be a Layer"),
        ({"resistivity": -1}, ValueError, "resistivity .* is active"),
        ({"phi0": [90, 181]}, ValueError, "phi0 must be from 0 to 180"),
        ({"phi0": np.nan}, ValueError, "phi0"),
        ({"polarization": "TE"}, ValueError, "polarization"),
        ({"method": "a"}, ValueError, "method must be one of .*approach-a"),
    ],
)
def test_bad_arguments_are_named(change, error, message):
    arguments = {"layer": ps.Layer(2, 0.1), "resistivity": 1, "phi0": 60, "polarization": "H"}
    with pytest.raises(error, match=message):
        ps.layer_reflection(**arguments | change)
