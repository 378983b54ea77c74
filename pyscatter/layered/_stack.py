"""The layers and sheets that lie above one another at some x."""

from __future__ import annotations

import cmath
import math
import reprlib
from collections.abc import Iterable
from dataclasses import dataclass

from pyscatter import _checks
from pyscatter._errors import OutOfRangeError
from pyscatter._materials import Layer, Resistive

THINNEST = 1e-6  # a layer of thickness d adds a rounding error of about 1e-15/d

_RAREST, _DENSEST = 1e-6, 1e10
_DENSEST_PRODUCT = 1e16  # of eps and mu; past it rounding swamps the field on the layer's face
_MOST_LAG = 135  # degrees; past it a backward wave can defeat the choice of each mode's direction
_FARTHEST = 1e6  # from the origin, where rounding moves a face or a junction by 1e-10


@dataclass(frozen=True, init=False, repr=False)
class Stack:
    """Real layers and resistive sheets, listed downward: one section of a `Layered` structure.

    Above it is free space, and so is below it unless it ends on a ground. ``Stack()`` is empty.

    Args:
        *listed: The parts: each a `Layer`, which fills its thickness, or a `Resistive` sheet or
            `PEC`. ``Layer(1, thickness)`` is a spacer of air. A layer is at least 1e-6 thick.
            Its eps and mu have sizes from 1e-6 to 1e10, and their product up to 1e16. A real
            part may be negative only if the loss is at least as large: Re eps >= Im eps, and
            likewise for mu.
        top: The y of the first part's upper face, in wavelengths, from -1e6 to 1e6.
        ground: The normalized impedance of an opaque surface under the last part. Zero is metal,
            and None no ground.
        parts: The parts as one list instead, which is how `dataclasses.replace` gives them.

    >>> import pyscatter as ps
    >>> ps.Stack(ps.Resistive(1), ps.Layer(1, 0.25), ground=0).heights  # a Salisbury screen
    (0.0, 0.0, -0.25)
    """

    parts: tuple[Layer | Resistive, ...]
    top: float
    ground: complex | None

    def __init__(
        self,
        *listed: Layer | Resistive,
        top: float = 0.0,
        ground: complex | None = None,
        parts: Iterable[Layer | Resistive] = (),
    ) -> None:
        if (parts := tuple(parts)) and listed:
            raise TypeError("give the parts either one by one or as parts=, but not both")
        parts = parts or listed
        for part in parts:
            if isinstance(part, Layer):
                _check_layer(part)
            elif not isinstance(part, Resistive):
                raise TypeError(
                    f"each of parts must be a Layer, a Resistive or PEC, not {reprlib.repr(part)}"
                )
        if ground is not None:
            ground = _checks.passive_impedance("ground", ground)
        top = _checks.real("top", top)
        check_position("top", abs(top))
        object.__setattr__(self, "parts", parts)
        object.__setattr__(self, "top", top)
        object.__setattr__(self, "ground", ground)

    def __repr__(self) -> str:
        arguments = *map(repr, self.parts), f"top={self.top!r}", f"ground={self.ground!r}"
        return f"Stack({', '.join(arguments)})"

    @property
    def heights(self) -> tuple[float, ...]:
        """The y of each part's upper face, and last that of the stack's bottom."""
        heights = [self.top]
        for part in self.parts:
            heights.append(heights[-1] - (part.thickness if isinstance(part, Layer) else 0))
        return tuple(heights)


def _check_layer(layer: Layer) -> None:
    for name, value in (("eps", layer.eps), ("mu", layer.mu)):
        if round(abs(math.degrees(cmath.phase(value))), 9) > _MOST_LAG:
            raise OutOfRangeError(
                f"{name} = {value:g} is outside the range of the layered solver, which takes a "
                f"negative real part only with at least as much loss: Re {name} >= Im {name}, a "
                f"phase from -{_MOST_LAG} to 0 degrees"
            )
        if _checks.exceeds(_RAREST, abs(value)) or _checks.exceeds(abs(value), _DENSEST):
            raise beyond_range(f"|{name}|", abs(value), f"{_RAREST:g} to {_DENSEST:g}")
    if _checks.exceeds(product := abs(layer.eps * layer.mu), _DENSEST_PRODUCT):
        raise beyond_range("|eps mu|", product, f"{_DENSEST_PRODUCT:g}")
    if _checks.exceeds(THINNEST, layer.thickness):
        raise beyond_range("a layer's thickness", layer.thickness, f"at least {THINNEST:g}")


def check_position(name: str, distance: float) -> None:
    """Refuse a distance from the origin at which rounding would change the structure."""
    if _checks.exceeds(distance, _FARTHEST):
        raise beyond_range(f"the distance of {name} from the origin", distance, f"{_FARTHEST:g}")


def beyond_range(what: str, value: float, limit: str) -> OutOfRangeError:
    """The refusal of a sound structure that this solver cannot do."""
    return OutOfRangeError(
        f"{what} is {value:.12g}, outside the range of the layered solver, whose limit is {limit}"
    )
