"""Which modes of a pair the forward branch reverses.

For one sheet that is its spurious wave. A second sheet displaces the wave and adds modes of its
own, so a rule must choose: the mode nearest to each spurious wave, and all that lie low in the
first quadrant. F jumps wherever the rule changes its mind.
"""

import math
from collections.abc import Iterator

import numpy as np

from pyscatter._errors import warn
from pyscatter._types import ComplexArray, FloatArray
from pyscatter.sheets._modes import Guide, Mode

_LOW = math.pi / 4

# How near a jump counts as ambiguous.
_CLOSE_ANGLE = math.radians(1)
_CLOSE_RATIO = 1.25


def reversed_modes(guide: Guide, modes: list[Mode]) -> set[int]:
    """The indices of the modes that the forward branch passes above. Warns of a close call."""
    xi = np.array([mode.wavenumber for mode in modes], complex)
    waves = np.array([wave.wavenumber for wave in guide.waves if wave.spurious], complex)
    distances = np.abs(np.log(xi / waves[:, None]))
    chosen: set[int] = set()
    for row in distances:
        chosen.update([index for index in row.argsort().tolist() if index not in chosen][:1])
    chosen |= _below(xi, _LOW)

    # Waves and modes come and go through the imaginary axis, which therefore counts as a rival.
    distances = np.column_stack([distances, math.pi / 2 - np.angle(waves)])
    roots = [root for current in guide.currents for root in current.decay_roots()[1:]]
    if any(abs(root.real) < _CLOSE_ANGLE * abs(root) for root in roots) or any(
        nearest | _below(xi, _LOW + margin) != chosen
        for either_first in (distances, distances[::-1])
        for nearest in _close_calls(either_first)
        for margin in (-_CLOSE_ANGLE, _CLOSE_ANGLE)
    ):
        warn(
            "branch='forward' is ambiguous for these sheets: it is not clear which of their modes "
            "are the spurious waves, and F jumps where that choice changes; 'passive' is unique"
        )
    return chosen


def _below(xi: ComplexArray, angle: float) -> set[int]:
    return set(np.flatnonzero(np.angle(xi) < angle).tolist())


def _close_calls(distances: FloatArray) -> Iterator[set[int]]:
    """Every way to give each row in turn a column of its own that is nearly its nearest."""
    if not len(distances):
        yield set()
        return
    for column in np.flatnonzero(distances[0] <= _CLOSE_RATIO * distances[0].min()).tolist():
        rest = distances[1:].copy()
        rest[:, column] = np.inf
        yield from ({column} | others for others in _close_calls(rest))
