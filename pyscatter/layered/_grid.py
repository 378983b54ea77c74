"""Step 1: cut the plane at every junction, and at every height where some stack changes.

The heights are the *levels*, numbered downward. Level i lies between *regions* i and i + 1; the
first and the last region are half spaces, and the others are *bands*. The junctions cut the plane
into *sections*, each with the *profile* of its stack.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from pyscatter import _checks
from pyscatter._materials import Layer
from pyscatter._types import WAVENUMBER, Polarization
from pyscatter.layered._stack import THINNEST, Stack, beyond_range

SAME_HEIGHT = 1e-12
_FLUSH = 0.999 * THINNEST  # faces that are closer become one level; never the two of one layer
NO_SHEET = complex(math.inf)

MOST_JUNCTIONS, MOST_LAYERS, MOST_CELLS = 40, 20, 400
TALLEST, TALLEST_INSIDE = 20.0, 50.0  # in wavelengths of free space, and of the densest materials
TALLEST_WITH_POINTS = 100.0
NARROWEST, WIDEST = 1e-6, 1e4

_WEAKEST_SHEET = 1e14  # the echo of a larger resistivity is below rounding
_THINNEST_AIR = 0.05
_TALL = 3.0  # in wavelengths; see `bases_for`
_OPAQUE = 18  # skin depths, which leave 2e-16 of a wave's energy
_EXTREME_IMPEDANCE = 1e30  # beyond this and its inverse, no digit of a result changes


class Medium(NamedTuple):
    """The coefficients of div(a grad u) + k^2 b u = 0."""

    a: complex
    b: complex
    index_squared: complex


AIR = Medium(1, 1, 1)


class Profile(NamedTuple):
    """One stack, cut at all the levels."""

    media: tuple[Medium | None, ...]  # of each region; None is the inside of the ground
    impedances: tuple[complex, ...]  # on each level: of its sheet, or of the ground's surface


@dataclass(frozen=True)
class Grid:
    """A structure as one polarization sees it. Neighbouring profiles differ."""

    polarization: Polarization
    levels: tuple[float, ...]
    junctions: tuple[float, ...]
    profiles: tuple[Profile, ...]
    moved: float = 0  # the farthest that a face was raised to be flush with another stack's

    @classmethod
    def of(
        cls, stacks: Sequence[Stack], junctions: Sequence[float], polarization: Polarization
    ) -> "Grid":
        """The grid of checked stacks and junctions, unless it is past a limit."""
        _check_limit("the number of junctions", len(junctions), MOST_JUNCTIONS)
        changes = [_changes(stack, polarization) for stack in stacks]
        levels: list[float] = []
        moved = 0.0
        for height in sorted((change.height for own in changes for change in own), reverse=True):
            if not levels or levels[-1] - height > _FLUSH:
                levels.append(height)
            elif levels[-1] - height > SAME_HEIGHT:
                moved = max(moved, levels[-1] - height)
        layers = len(levels) - 1
        _check_limit("the number of layers, cut at every stack's faces,", layers, MOST_LAYERS)
        _check_limit("the number of layers times junctions", layers * len(junctions), MOST_CELLS)
        levels = levels or [0.0]
        profiles = _exposed([_profile(own, levels) for own in changes])
        levels = levels[: len(profiles[0].impedances)]
        real = [i for i in range(len(junctions)) if profiles[i] != profiles[i + 1]]
        kept = profiles[0], *(profiles[i + 1] for i in real)
        grid = cls(polarization, tuple(levels), tuple(junctions[i] for i in real), kept, moved)
        grid._check_sizes()
        return grid

    @property
    def thicknesses(self) -> list[float]:
        """Of the bands."""
        return [upper - lower for upper, lower in pairwise(self.levels)]

    @property
    def widths(self) -> list[float]:
        """Of the sections between two junctions."""
        return [right - left for left, right in pairwise(self.junctions)]

    @property
    def is_grounded(self) -> bool:
        """Whether the lower half space is left out."""
        return self.profiles[0].media[-1] is None

    @property
    def has_step(self) -> bool:
        """Whether the outer stacks differ."""
        return self.profiles[0] != self.profiles[-1]

    @property
    def is_tall(self) -> bool:
        """Whether leaky modes grow enough from the lowest level to the highest to cost digits."""
        return self.levels[0] - self.levels[-1] > _TALL

    def indices_squared(self, region: int) -> list[complex]:
        """eps mu of each material that some section has in a region."""
        media = (profile.media[region] for profile in self.profiles)
        return list(dict.fromkeys(medium.index_squared for medium in media if medium))

    def reaching(self, lowest: float, highest: float) -> "Grid":
        """The same structure, with bands of air added so that these heights lie in bands."""
        above = [max(highest, self.levels[0]) + _THINNEST_AIR]
        is_deep_enough = self.is_grounded or lowest >= self.levels[-1]
        below = [] if is_deep_enough else [lowest - _THINNEST_AIR]
        profiles = tuple(
            Profile(
                (AIR, *media, *[AIR] * len(below)), (NO_SHEET, *sheets, *[NO_SHEET] * len(below))
            )
            for media, sheets in self.profiles
        )
        levels = (*above, *self.levels, *below)
        height = levels[0] - levels[-1] - _THINNEST_AIR * len(above + below)
        what = "the height of the structure together with the points y"
        _check_limit(what, height, TALLEST_WITH_POINTS)
        return replace(self, levels=levels, profiles=profiles)

    def _check_sizes(self) -> None:
        if (narrowest := min(self.widths, default=1)) < NARROWEST - SAME_HEIGHT:
            raise beyond_range("the width between junctions", narrowest, f"at least {NARROWEST:g}")
        _check_limit("the width between the outer junctions", sum(self.widths), WIDEST)
        _check_limit("the height of the structure", self.levels[0] - self.levels[-1], TALLEST)
        inside = sum(
            max(_wavelengths_inside(square, thickness) for square in self.indices_squared(region))
            for region, thickness in enumerate(self.thicknesses, start=1)
        )
        what = "the height of the structure, in wavelengths of its materials,"
        _check_limit(what, inside, TALLEST_INSIDE)


def penetration(index_squared: complex) -> float:
    """The depth by which every plane wave in a material has died away below rounding."""
    decay = WAVENUMBER * abs(cmath.sqrt(index_squared).imag)
    return _OPAQUE / decay if decay else math.inf


def _wavelengths_inside(index_squared: complex, thickness: float) -> float:
    """How many a band must resolve. A conductor has none to speak of, since they decay at once."""
    return math.sqrt(max(0, index_squared.real)) * min(thickness, 2 * penetration(index_squared))


def _check_limit(what: str, value: float, most: float) -> None:
    if _checks.exceeds(value, most):
        raise beyond_range(what, value, f"{most:g}")


class _Change(NamedTuple):
    height: float
    impedance: complex
    below: Medium | None


def _changes(stack: Stack, polarization: Polarization) -> list[_Change]:
    """The heights at which a stack has a sheet, or goes over to another medium."""
    changes = []
    above: Medium | None = AIR
    impedance = NO_SHEET
    for height, part in zip(stack.heights, (*stack.parts, None), strict=True):
        below: Medium | None
        if isinstance(part, Layer):
            dual, own = (part.mu, part.eps) if polarization == "E" else (part.eps, part.mu)
            below = Medium(1 / dual, own, part.eps * part.mu)
        elif part is not None:
            impedance = _in_parallel(impedance, part.resistivity)
            continue
        elif stack.ground is None:
            below = AIR
        else:
            below, impedance = None, _in_parallel(impedance, stack.ground)
        impedance = _moderated(impedance, is_ground=not below)
        if below != above or impedance != NO_SHEET:
            changes.append(_Change(height, impedance, below))
        above, impedance = below, NO_SHEET
    return changes


def _in_parallel(first: complex, second: complex) -> complex:
    if cmath.isinf(first) or second == 0:
        return second
    if cmath.isinf(second) or first == 0:
        return first
    admittance = 1 / first + 1 / second
    return 1 / admittance if admittance else NO_SHEET


def _moderated(impedance: complex, is_ground: bool) -> complex:
    size = math.hypot(impedance.real, impedance.imag)
    if size > _WEAKEST_SHEET and not is_ground:
        return NO_SHEET
    if size > _EXTREME_IMPEDANCE:
        return _EXTREME_IMPEDANCE
    return impedance if size > 1 / _EXTREME_IMPEDANCE else 0


def _profile(changes: list[_Change], levels: list[float]) -> Profile:
    media: list[Medium | None] = [AIR]
    impedances = []
    for level in levels:
        here = (change for change in changes if 0 <= level - change.height <= _FLUSH)
        change = next(here, _Change(level, NO_SHEET, media[-1]))
        media.append(change.below)
        impedances.append(change.impedance)
    return Profile(tuple(media), tuple(impedances))


def _exposed(profiles: list[Profile]) -> list[Profile]:
    """Without what an unbroken conductor hides. Rounding would give that an echo."""
    for level in range(len(profiles[0].impedances)):
        if all(p.impedances[level] == 0 and p.media[-1] is None for p in profiles):
            end = level + 1
            return [Profile((*p.media[:end], None), p.impedances[:end]) for p in profiles]
    return profiles
