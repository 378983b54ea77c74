"""The singly to quintuply diffracted rays of Volakis, in a reciprocal form.

A ray of order n leaves one edge, crosses the gap n - 1 times and leaves the last edge:

    F = c^n (exp(-jkw)/sqrt(w))^(n-1) (reflection coefficients at the inner edges) Q,
    Q = T^(n-2) <f f0> + <f h> <f0 h> ((T + <h h>)^(n-2) - T^(n-2)) / <h h>.

Here c is the constant of a diffraction coefficient. T = -sqrt(2 pi j k w) is the half of a plane
wave that an inner edge reflects, his (29). The mean <.> along the path of steepest descent is his
(18); f and f0 are the secants of the outer edges with their amplitudes, and h is the secant of an
inner edge. Integrating by quadrature avoids the 0/0 that his closed form (19) has in backscatter.
"""

import cmath
import math
from collections.abc import Callable

import numpy as np

from pyscatter import _sweep
from pyscatter._materials import PEC, Sheet
from pyscatter._types import WAVENUMBER, BoolArray, ComplexArray, FloatArray, Polarization
from pyscatter.sheets._channels import channels
from pyscatter.sheets._contour import FULL_PRECISION, LARGEST_SCALE, Contour
from pyscatter.sheets._directions import (
    EDGE_CONSTANT,
    INFINITY,
    Directions,
    conductor_factor,
    cosine_sum,
    least_cosine,
    poles,
)
from pyscatter.sheets._edge import SPLIT_REACH, Edge

# The edges that a ray visits, from right to left; 1 is the upper edge.
MECHANISMS = ("1", "2", "21", "12", "121", "212", "2121", "1212", "12121", "21212")

_ANGLES_PER_BLOCK = 2048
_DESCENT_STEP = 0.1  # in the sinh map, for an error at the level of rounding


class _Diffractor:
    """One edge, with the phase origin on it, and the normal that points to the other edge."""

    def __init__(
        self, sheet: Sheet, polarization: Polarization, branch: str, normal: float, nearest: float
    ) -> None:
        self._polarization = polarization
        self._edge: Edge | None = None
        toward = Directions.of(np.array([normal]))
        if sheet == PEC:
            self._across = self.excitation(toward)
            return
        currents = channels(sheet, polarization)
        waves = [wave for current in currents for wave in current.waves()]
        singular = [wave.wavenumber for wave in waves]
        sizes = [nearest, *map(abs, singular), *(current.nearest_zero() for current in currents)]
        scale = min(LARGEST_SCALE, min(sizes) / 2)
        contour = Contour.avoiding(singular, scale, SPLIT_REACH, FULL_PRECISION)
        self._edge = Edge(currents, contour, None)
        # The forward branch passes above the spurious wave, and the passive one below it.
        self._misplaced = [
            xi if branch == "passive" else -xi
            for _, xi, spurious in waves
            if spurious and contour.passes_above(xi) == (branch == "passive")
        ]
        root_of_kernel = np.exp(self._edge.logs[:, :1] / 2)
        self._across = np.asarray(
            np.where(self._edge.odd, 1j * toward.sin, 1) / root_of_kernel, complex
        )

    def excitation(self, directions: Directions) -> ComplexArray:
        if self._edge is None:
            factor = conductor_factor(directions, self._polarization)[None]
            return np.asarray(factor * (1 if self._polarization == "H" else 1j), complex)
        excitation = self._edge.excitation(directions)
        for xi in self._misplaced:
            excitation[~self._edge.odd[:, 0]] *= (xi - directions.cos) / (xi + directions.cos)
        return excitation

    def numerator(
        self, left: ComplexArray, cos: FloatArray, right: ComplexArray, cos0: FloatArray
    ) -> ComplexArray:
        """The diffraction coefficient times (cos phi + cos phi0)/c."""
        if self._edge is None:
            return np.asarray(left[0] * right[0])
        return self._edge.numerator(left, cos.astype(complex), right, cos0.astype(complex))

    def amplitude_across(self, excitation: ComplexArray, cos: FloatArray) -> ComplexArray:
        """The slowly varying factor of the ray that leaves for the other edge."""
        return self.numerator(excitation, cos, self._across, np.zeros(1)) / 2

    def reflection(self) -> complex:
        """The sheet's reflection coefficient at normal incidence."""
        return complex(self.amplitude_across(self._across, np.zeros(1)).item())


class Rays:
    """The rays of one pair, for angles that come no closer to the normal than ``nearest``."""

    def __init__(
        self,
        sheets: tuple[Sheet, Sheet],
        separation: float,
        polarization: Polarization,
        branch: str,
        nearest: float,
    ) -> None:
        self._separation = separation
        self._polarization = polarization
        self._edges = {
            "1": _Diffractor(sheets[0], polarization, branch, 270, nearest),
            "2": _Diffractor(sheets[1], polarization, branch, 90, nearest),
        }
        self._reflections = {name: edge.reflection() for name, edge in self._edges.items()}

    def far_field(
        self, phi: FloatArray, phi0: FloatArray, order: int, workers: int | None
    ) -> ComplexArray:
        """The sum of the rays up to an order."""

        def block(phi: FloatArray, phi0: FloatArray) -> ComplexArray:
            total = self._block(phi, phi0)[: 2 * order].sum(axis=0)
            return np.where(np.isinf(total), INFINITY, total)

        return _in_blocks(block, phi, phi0, workers)

    def mechanisms(self, phi: FloatArray, phi0: FloatArray, workers: int | None) -> ComplexArray:
        """The rays, as rows in the order of `MECHANISMS`."""
        return _in_blocks(self._block, phi, phi0, workers)

    def _block(self, phi: FloatArray, phi0: FloatArray) -> ComplexArray:
        out, into = Directions.of(phi), Directions.of(phi0)
        denominator = cosine_sum(out, into)
        single, last, first = {}, {}, {}
        for name, edge in self._edges.items():
            left = self._excitation(name, out)
            right = left if np.array_equal(phi, phi0) else self._excitation(name, into)
            single[name] = edge.numerator(left, out.cos, right, into.cos) / denominator
            last[name] = edge.amplitude_across(left, out.cos)
            first[name] = edge.amplitude_across(right, into.cos)
        crossings = self._crossings(out, into)

        on_pole = poles(out, into, self._polarization)
        along_normal = phi % 180 == 90  # only there do the higher orders share the pole
        rays = np.empty((len(MECHANISMS), len(phi)), complex)
        for ray, name in zip(rays, MECHANISMS, strict=True):
            if len(name) == 1:
                ray[:] = np.where(on_pole, INFINITY, EDGE_CONSTANT * single[name])
            else:
                inner = math.prod(self._reflections[edge] for edge in name[1:-1])
                ray[:] = inner * last[name[0]] * first[name[-1]] * crossings[len(name)]
                ray[on_pole & along_normal] = INFINITY
            ray[_hidden(name[0], phi) | _hidden(name[-1], phi0)] = 0
        return rays

    def _excitation(self, name: str, directions: Directions) -> ComplexArray:
        depth = WAVENUMBER * self._separation if name == "2" else 0
        delay = np.exp(-1j * depth * directions.sin)
        return np.asarray(self._edges[name].excitation(directions) * delay)

    def _crossings(self, out: Directions, into: Directions) -> dict[int, ComplexArray]:
        """For each order, all of F but the amplitudes and reflection coefficients."""
        width = WAVENUMBER * self._separation
        square, weights = _descent_rule(width, least_cosine(out.degrees, into.degrees))
        last, first = _secants(square, out.cos), _secants(square, into.cos)
        inner = 1 / (1 + square)
        direct = (last * first) @ weights
        through_inner = (last @ (inner * weights)) * (first @ (inner * weights))
        between_inner = inner**2 @ weights

        half_wave = -cmath.sqrt(2j * math.pi * width)
        hop = EDGE_CONSTANT * cmath.exp(-1j * width) / math.sqrt(self._separation)
        crossings = {}
        for bounces in range(4):
            plane = half_wave**bounces
            mixed = ((half_wave + between_inner) ** bounces - plane) / between_inner
            factor = EDGE_CONSTANT * hop ** (bounces + 1)
            crossings[bounces + 2] = factor * (plane * direct + mixed * through_inner)
        return crossings


def _in_blocks(
    function: Callable[..., ComplexArray], phi: FloatArray, phi0: FloatArray, workers: int | None
) -> ComplexArray:
    return _sweep.map_blocks(function, phi, phi0, size=_ANGLES_PER_BLOCK, workers=workers)


def _hidden(edge: str, degrees: FloatArray) -> BoolArray:
    """Whether the other conductor stands between an edge and a direction."""
    return degrees > 270 if edge == "1" else degrees < 90


def _descent_rule(width: float, nearest: float) -> tuple[ComplexArray, FloatArray]:
    """Nodes sin(alpha/2)^2 on the path of steepest descent, and weights that sum to 1."""
    spread = 1 / math.sqrt(2 * width)
    scale = min(nearest / 4, spread)
    end = math.asinh(math.sqrt(FULL_PRECISION) * spread / scale)
    position = _DESCENT_STEP * np.arange(end / _DESCENT_STEP + 1)
    nodes = scale * np.sinh(position)
    weights = np.cosh(position) * np.exp(-((nodes / spread) ** 2))
    weights[0] /= 2
    return np.asarray(-1j * nodes**2, complex), weights / weights.sum()


def _secants(square: ComplexArray, cos: FloatArray) -> ComplexArray:
    """The even part of the two secants of (14), without their factor sqrt(2) cos(phi/2)."""
    half = cos[:, None] / 2
    return np.asarray((square + half) / (square * (square + 1) + half**2))
