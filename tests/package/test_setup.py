"""What `make setup` asks of pip, and when. A script that notes its arguments stands in for pip."""

import os
import re
import shutil
import subprocess
import sys
import tomllib

import pytest

from support import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
DECK = "legacy_inputs/my first.deck"


@pytest.fixture
def clone(tmp_path):
    shutil.copytree(ROOT / ".ci", tmp_path / ".ci")
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    for name in (DECK, "my env/bin/pip", "my env/bin/python"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text('#!/bin/sh\necho "$@" >>calls\ntest ! -e broken\n')
        (tmp_path / name).chmod(0o755)
    return tmp_path


def make_setup(clone):
    """Whether it succeeded, and whether it built the package."""
    (clone / "calls").write_text("")
    done = subprocess.run(
        ["make", "setup", "VENV=my env", f"PYTHON='{sys.executable}'"],
        capture_output=True,
        cwd=clone,
        env=os.environ | {"FC": "true", "MAKEFLAGS": ""},
    )
    return done.returncode == 0, str(clone) in (clone / "calls").read_text()


@pytest.mark.parametrize(
    "change",
    [
        lambda deck: deck.unlink(),
        lambda deck: deck.rename(deck.with_name("other.deck")),
        lambda deck: (deck.write_text("older"), os.utime(deck, (0, 0))),
    ],
    ids=["deleted", "renamed", "replaced by an older file"],
)
def test_a_changed_source_is_built_once(clone, change):
    assert make_setup(clone) == (True, True)
    change(clone / DECK)
    assert [make_setup(clone), make_setup(clone)] == [(True, True), (True, False)]


def test_a_failed_install_is_tried_again(clone):
    (clone / "broken").touch()
    assert make_setup(clone) == (False, False)
    (clone / "broken").unlink()
    assert make_setup(clone) == (True, True)
    assert "pytest" in (clone / "calls").read_text()


def test_no_extra_asks_an_index_for_this_package():
    extras = PROJECT["optional-dependencies"].values()
    names = {re.match(r"[\w.-]+", line)[0] for lines in extras for line in lines}
    assert "matplotlib" in names
    assert PROJECT["name"] not in names


@pytest.mark.parametrize(
    ("damage", "package"),
    [
        ("sysconfig.get_path = lambda name: 'nowhere'", "-dev"),
        ("sys.modules['ensurepip'] = None", "-venv"),
    ],
)
def test_a_missing_part_of_python_is_named_before_anything_is_built(clone, damage, package):
    script = f"import runpy, sys, sysconfig; {damage}; "
    script += "runpy.run_path('.ci/prepare.py', run_name='__main__')"
    done = subprocess.run(
        [sys.executable, "-c", script, "new"], capture_output=True, text=True, cwd=clone
    )
    assert done.returncode == 1
    assert f"apt-get install python3.{sys.version_info.minor}{package}\n" in done.stderr
    assert not (clone / "new").exists()


@pytest.mark.parametrize(("compiler", "status"), [("ccache gfortran", 0), ("gfortran-99", 1)])
def test_a_compiler_named_by_fc_starts_no_install(tmp_path, compiler, status):
    programs = {
        "ccache": 'exec "$@"',
        "gfortran": "",
        "apt-get": ": >installed",
        "sudo": ": >installed",
    }
    for name, script in programs.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    done = subprocess.run(
        ["sh", ROOT / ".ci/ensure-gfortran"],
        capture_output=True,
        cwd=tmp_path,
        env={"FC": compiler, "PATH": f"{tmp_path}{os.pathsep}{os.defpath}"},
    )
    assert done.returncode == status
    assert not (tmp_path / "installed").exists()
