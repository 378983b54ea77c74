"""Bring a virtual environment up to date: the package, built from this clone, and some extras.

An extra's requirements are read from pyproject.toml and installed by their own names. Asking for
"pyscatter[extra]" would let an index answer with someone else's package of that name.
"""

import argparse
import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SOURCES = ("pyproject.toml", "meson.*", "fortran/**/*", "pyscatter/**/*", "legacy_inputs/**/*")


def fingerprint():
    """Of the sources' names and contents: a file's time does not tell of a rename or a deletion."""
    digest = hashlib.sha256()
    for path in sorted(path for pattern in SOURCES for path in ROOT.glob(pattern)):
        if path.is_file() and "__pycache__" not in path.parts:
            digest.update(repr((path, path.read_bytes())).encode())
    return digest.hexdigest()


def install_unless_current(venv, name, state, pip_arguments):
    """Install, unless the last install of this name succeeded and was made from the same state."""
    record = venv / f".{name}"
    if record.exists() and record.read_text() == state:
        return
    record.unlink(missing_ok=True)
    if name == "package":
        subprocess.run(["sh", ROOT / ".ci/ensure-gfortran"], check=True)
        print(f"Building pyscatter into {venv}; this takes a minute or two.", file=sys.stderr)
    else:
        print(f"Installing the requirements of '{name}' into {venv}.", file=sys.stderr)
    pip = [venv / "bin/python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    path = f"{venv.resolve() / 'bin'}{os.pathsep}{os.environ['PATH']}"  # for its own Meson
    subprocess.run([*pip, *pip_arguments], check=True, env=os.environ | {"PATH": path})
    record.write_text(state)


def check_python_is_whole():
    """Linux distributions leave these parts out, and the build would notice only halfway."""
    python = f"python{sys.version_info.major}.{sys.version_info.minor}"
    missing = {}
    if not Path(sysconfig.get_path("include"), "Python.h").exists():
        missing["the C headers (Python.h)"] = f"{python}-dev"
    if not all(map(importlib.util.find_spec, ("venv", "ensurepip"))):
        missing["the module venv"] = f"{python}-venv"
    if missing:
        sys.exit(
            f"{sys.executable} lacks {' and '.join(missing)}. On Debian or Ubuntu, run: "
            f"sudo apt-get install {' '.join(missing.values())}\n"
            "On Fedora or openSUSE, the headers are in python3-devel."
        )


def prepare(venv, extras, oldest):
    import tomllib  # here, so that too old a Python gets as far as the message that says so

    if not (venv / "bin/pip").exists():
        check_python_is_whole()
        subprocess.run([sys.executable, "-m", "venv", venv], check=True)
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text())
    project = settings["project"]
    groups = {extra: project["optional-dependencies"][extra] for extra in extras}
    if oldest:
        # In one go, so that no later install lifts an earlier one.
        lists = settings["build-system"]["requires"], project["dependencies"], *groups.values()
        groups = {"oldest": [line.replace(">=", "==") for lines in lists for line in lines]}
    for name, requirements in groups.items():
        install_unless_current(venv, name, repr(requirements), requirements)
    options = ["--no-build-isolation"] if oldest else []
    install_unless_current(venv, "package", fingerprint(), [*options, ROOT])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("venv", type=Path)
    parser.add_argument("extras", nargs="*")
    parser.add_argument("--oldest", action="store_true", help="take the least versions allowed")
    options = parser.parse_args()
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("pyscatter needs Python 3.11 or later. Name one, as in: make PYTHON=python3.12")

    is_new = not options.venv.exists()
    try:
        prepare(options.venv, options.extras, options.oldest)
    except (subprocess.CalledProcessError, KeyboardInterrupt):
        if is_new:  # the next try may be with another Python
            shutil.rmtree(options.venv, ignore_errors=True)
        sys.exit(f"{options.venv} could not be set up. Mend what is said above, and try again.")


if __name__ == "__main__":
    main()
