"""The eigenproblem of step 4, cut into pieces that each take about a second at most.

The compiled solver does the whole of a small problem. Python could not see Ctrl-C while it did a
large one, whose matrix products are also quicker in BLAS.
"""

import cmath
import math

import numpy as np

from pyscatter._core import api
from pyscatter._numerics.elimination import product_in_steps
from pyscatter._types import WAVENUMBER, BoolArray, ComplexArray, IntArray

# With the phases of eps and mu from -135 to 0 degrees, that of gamma^2 lies from -135 to 180. So no
# mode has gamma^2 = -SHIFT, at -144 degrees, and stiffness + SHIFT mass can be inverted.
SHIFT = cmath.rect(WAVENUMBER**2, math.radians(36))

_SMALL = 250  # unknowns


def pencil_modes(
    stiffness: ComplexArray, mass: ComplexArray, links: IntArray
) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
    """The values, V and V stiffness, where V stiffness V^T = 1 and V mass V^T = diag(values).

    Both matrices are symmetric, and diagonal but for the rows and columns of the rising ``links``.
    """
    if len(mass) <= _SMALL or len(links) < 2:
        values, modes, duals = api.pencil_modes(stiffness.T, mass.T, links.tolist())
        return values, modes, duals

    # Without its middle link the problem falls into parts. Solve each alone.
    link = links[len(links) // 2]
    parts = _separate_parts((stiffness != 0) | (mass != 0), link)
    values, apart = np.ones(len(mass), np.complex128), np.eye(len(mass), dtype=np.complex128)
    for part in parts:
        block, own_links = np.ix_(part, part), np.flatnonzero(np.isin(part, links))
        values[part], apart[block], _ = pencil_modes(stiffness[block], mass[block], own_links)

    # Written in the parts' modes, it has only that one link.
    joined = np.eye(len(mass), dtype=np.complex128), np.diag(values)
    for arrowhead, matrix in zip(joined, (stiffness, mass), strict=True):
        arrowhead[link] = arrowhead[:, link] = apart @ matrix[link]
    values, modes, duals = pencil_modes(*joined, np.array([link]))
    for part in parts:
        modes[:, part] = product_in_steps(modes[:, part], apart[np.ix_(part, part)])

    np.multiply(modes, stiffness.diagonal(), out=duals)
    duals[:, links] = 0
    duals += modes[:, links] @ stiffness[links]
    duals[:, links] = modes @ stiffness[:, links]
    return values, modes, duals


def _separate_parts(is_coupled: BoolArray, link: int) -> list[IntArray]:
    """The groups of unknowns that are coupled to each other only through the link."""
    from scipy.sparse.csgraph import connected_components  # slow to import, and seldom needed

    others = np.delete(np.arange(len(is_coupled)), link)
    count, labels = connected_components(is_coupled[np.ix_(others, others)], directed=False)
    return [others[labels == label] for label in range(count)]
