"""The command ``pyscatter``."""

import argparse
import re
import sys
from collections.abc import Sequence

from pyscatter import __version__
from pyscatter.cli import _check_command, _deck_commands, _figures_command, _problem_commands
from pyscatter.cli._arguments import HelpFormatter
from pyscatter.cli._terminal import reporting_warnings, say

__all__ = ["main"]

_BAD_INPUT, _INTERRUPTED = 2, 130
_NEGATIVE_VALUE = re.compile(r"-(?:[0-9.(]|[ij](?![a-z])|inf)", re.I)
_EPILOG = """\
example:
  pyscatter examples -o decks && pyscatter run decks/tables_1_2.deck

Exit status: 0 success, 1 a failed check, 2 bad input."""


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, by default the process's own, and return its exit status."""
    arguments = _parser().parse_args(_attach_negatives(sys.argv[1:] if argv is None else argv))
    try:
        with reporting_warnings():
            return int(arguments.handler(arguments))
    except OSError as error:
        say("error", f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except (ValueError, ModuleNotFoundError) as error:
        say("error", str(error))
    except MemoryError:
        say("error", "out of memory; ask for fewer points")
    except KeyboardInterrupt:
        return _INTERRUPTED
    return _BAD_INPUT


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="pyscatter",
        description="Four classic 2-D scattering problems, by the old methods and exactly.",
        epilog=_EPILOG,
        formatter_class=HelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"pyscatter {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in (_deck_commands, _check_command, _problem_commands, _figures_command):
        module.add_commands(commands)
    return parser


def _attach_negatives(words: Sequence[str]) -> list[str]:
    """Write "--eta -4j" as "--eta=-4j", lest argparse take the value for an option."""
    joined: list[str] = []
    for word in words:
        plain = word.replace("\N{MINUS SIGN}", "-")
        if joined and re.fullmatch(r"--[\w-]+", joined[-1]) and _NEGATIVE_VALUE.match(plain):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined
