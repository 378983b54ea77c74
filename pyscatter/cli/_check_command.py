"""The command check."""

import argparse

from pyscatter import legacy
from pyscatter.cli._arguments import Commands, add_command, add_deck_options
from pyscatter.cli._files import write_to_terminal
from pyscatter.cli._progress import progress_bar
from pyscatter.cli._terminal import say
from pyscatter.legacy.checking._comparison import exit_status

_CHECK_DETAILS = """\
Each number must agree to its own last printed digit. --precision also allows
it what the old machine's rounding may have done; an original needs that.
The report's second line says whether this deck printed these lines.
Exit status: 0 if all agree, 1 on a difference or a line of data that cannot be
compared, 2 if no result could be compared."""


def add_commands(commands: Commands) -> None:
    check = add_command(
        commands,
        "check",
        _check,
        "compare an old printout with today's results",
        "pyscatter run tables_1_2.deck -o old.txt && "
        "pyscatter check tables_1_2.deck old.txt --precision single",
        _CHECK_DETAILS,
    )
    check.add_argument("deck", metavar="DECK", help="the deck that made the printout")
    check.add_argument(
        "printout", metavar="PRINTOUT", help="a printout, some lines of one, or a typed table"
    )
    check.add_argument(
        "--precision",
        type=_precision,
        help="of the old machine: single, double, or the bits of its fraction (IBM 7094: 27; "
        "IBM 360: 21)",
    )
    check.add_argument("--rtol", type=float, default=0, help="relative tolerance (default: 0)")
    check.add_argument("--atol", type=float, default=0, help="absolute tolerance (default: 0)")
    check.add_argument("--side-by-side", action="store_true", help="list every number and line")
    add_deck_options(check)


def _check(arguments: argparse.Namespace) -> int:
    with progress_bar():
        outcome = legacy.check(
            arguments.deck,
            arguments.printout,
            arguments.precision,
            rtol=arguments.rtol,
            atol=arguments.atol,
            program=arguments.program,
            branch=arguments.branch,
        )
    lines = outcome._side_by_side() if arguments.side_by_side else [str(outcome)]
    write_to_terminal(f"{line}\n" for line in lines)
    status = exit_status(outcome)
    if status == 2 and outcome.set_apart:
        reasons = "".join(f"; {reason}" for reason in outcome.set_apart)
        say("error", f"no result in {arguments.printout} can be checked{reasons}")
    elif status == 2:
        say("error", f"no line of {arguments.printout} could be compared with {arguments.deck}")
    return status


def _precision(text: str) -> str | int:
    return int(text) if text.isdecimal() else text.lower()
