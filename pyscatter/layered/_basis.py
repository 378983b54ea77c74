"""Step 2: the functions of y in which all sections expand the field.

Near a corner the field is a sum of exponentials exp(-g |y - level|), whose share falls as a power
of the decay rate g. Each region gets few functions that reproduce these, and its plane waves, to
an accuracy delta. Only one function of a region is nonzero on each of its faces: these come first.
"""

import cmath
import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy import linalg

from pyscatter._quadrature import gauss, gauss_panels
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.layered._grid import Grid

_POINTS = 12  # to a panel
_RATE_STEP = 0.3  # in ln g

# From a slope at the nodes of a unit panel to the Legendre series of its integral, and its values.
_NODES = 2 * gauss(_POINTS)[0] - 1
_INTEGRAL_SERIES = legendre.legint(
    np.linalg.inv(legendre.legvander(_NODES, _POINTS - 1)), lbnd=-1, scl=0.5
)
_SERIES_AT_NODES = legendre.legvander(_NODES, _POINTS)


class Corners(NamedTuple):
    """Within ``size`` of the sharpest corner, the field varies as distance^exponent."""

    size: float
    exponent: float

    @classmethod
    def of(cls, grid: Grid) -> "Corners":
        """An estimate from the kinds of things that meet."""
        media = [medium for profile in grid.profiles for medium in profile.media if medium]
        densest = math.sqrt(max(abs(medium.index_squared) for medium in media))
        size = min([*grid.widths, *grid.thicknesses, 1 / (WAVENUMBER * densest)])
        if len({profile.impedances for profile in grid.profiles}) == 1:
            return cls(size, 1 if all(medium.a == 1 for medium in media) else 2 / 3)
        grounds = [p.impedances[p.media.index(None) - 1] for p in grid.profiles if grid.is_grounded]
        return cls(size, 1 / 3 if grid.polarization == "E" and any(grounds) else 1 / 2)

    @property
    def finest(self) -> float:
        """The smallest delta that double precision resolves."""
        return float(max(1e-14, 1e-15 ** (2 * self.exponent)))

    def share(self, rates: ComplexArray) -> FloatArray:
        """The amplitude with which each decay rate occurs."""
        return np.asarray(np.maximum(1, np.abs(rates) * self.size) ** -self.exponent)

    def fastest(self, delta: float) -> float:
        """The decay rate whose share of the energy is delta."""
        return float(delta ** (-0.5 / self.exponent) / self.size)


class HalfSpace:
    """A chain of linear elements of complex lengths 2/t, with the midpoint rule for their mass.

    It reflects exp(-g y) by exactly the product of ((g - t)/(g + t))^2. So one chain both absorbs
    outgoing waves and resolves corners. ``span`` is the distance in x over which it must do so.
    """

    def __init__(self, corners: Corners, span: float, delta: float) -> None:
        slowest = WAVENUMBER / math.sqrt(4 + WAVENUMBER * span / 2)
        rates = np.concatenate(
            [
                1j * WAVENUMBER * (slowest / WAVENUMBER) ** np.linspace(0, 1, 40),
                slowest * 1j ** np.linspace(1, 0, 20),
                np.exp(np.arange(math.log(slowest), math.log(corners.fastest(delta)), 0.05)),
            ]
        )
        reflections, zeros = corners.share(rates) ** 2, []
        while reflections[worst := reflections.argmax()] > delta:
            size, angle = cmath.polar(rates[worst])
            zeros.append(cmath.rect(size, min(angle, math.pi / 4)))
            reflections *= np.abs((rates - zeros[-1]) / (rates + zeros[-1])) ** 2
        self.lengths = 2 / np.array(sorted(zeros, key=abs, reverse=True))

        # Hats, but the face's function stays 1: the huge stiffness of the first would swamp it.
        nodal = np.eye(len(zeros) + 1, len(zeros))
        nodal[:-1, 0] = 1
        steps, means = np.diff(nodal, axis=0), (nodal[1:] + nodal[:-1]) / 2
        self.stiffness = steps.T / self.lengths @ steps
        self.mass = means.T * self.lengths @ means

    def admittance(self, rates: ComplexArray) -> ComplexArray:
        """The chain's -u'/u on its face. That of a true half space is the rate itself."""
        impedance = np.zeros_like(rates)
        squares = rates**2
        for length in self.lengths[::-1]:
            diagonal = 1 + squares * (length**2 / 4)
            impedance = (diagonal * impedance + length) / (diagonal + squares * length * impedance)
        return 1 / impedance


class Strip:
    """Two linear functions, and even and odd ones that vanish on both faces.

    The latter are piecewise polynomials of the distance from the nearer face, with unit stiffness
    and diagonal mass.
    """

    def __init__(
        self, thickness: float, indices_squared: list[complex], corners: Corners, delta: float
    ) -> None:
        self.thickness = thickness
        wavenumber = WAVENUMBER * max(cmath.sqrt(square).real for square in indices_squared)
        fastest = corners.fastest(delta)
        ends = [0, 1 / fastest]
        while ends[-1] < thickness / 2:
            ends.append(min(3 * ends[-1], ends[-1] + 6 / wavenumber))
        self.ends = np.array(ends) * (thickness / 2 / ends[-1])
        depths, weights = gauss_panels(self.ends, _POINTS)
        roots = np.sqrt(weights)[:, None]

        rates = _rates(thickness, indices_squared, fastest)
        near = np.exp(-np.outer(depths, rates))
        gap = np.expm1(-np.outer(thickness - 2 * depths, rates))
        series, masses, moments = [], [], []
        for is_odd in (False, True):
            slopes = roots * near * (2 + gap if is_odd else gap)
            slopes *= corners.share(rates) / np.linalg.norm(slopes, axis=0)
            constant = roots / np.linalg.norm(roots) * is_odd
            integrals = self._integrals(_orthonormal(slopes, rates, constant, delta) / roots)
            values = roots * (_SERIES_AT_NODES @ integrals).reshape(len(depths), -1)
            _, sizes, rotation = linalg.svd(values, full_matrices=False, lapack_driver="gesvd")
            linear = 1 - 2 * depths / thickness if is_odd else 1
            series.append(integrals @ rotation.T / math.sqrt(2))
            masses.append(sizes**2)
            moments.append(roots[:, 0] * linear @ values @ rotation.T / math.sqrt(2))

        self.series = np.concatenate(series, axis=2)
        self.parities = np.repeat([1, -1], [len(mass) for mass in masses])
        self.stiffness = np.eye(2 + len(self.parities))
        self.stiffness[:2, :2] = np.array([[1, -1], [-1, 1]]) / thickness
        self.mass = np.diag(np.concatenate([[thickness / 3] * 2, *masses]))
        self.mass[0, 1] = thickness / 6
        self.mass[0, 2:] = np.concatenate(moments)
        self.mass[1, 2:] = self.mass[0, 2:] * self.parities
        self.mass += np.triu(self.mass, 1).T

    def _integrals(self, slopes: FloatArray) -> FloatArray:
        """Legendre series [panel, degree, function] of the integrals from the face."""
        lengths = np.diff(self.ends)
        series = _INTEGRAL_SERIES @ slopes.reshape(len(lengths), _POINTS, -1)
        series *= lengths[:, None, None]
        series[1:, 0] += np.cumsum(series.sum(axis=1), axis=0)[:-1]
        return np.asarray(series)

    def values(self, depths: FloatArray) -> FloatArray:
        """[point, function] at depths below the upper face."""
        nearer = np.clip(np.minimum(depths, self.thickness - depths), 0, None)
        panels = np.searchsorted(self.ends[1:-1], nearer)
        local = 2 * (nearer - self.ends[panels]) / np.diff(self.ends)[panels] - 1
        inner = np.einsum("pd,pdf->pf", legendre.legvander(local, _POINTS), self.series[panels])
        inner[depths > self.thickness / 2] *= self.parities
        return np.column_stack([1 - depths / self.thickness, depths / self.thickness, inner])


def _rates(thickness: float, indices_squared: list[complex], fastest: float) -> ComplexArray:
    """Samples of the g that a strip must reproduce: those of corners, and of each material."""
    logarithms = np.arange(-math.log(max(1, thickness)), math.log(fastest), _RATE_STEP)
    rates = [np.exp(logarithms) + 0j]
    densest = math.sqrt(max(map(abs, indices_squared)))
    for square in indices_squared:
        count = 7 + int(WAVENUMBER * cmath.sqrt(square).real * thickness)
        travelling = -square.real * np.linspace(0, 1, count + 1)[1:] ** 2
        evanescent = np.linspace(0, 3 * densest, count // 2 + 1)[1:] ** 2
        rates.append(WAVENUMBER * np.sqrt(np.append(travelling, evanescent) - 1j * square.imag))
    return np.concatenate(rates)


def _orthonormal(
    slopes: ComplexArray, rates: ComplexArray, constant: FloatArray, delta: float
) -> FloatArray:
    """Real orthonormal columns, normal to ``constant``, that span ``slopes`` to within delta."""
    is_complex = rates.imag != 0
    columns = np.hstack([slopes.real, slopes.imag[:, is_complex]])
    speeds = np.abs(np.append(rates, rates[is_complex]))
    columns -= constant @ (constant.T @ columns)
    triangle, order = linalg.qr(columns, mode="r", pivoting=True, check_finite=False)
    kept = order[: max(1, np.count_nonzero(triangle.diagonal() ** 2 > delta))]
    # Fastest first, so that the narrow functions stay narrow and their tiny masses keep digits.
    basis = np.linalg.qr(columns[:, kept[np.argsort(-speeds[kept])]])[0][:, ::-1]
    return np.asarray(basis - constant @ (constant.T @ basis))


class Basis:
    """The functions of all regions, numbered downward."""

    def __init__(self, grid: Grid, span: float, delta: float) -> None:
        corners = Corners.of(grid)
        self.half_space = HalfSpace(corners, span, delta)
        self.strips = [
            Strip(thickness, grid.indices_squared(region), corners, delta)
            for region, thickness in enumerate(grid.thicknesses, start=1)
        ]
        self.regions: list[HalfSpace | Strip] = [self.half_space, *self.strips, self.half_space]
        self.starts = np.cumsum([0, *(len(region.mass) for region in self.regions)])

    def functions(self, region: int) -> slice:
        """The numbers of a region's functions."""
        return slice(self.starts[region], self.starts[region + 1])

    def faces(self, level: int) -> tuple[int, int]:
        """The numbers of the two functions that are 1 just above and just below a level."""
        return self.starts[level] + (level > 0), self.starts[level + 1]
