"""Step 3: the functions of y in which all sections expand the field.

Each region gets few functions that reproduce its plane waves, and the exponentials of the corners,
but for a share delta of their energy. Only one function of a region is nonzero on each of its
faces. Those come first, the upper face's before the lower's.
"""

import cmath
import math
from functools import lru_cache

import numpy as np
from numpy.polynomial import legendre
from scipy.linalg import blas, lapack

from pyscatter._core import api
from pyscatter._numerics.quadrature import gauss, gauss_panels
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.layered._corners import Corners
from pyscatter.layered._grid import Grid

# No passive medium has a mode with g^2 = -SHIFT, so stiffness + SHIFT mass can be inverted.
SHIFT = 1j * WAVENUMBER**2

_ARC = 1j ** (np.arange(20, 0, -1) / 20)  # from the travelling waves to the decaying ones
_NEGLIGIBLE_EXPONENT = -100  # underflow is slow
_RATE_STEP = 0.3  # in ln g, between the samples of a strip


class HalfSpace:
    """A chain of linear elements of complex lengths 2/t, with the midpoint rule for their mass.

    It reflects exp(-g y) by exactly the product of ((g - t)/(g + t))^2. So one chain both absorbs
    outgoing waves and resolves corners. ``span`` is the distance in x over which it must do so.
    """

    def __init__(self, height: float, corners: Corners, span: float, delta: float) -> None:
        lengths = 2 / _absorbed_rates(height, corners, span, delta)
        # Hats, but the face's function stays 1: the huge stiffness of the first would swamp it.
        nodal = np.eye(len(lengths) + 1, len(lengths), dtype=np.complex128)
        nodal[:-1, 0] = 1
        steps, means = nodal[1:] - nodal[:-1], (nodal[1:] + nodal[:-1]) / 2
        stiffness, mass = steps.T * (1 / lengths) @ steps, means.T * lengths @ means

        # The chain's own modes take the place of the hats.
        shifted = stiffness[1:, 1:] + SHIFT * mass[1:, 1:]
        masses, modes, _ = api.pencil_modes(shifted, mass[1:, 1:], range(len(shifted)))
        for matrix, diagonal in ((stiffness, 1 - SHIFT * masses), (mass, masses)):
            matrix[0, 1:] = matrix[1:, 0] = modes @ matrix[0, 1:]
            matrix[1:, 1:] = np.diag(diagonal)
        self.stiffness, self.mass = stiffness, mass

    def mismatch(self, rates: ComplexArray) -> ComplexArray:
        """The chain's -u'/u on its face, less that of a true half space, which is the rate."""
        squares = rates**2
        own = self.stiffness.diagonal()[:, None] + self.mass.diagonal()[:, None] * squares
        coupled = self.stiffness[1:, :1] + self.mass[1:, :1] * squares
        return np.asarray(own[0] - (coupled**2 / own[1:]).sum(axis=0) - rates)


def _absorbed_rates(height: float, corners: Corners, span: float, delta: float) -> ComplexArray:
    """The t of a chain's elements, from its face outward."""
    slowest = WAVENUMBER / math.sqrt(4 + WAVENUMBER * span / 2)
    travelling = 1j * WAVENUMBER * (slowest / WAVENUMBER) ** (np.arange(40) / 40)
    decaying = np.exp(np.arange(math.log(slowest), math.log(corners.fastest(height, delta)), 0.1))
    rates = np.concatenate([travelling, slowest * _ARC, decaying])
    elements, count = api.chain_elements(rates, corners.amplitudes(height, rates) ** 2, delta)
    return elements[np.argsort(-abs(elements[:count]), kind="stable")]


@lru_cache
def _integration(points: int) -> tuple[FloatArray, FloatArray]:
    """On a unit panel: from slopes to their integral's Legendre series, and from it to values."""
    values = legendre.legvander(2 * gauss(points)[0] - 1, points)
    series = legendre.legint(np.linalg.inv(values[:, :-1]), lbnd=-1, scl=0.5)
    return np.asarray(series), np.asarray(values, dtype=np.float64)


class _HalfStrip:
    """Gauss panels from one face to a strip's middle, graded towards the face."""

    def __init__(self, length: float, fastest: float, wavenumber: float, points: int) -> None:
        ends = [0, 1 / fastest]
        while ends[-1] < length:
            ends.append(min(3 * ends[-1], ends[-1] + points / (2 * wavenumber)))
        self.ends, self.points = np.array(ends) * (length / ends[-1]), points
        self.distances, self.weights = gauss_panels(self.ends, points)
        self.lengths = self.ends[1:] - self.ends[:-1]

    def integrate(self, slopes: FloatArray) -> FloatArray:
        """Legendre series [panel, degree, function] of the integrals from the face."""
        series = _integration(self.points)[0] @ slopes.reshape(len(self.lengths), self.points, -1)
        series *= self.lengths[:, None, None]
        series[1:, 0] += np.cumsum(series.sum(axis=1), axis=0)[:-1]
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


class Strip:
    """Two linear functions, and piecewise polynomials that vanish on both faces.

    The latter have unit stiffness and diagonal mass. Each half of the strip measures from its own
    face, which keeps the digits of the finest details.
    """

    def __init__(self, grid: Grid, region: int, corners: Corners, delta: float) -> None:
        self.faces = grid.levels[region - 1 : region + 1]
        thickness = self.faces[0] - self.faces[1]
        squares = grid.indices_squared(region)
        wavenumber = WAVENUMBER * max(cmath.sqrt(square).real for square in squares)
        fastest = [corners.fastest(face, delta) for face in self.faces]
        points = 2 + int(-math.log(delta) / 2.6)  # each one gains a factor of 3.7 in amplitude
        self._halves = upper, lower = [
            _HalfStrip(thickness / 2, g, wavenumber, points) for g in fastest
        ]
        roots = np.sqrt(np.append(upper.weights, lower.weights))[:, None]
        depths = np.append(upper.distances, thickness - lower.distances)[:, None]
        heights = np.append(thickness - upper.distances, lower.distances)[:, None]

        waves = _material_rates(squares, thickness)
        from_top, from_bottom = (
            _exponentials(corners, face, limit, waves, distances)
            for face, limit, distances in zip(self.faces, fastest, (depths, heights), strict=True)
        )
        shapes, amplitudes, speeds = map(np.concatenate, zip(from_top, from_bottom, strict=True))
        shapes *= roots.T
        shapes *= (amplitudes * np.sqrt(2 * speeds))[:, None]  # the energy of each amplitude
        slopes = _orthonormal(shapes, speeds, roots[:, 0] / math.sqrt(thickness), delta) / roots

        cut = len(upper.weights)
        series = upper.integrate(slopes[:cut]), lower.integrate(-slopes[cut:])
        values = roots * np.vstack([upper.at_nodes(series[0]), lower.at_nodes(series[1])])
        # Rotate to a diagonal mass. Unlike NumPy's SVD, this one keeps the smallest masses' digits.
        triangle = np.triu(lapack.dgeqrf(values)[0][: values.shape[1]])
        _, _, rotation, _ = lapack.dgesvd(triangle)
        self._series = [part @ rotation.T for part in series]
        functions = np.hstack(
            [roots * heights / thickness, roots * depths / thickness, values @ rotation.T]
        )
        self.mass = functions.T @ functions
        self.stiffness = np.eye(len(self.mass))
        self.stiffness[:2, :2] = np.array([[1, -1], [-1, 1]]) / thickness

    def values(self, y: FloatArray) -> FloatArray:
        """[point, function] at heights within the strip."""
        distances = np.maximum([self.faces[0] - y, y - self.faces[1]], 0)
        values = np.empty((len(y), len(self.mass)))
        values[:, :2] = distances[::-1].T / (self.faces[0] - self.faces[1])
        for side, (half, series) in enumerate(zip(self._halves, self._series, strict=True)):
            nearer = distances.argmin(axis=0) == side
            values[nearer, 2:] = half.at(series, distances[side, nearer])
        return values


def _material_rates(indices_squared: list[complex], thickness: float) -> ComplexArray:
    """Samples of the g of the plane waves in some materials, from normal incidence on."""
    densest = math.sqrt(max(map(abs, indices_squared)))
    rates = []
    for square in indices_squared:
        count = 5 + int(WAVENUMBER * cmath.sqrt(square).real * thickness)
        travelling = -square.real * (np.arange(1, count + 1) / count) ** 2
        evanescent = (np.arange(1, count // 2 + 1) * 4 * densest / count) ** 2
        squares = np.append(travelling, evanescent) if square.imag else travelling
        rates.append(WAVENUMBER * np.sqrt(squares - 1j * square.imag))
    return np.concatenate(rates)


def _exponentials(
    corners: Corners, face: float, fastest: float, waves: ComplexArray, distances: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """[function, node] of what leaves a face, with each one's amplitude and |g|."""
    rates = np.exp(np.arange(-math.log(max(1, distances.max())), math.log(fastest), _RATE_STEP))
    decaying = np.exp(np.maximum(-rates[:, None] * distances.T, _NEGLIGIBLE_EXPONENT))
    travelling = np.exp(-waves[:, None] * distances.T)
    return (
        np.concatenate([decaying, travelling.real, travelling.imag]),
        np.concatenate([corners.amplitudes(face, rates), np.ones(2 * len(waves))]),
        np.concatenate([rates, abs(waves), abs(waves)]),
    )


def _orthonormal(
    rows: FloatArray, speeds: FloatArray, constant: FloatArray, delta: float
) -> FloatArray:
    """Orthonormal columns, normal to the unit ``constant``, that with it span ``rows`` to delta."""
    rows = blas.dger(-1, constant, rows @ constant, a=rows.T, overwrite_a=True).T
    _, pivots, rank, _ = lapack.dpstrf(rows @ rows.T, tol=delta)
    kept = pivots[: max(1, rank)] - 1
    # Fastest first, so that the narrow functions stay narrow and their tiny masses keep digits.
    reflectors = lapack.dgeqrf(rows[kept[np.argsort(-speeds[kept])]].T)[:2]
    basis = lapack.dorgqr(*reflectors)[0][:, ::-1]
    return np.asarray(basis - constant[:, None] * (constant @ basis))


class Basis:
    """The functions of all regions, numbered downward."""

    def __init__(self, grid: Grid, corners: Corners, span: float, delta: float) -> None:
        self.strips = [Strip(grid, region, corners, delta) for region in range(1, len(grid.levels))]
        above = HalfSpace(grid.levels[0], corners, span, delta)
        is_shared = grid.is_grounded or corners.look_alike_from(grid.levels[0], grid.levels[-1])
        below = above if is_shared else HalfSpace(grid.levels[-1], corners, span, delta)
        self.half_spaces = above, below
        self.regions: list[HalfSpace | Strip] = [above, *self.strips, below]
        self.starts = np.cumsum([0, *(len(region.mass) for region in self.regions)])
        # For each level, the functions that are 1 just above it and just below it.
        self.faces = np.column_stack([np.append(0, self.starts[1:-2] + 1), self.starts[1:-1]])

    def functions(self, region: int) -> slice:
        """The numbers of a region's functions."""
        return slice(self.starts[region], self.starts[region + 1])
