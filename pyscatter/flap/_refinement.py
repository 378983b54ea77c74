"""Confirmation of doubtful exact results with ever larger bases."""

from collections.abc import Callable

import numpy as np

from pyscatter._errors import warn
from pyscatter._types import BoolArray, ComplexArray, IntArray
from pyscatter.flap._basis import Basis

_TOLERANCE = 1e-8
_AGREEMENT = 1e-9  # well below the tolerance, since two wrong values may be close by chance
_GROWTH = 1.5
_MOST_TERMS = 120  # on the opening or on a flap, beyond which the basis grows no further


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
        if max(basis.opening_terms, basis.flap_terms) > _MOST_TERMS:
            if doubtful := np.count_nonzero(~(change < _TOLERANCE / 2)):
                warn(
                    f"the exact solution may miss {_TOLERANCE:g} at {doubtful} {description}: "
                    f"its last refinement changed it by {change.max():.0e}"
                )
            break
        members = members[~(change < _AGREEMENT)]
    return values
