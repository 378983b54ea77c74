"""The commands run, check and examples."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

from pyscatter import legacy
from pyscatter.cli._arguments import Commands, add_command, add_output_options, output_format
from pyscatter.cli._files import opened_outputs, replacing, write_to_terminal
from pyscatter.cli._formats import FORMATS, Results, in_polar_form
from pyscatter.cli._terminal import progress, say, warnings_so_far
from pyscatter.figures._results import plot_run
from pyscatter.legacy._run import METHODS, load
from pyscatter.legacy.checking._comparison import side_by_side
from pyscatter.legacy.programs._deck import Options
from pyscatter.legacy.programs._recognition import PROGRAMS
from pyscatter.legacy.reading._cards import MOST_BYTES
from pyscatter.legacy.reading._text import read_bytes

_CHECK_DETAILS = """\
Each number must agree to its own last printed digit, give or take
ATOL + RTOL * |today's value|. Phases wrap.
Exit status: 0 if all agree, 1 on a difference or an unreadable line of data,
2 if nothing could be compared."""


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
    _add_deck_options(run)
    add_output_options(run, ("printout", *FORMATS), "the printout, which only listing has")

    check = add_command(
        commands,
        "check",
        _check,
        "compare an old printout with today's results",
        "pyscatter check tables_1_2.deck tables_1_2.csv --rtol 0.01",
        _CHECK_DETAILS,
    )
    check.add_argument("deck", metavar="DECK", help="the deck that made the printout")
    check.add_argument(
        "printout", metavar="PRINTOUT", help="a printout, some lines of one, or a typed table"
    )
    check.add_argument("--rtol", type=float, default=0, help="relative tolerance (default: 0)")
    check.add_argument("--atol", type=float, default=0, help="absolute tolerance (default: 0)")
    check.add_argument("--side-by-side", action="store_true", help="list every number compared")
    _add_deck_options(check)

    examples = add_command(
        commands, "examples", _examples, "list or copy the example decks", "pyscatter examples -o ."
    )
    examples.add_argument("-o", "--output", metavar="DIR", help="copy them into this folder")


def _add_deck_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--program", choices=PROGRAMS, help="default: recognized from the deck")
    parser.add_argument(
        "--branch",
        choices=("passive", "forward"),
        default="passive",
        help="of DIELRHP's split function (default: passive)",
    )


def _run(arguments: argparse.Namespace) -> int:
    is_listing = arguments.method == "listing"
    format_name = output_format(arguments, "printout" if is_listing else "table")
    if format_name == "printout" and not is_listing:
        raise ValueError("--format printout needs --method listing; use table, csv or json")
    if arguments.deck == "-":
        name, data = "<stdin>", sys.stdin.buffer.read(MOST_BYTES + 1)
    else:
        name, data = read_bytes("DECK", arguments.deck, MOST_BYTES + 1)
    options = Options(arguments.method, arguments.branch, arguments.workers, progress)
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
            # A bar would be drawn in among the lines.
            on_screen = outputs.text is None and sys.stdout.isatty()
            outputs.write(
                deck.printout(table, replace(options, progress=iter) if on_screen else options)
            )
        else:
            columns = in_polar_form(table) if format_name == "table" else table
            results = Results("run", parameters, columns, warnings_so_far())
            outputs.write(results.formatted(format_name))
    return 0


def _check(arguments: argparse.Namespace) -> int:
    outcome = legacy.check(
        arguments.deck,
        arguments.printout,
        rtol=arguments.rtol,
        atol=arguments.atol,
        program=arguments.program,
        branch=arguments.branch,
    )
    lines = [*(side_by_side(outcome) if arguments.side_by_side else ()), str(outcome)]
    write_to_terminal(f"{line}\n" for line in lines)
    if not outcome.compared:
        say("error", f"nothing in {arguments.printout} matches the results of {arguments.deck}")
        return 2
    return 0 if outcome.ok else 1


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
