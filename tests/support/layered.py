"""The structures of the reference tables, and random ones."""

import re
import warnings

import numpy as np
from scipy.special import cosdg, wofz

import pyscatter as ps
from pyscatter.layered._corners import Corners
from pyscatter.layered._layered import inlay

from support import grouped, log_uniform, reference_rows

_RESULTS = {"phi", "phi0", "x", "y", "F", "u", "err"}


def _layers(row, *suffixes):
    triples = [[row[name + suffix] for name in ("eps", "thickness", "mu")] for suffix in suffixes]
    return [ps.Layer(*triple) for triple in triples if triple[1]]


def _gap(row):
    layers = _layers(row, "1", "2", "3")
    filling = ps.Layer(row["fill_eps"], sum(layer.thickness for layer in layers), row["fill_mu"])
    return inlay(ps.Stack(filling, ground=0), row["width"], ps.Stack(*layers, ground=0))


def _groove(row):
    return ps.Groove(*(row[name] for name in ("width", "depth", "eps", "mu", "eta1"))).layered()


def _slab(row):
    air = row["separation"] - row["thickness"] / 2
    spacer = [ps.Layer(1, air)] if air > 1e-12 else []
    return ps.Stack(*_layers(row, ""), *spacer, ps.Resistive(row["R"]), top=row["thickness"] / 2)


def _step(row):
    stacks = [ps.Stack(*_layers(row, n), top=row["thickness" + n], ground=0) for n in "12"]
    return ps.Layered(stacks, [0])


_BUILDERS = {
    "gap": _gap,
    "groove": _groove,
    "edge": lambda row: ps.Layered([ps.Stack(), _slab(row)], [0]),
    "strip": lambda row: inlay(_slab(row), row["width"], ps.Stack()),
    "step": _step,
}


def reference_cases(name):
    """Each case of a table: its structure, its polarization, and its columns as arrays."""
    rows = reference_rows(f"layered/{name}.csv")
    for case in grouped(rows, *(key for key in rows[0] if key not in _RESULTS)):
        columns = {key: np.array([row[key] for row in case]) for key in _RESULTS & case[0].keys()}
        yield _BUILDERS[name.removesuffix("_near")](case[0]), case[0]["polarization"], columns


def hard_cases(*, slow):
    """The rows of hard_cases.csv that take seconds, or else the others."""
    rows = reference_rows("layered/hard_cases.csv")
    return [row for row in rows if (row["kind"] in ("staircase", "graded")) == slow]


def error_and_allowance(row):
    """Of a hard case, both relative to its peak."""
    error = abs(eval(row["call"], {"ps": ps}) - row["F"])
    allowance = 4e-5 if ".field(" in row["call"] else 3e-7
    return error / row["peak"], allowance + 10 * row["err"] / row["peak"]


def random_layer(rng, lossless=False, thickest=0.3):
    loss = 0 if lossless else rng.choice([0, 1]) * rng.uniform(0, 0.5)
    mu = rng.choice([1, 1, rng.uniform(1, 3)])
    eps = log_uniform(rng, 1.2, 100) * (1 - 1j * loss)
    return ps.Layer(eps, log_uniform(rng, 1e-3, thickest), mu)


def random_impedance(rng, lossless=False):
    phase = rng.choice([-1, 1]) if lossless else rng.uniform(-1, 1)
    size = log_uniform(rng, 0.05, 20)
    return 1j * phase * size if lossless else size * 1j**phase


def random_stack(rng, grounded, lossless=False):
    sheets = [ps.PEC, ps.Resistive(random_impedance(rng, lossless))]
    choices = [random_layer(rng, lossless), random_layer(rng, lossless), sheets[rng.integers(2)]]
    parts = [choices[i] for i in rng.permutation(3)[: rng.integers(3)]]
    ground = rng.choice([0, 0, random_impedance(rng, lossless)]) if grounded else None
    return ps.Stack(*parts, ground=ground)


def random_structure(rng, sharp=False):
    """A step, or a piece of one stack between two others. ``sharp`` allows corners that warn."""
    grounded = rng.random() < 0.5
    stacks = [random_stack(rng, grounded) for _ in range(2)]
    if rng.random() < 0.3:
        structure = ps.Layered(stacks, [rng.uniform(-1, 1)])
    else:
        last = stacks[0] if rng.random() < 0.7 else ps.Stack(ground=stacks[0].ground)
        structure = ps.Layered([*stacks, last], np.array([-0.3, 0.7]) * log_uniform(rng, 1e-3, 100))
    grids = [structure._grid(polarization) for polarization in "EH"]
    if grids[0].junctions and (sharp or all(Corners(grid).unresolved < 1e-8 for grid in grids)):
        return structure
    return random_structure(rng, sharp)


def with_estimate(function, *arguments, tol=1e-7, **options):
    """A result, and the error that the solver admits: that of its warning, or else ``tol``."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ps.AccuracyWarning)
        result = function(*arguments, tol=tol, **options)
    return result, float(re.search(r"about (\S+)", str(caught[0].message))[1]) if caught else tol


def sommerfeld(x, y, phi0, polarization):
    """The total field around a conducting half plane on x > 0."""
    radius, angle = np.hypot(x, y), np.degrees(np.arctan2(y, x)) % 360

    def wave(difference):
        argument = np.exp(-0.25j * np.pi) * np.sqrt(4 * np.pi * radius) * cosdg(difference / 2)
        return np.exp(-2j * np.pi * radius) * wofz(argument) / 2

    return wave(angle - phi0) + (1 if polarization == "H" else -1) * wave(angle + phi0)


def mirrored(structure):
    return ps.Layered(structure.stacks[::-1], [-x for x in structure.junctions[::-1]])


def pattern(problem, polarization, like=None, mirror=False, **options):
    """F between all pairs of some angles, grazing ones too, with the poles of a step taken out.

    ``like`` is the problem as a Layered. With ``mirror``, x is turned round in every angle.
    """
    stacks = (like or problem).stacks
    angles = np.array([0, 0.01, 3, 31, 68, 97, 142, 179, 180])
    if stacks[0].ground is None:
        angles = np.append(angles[:-1], [180.5, 223, 281, 359.9])
    weights = np.minimum(1, abs(cosdg(angles[:, None]) + cosdg(angles)))
    if mirror:
        angles = np.where(angles > 180, 540, 180) - angles
    field = problem.far_field(angles[:, None], angles, polarization=polarization, **options)
    return field if stacks[0] == stacks[-1] else np.where(weights > 1e-9, field, 0) * weights


def _random_groove(rng):
    filling = random_layer(rng, thickest=1)
    width = log_uniform(rng, 1e-3, 100 / abs(filling.eps * filling.mu) ** 0.5)
    return ps.Groove(width, filling.thickness, filling.eps, filling.mu)


def _random_negative_groove(rng):
    """A filling that is a conductor or a ferrite, out to the limits of size and phase."""
    eps, mu = np.exp(-1j * np.radians(rng.choice([90, 135, *rng.uniform(90, 135, 2)], 2)))
    conductor, ferrite = (eps * log_uniform(rng, 1, 1e10), 1), (12 - 0.5j, mu * rng.uniform(0.3, 9))
    filling = (conductor, ferrite, (3 * eps, mu))[rng.integers(3)]
    return ps.Groove(log_uniform(rng, 0.01, 3), log_uniform(rng, 1e-3, 1), *filling)


def _random_pair(rng):
    sheets = (ps.Resistive(random_impedance(rng) * rng.choice([0, 1, 1])) for _ in range(2))
    return ps.SheetPair(*sheets, log_uniform(rng, 1e-3, 1))


# Makers of random problems whose "exact" shares no code with the layered solver.
SOLVED_ELSEWHERE = {
    "Groove": _random_groove,
    "Groove of a conductor or a ferrite": _random_negative_groove,
    "Insert": lambda rng: ps.Insert(
        log_uniform(rng, 1e-3, 100), random_impedance(rng), random_impedance(rng) * rng.integers(2)
    ),
    "ResistiveStrip": lambda rng: ps.ResistiveStrip(
        log_uniform(rng, 1e-3, 100), random_impedance(rng) * rng.choice([0, 1, 1])
    ),
    "SheetPair": _random_pair,
}


def round_structure(rng, hair=0.0):
    """One of quarter and half waves and whole widths. ``hair`` stretches its lengths unevenly."""
    is_grounded = rng.random() < 0.6

    def part():
        if rng.random() < 0.3:
            return ps.Resistive(rng.choice([0, 0, 0, 1, 0.5, 1j, -1j]))
        eps, mu = rng.choice([1, 1, 2, 4, 5, 10, 100]), rng.choice([1, 1, 1, 1, 2])
        # Eighths of the wave at normal incidence, or of that at grazing.
        index = rng.choice([eps * mu, max(1, eps * mu - 1)]) ** 0.5
        return ps.Layer(eps, rng.choice([1, 2, 2, 4, 4, 8]) / 8 / index * (1 + hair), mu)

    def stack():
        parts = [part() for _ in range(rng.integers(4))]
        height = sum(part.thickness for part in parts if isinstance(part, ps.Layer))
        return ps.Stack(*parts, top=height * rng.integers(2), ground=0 if is_grounded else None)

    stacks = [stack() for _ in range(rng.integers(2, 4))]
    stacks += stacks[: rng.integers(2)]
    widths = rng.choice([0.25, 0.5, 0.5, 1, 2, 10, 250], len(stacks) - 2) * (1 + 0.3 * hair)
    return ps.Layered(stacks, np.cumsum([0, *widths]))


GRATING_CELLS = {
    "grooves": (ps.Stack(ground=0), ps.Stack(top=-0.25, ground=0)),
    "strips": (ps.Stack(), ps.Stack(ps.PEC)),
    "cards": (ps.Stack(), ps.Stack(ps.Resistive(1))),
    "bars": (ps.Stack(), ps.Stack(ps.Layer(4, 0.25))),
    "patches": tuple(ps.Stack(*top, ps.Layer(4, 0.125), ground=0) for top in ([], [ps.PEC])),
}


def grating(cells, count, width, period):
    outer, inner = GRATING_CELLS[cells]
    junctions = np.add.outer(period * np.arange(count), [0, width]).ravel()
    return ps.Layered([outer, inner] * count + [outer], junctions)


def round_grating(rng, hair=0.0):
    """One whose period is a multiple of half a wavelength. ``hair`` stretches it."""
    period = rng.choice([0.5, 1, 1, 1.5, 2]) * (1 + hair)
    cells, count = rng.choice(list(GRATING_CELLS)), rng.integers(10, 21)
    return grating(cells, count, period * rng.choice([0.25, 0.5, 0.5]), period)
