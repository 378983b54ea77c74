"""The options that several commands share."""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeAlias

from pyscatter.legacy.programs._recognition import PROGRAMS

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"
Handler: TypeAlias = Callable[[argparse.Namespace], int]
HelpFormatter = argparse.RawDescriptionHelpFormatter


def add_command(
    commands: Commands, name: str, handler: Handler, summary: str, example: str, details: str = ""
) -> argparse.ArgumentParser:
    parser = commands.add_parser(
        name,
        help=summary,
        description=f"{summary[0].upper()}{summary[1:]}.\n\n{details}".strip(),
        epilog=f"example:\n  {example}",
        formatter_class=HelpFormatter,
        allow_abbrev=False,  # an abbreviation would break as soon as a like option is added
    )
    parser.set_defaults(handler=handler)
    return parser


def add_deck_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--program", choices=PROGRAMS, help="default: recognized from the deck")
    parser.add_argument(
        "--branch",
        choices=("passive", "forward"),
        default="passive",
        help="of DIELRHP's split function (default: passive)",
    )


def add_output_options(parser: argparse.ArgumentParser, formats: Sequence[str], usual: str) -> None:
    group = parser.add_argument_group("output")
    group.add_argument(
        "--format", choices=formats, help=f"default: as FILE ends in .csv or .json, else {usual}"
    )
    group.add_argument("-o", "--output", metavar="FILE", help="write here, not to standard output")
    group.add_argument("--plot", metavar="FILE", help="also draw the results: .png, .pdf, .svg")
    parser.add_argument("--workers", type=int, metavar="N", help="threads; -1 is every core")


def output_format(arguments: argparse.Namespace, usual: str) -> str:
    suffix = Path(arguments.output or "").suffix.lower()[1:]
    return str(arguments.format or (suffix if suffix in ("csv", "json") else usual))
