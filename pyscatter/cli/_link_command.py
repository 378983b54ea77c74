"""The command link-flags."""

import argparse
import re
from pathlib import Path

from pyscatter import _core
from pyscatter.cli._arguments import Commands, add_command
from pyscatter.cli._streams import write_to_terminal


def add_commands(commands: Commands) -> None:
    parser = add_command(
        commands,
        "link-flags",
        _link_flags,
        "print what links an old Fortran program to the ported routines",
        "pyscatter link-flags --double",
        "Use it as in:  gfortran -std=legacy old.f $(pyscatter link-flags)\n\n"
        "The library has VB, FRNELS, HANKEL, ZINTG, FNCTN, FI, FIP, FI1, FFCT, KPLUSM and CSQRC,\n"
        "with the calling sequences of the old listings.",
    )
    parser.add_argument(
        "--double",
        action="store_true",
        help="for 8-byte reals: REAL under -fdefault-real-8, or DOUBLE PRECISION without it",
    )
    parser.add_argument(
        "--path",
        action="store_true",
        help="print the library's true path, for quotes, CMake or Meson (the default has a "
        "wildcard for each blank)",
    )


def _link_flags(arguments: argparse.Namespace) -> int:
    name = "libpyscatter_double.a" if arguments.double else "libpyscatter.a"
    library = Path(_core.__file__).with_name(name).as_posix()
    if not arguments.path:
        # A shell splits the result of $(...) at blanks and ignores quotes in it, but it does expand
        # wildcards. So "?" stands for each character that would not get through.
        library = re.sub(r"[\s\[\]*]", "?", library)
    write_to_terminal([library + "\n"])
    return 0
