"""The real structure behind a pair of sheets: each layer a slab about its plane."""

import cmath

from pyscatter._errors import OutOfRangeError
from pyscatter._materials import Layer, Resistive, Sheet
from pyscatter.layered._layered import Layered
from pyscatter.layered._stack import THINNEST, Stack, beyond_range

_TOUCHING = 1e-9  # relative to the separation; closing such a gap moves F by about as much


def real_structure(upper: Sheet, lower: Sheet, separation: float) -> Layered:
    """Free space on x < 0, and the two sheets with the air between them on x > 0."""
    upper, lower = _unless_empty(upper), _unless_empty(lower)
    if upper is not None and lower is not None:
        parts = [upper, *_spacer(upper, lower, separation), lower]
    else:
        parts = [sheet for sheet in (upper, lower) if sheet is not None]
    top = _reach(lower) - separation if upper is None else _reach(upper)
    return Layered([Stack(), Stack(*parts, top=top) if parts else Stack()], [0])


def _unless_empty(sheet: Sheet) -> Sheet:
    if isinstance(sheet, Resistive) and cmath.isinf(sheet.resistivity):
        return None
    return None if isinstance(sheet, Layer) and sheet.eps == sheet.mu == 1 else sheet


def _reach(sheet: Sheet) -> float:
    """How far a sheet extends to either side of its plane."""
    return sheet.thickness / 2 if isinstance(sheet, Layer) else 0.0


def _spacer(upper: Sheet, lower: Sheet, separation: float) -> list[Layer]:
    touching = _reach(upper) + _reach(lower)
    gap = separation - touching
    if abs(gap) <= _TOUCHING * separation:
        return []
    if gap < 0:
        raise OutOfRangeError(
            f"upper and lower overlap as real slabs, which is outside the range of method='slab' "
            f"and layered(): separation must be at least {touching:.12g}, where they touch, not "
            f"{separation:.12g}"
        )
    if gap < THINNEST * (1 - _TOUCHING):
        what = "the air between upper and lower"
        raise beyond_range(what, round(gap, 14), f"0 or at least {THINNEST:g}")
    return [Layer(1, max(gap, THINNEST))]
