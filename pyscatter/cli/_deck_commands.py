"""The commands run and examples."""

import argparse
import os
from contextlib import nullcontext
from pathlib import Path

from pyscatter import _sweep, legacy
from pyscatter._files import output_files
from pyscatter.cli._arguments import (
    Commands,
    add_command,
    add_deck_options,
    add_output_options,
    output_format,
)
from pyscatter.cli._formats import FORMATS, Results, brief_far_field, in_polar_form, side_by_side
from pyscatter.cli._outputs import opened_outputs
from pyscatter.cli._progress import progress_bar
from pyscatter.cli._streams import read_standard_input, write_to_terminal
from pyscatter.cli._terminal import warnings_so_far
from pyscatter.figures._deck_plots import deck_plot
from pyscatter.legacy._run import METHODS, load
from pyscatter.legacy.programs._deck import Options, Table
from pyscatter.legacy.reading._cards import MOST_BYTES
from pyscatter.legacy.reading._text import read_bytes

_FORMATS = ("printout", *FORMATS)
_INPUTS = ("case", "phi0", "phi", "width", "flap", "distance", "y", "spacing")


def add_commands(commands: Commands) -> None:
    run = add_command(
        commands, "run", _run, "run an old deck", "pyscatter run tables_1_2.deck --format csv"
    )
    run.add_argument("deck", metavar="DECK", help="the deck; - is standard input")
    run.add_argument(
        "--method",
        action="append",
        choices=METHODS,
        help="the ported program (default), the report's equations, the converged solution, or for "
        "DIELRHP the real slab; repeat it to set results side by side",
    )
    add_deck_options(run)
    add_output_options(run, _FORMATS, "the printout, which only listing has")

    examples = add_command(
        commands, "examples", _examples, "list or copy the example decks", "pyscatter examples -o ."
    )
    examples.add_argument("-o", "--output", metavar="DIR", help="copy them into this folder")


def _run(arguments: argparse.Namespace) -> int:
    methods = list(dict.fromkeys(arguments.method or ["listing"]))
    is_listing = methods == ["listing"]
    format_name = output_format(arguments, _FORMATS, "printout" if is_listing else "table")
    if format_name == "printout" and not is_listing:
        raise ValueError("--format printout needs --method listing alone; use table, csv or json")
    if arguments.deck == "-":
        path, data = "<stdin>", read_standard_input(MOST_BYTES + 1)
    else:
        path, data = read_bytes("DECK", arguments.deck, MOST_BYTES + 1)
    name = os.fsencode(Path(path).name).decode(errors="backslashreplace")
    runs = [Options(method, arguments.branch, arguments.workers) for method in methods]
    deck = load(path, data, arguments.program, runs[0])
    for options in runs[1:]:
        deck.check_range(options)

    with opened_outputs(arguments.output, {"--plot": arguments.plot}, arguments.deck) as outputs:
        with progress_bar():
            tables = {options.method: deck.table(options) for options in _sweep.watched(runs)}
        if arguments.plot:
            outputs.draw("--plot", deck_plot(name, deck, tables))
        if format_name == "printout":
            # On a screen a bar would be drawn in among the lines.
            with nullcontext() if outputs.on_screen else progress_bar():
                outputs.write(deck.printout(tables["listing"], runs[0]))
            return 0
        parameters: dict[str, object] = {"deck": name, "program": deck.program}
        parameters |= {"methods": methods} if len(methods) > 1 else {"method": methods[0]}
        if deck.program == "dielrhp":
            parameters |= {"polarization": "H", "branch": arguments.branch}
        columns = _joined(tables, for_reading=format_name == "table")
        results = Results("run", parameters, columns, warnings_so_far(), cases=deck.case_values())
        outputs.write(results.formatted(format_name))
    return 0


def _joined(tables: dict[str, Table], for_reading: bool) -> Table:
    """One method's table; or the deck's inputs, and then the results of each method."""
    first, *others = tables.values()
    if not others:
        return in_polar_form(first) if for_reading else first
    results = {
        method: {name: column for name, column in table.items() if name not in _INPUTS}
        for method, table in tables.items()
    }
    if for_reading:
        results = {method: _brief(table) for method, table in results.items()}
    return {name: first[name] for name in first if name in _INPUTS} | side_by_side(results)


def _brief(results: Table) -> Table:
    if "far_field" in results:
        return brief_far_field(results["far_field"])
    return in_polar_form({name: results[name] for name in ("total", "gamma") if name in results})


def _examples(arguments: argparse.Namespace) -> int:
    paths = list(legacy.examples().values())
    if arguments.output is not None:
        folder = Path(arguments.output)
        copies = {folder / path.name: path.read_bytes() for path in paths}
        for copy, contents in copies.items():
            if copy.exists() and copy.read_bytes() != contents:
                raise ValueError(f"{copy} exists and differs from the example; nothing was copied")
        folder.mkdir(parents=True, exist_ok=True)
        missing = {copy: contents for copy, contents in copies.items() if not copy.exists()}
        with output_files(*missing) as files:
            for file, contents in zip(files, missing.values(), strict=True):
                file.write(contents)
        paths = list(copies)
    write_to_terminal(f"{path}\n" for path in paths)
    return 0
