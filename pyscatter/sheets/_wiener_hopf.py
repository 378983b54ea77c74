"""The exact solution of the sheet model. Lengths are multiplied by k.

Each sheet alone is solved by factorization. What couples them is the spectrum of plane waves that
each sends to the other; it decays exponentially along a contour turned off the real axis, and the
two spectra obey a small dense system there. Turning the contour sweeps over backward modes. Each
of those becomes an extra port, which is then closed so that the mode carries no power inward.
"""

import contextlib
import itertools
import math
from typing import NamedTuple

import numpy as np

from pyscatter import _sweep
from pyscatter._errors import OutOfRangeError, warn
from pyscatter._materials import Sheet
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray, Polarization
from pyscatter.sheets._channels import Channel, channels, decay_constant
from pyscatter.sheets._contour import FULL_PRECISION, Contour
from pyscatter.sheets._directions import EDGE_CONSTANT, Directions, least_cosine
from pyscatter.sheets._edge import SPLIT_REACH, Edge, silent_wavenumber
from pyscatter.sheets._forward import reversed_modes
from pyscatter.sheets._modes import Guide, MergingModesError, Mode

_ANGLES_PER_BLOCK = 512
_PROBE_ANGLES = np.array([100.0, 125, 155, 180, 215, 260])
_PRECISION_STEP = 4.0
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
        self._width = guide.width
        self.contour = contour = _contour(guide, modes, nearest, precision)
        self._edges = [Edge(currents, contour, branch) for currents in (guide.upper, guide.lower)]
        attenuation = guide.width * decay_constant(contour.nodes).real
        count = np.count_nonzero(attenuation < precision) if guide.upper and guide.lower else 0
        self._couple(contour, int(count))

        self._modes = self._mode_ports(guide, modes, wanted_below)
        self._mode_response = self._received(self._modes)
        self._closure = self._with_modes(self._modes)

    def far_field(self, phi: FloatArray, phi0: FloatArray) -> ComplexArray:
        """F for pairs of angles; each distinct angle is worked out once."""
        sources, source = np.unique(phi0, return_inverse=True)
        observers, observer = np.unique(phi, return_inverse=True)
        into = self._plane_waves(sources)
        out = into if np.array_equal(sources, observers) else self._plane_waves(observers)

        xi, xi0 = out.xi[observer], into.xi[source]
        field = np.zeros(len(phi), complex)
        for edge, left, right, spectrum, received in zip(
            self._edges,
            out.excitations,
            into.excitations,
            out.spectra,
            self._received(into),
            strict=True,
        ):
            field += edge.numerator(left[:, observer], xi, right[:, source], xi0) / (xi + xi0)
            field += np.einsum("np,np->p", spectrum[:, observer], received[:, source])
        launched = np.linalg.solve(self._closure, self._with_modes(into).T)
        field -= np.einsum("pm,mp->p", self._with_modes(out)[observer], launched[:, source])
        return EDGE_CONSTANT * field

    def _couple(self, contour: Contour, count: int) -> None:
        """Set up how each sheet scatters the other's spectrum, and the system for the two."""
        nodes, self._weights = contour.both_halves(count)
        decay = decay_constant(nodes)
        self._nodes = nodes[:, None]
        self._transit = (np.exp(-decay * self._width) / (2 * decay))[:, None]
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
        # Nearly singular at a cut-off, where multiplying by its inverse would lose most digits.
        self._system = np.eye(len(nodes)) - lower @ upper

    def _ports(self, xi: ComplexArray, excitations: list[ComplexArray]) -> _Ports:
        cauchy = 1 / (self._nodes + xi)
        spectra = [
            edge.numerator(emission, self._nodes, excitation, xi) * cauchy
            for edge, emission, excitation in zip(
                self._edges, self._emissions, excitations, strict=True
            )
        ]
        return _Ports(xi, excitations, spectra)

    def _plane_waves(self, degrees: FloatArray) -> _Ports:
        directions = Directions.of(degrees)
        upper, lower = (edge.excitation(directions) for edge in self._edges)
        delay = np.exp(-1j * self._width * directions.sin)
        return self._ports(directions.cos.astype(complex), [upper, lower * delay])

    def _mode_ports(self, guide: Guide, modes: list[Mode], wanted_below: set[int]) -> _Ports:
        """A port for each mode that lies on the wrong side of the contour."""
        wavenumbers, columns = [], []
        for index, (wavenumber, fields) in enumerate(modes):
            is_below = self.contour.passes_above(wavenumber)
            if is_below != (index in wanted_below):
                wavenumbers.append(wavenumber if is_below else -wavenumber)
                columns.append(fields)
        xi = np.array(wavenumbers, complex)
        table = np.array(columns, complex).reshape(len(xi), len(guide.currents)).T
        parts = np.split(table, [len(guide.upper)])
        return self._ports(
            xi, [part * edge.split(-xi) for edge, part in zip(self._edges, parts, strict=True)]
        )

    def _received(self, ports: _Ports) -> list[ComplexArray]:
        """The spectra that reach each sheet after all echoes, ready to be summed with a port's."""
        from_upper, from_lower = (self._transit * spectrum for spectrum in ports.spectra)
        at_upper = np.linalg.solve(self._system, from_lower + self._echoes[1] @ from_upper)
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
    """F for angles between 90 and 270 degrees."""
    upper, lower = (channels(sheet, polarization) for sheet in sheets)
    extremes = [pick(angles, initial=180) for angles in (phi, phi0) for pick in (np.min, np.max)]
    probes = np.union1d(_PROBE_ANGLES, extremes)
    guide, modes, loss = _guide(upper, lower, WAVENUMBER * separation, least_cosine(probes))
    if tol < (error := 10 * math.sqrt(loss)):
        warn(f"two guided waves of these sheets merge: the error may reach {error:.0e}")
    wanted_below = reversed_modes(guide, modes) if branch == "forward" else set()
    solution = _converged(_Problem(guide, modes, branch, wanted_below), probes, tol)
    return _sweep.map_blocks(solution.far_field, phi, phi0, size=_ANGLES_PER_BLOCK, workers=workers)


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
