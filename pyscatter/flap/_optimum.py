"""The flap lengths that give the deepest nulls in the backscatter."""

from __future__ import annotations

import itertools

import numpy as np
from scipy.optimize import fminbound

from pyscatter import _checks
from pyscatter._types import FloatArray
from pyscatter.flap._guide import METHODS, FlapGuide, Method

_MOST_NULLS = 16
_LONGEST_FLAP = 10.0
_STEP = 1 / 16  # eight samples between nulls
_PRECISION = 1e-7


def optimum_flaps(
    width: float, distance: float, method: Method = "exact", *, count: int = 3
) -> FloatArray:
    """The shortest flap lengths at which the backscatter on the axis has a null.

    These are the local minima of |FlapGuide(width, flap).scattered_field(distance, -width/2)|
    over flap > 0. There is one in about every half wavelength, and they drift with the distance.

    Args:
        width: of the guide in wavelengths, above the cut-off 0.5.
        distance: from the mouth to the field point in wavelengths.
        method: "exact", "rays" or "listing", each within its range; see `FlapGuide`.
        count: how many to find, from 1 to 16.

    Returns:
        ``count`` flap lengths in wavelengths, ascending.

    Source: Tsai and Rudduck (1968), section II D, which gives 0.3205, 0.8205 and 1.3205.

    >>> import pyscatter as ps
    >>> print(ps.optimum_flaps(0.761, 3).round(4))
    [0.3084 0.8001 1.297 ]
    """
    width = FlapGuide(width, 0).width
    distance = _checks.positive("distance", distance)
    method = _checks.choice("method", method, METHODS)
    count = _checks.integer("count", count, 1, _MOST_NULLS)

    def power(flap: float) -> float:
        return float(abs(FlapGuide(width, flap).scattered_field(distance, -width / 2, method)) ** 2)

    # The first steps are short, so that a null close to flap = 0 is bracketed too.
    flaps = np.append(_STEP / 4.0 ** np.arange(4, 0, -1), np.arange(_STEP, _LONGEST_FLAP, _STEP))
    samples = ((flap, power(flap)) for flap in flaps)
    nulls = []
    for (before, middle), (_, after) in itertools.pairwise(itertools.pairwise(samples)):
        if before[1] > middle[1] <= after[1]:
            nulls.append(fminbound(power, before[0], after[0], xtol=_PRECISION))
            if len(nulls) == count:
                return np.array(nulls)
    raise ValueError(
        f"count = {count} is too large: flaps up to {_LONGEST_FLAP:g} give {len(nulls)} null(s)"
    )
