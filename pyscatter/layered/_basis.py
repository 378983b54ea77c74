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
from scipy.linalg import lapack

from pyscatter._quadrature import gauss, gauss_panels
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.layered._corners import Corners
from pyscatter.layered._grid import Grid

_RATE_STEP = 0.3  # in ln g, between the samples of a strip
_STEEPEST = math.pi / 4  # arg t; a steeper chain has worse-conditioned modes


class HalfSpace:
    """A chain of linear elements of complex lengths 2/t, with the midpoint rule for their mass.

    It reflects exp(-g y) by exactly the product of ((g - t)/(g + t))^2. So one chain both absorbs
    outgoing waves and resolves corners. ``span`` is the distance in x over which it must do so.
    """

    def __init__(self, height: float, corners: Corners, span: float, delta: float) -> None:
        slowest = WAVENUMBER / math.sqrt(4 + WAVENUMBER * span / 2)
        travelling = 1j * WAVENUMBER * (slowest / WAVENUMBER) ** (np.arange(40) / 40)
        arc = slowest * 1j ** (np.arange(20, 0, -1) / 20)
        decaying = np.exp(
            np.arange(math.log(slowest), math.log(corners.fastest(height, delta)), 0.1)
        )
        rates = np.concatenate([travelling, arc, decaying])
        # Each element is aimed at the rate that is still reflected most.
        reflections, zeros = corners.amplitudes(height, rates) ** 2, []
        while reflections[worst := reflections.argmax()] > delta:
            size, angle = cmath.polar(rates[worst])
            zeros.append(cmath.rect(size, min(angle, _STEEPEST)))
            reflections *= np.abs((rates - zeros[-1]) / (rates + zeros[-1])) ** 2
        self.lengths = 2 / np.array(sorted(zeros, key=abs, reverse=True))

        # Hats, but the face's function stays 1: the huge stiffness of the first would swamp it.
        nodal = np.eye(len(zeros) + 1, len(zeros))
        nodal[:-1, 0] = 1
        steps, means = nodal[1:] - nodal[:-1], (nodal[1:] + nodal[:-1]) / 2
        self.stiffness = steps.T / self.lengths @ steps
        self.mass = means.T * self.lengths @ means

    def mismatch(self, rates: ComplexArray) -> ComplexArray:
        """The chain's -u'/u on its face, less that of a true half space, which is the rate."""
        round_trip = 4 * np.arctanh(np.outer(self.lengths / 2, rates)).sum(axis=0)
        return np.asarray(2 * rates / np.expm1(round_trip))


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

    def integrate(self, slopes: FloatArray) -> FloatArray:
        """Legendre series [panel, degree, function] of the integrals from the face."""
        series = _integration(self.points)[0] @ slopes.reshape(len(self.ends) - 1, self.points, -1)
        series *= np.diff(self.ends)[:, None, None]
        series[1:, 0] += np.cumsum(series.sum(axis=1), axis=0)[:-1]
        return np.asarray(series)

    def at_nodes(self, series: FloatArray) -> FloatArray:
        """[node, function] of such series."""
        return (_integration(self.points)[1] @ series).reshape(len(self.weights), -1)

    def at(self, series: FloatArray, distances: FloatArray) -> FloatArray:
        """[point, function] of such series."""
        panels = np.searchsorted(self.ends[1:-1], distances)
        local = 2 * (distances - self.ends[panels]) / np.diff(self.ends)[panels] - 1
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
        columns, speeds = map(np.hstack, zip(from_top, from_bottom, strict=True))
        slopes = _orthonormal(roots * columns, speeds, roots, delta) / roots

        cut = len(upper.weights)
        series = upper.integrate(slopes[:cut]), lower.integrate(-slopes[cut:])
        values = roots * np.vstack([upper.at_nodes(series[0]), lower.at_nodes(series[1])])
        # Rotate to a diagonal mass. Unlike NumPy's SVD, this one keeps the smallest masses' digits.
        _, _, rotation, _ = lapack.dgesvd(np.linalg.qr(values, mode="r"))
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
) -> tuple[FloatArray, FloatArray]:
    """Slopes of what leaves a face, each with the energy of its amplitude, and their |g|."""
    rates = np.exp(np.arange(-math.log(max(1, distances.max())), math.log(fastest), _RATE_STEP))
    decaying = corners.amplitudes(face, rates) * np.exp(-rates * distances)
    travelling = np.exp(-waves * distances)
    speeds = np.concatenate([rates, abs(waves), abs(waves)], dtype=np.float64)
    return np.hstack([decaying, travelling.real, travelling.imag]) * np.sqrt(2 * speeds), speeds


def _orthonormal(
    columns: FloatArray, speeds: FloatArray, constant: FloatArray, delta: float
) -> FloatArray:
    """Orthonormal columns, normal to ``constant``, that with it span ``columns`` within delta."""
    constant = constant / np.linalg.norm(constant)
    columns = columns - constant @ (constant.T @ columns)
    _, pivots, rank, _ = lapack.dpstrf(columns.T @ columns, tol=delta)
    kept = pivots[: max(1, rank)] - 1
    # Fastest first, so that the narrow functions stay narrow and their tiny masses keep digits.
    basis = np.linalg.qr(columns[:, kept[np.argsort(-speeds[kept])]])[0][:, ::-1]
    return np.asarray(basis - constant @ (constant.T @ basis))


class Basis:
    """The functions of all regions, numbered downward."""

    def __init__(self, grid: Grid, corners: Corners, span: float, delta: float) -> None:
        self.strips = [Strip(grid, region, corners, delta) for region in range(1, len(grid.levels))]
        above = HalfSpace(grid.levels[0], corners, span, delta)
        below = above if grid.is_grounded else HalfSpace(grid.levels[-1], corners, span, delta)
        self.half_spaces = above, below
        self.regions: list[HalfSpace | Strip] = [above, *self.strips, below]
        self.starts = np.cumsum([0, *(len(region.mass) for region in self.regions)])
        # For each level, the functions that are 1 just above it and just below it.
        self.faces = np.column_stack([np.append(0, self.starts[1:-2] + 1), self.starts[1:-1]])

    def functions(self, region: int) -> slice:
        """The numbers of a region's functions."""
        return slice(self.starts[region], self.starts[region + 1])
