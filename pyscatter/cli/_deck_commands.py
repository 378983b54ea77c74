"""The commands run and examples."""

import argparse
import sys
from pathlib import Path

from pyscatter import legacy
from pyscatter.cli._arguments import (
    Commands,
    add_command,
    add_deck_options,
    add_output_options,
    output_format,
)
from pyscatter.cli._files import opened_outputs, replacing, write_to_terminal
from pyscatter.cli._formats import FORMATS, Results, in_polar_form
from pyscatter.cli._terminal import warnings_so_far
from pyscatter.figures._results import plot_run
from pyscatter.legacy._run import METHODS, load
from pyscatter.legacy.programs._deck import Options
from pyscatter.legacy.reading._cards import MOST_BYTES
from pyscatter.legacy.reading._text import read_bytes


def add_commands(commands: Commands) -> None:
    run = add_command(
        commands, "run", _run, "run an old deck", "pyscatter run tables_1_2.deck --format csv"
    )
    run.add_argument("deck", metavar="DECK", help="the deck; - is standard input")
    run.add_argument(
        "--method",
        choices=METHODS,
        default="listing",
        help="the ported program (default), the report's equations, or the converged solution",
    )
    add_deck_options(run)
    add_output_options(run, ("printout", *FORMATS), "the printout, which only listing has")

    examples = add_command(
        commands, "examples", _examples, "list or copy the example decks", "pyscatter examples -o ."
    )
    examples.add_argument("-o", "--output", metavar="DIR", help="copy them into this folder")


def _run(arguments: argparse.Namespace) -> int:
    is_listing = arguments.method == "listing"
    format_name = output_format(arguments, "printout" if is_listing else "table")
    if format_name == "printout" and not is_listing:
        raise ValueError("--format printout needs --method listing; use table, csv or json")
    if arguments.deck == "-":
        name, data = "<stdin>", sys.stdin.buffer.read(MOST_BYTES + 1)
    else:
        name, data = read_bytes("DECK", arguments.deck, MOST_BYTES + 1)
    options = Options(arguments.method, arguments.branch, arguments.workers)
    deck = load(name, data, arguments.program, options)

    with opened_outputs(arguments.output, arguments.plot, arguments.deck) as outputs:
        table = deck.table(options)
        parameters = {"deck": Path(name).name, "program": deck.program, "method": options.method}
        if deck.program == "dielrhp":
            parameters |= {"polarization": "H", "branch": options.branch}
        if outputs.picture:
            title = f"{Path(name).name}: {deck.program}, method {options.method}"
            plot_run(outputs.picture, title, deck.program, table)
        if format_name == "printout":
            outputs.write(deck.printout(table, options))
        else:
            columns = in_polar_form(table) if format_name == "table" else table
            results = Results("run", parameters, columns, warnings_so_far())
            outputs.write(results.formatted(format_name))
    return 0


def _examples(arguments: argparse.Namespace) -> int:
    paths = list(legacy.examples().values())
    if arguments.output is not None:
        folder = Path(arguments.output)
        copies = {folder / path.name: path.read_bytes() for path in paths}
        for copy, contents in copies.items():
            if copy.exists() and copy.read_bytes() != contents:
                raise ValueError(f"{copy} exists and differs from the example; nothing was copied")
        folder.mkdir(parents=True, exist_ok=True)
        for copy, contents in copies.items():
            with replacing(copy) as file:
                file.write(contents)
        paths = list(copies)
    write_to_terminal(f"{path}\n" for path in paths)
    return 0
