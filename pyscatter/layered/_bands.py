"""Step 3, between two levels: the functions of y in one band.

They are the few combinations of exponentials exp(-g distance from a face) that hold all but a share
delta of the energy of each. Real rates g come from the corners, and complex ones from the plane
waves in the band's materials.
"""

import cmath
import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy.linalg import blas, lapack

from pyscatter import _sweep
from pyscatter._numerics.quadrature import gauss, gauss_panels
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.layered._corners import Corners
from pyscatter.layered._grid import Grid, penetration

_NEGLIGIBLE_EXPONENT = -100  # underflow is slow
_DECAY_STEP = 0.3  # in ln g, between the corners' rates
_GAIN_PER_POINT = 2.6  # in ln(energy): each Gauss point of a panel divides the error by 3.7
_PANEL_GROWTH = 3  # a panel ends at most this many times as far from the face as it starts
_FEWEST_WAVES = 5  # of each material, however thin
_WAVES_AT_ONCE = 200  # bounds the memory, which grows as their square


@lru_cache
def _integration(points: int) -> tuple[FloatArray, FloatArray]:
    """On a unit panel: from slopes to their integral's Legendre series, and from it to values."""
    values = legendre.legvander(2 * gauss(points)[0] - 1, points)
    series = legendre.legint(np.linalg.inv(values[:, :-1]), lbnd=-1, scl=0.5)
    return np.asarray(series), np.asarray(values, dtype=np.float64)


class _HalfBand:
    """Gauss panels from one face to a band's middle, graded towards the face."""

    def __init__(
        self, length: float, fastest: float, indices_squared: list[complex], points: int
    ) -> None:
        # A panel has two points to a radian of each wave that has not died away before it.
        waves = [(cmath.sqrt(square).real, penetration(square)) for square in indices_squared]
        ends = [0, 1 / fastest]
        for depth in sorted({length, *(depth for _, depth in waves if depth < length)}):
            index = max([1, *(index for index, reach in waves if reach >= depth)])
            while (start := ends[-1]) < depth:
                ends.append(min(_PANEL_GROWTH * start, start + points / (2 * WAVENUMBER * index)))
        self.ends, self.points = np.array(ends) * (length / ends[-1]), points
        self.distances, self.weights = gauss_panels(self.ends, points)
        self.lengths = self.ends[1:] - self.ends[:-1]

    def integrate(self, slopes: FloatArray) -> FloatArray:
        """Legendre series [panel, degree, function] of the integrals from the face."""
        series = _integration(self.points)[0] @ slopes.reshape(len(self.lengths), self.points, -1)
        series *= self.lengths[:, None, None]
        series[1:, 0] += series[:-1].sum(axis=1).cumsum(axis=0)
        return np.asarray(series)

    def at_nodes(self, series: FloatArray) -> FloatArray:
        """[node, function] of such series."""
        return (_integration(self.points)[1] @ series).reshape(len(self.weights), -1)

    def at(self, series: FloatArray, distances: FloatArray) -> FloatArray:
        """[point, function] of such series."""
        panels = np.searchsorted(self.ends[1:-1], distances)
        local = 2 * (distances - self.ends[panels]) / self.lengths[panels] - 1
        return np.asarray(
            np.einsum("pd,pdf->pf", legendre.legvander(local, self.points), series[panels])
        )


class Band:
    """Two linear functions, and piecewise polynomials that vanish on both faces.

    The latter have unit stiffness and diagonal mass. Each half of the band measures from its own
    face, which keeps the digits of the finest details.
    """

    def __init__(self, grid: Grid, region: int, corners: Corners, delta: float) -> None:
        self.faces = grid.levels[region - 1 : region + 1]
        thickness = self.faces[0] - self.faces[1]
        squares = grid.indices_squared(region)
        fastest = [corners.fastest(face, delta) for face in self.faces]
        points = 2 + int(-math.log(delta) / _GAIN_PER_POINT)
        halves = {rate: _HalfBand(thickness / 2, rate, squares, points) for rate in set(fastest)}
        self._halves = upper, lower = [halves[rate] for rate in fastest]
        # Values on the nodes carry the roots of the weights, so that a dot product is an integral.
        roots = np.sqrt(np.append(upper.weights, lower.weights))
        depths = np.append(upper.distances, thickness - lower.distances)
        heights = np.append(thickness - upper.distances, lower.distances)

        # Choose the functions' slopes. A slope whose integral is zero is normal to a constant.
        faces = list(map(_Face, self.faces, fastest, (depths, heights)))
        batches = _exponentials(faces, corners, _wave_rates(squares, thickness))
        slopes = _orthonormal_span(batches, roots, roots / math.sqrt(thickness), delta)
        slopes /= roots[:, None]

        middle = len(upper.weights)
        series = upper.integrate(slopes[:middle]), lower.integrate(-slopes[middle:])
        values = roots[:, None] * np.vstack([upper.at_nodes(series[0]), lower.at_nodes(series[1])])
        rotation = _right_singular_vectors(values)  # makes the mass diagonal
        self._series = [part @ rotation for part in series]
        linear = roots * heights / thickness, roots * depths / thickness
        functions = np.column_stack([*linear, values @ rotation])
        self.mass = functions.T @ functions
        self.stiffness = np.eye(len(self.mass))
        self.stiffness[:2, :2] = np.array([[1, -1], [-1, 1]]) / thickness

    def values(self, y: FloatArray) -> FloatArray:
        """[point, function] at heights within the band."""
        distances = np.maximum([self.faces[0] - y, y - self.faces[1]], 0)
        values = np.empty((len(y), len(self.mass)))
        values[:, :2] = distances[::-1].T / (self.faces[0] - self.faces[1])
        for side, (half, series) in enumerate(zip(self._halves, self._series, strict=True)):
            nearer = distances.argmin(axis=0) == side
            values[nearer, 2:] = half.at(series, distances[side, nearer])
        return values


def _wave_rates(indices_squared: list[complex], thickness: float) -> ComplexArray:
    """Samples of the g of the plane waves in some materials, about one to a radian of phase."""
    densest = math.sqrt(max(map(abs, indices_squared)))
    each = []
    for square in indices_squared:
        phase = WAVENUMBER * cmath.sqrt(square).real * min(thickness, penetration(square))
        count = _FEWEST_WAVES + int(phase)
        # The real parts of (g/k)^2. Without loss, the corners' rates serve the evanescent waves.
        travelling = -square.real * (np.arange(1, count + 1) / count) ** 2
        evanescent = (np.arange(1, count // 2 + 1) * 4 * densest / count) ** 2
        squares = np.append(travelling, evanescent) if square.imag else travelling
        each.append(WAVENUMBER * np.sqrt(squares - 1j * square.imag))
    rates = np.concatenate(each, dtype=np.complex128)
    if len(rates) > _WAVES_AT_ONCE:  # of those that differ by under half a radian, one will do
        rates = rates[np.unique(np.round(2 * thickness * rates), return_index=True)[1]]
    return rates


class _Face(NamedTuple):
    height: float
    fastest: float  # of the corners' rates that reach it
    distances: FloatArray  # of the band's nodes


class _Exponentials(NamedTuple):
    values: FloatArray  # [function, node]
    amplitudes: FloatArray
    speeds: FloatArray  # |g|


def _exponentials(
    faces: list[_Face], corners: Corners, waves: ComplexArray
) -> Iterator[list[_Exponentials]]:
    """Batches of what leaves the two faces. The first batch also holds the corners' rates."""
    batch = []
    for height, fastest, distances in faces:
        slowest = 1 / max(1, distances.max())
        rates = np.exp(np.arange(math.log(slowest), math.log(fastest), _DECAY_STEP))
        values = np.exp(np.maximum(-rates[:, None] * distances, _NEGLIGIBLE_EXPONENT))
        batch.append(_Exponentials(values, corners.amplitudes(height, rates), rates))
    for part in _sweep.blocks(len(waves), _WAVES_AT_ONCE):
        ones, speeds = np.ones(len(waves[part])), np.abs(waves[part])
        for face in faces:
            exponents = -waves[part, None] * face.distances
            np.maximum(exponents.real, _NEGLIGIBLE_EXPONENT, out=exponents.real)
            values = np.exp(exponents)
            batch += [_Exponentials(half, ones, speeds) for half in (values.real, values.imag)]
        yield batch
        batch = []


def _orthonormal_span(
    batches: Iterator[list[_Exponentials]], roots: FloatArray, constant: FloatArray, delta: float
) -> FloatArray:
    """Orthonormal columns, normal to the unit ``constant``, that with it span all to delta."""
    kept: list[_Exponentials] = []
    for batch in batches:
        values, amplitudes, speeds = map(np.concatenate, zip(*kept, *batch, strict=True))
        rows = values * roots
        rows *= (amplitudes * np.sqrt(2 * speeds))[:, None]  # exp(-g z) has the norm 1/sqrt(2 g)
        # Take the constant out of each, by a rank-one update in place.
        rows = blas.dger(-1, constant, rows @ constant, a=rows.T, overwrite_a=True).T
        # Cholesky's pivots pick the row that those so far describe worst, until none is left.
        _, pivots, rank, _ = lapack.dpstrf(rows @ rows.T, tol=delta)
        chosen = pivots[: max(1, rank)] - 1
        kept = [_Exponentials(values[chosen], amplitudes[chosen], speeds[chosen])]
    # Q of a QR factoring. With the fastest first, the narrow functions stay narrow, and their tiny
    # masses keep their digits.
    reflectors, scales, _, _ = lapack.dgeqrf(rows[chosen[np.argsort(-speeds[chosen])]].T)
    columns = lapack.dorgqr(reflectors, scales)[0][:, ::-1]
    return np.asarray(columns - constant[:, None] * (constant @ columns))


def _right_singular_vectors(matrix: FloatArray) -> FloatArray:
    """As columns. Unlike NumPy's SVD, this one keeps the digits of the smallest values."""
    triangle = np.triu(lapack.dgeqrf(matrix)[0][: matrix.shape[1]])  # R of a QR factoring
    return np.asarray(lapack.dgesvd(triangle)[2].T)
