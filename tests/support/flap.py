"""Random flap guides, and yardsticks for their exact solution."""

import numpy as np

import pyscatter as ps
from pyscatter.flap._basis import Basis
from pyscatter.flap._common import map_groups
from pyscatter.flap._field import LitGuide
from pyscatter.flap._galerkin import guide_modes
from pyscatter.flap._sheet import FINE, USUAL, FacingSheet, FedGuide

from support import log_uniform

K = 2 * np.pi
WIDTH, FLAP = 0.761, 0.3205
GUIDE = ps.FlapGuide(WIDTH, FLAP)


def polar(magnitude, degrees):
    return magnitude * np.exp(1j * np.radians(degrees))


# (K_R, K_D) as the report quotes them, by flap length
QUOTED = {
    0.3205: (polar(1.165, 20.4), polar(0.254, 108.2)),
    0.57: (polar(1.337, 17.7), polar(0.254, 108.2)),
}


def random_guide(rng, widest=3, longest=3):
    """One in five has no flaps, and one in five has very short ones."""
    flaps = [0, log_uniform(rng, 1e-6, 0.03), *log_uniform(rng, 0.03, longest, 3)]
    return ps.FlapGuide(log_uniform(rng, 0.505, widest), rng.choice(flaps))


def random_spacings(rng, flap, count):
    """From 0.01 to 200: ``count`` anywhere, as many on a resonance, and as many beside one."""
    anywhere = log_uniform(rng, 0.01, 200, count)
    resonant = np.ceil(2 * (anywhere + flap + 0.01)) / 2 - flap
    beside = resonant + rng.choice([-1, 1], count) * log_uniform(rng, 1e-12, 0.01, count)
    return np.concatenate([anywhere, resonant, beside])


def random_points(rng, guide, count):
    """Distances and y: ``count`` anywhere, as many at the mouth, and as many around an edge."""
    distance = [log_uniform(rng, *ends, count) for ends in ((0.1, 200), (1e-4, 1), (1e-4, 0.1))]
    y = [
        rng.uniform(-20, 20, count),
        rng.uniform(-guide.width - 0.5, 0.5, count),
        rng.choice([-1, 1], count) * log_uniform(rng, 1e-5, 0.1, count),
    ]
    return np.concatenate(distance), np.concatenate(y)


def _large_basis(guide, clearance=np.inf):
    usual = Basis.sized(guide.width, guide.flap, clearance)
    flap_terms = usual.flap_terms and 2 * usual.flap_terms + 12
    return Basis(guide.width, guide.flap, 2 * usual.opening_terms + 20, flap_terms)


def refined_reflection(guide, spacing):
    """Gamma with more than twice the usual functions, and a finer rule for the sheet."""
    fed = FedGuide(_large_basis(guide, spacing.min()))

    def solve(_, alike):
        return fed.reflection(FacingSheet(fed, alike, FINE).amplitudes(alike))

    return map_groups(solve, np.floor(np.log10(spacing)), spacing, size=256, workers=None)


def refined_field(guide, distance, y):
    """E_TS with more than twice the usual functions."""
    return LitGuide(_large_basis(guide)).field(distance, np.abs(y + guide.width / 2), None)


def guided_power(basis, amplitudes, incident, modes=5):
    """The power that runs down the guide in its first even modes, and that of a unit TE01 mode."""
    wavenumbers, shares = guide_modes(basis, modes)
    outgoing = shares @ amplitudes
    outgoing[0] -= incident
    phase_constants = np.sqrt(np.maximum(K**2 - wavenumbers**2, 0))
    return phase_constants @ np.abs(outgoing) ** 2, phase_constants[0]


def power_defects(guide, spacings):
    """The share of the incident power that neither returns nor leaves along the sheet."""
    basis = Basis.sized(guide.width, guide.flap, spacings.min())
    amplitudes = FacingSheet(FedGuide(basis), spacings, USUAL).amplitudes(spacings)
    defects = []
    for gap, solution in zip(spacings + guide.flap, amplitudes, strict=True):
        across = np.arange(1, 2 * gap) * np.pi / gap
        along = np.sqrt(K**2 - across**2)
        strengths = np.abs(basis.spectrum(along + 0j) @ solution) ** 2
        returned, incident = guided_power(basis, solution, 1)
        defects.append(1 - (returned + across**2 / (gap * along) @ strengths) / incident)
    return np.abs(defects)
