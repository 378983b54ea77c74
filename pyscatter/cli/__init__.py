"""The command ``pyscatter``."""

from __future__ import annotations

import sys
from collections.abc import Sequence

from pyscatter.cli._signals import INTERRUPTED, stoppable
from pyscatter.cli._terminal import reporting_warnings, say

__all__ = ["main"]

_BAD_INPUT = 2


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, by default the process's own, and return its exit status."""
    return stoppable(lambda: _run(sys.argv[1:])) if argv is None else _run(argv)


def _run(words: Sequence[str]) -> int:
    from pyscatter.cli._parser import parsed  # loads NumPy, which Ctrl-C should not wait for

    try:
        with reporting_warnings():
            arguments = parsed(words)
            return int(arguments.handler(arguments))
    except OSError as error:
        say("error", f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except (ValueError, ModuleNotFoundError) as error:
        say("error", str(error))
    except MemoryError:
        say("error", "out of memory; ask for fewer points")
    except KeyboardInterrupt:
        return INTERRUPTED
    return _BAD_INPUT
