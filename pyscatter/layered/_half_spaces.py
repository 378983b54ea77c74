"""Step 3, above and below the structure: a chain of elements that stands for a half space."""

import copy
import math
from typing import Self

import numpy as np

from pyscatter._core import api
from pyscatter._types import WAVENUMBER, ComplexArray
from pyscatter.layered._corners import Corners
from pyscatter.layered._pencils import SHIFT

# The rates g that a chain must absorb lie on a path. It runs down the imaginary axis from jk, for
# the travelling waves, round a quarter circle, and out along the real axis, for the decaying ones.
_TOWARDS_GRAZING = np.arange(40) / 40
_QUARTER_CIRCLE = 1j ** (np.arange(20, 0, -1) / 20)
_DECAY_STEP = 0.1  # in ln g


class HalfSpace:
    """A chain of linear elements of complex lengths 2/t, with the midpoint rule for their mass.

    It reflects exp(-g y) by exactly the product of ((g - t)/(g + t))^2. So one chain both absorbs
    outgoing waves and resolves corners. ``span`` is the distance in x over which it must do so.
    """

    def __init__(self, height: float, corners: Corners, span: float, delta: float) -> None:
        lengths = 2 / _absorbed_rates(height, corners, span, delta)
        # Hat functions, except that the face's stays 1 up to the last element. As a hat it would
        # have the huge stiffness of the first element, which would swamp all else on the face.
        nodal = np.eye(len(lengths) + 1, len(lengths), dtype=np.complex128)
        nodal[:-1, 0] = 1
        steps, means = nodal[1:] - nodal[:-1], (nodal[1:] + nodal[:-1]) / 2
        stiffness, mass = steps.T * (1 / lengths) @ steps, means.T * lengths @ means

        # The chain's own modes take the place of the hats, which makes both matrices arrowheads.
        shifted = stiffness[1:, 1:] + SHIFT * mass[1:, 1:]
        masses, modes, _ = api.pencil_modes(shifted, mass[1:, 1:], range(len(shifted)))
        for matrix, diagonal in ((stiffness, 1 - SHIFT * masses), (mass, masses)):
            matrix[0, 1:] = matrix[1:, 0] = modes @ matrix[0, 1:]
            matrix[1:, 1:] = np.diag(diagonal)
        self.stiffness, self.mass = stiffness, mass

    def scaled(self, factor: float) -> Self:
        """The same chain, with its admittance multiplied by a factor."""
        chain = copy.copy(self)
        chain.stiffness, chain.mass = factor * self.stiffness, factor * self.mass
        return chain

    def mismatch(self, rates: ComplexArray) -> ComplexArray:
        """The chain's -u'/u on its face, less that of a true half space, which is the rate."""
        squares = rates**2
        own = self.stiffness.diagonal()[:, None] + self.mass.diagonal()[:, None] * squares
        coupled = self.stiffness[1:, :1] + self.mass[1:, :1] * squares
        return np.asarray(own[0] - (coupled**2 / own[1:]).sum(axis=0) - rates)


def _absorbed_rates(height: float, corners: Corners, span: float, delta: float) -> ComplexArray:
    """The t of a chain's elements, from its face outward."""
    # A wave nearer to grazing than this does not leave the first Fresnel zone within the span.
    slowest = WAVENUMBER / math.sqrt(4 + WAVENUMBER * span / 2)
    fastest = corners.fastest(height, delta)
    travelling = 1j * WAVENUMBER * (slowest / WAVENUMBER) ** _TOWARDS_GRAZING
    decaying = np.exp(np.arange(math.log(slowest), math.log(fastest), _DECAY_STEP))
    rates = np.concatenate([travelling, slowest * _QUARTER_CIRCLE, decaying])
    elements, count = api.chain_elements(rates, corners.amplitudes(height, rates) ** 2, delta)
    return elements[np.argsort(-abs(elements[:count]), kind="stable")]
