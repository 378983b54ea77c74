"""The exact reflection coefficient, with and without the conducting sheet.

A wave exp(-g X) cos(eta Y) that leaves the mouth comes back from the sheet, and again after each
round trip to the ground plane. So a sheet at spacing d adds to the Galerkin matrix

    -(2/pi) Int W v v^T d eta,    W = g exp(-2 g d) / (1 - exp(-2 g (d + flap))),

where v(eta) is the spectrum of the basis. The path passes above the poles of W, the modes between
ground plane and sheet. It is the same for all spacings, so v is tabulated once for a sweep.
"""

import math
from dataclasses import dataclass

import numpy as np

from pyscatter._quadrature import gauss_panels
from pyscatter._sweep import blocks, map_blocks
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray, IntArray
from pyscatter.flap._basis import Basis, decay_rate
from pyscatter.flap._common import halvings, nearest_resonance, phasor
from pyscatter.flap._galerkin import guide_modes, half_space_matrix
from pyscatter.flap._refinement import settle

_PANEL_NODES = 10
_DECAY = 11  # waves with Re g d above this do not reach the sheet
_BLOCK_ENTRIES = 2**20  # of the largest array in a block
_BLOCK_SPACINGS = 128
_BLOCK_NODES = 128
_SUSPECT_SHARE = 1e-10


@dataclass(frozen=True)
class _Path:
    """Nodes in eta: from 0 along the diagonal to ``corner``, then parallel to the real axis."""

    eta: ComplexArray
    weights: ComplexArray
    corner: complex
    pinch: float  # the panels do not resolve a pole that is closer to 0 than this


def _path(width: float, closest: float, widest_gap: float) -> _Path:
    # A higher path is farther from the poles, but cos(eta Y) grows on it.
    height = min(3 / width, 4)
    corner = height * (1 + 1j)
    # Only the nearest pole comes within 4.4 / sqrt(gap) of the origin.
    first_panel = min(abs(corner) / 4, 1.5 / math.sqrt(widest_gap))
    diagonal = corner * halvings(1, first_panel / abs(corner))
    ends = [0, *diagonal]
    while ends[-1].real < math.hypot(WAVENUMBER, _DECAY / closest):
        beyond_poles = ends[-1].real - WAVENUMBER
        ends.append(ends[-1] + min(max(height, beyond_poles / 2), 8 / width))
    return _Path(*gauss_panels(np.array(ends), _PANEL_NODES), corner, 2 * abs(diagonal[0]))


class FedGuide:
    """The guide, fed with its TE01 mode, and set up for a sheet at any of the given spacings."""

    def __init__(self, basis: Basis, spacings: FloatArray) -> None:
        self.basis = basis
        self._matrix = half_space_matrix(basis)
        wavenumbers, shares = guide_modes(basis, 1)
        self._mode_rate, self._mode_shares = decay_rate(wavenumbers)[0], shares[0]
        self._source = -2 * self._mode_rate * self._mode_shares
        if spacings.size:
            self._path = _path(basis.width, spacings.min(), spacings.max() + basis.flap)
            eta = self._path.eta
            self._rates = decay_rate(eta)
            self._spectrum = np.vstack(
                [basis.spectrum(eta[part]) for part in blocks(len(eta), _BLOCK_NODES)]
            )

    def reflection(self, amplitudes: ComplexArray) -> ComplexArray:
        """The reflection coefficient at the mouth, for each row of basis amplitudes."""
        at_ground_plane = amplitudes @ self._mode_shares - 1
        at_mouth: ComplexArray = at_ground_plane * np.exp(2 * self._mode_rate * self.basis.flap)
        return at_mouth

    def last_terms_share(self, amplitudes: ComplexArray) -> FloatArray:
        """About how much the last function on the opening and on the flaps add to `reflection`."""
        last = [self.basis.opening_terms - 1, self.basis.size - 1]
        weights = np.abs(self._matrix[last, last] / (2 * self._mode_rate))
        return np.abs(amplitudes[:, last]) ** 2 @ weights

    def open_amplitudes(self) -> ComplexArray:
        """The amplitudes of the basis functions without a sheet."""
        return np.linalg.solve(self._matrix, self._source)

    def amplitudes(self, spacing: FloatArray) -> ComplexArray:
        """The amplitudes of the basis functions, a row for each spacing."""
        gap = spacing + self.basis.flap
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
        return amplitudes

    def _sheet_matrices(self, spacing: FloatArray, detuning: FloatArray) -> ComplexArray:
        """(2/pi) Int W v v^T d eta for each spacing, as products of two tables."""
        rows, columns = np.triu_indices(self.basis.size)
        packed = np.zeros((len(spacing), len(rows)), dtype=complex)
        reaching = int(np.searchsorted(self._rates.real, _DECAY / spacing.min()))
        for nodes in blocks(reaching, _BLOCK_NODES):
            spectrum = self._spectrum[nodes]
            products = spectrum[:, rows] * spectrum[:, columns]
            packed += self._echoes(spacing, detuning, nodes) @ products
        position = np.empty(self._matrix.shape, dtype=int)
        position[rows, columns] = position[columns, rows] = np.arange(len(rows))
        return packed.take(position, axis=1)

    def _echoes(self, spacing: FloatArray, detuning: FloatArray, nodes: slice) -> ComplexArray:
        """(2/pi) W d eta, a row for each spacing. The phase along the axis is kept apart."""
        eta, rates = self._path.eta[nodes], self._rates[nodes]
        excess = eta**2 / (rates + 1j * WAVENUMBER)  # g - jk
        echo = np.exp(np.outer(spacing, -2 * excess)) * phasor(2 * detuning)[:, None]
        round_trip = echo * np.exp(-2 * self.basis.flap * excess)
        scale = 2 / np.pi * phasor(-2 * self.basis.flap) * rates * self._path.weights[nodes]
        weighted: ComplexArray = scale * echo / (1 - round_trip)
        return weighted

    def _resonant_amplitudes(
        self, matrices: ComplexArray, gap: FloatArray, order: FloatArray, kappa: ComplexArray
    ) -> ComplexArray:
        """Solve with the part of the pole that the panels miss, (missed / kappa) v v^T.

        That term is infinite on resonance, so the mode's amplitude becomes one more unknown.
        """
        path, size = self._path, self.basis.size
        diagonal = path.eta.real < path.corner.real
        summed = (1 / (path.eta[diagonal] ** 2 + kappa[:, None] ** 2)) @ path.weights[diagonal]
        integrated = np.pi / 2 - np.arctan(kappa / path.corner)
        missed = 2 * np.pi * order**2 / gap**3 * (integrated - kappa * summed)
        at_ground_plane = np.exp(1j * np.pi * order / gap * self.basis.flap)
        mode = self.basis.spectrum(1j * kappa) * at_ground_plane[:, None]
        bordered = np.empty((len(gap), size + 1, size + 1), dtype=complex)
        bordered[:, :size, :size] = matrices
        bordered[:, :size, size] = missed[:, None] * mode
        bordered[:, size, :size] = mode
        bordered[:, size, size] = -kappa
        return np.linalg.solve(bordered, np.append(self._source, 0))[:, :size]


def _sweep(
    guide: FedGuide, spacing: FloatArray, workers: int | None
) -> tuple[ComplexArray, FloatArray]:
    """The reflection coefficient at each spacing, and the last terms' share of it."""

    def solve(block: FloatArray) -> ComplexArray:
        amplitudes = guide.amplitudes(block)
        return np.stack([guide.reflection(amplitudes), guide.last_terms_share(amplitudes)])

    size = min(_BLOCK_SPACINGS, _BLOCK_ENTRIES // guide.basis.size**2 + 1)
    gamma, share = map_blocks(solve, spacing, size=size, workers=workers)
    return gamma, share.real


def reflections(
    basis: Basis, spacing: FloatArray, workers: int | None = None
) -> tuple[ComplexArray, complex]:
    """The reflection coefficient at each spacing (inf is no sheet), and that without a sheet."""
    # In ascending order, a block of wide spacings needs only the start of the path.
    finite = np.argsort(spacing)[: np.isfinite(spacing).sum()]
    sheets = spacing[finite]
    guide = FedGuide(basis, sheets)
    without_sheet = complex(guide.reflection(guide.open_amplitudes()))
    gamma = np.full(spacing.shape, without_sheet)

    def solve_again(finer: Basis, members: IntArray) -> ComplexArray:
        return _sweep(FedGuide(finer, sheets[members]), sheets[members], workers)[0]

    if sheets.size:
        first, share = _sweep(guide, sheets, workers)
        # A sharp resonance of a trapped wave magnifies the error of the basis.
        suspect = share > _SUSPECT_SHARE
        gamma[finite] = settle(basis, first, suspect, solve_again, "spacing(s) on a sharp resonance")
    return gamma, without_sheet
