"""The flap guide's resonances in a sweep: adding them, and warning of peaks that it misses.

They lie where the gap between ground plane and sheet, spacing + flap, is a multiple of 1/2.
"""

import warnings
from dataclasses import replace

import numpy as np

from pyscatter._errors import AccuracyWarning, warn
from pyscatter._types import ComplexArray, FloatArray, IntArray
from pyscatter.cli._evaluation import evaluate
from pyscatter.cli._request import FREQUENCY, Request, varying
from pyscatter.cli._terminal import CommandWarning
from pyscatter.cli._values import MOST_POINTS, Values, in_millimetres
from pyscatter.flap._common import nearest_resonance, resonant_orders

_MOST_PROBES = 50  # the peaks change slowly from one resonance to the next
_WELL_SAMPLED = 0.9  # of a peak's height


def with_resonances(request: Request) -> Request:
    """The sweep with its resonances, rising or falling as it did."""
    gaps = _gaps(request)
    if not gaps.ndim:
        raise ValueError(
            "--with-resonances needs --spacing, and a sweep of the frequency, spacing or flap "
            "that changes spacing + flap in wavelengths"
        )
    orders = _orders(gaps)
    if orders[MOST_POINTS:]:
        raise ValueError(f"--with-resonances would add more than {MOST_POINTS:,} points")
    missed = _missed(gaps, orders)
    if not missed.size:
        return request
    added = _at_gaps(request, missed)
    order = np.argsort(np.append(gaps, missed))[:: 1 if gaps[0] <= gaps[-1] else -1]

    def joined(old: dict[str, Values], new: dict[str, Values]) -> dict[str, Values]:
        return old | {name: np.append(old[name], new[name])[order] for name in varying(old)}

    return replace(
        request,
        values=joined(request.values, added.values),
        millimetres=joined(request.millimetres, added.millimetres),
    )


def warn_of_missed_peaks(
    request: Request, curves: dict[str, ComplexArray], workers: int | None
) -> None:
    """Solve on the resonances too, and give the highest peak that the sweep misses by much."""
    gaps = _gaps(request)
    orders = _orders(gaps)
    missed = _missed(gaps, orders[:: len(orders) // _MOST_PROBES + 1])
    if not missed.size:
        return
    method = min(curves, key=request.problem.methods.index)  # the most accurate
    probes = replace(_at_gaps(request, missed), methods=[method])
    with warnings.catch_warnings(action="ignore", category=AccuracyWarning):  # not asked for
        peaks = np.abs(evaluate(probes, workers)[method])
    rising = _rising(gaps)
    sizes, after = np.abs(curves[method][rising]), np.searchsorted(gaps[rising], missed)
    beside = np.maximum(sizes[after - 1], sizes[after])
    if (too_low := beside < _WELL_SAMPLED * peaks).any():
        worst = int(np.argmax(np.where(too_low, peaks, 0)))
        warn(
            f"the sweep steps over a resonance at {probes.place(worst)}, where "
            f"|{method}_{request.quantity}| is {peaks[worst]:.3g}; the points beside it reach "
            f"only {beside[worst]:.3g}. --with-resonances adds every resonance to the sweep",
            CommandWarning,
        )


def _gaps(request: Request) -> FloatArray:
    """At each point of the sweep, in wavelengths. Without a sheet, or if fixed, one number."""
    values = request.values
    return np.asarray(values["spacing"] + values["flap"] if "spacing" in values else np.inf)


def _rising(gaps: FloatArray) -> IntArray:
    """The points that have a sheet, in the order of their gaps."""
    points = np.argsort(gaps)
    return points[np.isfinite(gaps[points])]


def _orders(gaps: FloatArray) -> range:
    finite = gaps[np.isfinite(gaps)]
    return resonant_orders(finite.min(), finite.max()) if finite.size else range(0)


def _missed(gaps: FloatArray, orders: range) -> FloatArray:
    """The gaps of those resonances that are no points of the sweep."""
    nearest, detuning = nearest_resonance(gaps[np.isfinite(gaps)])
    return np.setdiff1d(np.array(orders, dtype=float) / 2, nearest[detuning == 0] / 2)


def _at_gaps(request: Request, new_gaps: FloatArray) -> Request:
    """Other points of the sweep. Its frequency and electrical lengths are linear in the gap."""
    gaps = _gaps(request)
    rising = _rising(gaps)
    values = request.values | {
        name: np.interp(new_gaps, gaps[rising], swept[rising])
        for name, swept in varying(request.values).items()
    }
    millimetres = request.millimetres | {
        name: in_millimetres(values[name.removesuffix("_mm")], values[FREQUENCY])
        for name in varying(request.millimetres)
    }
    return replace(request, values=values, millimetres=millimetres)
