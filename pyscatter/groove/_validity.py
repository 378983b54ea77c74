"""Warnings for the approximate methods.

No rule of thumb tells where they fail: a resonance or a surface wave can spoil them at any width.
The exact solution is cheap, so within its range of widths each is compared with that.
"""

import numpy as np

from pyscatter._types import ComplexArray
from pyscatter.groove._arguments import Sweep
from pyscatter.groove._surface import Pattern, coarse_samples

CHECK_TOLERANCE = 0.01  # enough for an exact solution that only judges an approximation

_BORDER = 0.25  # the report's width between its small-width and high-frequency solutions
_ALLOWED_ERROR = {"rays": 0.1, "small-width": 0.3, "impedance": 0.3}
_MOSTLY_PHASE = 0.3  # the error of the magnitude alone, as a share of the whole error


def doubt_of_range(method: str, width: float) -> str | None:
    """Why the report does not claim ``method`` for this width, if it does not."""
    bound, holds = ("from", width >= _BORDER) if method == "rays" else ("up to", width <= _BORDER)
    return None if holds else f"holds for widths {bound} {_BORDER:g} wavelengths, not {width:g}"


def error_of_model(
    method: str, field: ComplexArray, sweep: Sweep, exact: Pattern, of: str
) -> str | None:
    """How far ``field`` is from the exact pattern of the thing named ``of``, if it is too far."""
    truth = sweep.evaluate(exact)
    peak = max(np.abs(coarse_samples(exact)).max(), np.abs(truth).max(initial=0))
    error = np.abs(field - truth).max(initial=0)
    if peak == 0:  # such as a gap that is filled with the coating's own material
        return f"gives an echo where the exact {of} has none" if error > 0 else None
    if error > _ALLOWED_ERROR[method] * peak:
        doubt = f"is off by {error / peak:.0%} of the peak of the exact {of} here"
        return doubt + _if_phase(field, truth)
    # Far under the peak, a wrong factor of two counts too. But "rays" has nulls that may shift.
    size = np.abs(truth).max(initial=0)
    smaller = min(size, np.abs(field).max(initial=0))
    if method != "rays" and size > 0 and error > max(smaller, CHECK_TOLERANCE * peak):
        doubt = f"is off by {error / size:.0%} of the exact {of}'s field here, far under its peak"
        return doubt + _if_phase(field, truth)
    return None


def _if_phase(field: ComplexArray, truth: ComplexArray) -> str:
    """A remark for an error that an echowidth hardly shows."""
    errors = np.ravel(np.abs(field - truth))
    sizes = np.abs([np.ravel(field), np.ravel(truth)])
    if np.ptp(sizes, axis=0).max() > _MOSTLY_PHASE * errors.max():
        return ""
    decibels = np.ptp(20 * np.log10(sizes[:, errors.argmax()]))
    return f"; that is mostly phase (at the worst angle the echowidths agree to {decibels:.2f} dB)"
