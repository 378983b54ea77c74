"""The one place that imports Matplotlib, which is optional. No window or global state is used."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Drawing: TypeAlias = "Callable[[Figure], None]"

_DOTS_PER_INCH = 110


def picture(draw: Drawing, kind: str) -> bytes:
    """The contents of a file in the format ``kind``."""
    figure, contents = _new_figure(), io.BytesIO()
    draw(figure)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a deck's name may be in any script
        figure.savefig(contents, format=kind, dpi=_DOTS_PER_INCH)
    return contents.getvalue()


def picture_format(option: str, suffix: str) -> str:
    """The format that a file's suffix names, if Matplotlib is there and can write it."""
    known = sorted(set(_new_figure().canvas.get_supported_filetypes()) - {"pgf"})  # pgf needs TeX
    kind = suffix.lower().removeprefix(".")
    if kind not in known:
        raise ValueError(f"{option}: {suffix!r} is none of the picture formats {', '.join(known)}")
    return kind


def _new_figure() -> Figure:
    try:
        from matplotlib.figure import Figure
    except ImportError as error:
        raise ModuleNotFoundError(
            "pictures need Matplotlib: run 'pip install matplotlib', or install pyscatter from its "
            "folder with 'pip install \".[plot]\"'"
        ) from error
    return Figure(layout="constrained")
