"""Single calls from a Fortran loop: the library, beside the listings where they are given."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
from timing import ratio

from support.decks import command

HEADINGS = ("call", "precision", "library", "listing", "library ÷ listing")
ROUTINES = ("VB", "FRNELS", "HANKEL")
ROUNDS = 15
LOOP = Path(__file__).with_suffix(".f90")
# Without the second flag, the DOUBLE PRECISION in the listing of VB would take 16 bytes.
DOUBLE = ["-fdefault-real-8", "-fdefault-double-8"]


def _built(program, flags, routines):
    subprocess.run(["gfortran", "-O2", "-w", *flags, LOOP, *routines, "-o", program], check=True)
    return program


def _seconds_and_means(program):
    return np.loadtxt(subprocess.check_output(program, text=True).splitlines()).T


def rows(listings):
    """``listings`` is a folder with vb.f, frnels.f and hankel.f, or None."""
    for precision, flags, option in (("single", [], []), ("double", DOUBLE, ["--double"])):
        sources = [[command("link-flags", "--path", *option).output.removesuffix("\n")]]
        if listings:
            sources.append([Path(listings, f"{name.lower()}.f") for name in ROUTINES])
        with tempfile.TemporaryDirectory() as folder:
            programs = [_built(Path(folder, str(i)), flags, each) for i, each in enumerate(sources)]
            runs = [[_seconds_and_means(program) for program in programs] for _ in range(ROUNDS)]
        seconds, means = np.min(runs, axis=0).swapaxes(0, 1)
        if not np.allclose(means, means[0], rtol=1e-3):  # the listing of VB cancels in places
            raise SystemExit(f"the mean results differ: {means}")
        for name, (ours, *theirs) in zip(ROUTINES, 1e9 * seconds.T, strict=True):
            peer = (f"{theirs[0]:.0f} ns", ratio(ours / theirs[0])) if theirs else ("", "")
            yield name, precision, f"{ours:.0f} ns", *peer
