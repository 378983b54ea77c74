"""Warnings for the approximate methods.

No rule of thumb tells where they fail: a resonance or a surface wave can spoil them at any width.
The exact solution is cheap, so within its range of widths each is compared with that.
"""

import numpy as np

from pyscatter._errors import warn
from pyscatter._types import ComplexArray
from pyscatter.groove._arguments import Sweep
from pyscatter.groove._surface import Pattern, coarse_samples

CHECK_TOLERANCE = 0.01  # enough for an exact solution that only judges an approximation

_BORDER = 0.25  # the report's width between its small-width and high-frequency solutions
_ALLOWED_ERROR = {"rays": 0.1, "small-width": 0.3, "impedance": 0.3}


def in_range(method: str, width: float) -> bool:
    """Whether the report claims ``method`` for this width."""
    return width >= _BORDER if method == "rays" else width <= _BORDER


def warn_outside_range(method: str, width: float) -> None:
    """Warn unless the width is `in_range`."""
    if not in_range(method, width):
        bound = "from" if method == "rays" else "up to"
        warn(f"method={method!r} holds for widths {bound} {_BORDER:g} wavelengths, not {width:g}")


def warn_if_off(method: str, field: ComplexArray, sweep: Sweep, exact: Pattern, of: str) -> None:
    """Compare ``field`` with the exact pattern of the insert or the groove, as ``of`` says."""
    truth = sweep.evaluate(exact)
    peak = max(np.abs(coarse_samples(exact)).max(), np.abs(truth).max(initial=0))
    error = np.abs(field - truth).max(initial=0)
    if error > _ALLOWED_ERROR[method] * peak > 0:
        warn(f"method={method!r} is off by {error / peak:.0%} of the peak of the exact {of} here")
