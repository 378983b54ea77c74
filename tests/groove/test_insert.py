"""The insert's converged solutions, against reference values, identities and each other."""

import numpy as np
import pytest
from scipy.special import cosdg, sindg

import pyscatter as ps

from support import peak_error
from support.groove import (
    ANGLES,
    K,
    pattern,
    random_insert,
    reference_errors,
    scattered_and_extinguished,
    strip_error,
)

TOL = 1e-8  # the default, which both methods promise


@pytest.mark.parametrize("method", ["exact", "galerkin"])
def test_every_reference_row_is_met(method):
    errors = reference_errors("insert.csv", method)
    assert len(errors) == 38
    assert max(errors) < TOL


@pytest.mark.parametrize("seed", range(30))
def test_exact_agrees_with_galerkin(seed):
    insert, polarization = random_insert(seed, widest=5, decades=1.7)
    exact, galerkin = (
        pattern(insert, polarization, method=method, tol=1e-10) for method in ("exact", "galerkin")
    )
    assert peak_error(exact, galerkin) < 2e-10


@pytest.mark.parametrize(
    ("width", "eta", "eta1", "polarization"),
    [
        (1e-4, 0, 1, "E"),  # the current is singular at the edges
        (1e-4, 1, 0, "E"),  # it vanishes there
        (1e-4, 1e4j, 0, "H"),  # a whole surface wavelength fits on a tiny insert
        (100, 0.3 + 0.4j, 0.75j, "H"),
        (100, -2j, 0, "E"),
        (3, 2j, 1j, "H"),  # both surfaces carry a lossless wave
        (2, np.sqrt(3) * 1j, 0, "H"),  # the wave has exactly the wavenumber of a basis function
        (1, 1, 0.5, "E"),  # the pole lies at normal incidence
        (1, 0.5, 1, "H"),
        (1, 1e-9j, 0.5, "H"),  # the pole lies on top of the branch point
        (1, 1e6, 1e-6, "E"),
        (0.7, 0.5j, 0.5j + 1e-9, "H"),
        (0.7, 1e-3 - 3j, 0.2, "H"),  # the pole is near the cut, but on the other sheet
    ],
)
def test_exact_agrees_with_galerkin_in_the_corners(width, eta, eta1, polarization):
    insert = ps.Insert(width, eta, eta1)
    galerkin = pattern(insert, polarization, method="galerkin")
    assert peak_error(pattern(insert, polarization), galerkin) < TOL


@pytest.mark.parametrize("seed", range(24))
def test_an_insert_in_a_metal_plane_is_twice_the_matching_strip(seed):
    assert strip_error(seed) < TOL


@pytest.mark.parametrize("polarization", "EH")
def test_an_insert_in_a_metal_plane_is_a_strip_lit_from_both_sides(polarization):
    strip, image = ps.Strip(1.3, 0.2 - 0.7j), -1 if polarization == "E" else 1
    metal = ps.Strip(1.3, 0)
    direct, mirrored = (
        strip.far_field(ANGLES[:, None], phi0, polarization=polarization)
        - metal.far_field(ANGLES[:, None], phi0, polarization=polarization)
        for phi0 in (ANGLES, -ANGLES)
    )
    field = pattern(ps.Insert(1.3, 0.2 - 0.7j), polarization)
    assert peak_error(field, direct + image * mirrored) < TOL


@pytest.mark.parametrize("seed", range(30))
def test_reciprocity_and_mirror_symmetry(seed):
    insert, polarization = random_insert(seed, decades=4)
    field = pattern(insert, polarization, ANGLES[2:-1])
    assert peak_error(field.T, field) < TOL
    assert peak_error(pattern(insert, polarization, 180 - ANGLES[2:-1]), field) < TOL


@pytest.mark.parametrize("seed", range(20))
def test_duality_inverts_the_impedances(seed):
    insert, _ = random_insert(seed, decades=3)
    dual = ps.Insert(insert.width, *(1 / (eta or 1e-60) for eta in (insert.eta, insert.eta1)))
    angles = ANGLES[1:-1]  # at grazing, 1e60 is not yet infinite
    assert peak_error(pattern(dual, "H", angles), pattern(insert, "E", angles)) < TOL


@pytest.mark.parametrize("seed", range(24))
def test_power_is_conserved_without_loss_and_absorbed_with_it(seed):
    rng, polarization = np.random.default_rng(seed), "EH"[seed % 2]
    width, phi0 = 10 ** rng.uniform(-2, 0.7), rng.uniform(5, 175)
    eta = rng.choice([1j, -1j]) * 10 ** rng.uniform(-2, 2)
    # A reactance of this sign carries no surface wave, which would take power out of sight.
    eta1 = (1j if polarization == "E" else -1j) * 10 ** rng.uniform(-1, 1) * rng.integers(2)
    p, q = (eta1, 1) if polarization == "E" else (1, eta1)
    reflection = (p * sindg(phi0) - q) / (p * sindg(phi0) + q)

    scattered, extinguished = scattered_and_extinguished(
        ps.Insert(width, eta, eta1), phi0, polarization, reflection
    )
    # The extinction is the real part of a field of the size sqrt(scattered).
    assert abs(scattered - extinguished) < TOL * np.sqrt(scattered)
    scattered, extinguished = scattered_and_extinguished(
        ps.Insert(width, eta + abs(eta), eta1), phi0, polarization, reflection
    )
    assert extinguished > scattered * 1.001


@pytest.mark.parametrize("width", [1e-4, 0.3, 100])
@pytest.mark.parametrize("eta1", [0, 0.75j, 2 - 1j])
def test_a_weak_contrast_gives_the_born_approximation(width, eta1):
    eta = eta1 + 1e-10
    sines, cosines = sindg(ANGLES[2:-1]), cosdg(ANGLES[2:-1])
    surface_fields = sines / (sines + eta1)
    aperture = width * np.sinc(width * np.add.outer(cosines, cosines))
    born = np.outer(surface_fields, surface_fields) * aperture * (eta - eta1)
    born = -2 * np.sqrt(K / (2 * np.pi)) * np.exp(0.25j * np.pi) * born
    assert peak_error(pattern(ps.Insert(width, eta, eta1), "H", ANGLES[2:-1]), born) < TOL


@pytest.mark.parametrize("method", ["exact", "galerkin", "rays", "small-width"])
@pytest.mark.parametrize("eta", [0, 0.3 - 2j])
def test_an_unbroken_plane_scatters_nothing(method, eta):
    plane = ps.Insert(0.25, eta, eta)
    assert not pattern(plane, "E", method=method).any()
    assert plane.echowidth(40, polarization="H", method=method) == -np.inf


@pytest.mark.parametrize(("eta", "eta1"), [(0.5j, 0), (0, 0.5j), (1, 2)])
@pytest.mark.parametrize("polarization", "EH")
def test_grazing_is_the_limit_from_above(eta, eta1, polarization):
    insert = ps.Insert(2, eta, eta1)
    on, above = (
        pattern(insert, polarization, np.array([lift, 70, 180 - lift])) for lift in (0, 1e-9)
    )
    assert peak_error(on, above) < TOL


@pytest.mark.parametrize("width", [1e-3, 1, 30])
def test_the_pattern_is_smooth_through_the_specular_direction(width):
    offsets = np.geomspace(1e-13, 3, 60)
    phi = 130 + np.concatenate([-offsets, [0], offsets])
    insert = ps.Insert(width, 0.2 + 0.6j, 1 - 1j)
    exact, galerkin = (
        insert.far_field(phi, 50, polarization="H", method=m) for m in ("exact", "galerkin")
    )
    assert peak_error(exact, galerkin) < TOL


def test_the_linear_system_does_not_grow_with_the_width(monkeypatch):
    solve, sizes = np.linalg.solve, []

    def recording_solve(matrix, right):
        sizes[-1].append(len(matrix))
        return solve(matrix, right)

    monkeypatch.setattr(np.linalg, "solve", recording_solve)
    for width in (0.5, 5, 50, 500):
        sizes.append([])
        ps.Insert(width, 0.5 + 0.3j, 0.1 + 0.2j).far_field(np.arange(181), polarization="H")
    assert [len(calls) for calls in sizes] == [2] * 4  # the even and the odd current
    assert max(map(max, sizes)) < 80


def test_a_resonance_that_magnifies_rounding_gives_a_warning():
    with pytest.warns(ps.AccuracyWarning, match="rounding limits"):
        ps.Insert(6.385674736446e-05, 1e4j).far_field(60, polarization="H")


def test_galerkin_refuses_a_wave_that_needs_too_many_unknowns():
    with pytest.raises(ValueError, match="the limit of a modal series is 2000"):
        ps.Insert(10, 1e3j).far_field(60, polarization="H", method="galerkin")
