"""The Fortran, built again with other settings."""

import os
import shutil
import subprocess
import sys

from support import ROOT
from support.decks import SEARCH_PATH


def built(folder, *options, compiler=None, targets=()):
    """The folder with the programs and the extension."""
    native, out = folder / "native.ini", folder / "out"
    native.write_text(f"[binaries]\npython = '{sys.executable}'\n")
    environment = os.environ | {"PATH": SEARCH_PATH} | ({"FC": compiler} if compiler else {})
    for words in (
        ["setup", out, ROOT, f"--native-file={native}", *options],
        ["compile", "-C", out, *targets],
    ):
        done = subprocess.run(["meson", *words], capture_output=True, text=True, env=environment)
        assert done.returncode == 0, done.stdout + done.stderr
    return out / "fortran"


def python_with_extension(build, folder, script, cases):
    """Run a script on a copy of the package with that build's extension, and on files of decks."""
    shutil.copytree(ROOT / "pyscatter", folder / "pyscatter")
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
