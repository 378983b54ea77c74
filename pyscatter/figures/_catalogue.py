"""All the redrawn figures, by name."""

from collections.abc import Sequence

from pyscatter.figures import _bindiganavale, _ikiz, _tsai, _volakis
from pyscatter.figures._drawing import ReportFigure

FIGURES = (*_tsai.FIGURES, *_volakis.FIGURES, *_bindiganavale.FIGURES, *_ikiz.FIGURES)


def selected_figures(names: Sequence[str]) -> list[ReportFigure]:
    """The figures with these names or by these authors; all of them for no name."""
    selected = []
    for name in names:
        found = [f for f in FIGURES if name.lower() in (f.name, f.name.partition("-")[0])]
        if not found:
            known = ", ".join(figure.name for figure in FIGURES)
            raise ValueError(f"there is no figure {name!r}; the names are {known}")
        selected += found
    return list(dict.fromkeys(selected or FIGURES))
