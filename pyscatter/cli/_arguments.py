"""The options that several commands share."""

import argparse
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeAlias

from pyscatter._errors import warn
from pyscatter.cli._terminal import CommandWarning
from pyscatter.legacy.programs._recognition import PROGRAMS

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"
Handler: TypeAlias = Callable[[argparse.Namespace], int]
HelpFormatter = argparse.RawDescriptionHelpFormatter

_ENDINGS = {".csv": "csv", ".json": "json", ".s1p": "touchstone"}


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


def add_output_options(
    parser: argparse.ArgumentParser, formats: Sequence[str], usual: str
) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("output")
    endings = ", ".join(ending for ending, name in _ENDINGS.items() if name in formats)
    group.add_argument(
        "--format", choices=formats, help=f"default: by FILE's ending ({endings}), else {usual}"
    )
    group.add_argument("-o", "--output", metavar="FILE", help="write here, not to standard output")
    group.add_argument("--plot", metavar="FILE", help="also draw the results: .png, .pdf, .svg")
    parser.add_argument("--workers", type=int, metavar="N", help="threads; -1 is every core")
    return group


def output_format(arguments: argparse.Namespace, formats: Sequence[str], usual: str) -> str:
    ending = Path(arguments.output or "").suffix.lower()
    name = str(arguments.format or _ENDINGS.get(ending, usual))
    if name not in formats:
        raise ValueError(f"{arguments.output}: this command writes no {name} file; give --format")
    if re.fullmatch(r"\.s\d+p", ending) and ending not in _ENDINGS:
        warn(
            f"{arguments.output} will be no Touchstone file for {ending[2:-1]} ports. Only the "
            "command flap writes one: for one port, under a name that ends in .s1p",
            CommandWarning,
        )
    return name
