"""Confirmation of doubtful exact results with ever larger bases."""

from collections.abc import Callable

import numpy as np

from pyscatter._errors import warn
from pyscatter._types import BoolArray, ComplexArray, IntArray
from pyscatter.flap._basis import Basis

_TOLERANCE = 1e-8
_GROWTH = 1.5
_MOST_TERMS = 150  # on the opening or on a flap, beyond which the basis grows no further


def settle(
    basis: Basis,
    values: ComplexArray,
    suspect: BoolArray,
    solve: Callable[[Basis, IntArray], ComplexArray],
    description: str,
) -> ComplexArray:
    """Replace the suspect values, found with ``basis``, until two bases agree on them.

    ``solve(basis, members)`` gives the values at the indices ``members``.
    """
    members = np.flatnonzero(suspect)
    while members.size:
        basis = basis.refined(_GROWTH)
        finer = solve(basis, members)
        change = np.abs(finer - values[members])
        values[members] = finer
        members = members[change > _TOLERANCE / 2]
        if members.size and max(basis.opening_terms, basis.flap_terms) > _MOST_TERMS:
            warn(
                f"the exact solution may miss {_TOLERANCE:g} at {members.size} {description}: "
                f"its last refinement changed it by {change.max():.0e}"
            )
            break
    return values
