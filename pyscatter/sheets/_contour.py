"""A line through the origin of the xi plane, and Wiener-Hopf factorization along it.

The line is turned into the first quadrant, away from branch points and surface waves. Its nodes
are scale * sinh(m * step): they resolve every size of xi alike, and the trapezoidal rule converges
exponentially.
"""

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from pyscatter._types import ComplexArray

FULL_PRECISION = 36.0  # -ln of the rounding error
LARGEST_SCALE = 0.3  # well inside the branch points at +-1

_ANGLES = np.radians(np.arange(15, 66))


@dataclass(frozen=True)
class Contour:
    """The half of the line that starts at the origin; the other half mirrors it."""

    angle: float
    nodes: ComplexArray
    weights: ComplexArray  # d(xi)/(2 pi j)

    @classmethod
    def avoiding(
        cls, singular: Iterable[complex], scale: float, end: float, precision: float
    ) -> Self:
        """The line farthest from the singular points and the axes, for an error exp(-precision).

        Nothing may be singular within 2 * ``scale`` of the origin. The nodes run out to ``end``.
        """
        points = np.array([*singular, 2 * scale, 2j * scale]) / scale
        distances = np.abs(np.arcsinh(np.outer(np.exp(-1j * _ANGLES), points)).imag).min(axis=1)
        best = distances.argmax()
        step = 2 * math.pi * distances[best] / precision
        position = step * np.arange(math.asinh(end / scale) / step + 1)
        unit = cmath.rect(scale, _ANGLES[best])
        weights = unit * np.cosh(position) * step / (2j * math.pi)
        return cls(float(_ANGLES[best]), unit * np.sinh(position), weights)

    def passes_above(self, xi: complex) -> bool:
        """Whether a point of the first quadrant lies between the line and the real axis."""
        return cmath.phase(xi) < self.angle

    def log_split(self, logs: ComplexArray, xi: ComplexArray) -> ComplexArray:
        """ln K+(xi) above the line, for rows of ln K at the nodes, where K+(xi) K+(-xi) = K(xi)."""
        cauchy = np.subtract.outer(self.nodes**2, xi**2)
        np.reciprocal(cauchy, out=cauchy)
        return np.asarray(xi * (self._weighted(logs) @ cauchy))

    def log_split_at_nodes(self, logs: ComplexArray, count: int) -> ComplexArray:
        """ln K+ at the nodes of `both_halves`."""
        nodes = self.nodes[:count]
        principal = _alternating_cauchy(self.nodes**2, nodes**2)
        odd_part = nodes * (self._weighted(logs) @ principal.T)
        even_part = logs[:, :count] / 2
        return np.hstack([(even_part - odd_part)[:, :0:-1], even_part + odd_part])

    def both_halves(self, count: int) -> tuple[ComplexArray, ComplexArray]:
        """The first ``count`` nodes after their mirror images, and the weights."""
        nodes, weights = self.nodes[:count], self.weights[:count]
        return np.hstack([-nodes[:0:-1], nodes]), np.hstack([weights[:0:-1], weights])

    def projector(self, count: int) -> ComplexArray:
        """The matrix that keeps the part of a function that is regular above the line."""
        nodes, weights = self.both_halves(count)
        return _alternating_cauchy(nodes, nodes) * weights + np.eye(len(nodes)) / 2

    def _weighted(self, logs: ComplexArray) -> ComplexArray:
        weighted = 2 * self.weights * logs
        weighted[..., 0] /= 2  # the origin has no mirror image
        return weighted


def _alternating_cauchy(sources: ComplexArray, targets: ComplexArray) -> ComplexArray:
    """1/(source - target) as a principal value: every second node, with twice the weight."""
    odd = np.add.outer(np.arange(len(targets)), np.arange(len(sources))) % 2 == 1
    differences = sources - targets[:, None]
    return np.asarray(np.divide(2, differences, out=np.zeros_like(differences), where=odd))


def continuous_log(values: ComplexArray) -> ComplexArray:
    """The logarithm along the last axis, without jumps."""
    return np.asarray(np.log(np.abs(values)) + 1j * np.unwrap(np.angle(values)))
