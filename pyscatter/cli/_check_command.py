"""The command check."""

import argparse

from pyscatter import legacy
from pyscatter.cli._arguments import (
    Commands,
    add_command,
    add_deck_options,
)
from pyscatter.cli._files import write_to_terminal
from pyscatter.cli._terminal import say
from pyscatter.legacy.checking._comparison import side_by_side

_CHECK_DETAILS = """\
Each number must agree to its own last printed digit, give or take
ATOL + RTOL * |today's value|. Phases wrap.
Exit status: 0 if all agree, 1 on a difference or an unreadable line of data,
2 if nothing could be compared."""


def add_commands(commands: Commands) -> None:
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
    add_deck_options(check)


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
