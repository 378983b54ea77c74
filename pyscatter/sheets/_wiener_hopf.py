"""The exact solution of the sheet model. Lengths are multiplied by k.

Each sheet alone is solved by factorization. What couples them is the spectrum of plane waves that
each sends to the other; it decays exponentially along a contour turned off the real axis, and the
two spectra obey a small dense system there. Turning the contour sweeps over backward modes. Each
of those becomes an extra port, which is then closed so that the mode carries no power inward.

A plane wave from the side of the sheets lies below the contour too. Its port is like a mode's, with
the fields that it sets up on two infinite sheets.
"""

import contextlib
import itertools
import math
from typing import NamedTuple

import numpy as np
import scipy.linalg

from pyscatter import _sweep
from pyscatter._errors import OutOfRangeError, warn
from pyscatter._materials import Sheet
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray, Polarization
from pyscatter.sheets._channels import Channel, channels, decay_constant
from pyscatter.sheets._contour import FULL_PRECISION, Contour
from pyscatter.sheets._directions import (
    EDGE_CONSTANT,
    INFINITY,
    Directions,
    cosine_sum,
    least_cosine,
    on_boundary,
)
from pyscatter.sheets._edge import SPLIT_REACH, Edge, silent_wavenumber
from pyscatter.sheets._forward import reversed_modes
from pyscatter.sheets._infinite_pair import cancel_each_other, driving_fields
from pyscatter.sheets._modes import Guide, MergingModesError, Mode

_ANGLES_PER_BLOCK = 512
_ROWS_PER_PRODUCT = 256  # Ctrl-C cannot stop one product
_PROBE_ANGLES = np.array([100.0, 125, 155, 180, 215, 260])
_PRECISION_STEP = 4.0
_SIDESTEPS = (-5e-4, 5e-4)  # degrees; they balance the curvature of F against a 0/0's rounding
_SEARCH_DENSITIES = (1, 5)
_SEPARATING_LOSSES = (0, 1e-10, 1e-8, 1e-6)


class _Problem(NamedTuple):
    """What is settled before a contour is chosen."""

    guide: Guide
    modes: list[Mode]
    branch: str
    wanted_below: set[int]  # the modes that the branch's contour passes above


class _Ports(NamedTuple):
    """Waves that come in or go out: plane waves, or modes. There is a column for each."""

    xi: ComplexArray
    excitations: list[ComplexArray]  # for each sheet
    spectra: list[ComplexArray]  # what each sheet, so excited, radiates toward the other


class Solution:
    """The coupled system on one contour, with an error of about exp(-precision)."""

    def __init__(self, problem: _Problem, nearest: float, precision: float) -> None:
        guide, modes, branch, wanted_below = problem
        self._guide = guide
        self.contour = contour = _contour(guide, modes, nearest, precision)
        self._edges = [Edge(currents, contour, branch) for currents in (guide.upper, guide.lower)]
        attenuation = guide.width * decay_constant(contour.nodes).real
        count = np.count_nonzero(attenuation < precision) if guide.upper and guide.lower else 0
        self._couple(contour, int(count))

        self._modes = self._mode_ports(modes, wanted_below)
        self._mode_response = self._received(self._modes)
        self._closure = self._with_modes(self._modes)

    def far_field(self, phi: FloatArray, phi0: FloatArray) -> ComplexArray:
        """F for pairs of angles; each distinct angle is worked out once."""
        sources, source = np.unique(phi0, return_inverse=True)
        observers, observer = np.unique(phi, return_inverse=True)
        into = self._plane_waves(sources)
        out = into if np.array_equal(sources, observers) else self._plane_waves(observers)

        xi, xi0 = out.xi[observer], into.xi[source]
        directions = Directions.of(phi), Directions.of(phi0)
        denominator = cosine_sum(*directions)
        field = np.zeros(len(phi), complex)
        for edge, left, right, spectrum, received in zip(
            self._edges,
            out.excitations,
            into.excitations,
            out.spectra,
            self._received(into),
            strict=True,
        ):
            field += edge.numerator(left[:, observer], xi, right[:, source], xi0) / denominator
            field += np.einsum("np,np->p", spectrum[:, observer], received[:, source])
        launched = np.linalg.solve(self._closure, self._with_modes(into).T)
        field -= np.einsum("pm,mp->p", self._with_modes(out)[observer], launched[:, source])
        field *= EDGE_CONSTANT

        # A grazing wave may drive no current, and then casts no shadow.
        poles = on_boundary(*directions) & np.vstack(into.excitations)[:, source].any(axis=0)
        if poles.any():
            field[poles] = self._on_boundaries(phi[poles], phi0[poles])
        return field

    def _on_boundaries(self, phi: FloatArray, phi0: FloatArray) -> ComplexArray:
        """F is infinite where a plane wave ends, and smooth if that wave has no amplitude."""
        field = np.full(len(phi), INFINITY)
        smooth = cancel_each_other(self._guide, Directions.of(phi), Directions.of(phi0))
        if smooth.any():
            sides = (self.far_field(phi[smooth] + step, phi0[smooth]) for step in _SIDESTEPS)
            field[smooth] = sum(sides) / 2
        return field

    def _couple(self, contour: Contour, count: int) -> None:
        """Set up how each sheet scatters the other's spectrum, and the system for the two."""
        nodes, self._weights = contour.both_halves(count)
        decay = decay_constant(nodes)
        self._nodes = nodes[:, None]
        self._transit = (np.exp(-decay * self._guide.width) / (2 * decay))[:, None]
        projector = contour.projector(count)
        self._emissions: list[ComplexArray] = []
        self._echoes: list[ComplexArray] = []
        for edge, toward in zip(self._edges, (-1, 1), strict=True):
            split = np.exp(contour.log_split_at_nodes(edge.logs, count))
            emission = np.asarray(np.where(edge.odd, toward * decay, 1) / split, complex)
            numerator = edge.numerator(emission[..., None], self._nodes, emission[:, ::-1], -nodes)
            self._emissions.append(emission[..., None])
            self._echoes.append(1j * self._transit * projector * numerator)
        upper, lower = self._echoes
        system = np.eye(len(nodes), dtype=complex)
        for rows in _sweep.blocks(len(nodes), _ROWS_PER_PRODUCT):
            system[rows] -= lower[rows] @ upper
        # Nearly singular at a cut-off, where multiplying by its inverse would lose most digits, and
        # so would pivots among nodes of unlike size. Scaling the rows prevents those.
        self._row_scale = np.sqrt(np.abs(self._weights))[:, None]
        self._factors, self._pivots = scipy.linalg.lu_factor(self._row_scale * system)

    def _ports(self, xi: ComplexArray, rows: ComplexArray) -> _Ports:
        excitations = np.split(rows, [len(self._guide.upper)])
        cauchy = 1 / (self._nodes + xi)
        spectra = [
            edge.numerator(emission, self._nodes, excitation, xi) * cauchy
            for edge, emission, excitation in zip(
                self._edges, self._emissions, excitations, strict=True
            )
        ]
        return _Ports(xi, excitations, spectra)

    def _plane_waves(self, degrees: FloatArray) -> _Ports:
        xi = Directions.of(degrees).cos.astype(complex)
        excitations = np.empty((len(self._guide.currents), len(xi)), complex)
        above = xi.real < 0
        facing = Directions.of(degrees[above])
        upper, lower = (edge.excitation(facing) for edge in self._edges)
        delay = np.exp(-1j * self._guide.width * facing.sin)
        excitations[:, above] = np.vstack([upper, lower * delay])
        if not above.all():
            fields = driving_fields(self._guide, Directions.of(degrees[~above]))
            excitations[:, ~above] = self._excitations_below(xi[~above], fields)
        return self._ports(xi, excitations)

    def _mode_ports(self, modes: list[Mode], wanted_below: set[int]) -> _Ports:
        """A port for each mode that lies on the wrong side of the contour."""
        wavenumbers, columns = [], []
        for index, (wavenumber, fields) in enumerate(modes):
            is_below = self.contour.passes_above(wavenumber)
            if is_below != (index in wanted_below):
                wavenumbers.append(wavenumber if is_below else -wavenumber)
                columns.append(fields)
        xi = np.array(wavenumbers, complex)
        fields = np.array(columns, complex).reshape(len(xi), len(self._guide.currents)).T
        return self._ports(xi, self._excitations_below(xi, fields))

    def _excitations_below(self, xi: ComplexArray, fields: ComplexArray) -> ComplexArray:
        """For waves below the contour, from their driving fields on two infinite sheets."""
        return fields * np.vstack([edge.split(-xi) for edge in self._edges])

    def _received(self, ports: _Ports) -> list[ComplexArray]:
        """The spectra that reach each sheet after all echoes, ready to be summed with a port's."""
        from_upper, from_lower = (self._transit * spectrum for spectrum in ports.spectra)
        sent = from_lower + self._echoes[1] @ from_upper
        # SciPy shifts the pivots in place while it solves, so threads must not share them.
        at_upper = scipy.linalg.lu_solve(
            (self._factors, self._pivots.copy()), self._row_scale * sent
        )
        at_lower = from_upper + self._echoes[0] @ at_upper
        # By reciprocity a port reads the wave xi with the amplitude with which it sends -xi.
        return [-1j * self._weights[:, None] * arrived[::-1] for arrived in (at_upper, at_lower)]

    def _with_modes(self, ports: _Ports) -> ComplexArray:
        """The scattering between some ports (rows) and the ports of the modes (columns)."""
        xi, modes = ports.xi[:, None], self._modes
        total = np.zeros((len(xi), len(modes.xi)), complex)
        for sheet, edge in enumerate(self._edges):
            left, right = ports.excitations[sheet][..., None], modes.excitations[sheet]
            total += edge.numerator(left, xi, right, modes.xi) / (xi + modes.xi)
            total += ports.spectra[sheet].T @ self._mode_response[sheet]
        return total


def far_field(
    sheets: tuple[Sheet, Sheet],
    separation: float,
    phi: FloatArray,
    phi0: FloatArray,
    *,
    polarization: Polarization,
    branch: str,
    tol: float,
    workers: int | None,
) -> ComplexArray:
    """F for angles from 0 to 360 degrees; with a layer, between 90 and 270 only."""
    upper, lower = (channels(sheet, polarization) for sheet in sheets)
    probes = np.unique(np.hstack([_PROBE_ANGLES, _extremes(phi), _extremes(phi0)]))
    guide, modes, loss = _guide(upper, lower, WAVENUMBER * separation, least_cosine(probes))
    if tol < (error := 10 * math.sqrt(loss)):
        warn(f"two guided waves of these sheets merge: the error may reach {error:.0e}")
    wanted_below = reversed_modes(guide, modes) if branch == "forward" else set()
    solution = _converged(_Problem(guide, modes, branch, wanted_below), probes, tol)
    return _sweep.map_blocks(solution.far_field, phi, phi0, size=_ANGLES_PER_BLOCK, workers=workers)


def _extremes(degrees: FloatArray) -> FloatArray:
    """The first and the last angle in each quadrant: those nearest to the normal or to grazing."""
    quadrants = (
        degrees[(degrees >= start) & (degrees <= start + 90)] for start in range(0, 360, 90)
    )
    return np.array([pick(part) for part in quadrants if len(part) for pick in (np.min, np.max)])


def _guide(
    upper: list[Channel], lower: list[Channel], width: float, nearest: float
) -> tuple[Guide, list[Mode], float]:
    """The guide, all its backward modes, and the loss that was added to tell them apart."""
    for loss, density in itertools.product(_SEPARATING_LOSSES, _SEARCH_DENSITIES):
        guide = Guide(_with_loss(upper, loss), _with_loss(lower, loss), width)
        with contextlib.suppress(MergingModesError):
            modes = guide.backward_modes(density)
            if guide.has_no_other_modes(modes, _contour(guide, modes, nearest, FULL_PRECISION)):
                return guide, modes, loss
    raise OutOfRangeError(
        "method='exact' cannot tell the guided waves of upper and lower apart; give them some loss"
    )


def _converged(problem: _Problem, probes: FloatArray, tol: float) -> Solution:
    """Refine until the patterns among the probe angles stop changing."""
    nearest = least_cosine(probes)
    phi, phi0 = (grid.ravel() for grid in np.meshgrid(probes, probes))
    moderate = np.isin(probes, _PROBE_ANGLES)
    precision, previous = max(10, 2 - math.log(tol)), None
    while True:
        solution = Solution(problem, nearest, precision)
        patterns = solution.far_field(phi, phi0).reshape(len(probes), -1)
        patterns[np.isinf(patterns)] = 0
        if previous is not None:
            # A probe beside a pole must not excuse the others.
            peaks = np.abs(patterns[:, moderate]).max(axis=1, keepdims=True)
            scale = np.maximum(np.maximum(peaks, np.abs(patterns)), np.finfo(float).tiny)
            error = (np.abs(patterns - previous) / scale).max()
            if error <= tol:
                return solution
            if precision > FULL_PRECISION:
                warn(f"method='exact' missed tol={tol:g}: the error is about {error:.0e}")
                return solution
        precision, previous = precision + _PRECISION_STEP, patterns


def _contour(guide: Guide, modes: list[Mode], nearest: float, precision: float) -> Contour:
    singular = [wave.wavenumber for wave in guide.waves]
    singular += [mode.wavenumber for mode in modes]
    sizes = [abs(xi) for xi in singular]
    scale = min(guide.resonance_scale(), min([nearest, *sizes]) / 2)
    silent = (abs(silent_wavenumber(current)) for current in guide.currents)
    largest = max(1, 1 / guide.width, *sizes, *silent)
    return Contour.avoiding(singular, scale, SPLIT_REACH * largest, precision)


def _with_loss(currents: list[Channel], loss: float) -> list[Channel]:
    return [
        current._replace(normal=current.normal - 1j * loss * abs(current.normal))
        for current in currents
    ]
