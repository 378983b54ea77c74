"""The Fortran, built again with other settings."""

import os
import shutil
import subprocess
import sys

from support import ROOT
from support.decks import SEARCH_PATH


def built(folder, *options, compiler=None, targets=()):
    """The folder with the programs and the extension."""
    # From a copy, since NumPy 2.0's f2py splits the way from the build to the source at its spaces.
    for name in ("fortran", "pyscatter", "legacy_inputs"):
        shutil.copytree(ROOT / name, folder / name)
    for path in ROOT.glob("meson.*"):
        shutil.copy(path, folder)
    native, out = folder / "native.ini", folder / "out"
    native.write_text(f"[binaries]\npython = '{sys.executable}'\n")
    environment = os.environ | {"PATH": SEARCH_PATH} | ({"FC": compiler} if compiler else {})
    for words in (
        ["setup", out, folder, f"--native-file={native}", *options],
        ["compile", "-C", out, *targets],
    ):
        done = subprocess.run(["meson", *words], capture_output=True, text=True, env=environment)
        assert done.returncode == 0, done.stdout + done.stderr
    return out / "fortran"


def python_with_extension(build, script, cases):
    """Run a script on the build's copy of the package, with files of the decks as its arguments."""
    folder = build.parents[1]
    shutil.copy(next(build.glob("_core.*.so")), folder / "pyscatter")
    decks = [folder / f"{index}.deck" for index in range(len(cases))]
    for path, (_, deck) in zip(decks, cases, strict=True):
        path.write_text(deck)
    script += f"assert sys.modules['pyscatter._core'].__file__.startswith({str(folder)!r})"
    done = subprocess.run(
        [sys.executable, "-c", script, *decks], capture_output=True, text=True, cwd=folder
    )
    assert done.returncode == 0, done.stderr
    return done
