"""Seeded cases and independent formulas for the tests of the insert and the groove."""

import numpy as np
from scipy.special import cosdg, hankel2, sindg

import pyscatter as ps

from support import grouped, peak_error, reference_rows

K = 2 * np.pi
_MODAL_CONSTANT = 1j * np.exp(0.25j * np.pi) * np.sqrt(2 / (np.pi * K))

# Grazing and nearly grazing angles, and pairs on and beside the specular direction.
ANGLES = np.array([0, 1e-6, 0.1, 5, 30, 60, 89.999, 90, 120, 120.0001, 143, 179.9, 180])


def pattern(problem, polarization, angles=ANGLES, **options):
    """F between all pairs of angles: a row for each phi, a column for each phi0."""
    return problem.far_field(angles[:, None], angles, polarization=polarization, **options)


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


def random_groove(seed, narrowest=1e-3, widest=3, lossless=False):
    """A filled groove in a metal plane, and a polarization."""
    rng = np.random.default_rng(seed)
    width = np.exp(rng.uniform(np.log(narrowest), np.log(widest)))
    losses = np.exp(-1j * rng.uniform(0, 1.2, 2) * rng.integers(2, size=2) * (not lossless))
    eps, mu = losses * 10 ** rng.uniform(0, [1.2, 0.6])
    return ps.Groove(width, width * 10 ** rng.uniform(-1, 1), eps, mu), "EH"[seed % 2]


def gap_model(width, depth, eps):
    """The report's model of an empty gap in a coating on metal, in its figures 3 and 4."""
    return ps.Groove(width, depth, eta1=ps.coating_impedance(eps, depth))


def decibels(field, truth):
    """How much larger the echowidth of ``field`` is than that of ``truth``."""
    return 20 * np.log10(np.abs(field / truth))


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
        peak_error(
            problem(*values).far_field(phi, phi0, polarization=along_z, method=method), field
        )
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

    corner = 2 + (2 * abs(a) if a.imag > 0 else 0)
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
    while a == 0 or (a.imag > 0 and abs(a) > 50):
        a = random_impedance(rng, 6 if seed % 3 else 1)
    dx, y, ysource = 10 ** rng.uniform(-5, 1.3, 3) * [1, rng.integers(2), rng.integers(2)]
    eta, polarization = (a, "H") if seed % 2 else (1 / a, "E")
    green = ps.special.impedance_green(dx, y, ysource, eta, polarization=polarization)
    return abs(green - spectral_green(dx, y, ysource, a))


def strip_error(seed):
    """An insert in a metal plane against twice the sheet that carries the same current."""
    insert, polarization = random_insert(seed, narrowest=1e-3, decades=4)
    eta = insert.eta or insert.eta1
    field = pattern(ps.Insert(insert.width, eta), polarization)
    # The insert and its image carry a magnetic current; its dual is an electric one.
    dual = "H" if polarization == "E" else "E"
    strip = ps.ResistiveStrip(insert.width, 1 / (2 * eta))
    return peak_error(field, 2 * pattern(strip, dual, tol=1e-9))


def modal_far_field(groove, polarization, angles):
    """The groove by textbook mode matching, extrapolated to infinitely many modes.

    The field at a corner goes as r^nu, which fixes the powers in the error of a truncated series.
    """
    loading = 1 / groove.mu if polarization == "E" else groove.eps
    nu = 2 / np.pi * np.arctan(np.sqrt(1 + 2 * loading))
    counts = np.array([64, 96, 128, 192, 256, 384, 512])
    matrix, transforms = _modal_system(groove, polarization, angles, counts[-1])
    fields = [transforms[:n].T @ np.linalg.solve(matrix[:n, :n], transforms[:n]) for n in counts]
    powers = np.array([0, 2 * nu, 2, 2 * nu + 1, 4 * nu, 3, 2 * nu + 2])
    weights = np.linalg.inv((counts[0] / counts[:, None]) ** powers)[0]
    return _MODAL_CONSTANT * np.tensordot(weights, fields, 1)


def truncated_far_field(groove, polarization, angles, count):
    """The same with just so many modes, for fillings whose series cannot be extrapolated."""
    matrix, transforms = _modal_system(groove, polarization, angles, count)
    return _MODAL_CONSTANT * transforms.T @ np.linalg.solve(matrix, transforms)


def _modal_system(groove, polarization, angles, count):
    """Galerkin's matrix for the field in the mouth, and each mode's coupling to each direction."""
    width, sines = groove.width, polarization == "E"
    n = np.arange(count) + sines
    kx = np.pi * n / width
    ky = np.sqrt(K**2 * groove.eps * groove.mu - kx**2)
    norms, tangents = np.where(n, width / 2, width), np.tan(ky * groove.depth)
    u, weights = gauss_path(
        width * np.r_[0, np.geomspace(1e-13, 0.01, 24), np.arange(2, 101) / 100]
    )
    by_cosines, by_sines = _mode_reactions(width, n, u, -0.5j * hankel2(0, K * u) * weights)
    waves = np.exp(1j * K * np.outer(u - width / 2, cosdg(angles))) * weights[:, None]
    if sines:
        above = K**2 * by_sines - np.outer(kx, kx) * by_cosines
        matrix = np.diag(norms * ky / (groove.mu * tangents)) - above
        return matrix, np.sin(np.outer(kx, u)) @ waves * K * sindg(angles)
    matrix = by_cosines - np.diag(norms * groove.eps / (ky * tangents))
    return matrix, np.cos(np.outer(kx, u)) @ waves


def _mode_reactions(width, n, u, kernel):
    """Double integrals of two cosine modes, and of two sine modes, with a kernel of |x - x'|."""
    kx = np.pi * n / width
    over_kx = (u * np.sinc(np.outer(kx, u) / np.pi)) @ kernel
    tapered = np.cos(np.outer(kx, u)) @ ((width - u) * kernel)
    alike = (n[:, None] + n) % 2 == 0
    factors = 2 * alike / (kx[:, None] ** 2 - kx**2 + np.eye(len(n)))
    by_cosines = factors * (kx**2 * over_kx - (kx**2 * over_kx)[:, None])
    by_sines = factors * np.outer(kx, kx) * (over_kx - over_kx[:, None])
    np.fill_diagonal(by_cosines, np.where(n, tapered - over_kx, 2 * tapered))
    np.fill_diagonal(by_sines, tapered + over_kx)
    return by_cosines, by_sines
