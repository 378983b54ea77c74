"""Other builds print the same bytes as the installed one: for aarch64 under QEMU, and by flang."""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np

from support.builds import built, python_with_extension
from support.decks import DECKS, dielrhp_deck, dielrhp_plot, program_of, random_deck, stand_alone

PROGRAMS = ("dielrhp", "flap-backscatter", "flap-bounce")
CROSS_FILE = f"""
[binaries]
c = 'aarch64-linux-gnu-gcc'
fortran = 'aarch64-linux-gnu-gfortran'
ar = 'aarch64-linux-gnu-ar'
python = '{sys.executable}'

[host_machine]
system = 'linux'
cpu_family = 'aarch64'
cpu = 'aarch64'
endian = 'little'
"""


THROUGH_F2PY = """
import json, sys
import pyscatter as ps

print(json.dumps([ps.legacy.run(deck).printout for deck in sys.argv[1:]]))
"""


def cases():
    """By name, the program and its deck."""
    rng = np.random.default_rng(1968)
    through_poles = dielrhp_deck(dielrhp_plot(starts=(150, 0), steps=(0, 30), points=13))
    return {
        **{name: (program_of(path), path.read_text()) for name, path in DECKS.items()},
        **{f"{p}-{index}": (p, random_deck(p, rng)) for p in PROGRAMS for index in range(10)},
        "poles": ("dielrhp", through_poles),
    }


CASES = cases()


def printouts(**where):
    return [stand_alone(*case, **where).output for case in CASES.values()]


def on_aarch64(folder):
    cross_file = folder / "aarch64.ini"
    cross_file.write_text(CROSS_FILE)
    programs = built(folder, f"--cross-file={cross_file}", targets=PROGRAMS)
    for name in PROGRAMS:
        command = f"qemu-aarch64 -L /usr/aarch64-linux-gnu '{programs / name}'"
        (folder / name).write_text(f"#!/bin/sh\nexec {command}\n")
        (folder / name).chmod(0o755)
    yield "aarch64, the programs", printouts(folder=folder)


def by_flang(folder):
    def respelled(texts):  # the standard allows both spellings, and gfortran takes the longer
        return [text.replace("     Inf", "Infinity") for text in texts]

    programs = built(folder, compiler="flang-new-19")
    yield "flang, the programs", respelled(printouts(folder=programs))
    output = python_with_extension(programs, THROUGH_F2PY, CASES.values()).stdout
    yield "flang, through Python", respelled(json.loads(output))


def main():
    expected, failed = printouts(), False
    assert all(expected), "an installed program printed nothing"
    for build in (on_aarch64, by_flang):
        with tempfile.TemporaryDirectory() as folder:
            for label, found in build(Path(folder)):
                rows = zip(CASES, found, expected, strict=True)
                differing = [name for name, theirs, ours in rows if theirs != ours]
                print(f"{label}: {len(differing)} of {len(CASES)} printouts differ", *differing)
                failed |= bool(differing)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
