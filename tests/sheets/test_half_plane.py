"""The half plane with two face impedances."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyscatter as ps

from support import log_uniform, peak_error, reference_rows
from support.sheets import EDGE_CONSTANT, half_plane, maliuzhinets

BOTH_POLARIZATIONS = pytest.mark.parametrize("polarization", "EH")
ANGLES = np.array([0, 1e-6, 17, 90, 131, 179.9, 222, 301, 360 - 1e-6, 360])
SOURCES = np.array([0.5, 40, 88, 150, 200, 275, 359])


def matrix(scatterer, polarization):
    return scatterer.far_field(ANGLES[:, None], SOURCES, polarization=polarization)


def random_impedance(rng):
    size = log_uniform(rng, 1e-3, 1e3)
    return rng.choice([0, np.inf, size, 1j * size, -1j * size, size * 1j ** rng.uniform(-1, 1)])


def test_the_reference_values_are_met():
    for row in reference_rows("half_plane/half_plane.csv"):
        plane = ps.HalfPlane(row["upper"], row["lower"])
        value = plane.far_field(row["phi"], row["phi0"], polarization=row["polarization"])
        assert abs(value - row["F"]) < 1e-13


@pytest.mark.parametrize(
    ("eta", "polarization", "like"),
    [(0, "E", "E"), (0, "H", "H"), (np.inf, "E", "H"), (np.inf, "H", "E"), (5e-324, "E", "E")],
)
def test_metal_and_magnetic_faces_give_sommerfelds_half_plane(eta, polarization, like):
    expected = half_plane(ANGLES[:, None], SOURCES, like)
    assert peak_error(matrix(ps.HalfPlane(eta, eta), polarization), expected) < 1e-12


@pytest.mark.parametrize("eta", [0.3 + 1j, 2j, -0.5j, 1e-9, 1e7])
def test_equal_faces_are_a_resistive_and_a_conductive_sheet(eta):
    electric = matrix(ps.SheetPair(ps.Resistive(eta / 2), None, 1), "E")
    magnetic = matrix(ps.SheetPair(ps.Resistive(1 / (2 * eta)), None, 1), "H")
    assert peak_error(matrix(ps.HalfPlane(eta, eta), "E"), electric + magnetic) < 1e-8


@BOTH_POLARIZATIONS
@pytest.mark.parametrize("seed", range(15))
def test_the_spectrum_as_maliuzhinets_wrote_it_gives_the_same(seed, polarization):
    rng = np.random.default_rng(seed)
    faces = random_impedance(rng), random_impedance(rng)
    expected = maliuzhinets(*faces, ANGLES[:, None], SOURCES, polarization)
    assert peak_error(matrix(ps.HalfPlane(*faces), polarization), expected) < 1e-10


@BOTH_POLARIZATIONS
@pytest.mark.parametrize("seed", range(15))
def test_reciprocity_mirror_symmetry_and_the_limit_along_the_faces(seed, polarization):
    rng = np.random.default_rng(seed)
    faces = random_impedance(rng), random_impedance(rng)
    field = ps.HalfPlane(*faces).far_field
    there = matrix(ps.HalfPlane(*faces), polarization)
    mirrored = ps.HalfPlane(*faces[::-1]).far_field(
        360 - ANGLES[:, None], 360 - SOURCES, polarization=polarization
    )
    assert peak_error(field(SOURCES, ANGLES[:, None], polarization=polarization), there) < 1e-13
    assert peak_error(mirrored, there) < 1e-10
    beside = field([[1e-12], [360 - 1e-12]], SOURCES, polarization=polarization)
    assert_allclose(beside, there[[0, -1]], atol=1e-8)


@BOTH_POLARIZATIONS
@pytest.mark.parametrize(("phi0", "reflected", "eta"), [(40, 140, 0.3 + 2j), (250, 290, -0.7j)])
def test_the_poles_hold_the_lit_faces_reflection_and_the_shadow(phi0, reflected, eta, polarization):
    boundaries = np.array([reflected, (phi0 + 180) % 360])
    field = ps.HalfPlane(0.3 + 2j, -0.7j).far_field
    assert_array_equal(field(boundaries, phi0, polarization=polarization), np.inf)
    sine, brewster = abs(np.sin(np.radians(phi0))), eta if polarization == "H" else 1 / eta
    beside = boundaries + 1e-6
    ratios = field(beside, phi0, polarization=polarization) / half_plane(beside, phi0, "H")
    assert_allclose(ratios, [(sine - brewster) / (sine + brewster), 1], rtol=1e-6)


@pytest.mark.parametrize(
    ("faces", "polarization", "phi", "phi0"),
    [((1, 1), "E", 90, 90), ((0.5, 3j), "H", 150, 30), ((0, 2), "E", 330, 210)],
)
def test_a_face_that_reflects_nothing_has_no_pole(faces, polarization, phi, phi0):
    near = phi + np.array([0, 1e-12, -1e-3, 1e-3])
    values = ps.HalfPlane(*faces).far_field(near, phi0, polarization=polarization)
    assert_allclose(values[:2], values[2:].mean(), rtol=1e-8)


@pytest.mark.parametrize(
    ("faces", "polarization", "phi0"),
    [((0, 0), "H", 180), ((np.inf, np.inf), "E", 180), ((0, 1j), "E", 0), ((0, 1j), "H", 360)],
)
def test_a_grazing_wave_that_already_meets_the_conditions_is_not_diffracted(
    faces, polarization, phi0
):
    assert (
        not ps.HalfPlane(*faces)
        .far_field(np.arange(0, 361, 45), phi0, polarization=polarization)
        .any()
    )


def test_hz_along_a_metal_face_casts_a_shadow():
    values = ps.HalfPlane(0, 0).far_field([60, 180], 0, polarization="H")
    assert values[0] == pytest.approx(2 * EDGE_CONSTANT / np.cos(np.pi / 6))
    assert values[1] == np.inf


def test_it_has_the_interface_of_a_scatterer():
    plane = pickle.loads(pickle.dumps(ps.HalfPlane(1j, complex(0, np.inf))))
    assert {plane: 1}[ps.HalfPlane(1j, np.inf)] == 1
    one = plane.far_field(-60, polarization="E", method="exact", tol=1e-3)
    assert (type(one), one) == (np.complex128, plane.far_field(300, 660, polarization="E"))
    assert plane.echowidth(np.empty((0, 3)), polarization="E").shape == (0, 3)
    phi = np.linspace(0, 360, 40_000)
    serial = plane.far_field(phi, polarization="H")
    assert_array_equal(plane.far_field(phi, polarization="H", workers=2), serial)


@pytest.mark.parametrize(
    ("faces", "options", "error", "message"),
    [
        ((-1, 0), {}, ValueError, "eta_upper .* active"),
        ((0, np.nan), {}, ValueError, "eta_lower"),
        ((0, None), {}, TypeError, "eta_lower"),
        ((0, 0), {"method": "rays"}, ValueError, "method"),
        ((0, 0), {"tol": 0}, ValueError, "tol"),
        ((0, 0), {"phi0": np.inf}, ValueError, "phi0"),
    ],
)
def test_a_bad_argument_is_named(faces, options, error, message):
    with pytest.raises(error, match=message):
        ps.HalfPlane(*faces).far_field(30, polarization="E", **options)
