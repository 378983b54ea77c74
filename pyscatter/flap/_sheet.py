"""The exact reflection coefficient, with and without the conducting sheet.

A wave exp(-g X) cos(eta Y) that leaves the mouth comes back from the sheet, and again after each
round trip to the ground plane. So a sheet at spacing d adds to the Galerkin matrix

    -(2/pi) Int W v v^T d eta,    W = g exp(-2 g d) / (1 - exp(-2 g (d + flap))),

where v(eta) is the spectrum of the basis. The path passes above the poles of W, the modes between
ground plane and sheet. It suits a wide range of spacings, so v is tabulated once for a sweep.
The guide answers all these waves with only a few patterns of field and current, and the sweep
solves for the amplitudes of those patterns alone.
"""

import math
from dataclasses import dataclass

import numpy as np

from pyscatter._checks import exceeds
from pyscatter._errors import OutOfRangeError
from pyscatter._numerics.quadrature import gauss_panels
from pyscatter._sweep import blocks, map_blocks, watched
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray, IntArray
from pyscatter.flap._basis import Basis, decay_rate
from pyscatter.flap._common import halvings, nearest_resonance, phase_delay
from pyscatter.flap._galerkin import guide_modes, half_space_matrix
from pyscatter.flap._refinement import settle

_CLOSEST_SHEET = 2000  # the width over the spacing; the work grows as its square
_BLOCK_ENTRIES = 2**20  # of the largest array in a block
_BLOCK_SPACINGS = 2048  # fewer would have threads wait for the GIL between short NumPy calls
_BLOCK_NODES = 128
_BLOCK_PRODUCTS = 2**30  # in one call of LAPACK, which Ctrl-C cannot end
_SUSPECT_SHARE = 1e-10
_CANCELLATION = 1e-3
# Each range of spacings has its own path. A close sheet needs a long one, and a far sheet needs
# nodes so near the origin that a close sheet's resonances would drown in their rounding errors.
_RANGE_ENDS = 0.25 * 32.0 ** np.arange(7)


@dataclass(frozen=True)
class Resolution:
    """How finely the sheet's integral is resolved."""

    panel_nodes: int
    decay: float  # waves with Re g d above this do not reach the sheet
    weakest_pattern: float  # relative to the strongest; the error goes as its square


USUAL = Resolution(10, 11, 1e-6)
FINE = Resolution(16, 18, 1e-9)


@dataclass(frozen=True)
class _Path:
    """Nodes in eta: from 0 along the diagonal to ``corner``, then parallel to the real axis."""

    eta: ComplexArray
    weights: ComplexArray
    corner: complex
    pinch: float  # the panels do not resolve a pole that is closer to 0 than this


def _path(width: float, closest: float, widest_gap: float, resolution: Resolution) -> _Path:
    # A higher path is farther from the poles, but cos(eta Y) grows on it.
    height = min(3 / width, 4)
    corner = height * (1 + 1j)
    # Only the nearest pole comes within 4.4 / sqrt(gap) of the origin.
    first_panel = min(abs(corner) / 4, 1.5 / math.sqrt(widest_gap))
    diagonal = corner * halvings(1, first_panel / abs(corner))
    ends = [0, *diagonal]
    while ends[-1].real < math.hypot(WAVENUMBER, resolution.decay / closest):
        beyond_poles = ends[-1].real - WAVENUMBER
        ends.append(ends[-1] + min(max(height, beyond_poles / 2), 8 / width))
    eta, weights = gauss_panels(np.array(ends), resolution.panel_nodes)
    return _Path(eta, weights, corner, 2 * abs(diagonal[0]))


def _patterns(responses: ComplexArray, weakest: float) -> FloatArray:
    """Orthonormal columns that span the responses. They are real, so power stays conserved."""
    rows = np.hstack([responses.real, responses.imag]).T
    triangle = rows[:0]
    for part in watched(blocks(len(rows), _BLOCK_PRODUCTS // len(responses) ** 2)):
        triangle = np.asarray(np.linalg.qr(np.vstack([triangle, rows[part]]), mode="r"))
    directions, strengths, _ = np.linalg.svd(triangle.T, full_matrices=False)
    return directions[:, strengths > weakest * strengths[0]]


class FedGuide:
    """The guide, fed with its TE01 mode and radiating into the empty half space."""

    def __init__(self, basis: Basis) -> None:
        self.basis = basis
        self.matrix = half_space_matrix(basis)
        wavenumbers, shares = guide_modes(basis, 1)
        self._mode_rate, self._mode_shares = decay_rate(wavenumbers)[0], shares[0]
        self.source = -2 * self._mode_rate * self._mode_shares
        self.amplitudes = np.linalg.solve(self.matrix, self.source).astype(complex)

    def reflection(self, amplitudes: ComplexArray) -> ComplexArray:
        """The reflection coefficient at the mouth, for each row of basis amplitudes."""
        at_ground_plane = amplitudes @ self._mode_shares - 1
        at_mouth: ComplexArray = at_ground_plane * np.exp(2 * self._mode_rate * self.basis.flap)
        return at_mouth

    def last_terms_share(self, amplitudes: ComplexArray) -> FloatArray:
        """About how much the last function on the opening and on the flaps add to `reflection`."""
        last = [self.basis.opening_terms - 1, self.basis.size - 1]
        weights = np.abs(self.matrix[last, last] / (2 * self._mode_rate))
        share: FloatArray = np.abs(amplitudes[:, last]) ** 2 @ weights
        return share


class FacingSheet:
    """A fed guide, set up for a sheet anywhere within the range of the given spacings."""

    def __init__(self, guide: FedGuide, spacings: FloatArray, resolution: Resolution) -> None:
        self._guide, self._decay = guide, resolution.decay
        basis, closest = guide.basis, spacings.min()
        self._path = path = _path(basis.width, closest, spacings.max() + basis.flap, resolution)
        self._rates = decay_rate(path.eta)
        parts = blocks(len(path.eta), _BLOCK_NODES)
        spectrum = np.vstack([basis.spectrum(path.eta[part]) for part in watched(parts)])
        strongest_echo = np.abs(self._rates * path.weights * np.exp(-2 * self._rates * closest))
        responses = map_blocks(
            lambda waves: np.linalg.solve(guide.matrix, waves.T),
            spectrum * np.sqrt(strongest_echo)[:, None],
            size=_BLOCK_PRODUCTS // (2 * guide.matrix.size),
        )
        both = [part / np.linalg.norm(part) for part in (responses, guide.amplitudes[:, None])]
        self._patterns = patterns = _patterns(np.hstack(both), resolution.weakest_pattern)
        self._matrix = patterns.T @ guide.matrix @ patterns
        self._source = guide.source @ patterns
        self._spectrum = spectrum @ patterns

    def sweep(self, spacing: FloatArray, workers: int | None) -> tuple[ComplexArray, FloatArray]:
        """The reflection coefficient at each spacing, and the last terms' share of it."""
        guide = self._guide

        def solve(block: FloatArray) -> ComplexArray:
            amplitudes = self.amplitudes(block)
            return np.stack([guide.reflection(amplitudes), guide.last_terms_share(amplitudes)])

        size = min(_BLOCK_SPACINGS, _BLOCK_ENTRIES // self._matrix.size + 1)
        gamma, share = map_blocks(solve, spacing, size=size, workers=workers)
        return gamma, share.real

    def amplitudes(self, spacing: FloatArray) -> ComplexArray:
        """The amplitudes of the basis functions, a row for each spacing."""
        gap = spacing + self._guide.basis.flap
        order, detuning = nearest_resonance(gap)
        matrices = self._matrix - self._sheet_matrices(spacing, detuning)
        amplitudes = np.linalg.solve(matrices, self._source)
        # The mode nearest to cut-off varies as exp(-kappa |Y|), and has poles at eta = +-j kappa.
        kappa = WAVENUMBER * np.sqrt(-detuning * (gap + order / 2) + 0j) / gap
        pinched = (order > 0) & (np.abs(kappa) < self._path.pinch)
        if pinched.any():
            amplitudes[pinched] = self._resonant_amplitudes(
                matrices[pinched], gap[pinched], order[pinched], kappa[pinched]
            )
        return amplitudes @ self._patterns.T

    def _sheet_matrices(self, spacing: FloatArray, detuning: FloatArray) -> ComplexArray:
        """(2/pi) Int W v v^T d eta for each spacing, as products of two tables."""
        rows, columns = np.triu_indices(len(self._matrix))
        packed = np.zeros((len(spacing), len(rows)), dtype=complex)
        reaching = int(np.searchsorted(self._rates.real, self._decay / spacing.min()))
        for nodes in watched(blocks(reaching, _BLOCK_NODES)):
            spectrum = self._spectrum[nodes]
            products = spectrum[:, rows] * spectrum[:, columns]
            packed += self._echoes(spacing, detuning, nodes) @ products
        position = np.empty(self._matrix.shape, dtype=int)
        position[rows, columns] = position[columns, rows] = np.arange(len(rows))
        return packed.take(position, axis=1)

    def _echoes(self, spacing: FloatArray, detuning: FloatArray, nodes: slice) -> ComplexArray:
        """(2/pi) W d eta, a row for each spacing. The phase along the axis is kept apart."""
        eta, rates, flap = self._path.eta[nodes], self._rates[nodes], self._guide.basis.flap
        excess = eta**2 / (rates + 1j * WAVENUMBER)  # g - jk
        lag = 2j * WAVENUMBER * detuning
        echo = np.exp(np.outer(spacing, -2 * excess) - lag[:, None])
        escape = 1 - echo * np.exp(-2 * flap * excess)  # 1 less a round trip
        # Beside a pole that difference has lost its digits.
        row, node = np.nonzero(np.abs(escape.real) < _CANCELLATION)
        escape[row, node] = -np.expm1(-2 * (spacing[row] + flap) * excess[node] - lag[row])
        echo *= 2 / np.pi * phase_delay(-2 * flap) * rates * self._path.weights[nodes]
        weighted: ComplexArray = echo / escape
        return weighted

    def _resonant_amplitudes(
        self, matrices: ComplexArray, gap: FloatArray, order: FloatArray, kappa: ComplexArray
    ) -> ComplexArray:
        """Solve with the part of the pole that the panels miss, (missed / kappa) v v^T.

        That term is infinite on resonance, so the mode's amplitude becomes one more unknown.
        """
        path, basis, size = self._path, self._guide.basis, len(self._matrix)
        diagonal = path.eta.real < path.corner.real
        summed = (1 / (path.eta[diagonal] ** 2 + kappa[:, None] ** 2)) @ path.weights[diagonal]
        integrated = np.pi / 2 - np.arctan(kappa / path.corner)
        missed = 2 * np.pi * order**2 / gap**3 * (integrated - kappa * summed)
        at_ground_plane = np.exp(1j * np.pi * order / gap * basis.flap)
        mode = basis.spectrum(1j * kappa) @ self._patterns * at_ground_plane[:, None]
        bordered = np.empty((len(gap), size + 1, size + 1), dtype=complex)
        bordered[:, :size, :size] = matrices
        bordered[:, :size, size] = missed[:, None] * mode
        bordered[:, size, :size] = mode
        bordered[:, size, size] = -kappa
        return np.linalg.solve(bordered, np.append(self._source, 0))[:, :size]


def _confirmed_sweep(guide: FedGuide, spacing: FloatArray, workers: int | None) -> ComplexArray:
    def solve_again(finer: Basis, members: IntArray) -> ComplexArray:
        again = spacing[members]
        return FacingSheet(FedGuide(finer), again, FINE).sweep(again, workers)[0]

    first, share = FacingSheet(guide, spacing, USUAL).sweep(spacing, workers)
    # A close sheet adds detail, and a trapped wave's sharp resonance magnifies every error.
    return settle(guide.basis, first, share > _SUSPECT_SHARE, solve_again, "spacing(s)")


def check_range(width: float, spacing: float) -> None:
    """Refuse a sheet that is too close."""
    if exceeds(width / _CLOSEST_SHEET, spacing):
        raise OutOfRangeError(
            f"spacing must be at least width/{_CLOSEST_SHEET} = {width / _CLOSEST_SHEET:g} "
            f"for method='exact', not {spacing:g}"
        )


def reflections(
    width: float, flap: float, spacing: FloatArray, workers: int | None
) -> tuple[ComplexArray, complex]:
    """The reflection coefficient at each spacing (inf is no sheet), and that without a sheet."""
    guide = FedGuide(Basis.sized(width, flap, spacing.min(initial=math.inf)))
    without_sheet = complex(guide.reflection(guide.amplitudes))
    gamma = np.full(spacing.shape, without_sheet)
    # In ascending order, a block of wide spacings needs only the start of the path.
    finite = np.argsort(spacing)[: np.isfinite(spacing).sum()]
    for members in np.split(finite, np.searchsorted(spacing[finite], _RANGE_ENDS)):
        if members.size:
            gamma[members] = _confirmed_sweep(guide, spacing[members], workers)
    return gamma, without_sheet
