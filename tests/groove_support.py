"""Seeded cases and independent formulas for the tests of the insert and the groove."""

import contextlib
import warnings

import numpy as np
from scipy.special import hankel2

import pyscatter as ps

from support import grouped, reference_rows

K = 2 * np.pi

# Grazing and nearly grazing angles, and pairs on and beside the specular direction.
ANGLES = np.array([0, 1e-6, 0.1, 5, 30, 60, 89.999, 90, 120, 120.0001, 143, 179.9, 180])


def pattern(problem, polarization, angles=ANGLES, **options):
    """F between all pairs of angles: a row for each phi, a column for each phi0."""
    return problem.far_field(angles[:, None], angles, polarization=polarization, **options)


def peak_error(values, expected):
    """The largest difference, relative to the largest expected value."""
    return np.abs(np.subtract(values, expected)).max() / np.abs(expected).max()


@contextlib.contextmanager
def out_of_range():
    """Use an approximation where it is known to warn."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ps.AccuracyWarning)
        yield


def random_impedance(rng, decades):
    """Metal, a lossless reactance of either sign, a resistance, or a general passive value."""
    direction = rng.choice([0, 1j, -1j, 1, *np.exp(1j * rng.uniform(-1.57, 1.57, 2))])
    return complex(direction * 10 ** rng.uniform(-decades, decades))


def random_insert(seed, narrowest=1e-4, widest=100, decades=6):
    """An insert that differs from its plane, and a polarization."""
    rng = np.random.default_rng(seed)
    width = np.exp(rng.uniform(np.log(narrowest), np.log(widest)))
    eta = eta1 = 0
    while eta == eta1:
        eta, eta1 = random_impedance(rng, decades), random_impedance(rng, decades)
    return ps.Insert(width, eta, eta1), "EH"[seed % 2]


def reference_cases(name, *parameters):
    """For each case of a table: polarization, parameters, phi, phi0 and F."""
    for rows in grouped(reference_rows(f"groove/{name}"), "polarization", *parameters):
        columns = (np.array([row[key] for row in rows]) for key in ("phi", "phi0", "F"))
        yield rows[0]["polarization"], [rows[0][key] for key in parameters], *columns


def reference_errors(name, method):
    """For each case of insert.csv, pulse.csv or groove.csv, the error relative to its peak."""
    if name == "groove.csv":
        problem, parameters = ps.Groove, ("width", "depth", "eps", "mu")
    else:
        problem, parameters = ps.Insert, ("width", "eta", "eta1")
    return [
        peak_error(problem(*values).far_field(phi, phi0, polarization=along_z, method=method), field)
        for along_z, values, phi, phi0, field in reference_cases(name, *parameters)
    ]


def gauss_path(ends, count=20):
    """Gauss-Legendre nodes and weights along a polygon."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    halves = np.diff(ends)[:, None] / 2
    return (np.asarray(ends)[:-1, None] + halves * (nodes + 1)).ravel(), (halves * weights).ravel()


def scattered_and_extinguished(problem, phi0, polarization, reflection):
    """The power radiated into the half space, and that taken from the reflected wave."""
    # The panels shrink towards grazing, where a nearly hard plane cuts the pattern off.
    half = np.concatenate([[0], np.geomspace(1e-3, 3, 12), np.linspace(6, 90, 15)])
    phi, weights = gauss_path(np.concatenate([half, 180 - half[-2::-1]]))
    field = problem.far_field(np.append(phi, 180 - phi0), phi0, polarization=polarization)
    specular = np.conj(reflection) * field[-1] * np.exp(-0.25j * np.pi)
    return np.radians(weights) @ np.abs(field[:-1]) ** 2, -2 * specular.real


def spectral_green(dx, y, ysource, a):
    """The Green's function for du/dy = jk a u, from its spectrum of plane waves.

    The path arches over the branch point and the surface wave's pole. Beyond them, each exponential
    of cos(k t dx) follows its own ray of fastest decay.
    """
    dx, height = abs(dx), y + ysource
    distance = np.hypot(dx, height)

    def spectrum(t):
        g = -1j * np.sqrt(t - 1) * np.sqrt(t + 1)
        return a / (g * (g + a)) * np.exp(-1j * K * g * height)

    corner = 2 + (abs(a) if a.imag > 0 else 0)
    lift = min(0.3, 1 / (K * distance))
    arch = np.linspace(lift, corner - lift, int(corner / lift) + 2) + 1j * lift
    t, weights = gauss_path([0, *arch, corner])
    integral = weights @ (spectrum(t) * 2 * np.cos(K * t * dx))
    lengths = np.concatenate([[0], np.geomspace(lift / 4, 40 / (K * distance), 60)])
    for sign in (1, -1):
        t, weights = gauss_path(corner + lengths * (height + 1j * sign * dx) / distance)
        integral += weights @ (spectrum(t) * np.exp(1j * sign * K * t * dx))
    images = hankel2(0, K * np.hypot(dx, y - ysource)) + hankel2(0, K * distance)
    return -0.25j * (images - 2 * integral / np.pi)


def green_error(seed):
    """The error of `impedance_green` at a random point over a random passive plane."""
    rng = np.random.default_rng(seed)
    a = 0
    while a == 0 or a.imag > 0 and abs(a) > 50:
        a = random_impedance(rng, 6 if seed % 3 else 1)
    dx, y, ysource = 10 ** rng.uniform(-5, 1.3, 3) * [1, rng.integers(2), rng.integers(2)]
    eta, polarization = (a, "H") if seed % 2 else (1 / a, "E")
    green = ps.special.impedance_green(dx, y, ysource, eta, polarization=polarization)
    return abs(green - spectral_green(dx, y, ysource, a))
