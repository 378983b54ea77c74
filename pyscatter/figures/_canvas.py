"""Every figure is made here, and Matplotlib, which is optional, is imported only then.

No window is used, and no setting of the user's: a matplotlibrc may ask for TeX or for white text.
"""

from __future__ import annotations

import io
import os
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Drawing: TypeAlias = "Callable[[Figure], None]"

_DOTS_PER_INCH = 110


def drawn(draw: Drawing) -> Figure:
    """A figure for the user, who may show or save it under any settings."""
    with _default_settings():
        figure = _figure(draw)
        figure.draw_without_rendering()  # makes the ticks now, while these settings hold
    figure.savefig = partial(_save_on_white, figure)  # type: ignore[method-assign]
    # A notebook learns to show figures only once pyplot has run. Until then it asks for this.
    figure._repr_png_ = partial(_file_contents, figure, "png")  # type: ignore[attr-defined]
    return figure


def picture(draw: Drawing, kind: str) -> bytes:
    """The contents of a file in the format ``kind``."""
    with _default_settings():
        return _file_contents(_figure(draw), kind)


def _figure(draw: Drawing) -> Figure:
    from matplotlib.figure import Figure

    draw(figure := Figure(layout="constrained"))
    return figure


def _file_contents(figure: Figure, kind: str) -> bytes:
    figure.savefig(contents := io.BytesIO(), format=kind, dpi=_DOTS_PER_INCH)
    return contents.getvalue()


def _save_on_white(figure: Figure, *arguments: Any, **options: Any) -> None:
    """A dark style may set the background only as the figure is saved, behind its black text."""
    from matplotlib import rc_context

    with rc_context({"savefig.facecolor": "auto", "text.usetex": False}):
        type(figure).savefig(figure, *arguments, **options)


def picture_format(option: str, suffix: str, also: Sequence[str] = ()) -> str:
    """The format that a file's suffix names: one that Matplotlib can write, or one of ``also``."""
    require_matplotlib()
    from matplotlib.backend_bases import FigureCanvasBase

    known = sorted(set(FigureCanvasBase.get_supported_filetypes()) - {"pgf"})  # pgf needs TeX
    known += also
    kind = suffix.lower().removeprefix(".")
    if kind not in known:
        raise ValueError(f"{option}: {suffix!r} is none of the picture formats {', '.join(known)}")
    return kind


def require_matplotlib() -> None:
    """Import it, even if MPLBACKEND names a notebook's backend that is not installed here."""
    backend = None if "matplotlib" in sys.modules else os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib.figure
    except ImportError as error:
        raise ModuleNotFoundError(
            "pictures need Matplotlib: run 'pip install matplotlib', or install pyscatter from its "
            "folder with 'pip install \".[plot]\"'"
        ) from error
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    if backend:
        with suppress(ValueError):
            matplotlib.rcParams["backend"] = backend  # for the user's own plots


@contextmanager
def _default_settings() -> Iterator[None]:
    require_matplotlib()
    from matplotlib import style

    with style.context("default"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a deck's name may be in any script
        yield
