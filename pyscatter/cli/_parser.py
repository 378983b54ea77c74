"""From the words of a command line to the command and its arguments."""

import argparse
import re
from collections.abc import Sequence
from typing import Any, NoReturn

from pyscatter import __version__
from pyscatter._errors import warn
from pyscatter.cli import (
    _check_command,
    _deck_commands,
    _figures_command,
    _link_command,
    _problem_commands,
)
from pyscatter.cli._arguments import HelpFormatter
from pyscatter.cli._terminal import CommandWarning, write_message

_COMMAND_MODULES = (
    _deck_commands,
    _check_command,
    _link_command,
    _problem_commands,
    _figures_command,
)
_NEGATIVE_VALUE = re.compile(r"-(?:[0-9.(]|[ij](?![a-z])|inf)", re.I)
_FLAG = re.compile(r"(--?[a-z][\w-]*)(?:=.*)?", re.I)
_EPILOG = """\
example:
  pyscatter examples -o decks && pyscatter run decks/tables_1_2.deck

Exit status: 0 success, 1 a failed check, 2 bad input."""


def parsed(words: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="pyscatter",
        description="Four classic 2-D scattering problems, by the old methods and exactly.",
        epilog=_EPILOG,
        formatter_class=HelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"pyscatter {__version__}")
    commands = parser.add_subparsers(
        title="commands", metavar="COMMAND", parser_class=_CommandParser
    )
    for module in _COMMAND_MODULES:
        module.add_commands(commands)
    arguments = parser.parse_args(_attach_negatives(words))
    if "handler" not in arguments:
        write_message(parser.format_help())
        parser.exit(2)
    return arguments


class _CommandParser(argparse.ArgumentParser):
    """Looks at the flags first. For a mistyped one argparse would name the one that it misses."""

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        flags = self._option_string_actions
        given = set()
        for word in args[: args.index("--")] if "--" in args else args:
            flag, _, value = (word[:2], "", word[2:]) if word[:2] in flags else word.partition("=")
            if flag not in flags:
                if _FLAG.fullmatch(word):
                    self._refuse_unknown(flag)
                continue
            if value in ("--", "=--"):  # argparse would drop it, and pass on an empty list
                self.error(f"argument {flag}: expected a value, not '--'")
            action = flags[flag]
            if action in given and isinstance(action, argparse._StoreAction):
                warn(f"{flag} is given more than once; the last one holds", CommandWarning)
            given.add(action)
        return super().parse_known_args(args, namespace)

    def _refuse_unknown(self, flag: str) -> NoReturn:
        from difflib import get_close_matches

        names = [known[2:] for known in self._option_string_actions if known.startswith("--")]
        typed = flag.lstrip("-").lower()
        like = [name for name in names if name.startswith(typed)] or get_close_matches(typed, names)
        self.error(f"unknown option {flag}" + (f"; did you mean --{like[0]}?" if like else ""))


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
