"""Sheet pairs to test with, and solutions that share no code with the solvers."""

import cmath
import math

import numpy as np

import pyscatter as ps

from support import log_uniform, peak_error

K = 2 * math.pi
EDGE_CONSTANT = -cmath.exp(-0.25j * math.pi) / (4 * math.pi)


def pair_of(row, **options):
    """The pair that a row of tests/reference/sheets_exact describes."""
    conducts = cmath.isinf(row["eps"])
    upper = ps.PEC if conducts else ps.Layer(row["eps"], row["thickness"], row["mu"])
    if "R" in row:
        lower = ps.Resistive(row["R"])
    else:
        lower = ps.Layer(row["eps2"], row["thickness2"], row["mu2"])
    return ps.SheetPair(upper, lower, row["separation"], **options)


def columns(rows, *names):
    return [np.array([row[name] for row in rows]) for name in names]


def random_layer(rng):
    """Lossy or not, magnetic or not, and one time in four with a negative permittivity."""
    eps, mu = (
        complex(log_uniform(rng, 0.3, 20), -rng.integers(2) * log_uniform(rng, 1e-3, 10))
        for _ in range(2)
    )
    if rng.random() < 0.25:
        eps = -eps.conjugate()
    return ps.Layer(eps, log_uniform(rng, 1e-3, 0.2), mu if rng.integers(2) else 1)


def random_resistive(rng):
    resistance = rng.integers(2) * log_uniform(rng, 1e-2, 10)
    return ps.Resistive(complex(resistance, rng.choice([-1, 1]) * log_uniform(rng, 1e-2, 10)))


def random_sheet(rng):
    kind = rng.random()
    return random_layer(rng) if kind < 0.6 else random_resistive(rng) if kind < 0.9 else ps.PEC


def random_pair(rng, closest=1e-3):
    return ps.SheetPair(random_sheet(rng), random_sheet(rng), log_uniform(rng, closest, 5))


def distance_from_a_polynomial(field, nodes, points):
    """How far ``field`` lies at the points from the polynomial through its values at the nodes."""
    scale, centre = np.ptp(nodes), np.mean(nodes)
    terms = np.polyfit((nodes - centre) / scale, [field(x) for x in nodes], len(nodes) - 1)
    return max(peak_error(field(x), np.polyval(terms, (x - centre) / scale)) for x in points)


def secants(phi, phi0):
    """The two terms of Sommerfeld's diffraction coefficient."""
    return 1 / np.cos(np.radians(phi - phi0) / 2), 1 / np.cos(np.radians(phi + phi0) / 2)


def half_plane(phi, phi0, polarization):
    shadow, reflection = secants(phi, phi0)
    return EDGE_CONSTANT * (shadow + reflection if polarization == "H" else shadow - reflection)


def maliuzhinets(eta_upper, eta_lower, phi, phi0, polarization):
    """The half plane with two face impedances, as the difference of two values of his spectrum."""

    def face(x, eta):
        if (eta, polarization) in ((0, "E"), (np.inf, "H")):
            return 1
        turn = math.pi / 2 - cmath.asin(eta if polarization == "H" else 1 / eta)
        return ps.special.psipi(x + turn) * ps.special.psipi(x - turn)

    def faces(alpha):
        return face(alpha + math.pi, eta_upper) * face(alpha - math.pi, eta_lower)

    def spectrum(alpha):
        poles = np.cos(into / 2) / (np.sin(alpha / 2) - np.sin(into / 2))
        return poles * faces(alpha) / faces(into)

    out, into = np.radians(180 - phi), np.radians(180 - phi0)
    return EDGE_CONSTANT * (spectrum(out + math.pi) - spectrum(out - math.pi))


def one_sheet(sheet, phi, phi0, branch="passive"):
    """Equations (6) to (10a) and (13a) of Volakis for Hz, on the compiled split function."""

    def splits(eta):
        return ps.special.kplusm(phi, eta, branch=branch) * ps.special.kplusm(
            phi0, eta, branch=branch
        )

    if isinstance(sheet, ps.Resistive):
        eta = 1 / (2 * sheet.resistivity)
        return half_plane(phi, phi0, "H") * eta * splits(eta)
    half = 0.5j * K * sheet.thickness
    electric, magnetic = half * (sheet.eps - 1), half * (sheet.mu - 1)
    normal = electric / sheet.eps
    eta = 1 / (normal + magnetic)
    root = cmath.sqrt(1 + 4 * normal / eta)
    out, into = np.radians(phi), np.radians(phi0)
    even = -eta * (magnetic - normal * np.cos(out) * np.cos(into)) / (np.sin(out) * np.sin(into))
    even = even * splits(eta * (1 + root) / 2) * splits(eta * (1 - root) / 2)
    return half_plane(phi, phi0, "H") * (electric * splits(electric) + even)


def _currents(sheet, polarization):
    """(kind, 1/susceptibility) of each polarization current of a sheet."""
    if isinstance(sheet, ps.Resistive):
        return [("odd" if polarization == "H" else "even", 1j * sheet.resistivity)]
    across, along = (sheet.eps, sheet.mu) if polarization == "H" else (sheet.mu, sheet.eps)
    contrasts = {"odd": across - 1, "even": along - 1, "normal": 1 - 1 / across}
    return [(kind, 1 / (K * sheet.thickness * c)) for kind, c in contrasts.items() if c]


def _rational_basis(z, poles):
    """Takenaka's orthonormal functions: transforms of currents that vanish for x < 0."""
    z = z[:, None]
    factors = (z - 1j * poles) / (z + 1j * poles)
    return np.cumprod(factors, axis=1) * np.sqrt(2 * poles) / (z - 1j * poles)


def galerkin(pair, phi, phi0, polarization, tilt=10, count=90):
    """The matrix F[phi, phi0] by Galerkin's method: no split functions, modes or edge constants.

    The integrals run along a line ``tilt`` degrees off the real axis. That gives the passive
    solution if the loss is high enough to lift every backward wave above the line.
    """
    turn = cmath.rect(1, math.radians(tilt))
    poles = np.r_[np.geomspace(0.3, 6, count), np.geomspace(8, 1e7, count // 2)]
    step = min(math.radians(tilt) / 4, 2 / count)
    position = step * np.arange(-round(25 / step), round(25 / step) + 1)
    z, weights = 0.3 * np.sinh(position), 0.3 * np.cosh(position) * step / (2 * math.pi)
    xi = turn * z
    decay = 1j * np.sqrt(1 - xi**2)

    def basis(kind, z):
        values = _rational_basis(z, poles)
        if kind == "even":
            return values
        # The other currents vanish at the edge, so their transforms fall off faster than 1/xi.
        values = values / np.sqrt(poles)
        return np.diff(values, axis=1) * np.sqrt(poles[1:])

    def shape(kind, xi, vertical):
        return {"odd": vertical, "even": np.ones_like(xi), "normal": 1j * xi}[kind]

    currents = [
        (kind, inverse, depth, basis(kind, z))
        for sheet, depth in ((pair.upper, 0), (pair.lower, K * pair.separation))
        if sheet is not None
        for kind, inverse in _currents(sheet, polarization)
    ]

    def block(tested, source):
        (kind, inverse, depth, left), (other, _, other_depth, right) = tested, source
        side = np.sign(other_depth - depth)
        if side == 0 and (kind == "odd") != (other == "odd"):
            return np.zeros((left.shape[1], right.shape[1]))
        vertical = (side or 1) * decay
        green = np.exp(-decay * abs(depth - other_depth)) / (2 * decay)
        symbol = -shape(kind, -xi, -vertical) * shape(other, xi, vertical) * green
        return left[::-1].T @ (right * (weights * (symbol + inverse * (tested is source)))[:, None])

    def drive(degrees):
        cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
        return np.vstack(
            [
                basis(kind, cos / turn).T * shape(kind, cos, 1j * sin) * np.exp(-1j * depth * sin)
                for kind, _, depth, _ in currents
            ]
        )

    matrix = turn * np.block([[block(one, other) for other in currents] for one in currents])
    return -EDGE_CONSTANT * drive(phi).T @ np.linalg.solve(matrix, drive(phi0))


def appendix_a(layer, resistivity, phi0, polarization, method):
    """The reflection coefficient at the layer's face, from the report's conditions as they stand.

    A field is a row of factors of 1, the reflected and the transmitted amplitude; Z = k = 1.
    Appendix A has the time factor exp(-iwt). Its dual for Ez takes Hz to Ez, and Ex to -Hx.
    """
    across, along = (layer.eps, layer.mu) if polarization == "H" else (layer.mu, layer.eps)
    across, along, resistivity = np.conj([across, along, resistivity])
    half, sin, cos = K * layer.thickness / 2, np.sin(np.radians(phi0)), np.cos(np.radians(phi0))
    electric, magnetic = -1j * half * (across - 1), -1j * half * (along - 1)
    normal = electric / across
    u_above, u_below = np.array([1, 1, 0j]), np.array([0, 0, 1 + 0j])
    e_above, e_below = sin * np.array([1, -1, 0j]), sin * u_below
    # The jumps across the resistive sheet alone.
    u_jump, e_jump = (e_below, 0) if polarization == "H" else (0, u_below)
    u_jump, e_jump = u_jump / resistivity, e_jump / resistivity

    if method == "two-sheet":
        u_face, e_face = u_below + u_jump, e_below + e_jump
        u_below = np.cos(half * sin) * u_face - 1j * np.sin(half * sin) / sin * e_face
        e_below = np.cos(half * sin) * e_face - 1j * np.sin(half * sin) * sin * u_face
        u_jump = e_jump = 0
    elif method == "approach-b":
        shift = 1 + 1j * half * sin  # 1 - delta d/dy
        u_jump, e_jump = (
            shift * u_jump - 1j * half * across * e_jump,
            shift * e_jump - 1j * half * (along - cos**2 / across) * u_jump,
        )
    centred = method in ("two-sheet", "approach-b")
    u, e = (u_above + u_below, e_above + e_below) if centred else (2 * u_above, 2 * e_above)
    slope = -(sin**2) if method == "as-printed" else cos**2  # dEx/dy or dEy/dx, over i Hz
    conditions = np.array(
        [
            u_above - u_below - u_jump - electric * e,
            e_above - e_below - e_jump - (magnetic + normal * slope) * u,
        ]
    )
    reflected, _ = np.linalg.solve(conditions[:, 1:], -conditions[:, 0])
    return np.conj(reflected * np.exp((2j if centred else 4j) * half * sin))
