"""Step 7: the far field and the near field of a solution, each for a block of flat arguments."""

import cmath
import math

import numpy as np
from scipy.special import cosdg

from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray, IntArray
from pyscatter.layered._grid import SAME_HEIGHT
from pyscatter.layered._junctions import Section, Solution

_RADIATION = cmath.exp(-0.25j * math.pi) / (4 * math.pi)
_SAME_REACTION = 1e-14  # but for rounding: the outer stacks differ only behind a conductor


def cosine_sum(phi: FloatArray, phi0: FloatArray) -> FloatArray:
    """cos phi + cos phi0, exactly zero on the boundaries of shadow and reflection."""
    return np.asarray(2 * cosdg((phi + phi0) / 2) * cosdg((phi - phi0) / 2))


def _distinct(angles: FloatArray) -> tuple[FloatArray, IntArray | slice]:
    """The different angles, and the index that spreads their results over the given ones."""
    distinct, places = np.unique(angles, return_inverse=True)
    return (distinct, places) if len(distinct) < len(angles) else (angles, slice(None))


def far_field(solution: Solution, phi: FloatArray, phi0: FloatArray) -> ComplexArray:
    """F, by reciprocity: the field's reaction with a plane wave that arrives from ``phi``."""
    total = np.zeros(len(phi), dtype=np.complex128)
    if not solution.junctions:
        return total
    (seen_from, seen), (lit_from, lit) = _distinct(phi), _distinct(phi0)
    incident = solution.waves(lit_from)
    probe = incident if np.array_equal(seen_from, lit_from) else solution.waves(seen_from)
    kx, kx_sum = probe.kx[seen], WAVENUMBER * cosine_sum(phi, phi0)
    # The probe reacts with each section's free part on its ends, and with its forced part inside.
    tests = {m: (m.overlaps @ forced)[:, seen] for m, forced in probe.forced.items()}
    reactions = {
        modes: np.sum(probe.sources[:, seen] * modes.on_outer_levels(forced)[:, lit], axis=0)
        for modes, forced in incident.forced.items()
    }
    leftmost = reactions[solution.sections[0].modes]

    for section, free in zip(solution.sections, solution.free_parts(incident), strict=True):
        test = tests[section.modes]
        for end, values, slopes in zip(section.ends, free, section.slopes(free), strict=True):
            value, slope = (np.einsum("ma,ma->a", test, part[:, lit]) for part in (values, slopes))
            total += np.exp(1j * kx * end.x) * (slope - 1j * end.outward * kx * value)
        if len(section.ends) == 2:
            phase = np.exp(1j * kx_sum * (section.ends[0].x + section.width / 2))
            integral = section.width * np.sinc(kx_sum * section.width / (2 * math.pi)) * phase
            total += (reactions[section.modes] - leftmost) * integral

    # Unequal outer stacks differ along a half line, whose integral has a pole.
    step = leftmost - reactions[solution.sections[-1].modes]
    step[abs(step) < _SAME_REACTION * abs(leftmost)] = 0
    step *= np.exp(1j * kx_sum * solution.junctions[-1])
    total += np.divide(step, 1j * kx_sum, out=np.zeros_like(step), where=kx_sum != 0)
    return np.where((kx_sum == 0) & (step != 0), np.inf, _RADIATION * total)


def near_field(solution: Solution, x: FloatArray, y: FloatArray, phi0: FloatArray) -> ComplexArray:
    """The total field. On a level it is the one just above, on a wall the one outside the metal."""
    basis, levels = solution.basis, np.array(solution.grid.levels)
    lit_from, lit = np.unique(phi0, return_inverse=True)
    waves = solution.waves(lit_from)
    heights, rows = np.unique(y, return_inverse=True)
    regions = np.searchsorted(-levels, -heights - SAME_HEIGHT)
    functions = np.zeros((len(heights), basis.starts[-1]))
    for region, strip in enumerate(basis.strips, start=1):
        inside = regions == region
        functions[inside, basis.functions(region)] = strip.values(heights[inside])

    is_metal = np.array([[medium is None for medium in s.modes.media] for s in solution.sections])
    places = np.searchsorted(solution.junctions, x, side="right")
    places = np.where(
        is_metal[places, regions[rows]], np.searchsorted(solution.junctions, x), places
    )

    field = np.zeros(len(x), dtype=np.complex128)
    for place, free in enumerate(solution.free_parts(waves)):
        section, points = solution.sections[place], np.flatnonzero(places == place)
        # The points of a map share their x and their y: work on each distinct one once.
        pairs, columns = np.unique(x[points] + 1j * lit[points], return_inverse=True)
        along, angle = pairs.real, pairs.imag.astype(int)
        amplitudes = waves.forced[section.modes][:, angle] * np.exp(1j * waves.kx[angle] * along)
        for end, values in zip(section.ends, free, strict=True):
            amplitudes += values[:, angle] * _decay(section, np.abs(along - end.x))
        used, own_rows = np.unique(rows[points], return_inverse=True)
        shapes = functions[used] @ section.modes.shapes[section.modes.unknowns]
        field[points] = np.einsum("pm,pm->p", shapes[own_rows], amplitudes.T[columns])
    return field


def _decay(section: Section, distances: FloatArray) -> ComplexArray:
    """[mode, point]: a free mode that is 1 on one end, and 0 on the other if there is one."""
    gamma = section.modes.gamma[:, None]
    decay = np.exp(-gamma * distances)
    if len(section.ends) == 2:
        decay *= np.expm1(-2 * gamma * (section.width - distances)) / np.expm1(
            -2 * gamma * section.width
        )
    return np.asarray(decay)
