"""The one place that imports Matplotlib, which is optional. No window or global state is used."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Drawing: TypeAlias = "Callable[[Figure], None]"

_DOTS_PER_INCH = 110


def picture(draw: Drawing, kind: str) -> bytes:
    """The contents of a file in the format ``kind``."""
    figure = new_figure()
    draw(figure)
    return _file_contents(figure, kind)


def _file_contents(figure: Figure, kind: str) -> bytes:
    contents = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a deck's name may be in any script
        figure.savefig(contents, format=kind, dpi=_DOTS_PER_INCH)
    return contents.getvalue()


def picture_format(option: str, suffix: str, also: Sequence[str] = ()) -> str:
    """The format that a file's suffix names: one that Matplotlib can write, or one of ``also``."""
    known = sorted(set(new_figure().canvas.get_supported_filetypes()) - {"pgf"})  # pgf needs TeX
    known += also
    kind = suffix.lower().removeprefix(".")
    if kind not in known:
        raise ValueError(f"{option}: {suffix!r} is none of the picture formats {', '.join(known)}")
    return kind


def new_figure() -> Figure:
    """An empty figure that a notebook can show."""
    try:
        from matplotlib.figure import Figure
    except ImportError as error:
        raise ModuleNotFoundError(
            "pictures need Matplotlib: run 'pip install matplotlib', or install pyscatter from its "
            "folder with 'pip install \".[plot]\"'"
        ) from error
    figure = Figure(layout="constrained")
    # A notebook learns to show figures only once pyplot has run. Until then it asks for this.
    figure._repr_png_ = partial(_file_contents, figure, "png")  # type: ignore[attr-defined]
    return figure
