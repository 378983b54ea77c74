"""The command figures."""

import argparse
from functools import partial
from pathlib import Path

from pyscatter import _sweep
from pyscatter._files import output_files
from pyscatter.cli._arguments import Commands, add_command
from pyscatter.cli._progress import progress_bar
from pyscatter.cli._streams import write_to_terminal
from pyscatter.figures import _canvas


def add_commands(commands: Commands) -> None:
    parser = add_command(
        commands,
        "figures",
        _figures,
        "redraw the reports' figures, old method beside exact solution",
        "pyscatter figures tsai-16 volakis -o figures",
    )
    parser.add_argument(
        "names", nargs="*", metavar="NAME", help="a figure, or an author's name; default: all"
    )
    parser.add_argument("-o", "--output", metavar="DIR", default="figures", help="default: figures")
    parser.add_argument(
        "--format", default="png", help="png (default), pdf, svg, ..., or csv for the curves"
    )
    parser.add_argument("--list", action="store_true", help="only name the figures")


def _figures(arguments: argparse.Namespace) -> int:
    from pyscatter.figures._catalogue import selected_figures
    from pyscatter.figures._curve_table import curves_as_csv

    figures = selected_figures(arguments.names)
    if arguments.list:
        write_to_terminal(f"{figure.name:16} {figure.title}\n" for figure in figures)
        return 0
    kind = _canvas.picture_format("--format", arguments.format, also=["csv"])
    contents = curves_as_csv if kind == "csv" else partial(_canvas.picture, kind=kind)
    folder = Path(arguments.output)
    folder.mkdir(parents=True, exist_ok=True)
    with progress_bar():
        for figure in _sweep.watched(figures):
            with output_files(folder / f"{figure.name}.{kind}") as (file,):
                file.write(contents(figure.render))
    write_to_terminal(f"{folder / figure.name}.{kind}\n" for figure in figures)
    return 0
