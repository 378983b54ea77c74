"""The public names, the direction of imports, and the rules of the Fortran library."""

import ast
import importlib.metadata
import re
import shutil
import subprocess
import sys

import pytest

import pyscatter as ps

from support import ROOT
from support.decks import DECKS

# For each package, its parts from the bottom up. A part imports only from the levels below its own.
IMPORT_ORDER = {
    "pyscatter": [
        "layered",
        "strip groove sheets flap",
        "legacy",
        "figures",
        "plot",
        "cli",
        "__main__",
    ],
    "pyscatter.legacy": [
        "reading",
        "programs scanning",
        "_run _writing",
        "checking",
        "_former_names",
    ],
}
LIBRARY = [path for path in (ROOT / "fortran").rglob("*.f90") if path.parent.name != "programs"]
INSTALLED = {file.as_posix() for file in importlib.metadata.files("pyscatter")}
unless_editable = pytest.mark.skipif(
    "pyscatter-editable.pth" in INSTALLED, reason="an editable install copies no files"
)


def imported_parts(path, package):
    """The modules and packages directly within a package that a file imports from."""
    names = []
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            names += [f"{node.module}.{alias.name}" for alias in node.names]
        elif isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
    prefix = f"{package}."
    return {name.removeprefix(prefix).split(".")[0] for name in names if name.startswith(prefix)}


@pytest.mark.parametrize("package", IMPORT_ORDER)
def test_imports_run_one_way(package):
    """What the order does not name is shared, and lies below all that it does."""
    levels = {
        part: level
        for level, parts in enumerate(IMPORT_ORDER[package], 1)
        for part in parts.split()
    }
    folder = ROOT.joinpath(*package.split("."))
    paths = set(folder.rglob("*.py")) - {folder / "__init__.py"}
    assert len(paths) > 15
    for path in paths:
        own = path.relative_to(folder).parts[0].removesuffix(".py")
        for part in imported_parts(path, package) & levels.keys() - {own}:
            assert levels[part] < levels.get(own, 0), f"{path} imports {part}"


def test_the_library_does_not_import_its_own_root():
    paths = set(ROOT.glob("pyscatter/**/*.py")) - set(ROOT.glob("pyscatter/cli/*.py"))
    assert [path for path in paths if re.search(r"(?m)^import pyscatter\b", path.read_text())] == []


def test_the_public_names_are_all_there():
    assert set(ps.__all__) >= {
        *("Strip", "ResistiveStrip", "ConductiveStrip", "Insert", "Groove", "coating_impedance"),
        *("SheetPair", "Layer", "Resistive", "PEC", "layer_reflection", "FlapGuide"),
        *("optimum_flaps", "special", "legacy", "DeckError", "DeckWarning", "AccuracyWarning"),
    }
    for module in (ps, ps.special, ps.legacy):
        assert all(getattr(module, name).__doc__ for name in module.__all__)


@pytest.mark.parametrize("name", ["volakis_fig10", "tables_1_2", "bounce_short"])
def test_running_a_deck_imports_no_heavy_library(name):
    script = (
        "import sys; from pyscatter.cli import main; main(sys.argv[1:]); "
        "print(*sys.modules, file=sys.stderr)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "run", DECKS[name]], capture_output=True, text=True, cwd=ROOT
    )
    modules = set(done.stderr.split())
    assert "pyscatter._core" in modules
    assert not modules & {"scipy", "matplotlib", "tqdm", "pyscatter.strip", "pyscatter.groove"}


@unless_editable
def test_the_installed_package_has_every_module_and_deck():
    sources = [*ROOT.glob("pyscatter/**/*.py"), ROOT / "pyscatter/py.typed"]
    wanted = {path.relative_to(ROOT).as_posix() for path in sources}
    wanted |= {
        f"pyscatter/{p.relative_to(ROOT).as_posix()}" for p in ROOT.glob("legacy_inputs/*/*")
    }
    assert wanted - INSTALLED == set()
    assert importlib.metadata.version("pyscatter") == ps.__version__


def test_the_fortran_library_has_no_state_jumps_or_terminal():
    forbidden = r"(?im)^[^!\n\"]*\b(common|save|go ?to|stop|equivalence|print|read|open)\b[ (*,\n]"
    assert len(LIBRARY) > 20
    for path in LIBRARY:
        source = path.read_text()
        assert not re.search(forbidden, source), path
        assert set(re.findall(r"\bwrite \((\w+|\*)", source)) <= {"line"}, path


def test_every_compiled_call_releases_the_gil():
    source = "".join(path.read_text() for path in ROOT.glob("fortran/bindings/*.f90"))
    assert source.count("!f2py threadsafe") == source.count("end subroutine") > 0


@unless_editable
def test_a_clone_takes_only_the_extension_from_the_installed_package(tmp_path):
    shutil.copytree(ROOT / "pyscatter", tmp_path / "pyscatter")
    (tmp_path / "pyscatter/special.py").unlink()
    script = "from pyscatter._core import api; print(api.kernel_build()); import pyscatter.special"
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, cwd=tmp_path
    )
    assert done.stdout.strip() in {"0", "1", "2"}
    assert "No module named 'pyscatter.special'" in done.stderr
