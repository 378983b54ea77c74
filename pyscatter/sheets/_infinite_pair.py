"""A plane wave on two infinite resistive sheets. Lengths are multiplied by k."""

import numpy as np

from pyscatter._types import BoolArray, ComplexArray, FloatArray
from pyscatter.sheets._channels import Channel
from pyscatter.sheets._directions import Directions
from pyscatter.sheets._modes import Guide

_TINY = 1e-300
_ROUNDING = 1e-14


def driving_fields(guide: Guide, directions: Directions) -> ComplexArray:
    """The total field that drives each current, over its resistance, as rows; upper sheet first.

    Like the fields of a `Mode`, it stays finite for a conductor. Grazing waves take their limit.
    """
    sine = np.abs(directions.sin)
    from_above = directions.degrees <= 180
    shares = np.array([_shares(currents, sine) for currents in (guide.upper, guide.lower)])
    (lit_stops, lit_passes), (far_stops, far_passes) = np.where(from_above, shares, shares[::-1])

    # One minus the echo of the far sheet, and of both; so written, neither cancels at grazing.
    standing = far_passes - far_stops * np.expm1(-2j * guide.width * sine)
    resonance = lit_passes + lit_stops * standing
    resonance[np.abs(resonance) < _TINY] = 1  # Ez along two sheets, which drives nothing
    crossing = np.exp(-1j * guide.width * sine)
    stopped = np.array([standing * lit_stops, lit_passes * crossing * far_stops]) / resonance
    upper, lower = np.where(from_above, stopped, stopped[::-1] / crossing)

    side = np.where(from_above, 1, -1)
    rows = [
        2 * wave * (side if current.odd else -1j * sine) / current.tangential
        for currents, wave in ((guide.upper, upper), (guide.lower, lower))
        for current in currents
    ]
    return np.array(rows, complex).reshape(-1, len(sine))


def cancel_each_other(guide: Guide, out: Directions, into: Directions) -> BoolArray:
    """Whether the sheets' two plane waves along ``out`` cancel, as in a Salisbury screen."""
    heights = [0.0] * len(guide.upper) + [-guide.width] * len(guide.lower)
    waves = driving_fields(guide, into) * np.exp(1j * np.outer(heights, out.sin))
    for wave, current in zip(waves, guide.currents, strict=True):
        wave *= current.tangential * (out.sin if current.odd else 1)
    return np.asarray(np.abs(waves.sum(axis=0)) < _ROUNDING * np.abs(waves).sum(axis=0))


def _shares(currents: list[Channel], sine: FloatArray) -> tuple[ComplexArray, ComplexArray]:
    """The parts of a wave that one sheet stops and passes. Their sum is 1."""
    if not currents:
        return np.zeros(len(sine), complex), np.ones(len(sine), complex)
    ((odd, resistance, tangential, _),) = currents
    stops = tangential * np.where(odd, sine, 1 + 0j)
    passes = -2j * resistance * np.where(odd, 1, sine)
    stops[np.abs(stops + passes) < _TINY] = 1  # Hz along a conductor
    return stops / (stops + passes), passes / (stops + passes)
