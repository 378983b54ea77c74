"""The port without Python: compiled alone, and installed as a library for modern programs."""

import graphlib
import os
import re
import shutil
import subprocess

import numpy as np
import pytest

import pyscatter as ps

from support import ROOT
from support.decks import DECKS, SEARCH_PATH, program_of, stand_alone

pytestmark = pytest.mark.skipif(
    not (shutil.which("gfortran") and shutil.which("pkg-config")),
    reason="gfortran or pkg-config is missing",
)

# The program's own module has the name of one of the port's files.
PROGRAM = """
module phasors
  use, intrinsic :: iso_fortran_env, only: dp => real64
  real(dp), parameter :: x(3) = [0.5_dp, 2.5_dp, 7.0_dp]
  real(dp), parameter :: a = 0.75_dp, f = 0.375_dp, d = 3, one = 1
end module phasors

program modern
  use phasors
  use pyscatter
  real(dp) :: first(3), second(3)

  call frnels(c=first, s=second, x=x)
  call show(cmplx(first, second, dp))
  call hankel(j1=first, y1=second, x=x)
  call show(cmplx(first, second, dp))
  {calls}
contains
  subroutine show(values)
    complex(dp), intent(in) :: values(:)
    print "(2es26.17e3)", values
  end subroutine show
end program modern
"""
X, GUIDE = np.array([0.5, 2.5, 7]), (0.75, 0.375, 3)


def shell(line, folder, **variables):
    environment = os.environ | {"PATH": SEARCH_PATH} | variables
    done = subprocess.run(
        line, shell=True, capture_output=True, text=True, cwd=folder, env=environment
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """Installed as the manual says, by a Python that cannot import NumPy."""
    folder = tmp_path_factory.mktemp("library")
    (folder / "numpy.py").write_text("raise ImportError")
    setup = f"meson setup build '{ROOT}' -Dpython=false --prefix '{folder}/usr' --libdir lib"
    shell(f"{setup} && meson install -C build", folder, PYTHONPATH=str(folder))
    return folder / "usr"


@pytest.fixture
def run(prefix, tmp_path):
    def build_and_run(source):
        (tmp_path / "new.f90").write_text(source)
        flags = "-ffpe-trap=invalid,zero,overflow $(pkg-config --cflags --libs pyscatter)"
        search = {"PKG_CONFIG_PATH": str(prefix / "lib/pkgconfig")}
        return shell(f"gfortran new.f90 {flags} && ./a.out", tmp_path, **search)

    return build_and_run


def shown(run, expressions):
    calls = "\n".join(f"call show([{text}])" for text in expressions)
    return np.array(run(PROGRAM.format(calls=calls)).split(), float).view(complex)


def test_the_install_holds_the_library_and_the_programs(prefix):
    installed = {
        path.relative_to(prefix).as_posix() for path in prefix.rglob("*") if path.is_file()
    }
    assert installed == {
        *("lib/libpyscatter.a", "lib/libpyscatter_double.a", "lib/pkgconfig/pyscatter.pc"),
        "include/pyscatter/pyscatter.mod",
        *("bin/dielrhp", "bin/flap-backscatter", "bin/flap-bounce"),
    }
    case = program_of(DECKS["tables_1_2"]), DECKS["tables_1_2"].read_text()
    assert stand_alone(*case, folder=prefix / "bin") == stand_alone(*case)


def test_a_modern_program_gets_pythons_values(run):
    special, degrees = ps.special, np.degrees
    cases = {
        "vb(r=x, angle=40*x, n=1.5_dp)": special.vb(X, 40 * X, 1.5),
        "vb(x, 40*one, 6.283185_dp/3.14159_dp)": special.vb(X, 40),
        "ffct(x)": special.ffct(X),
        "fi(alpha1=x, alpha2=one, w=f)": special.fi(degrees(X), degrees(1), 0.375),
        "fip(x, one, f)": special.fip(degrees(X), degrees(1), 0.375),
        "fi1(alpha=x, w=f)": special.fi1(degrees(X), 0.375),
        "kplusm(phi=x, eta=cmplx(-f, -x, dp))": special.kplusm(degrees(X), -0.375 - 1j * X),
        "psipi(cmplx(x, 1, dp))": special.psipi(X + 1j),
        "fnctn(one, x, a, f, d)": special.fnctn(1, X, *GUIDE),
        "fnctn(x, one, a, f, d)": special.fnctn(X, 1, *GUIDE),
        "zintg(one, 2*one, x, a, f, d)": special.zintg(1, 2, X, *GUIDE),
        "zintg(x, x + 1, one, a, f, d)": special.zintg(X, X + 1, 1, *GUIDE),
    }
    pairs = [np.dot([1, 1j], function(X)) for function in (special.frnels, special.hankel)]
    expected = np.hstack([*pairs, *cases.values()])
    np.testing.assert_allclose(shown(run, cases), expected, rtol=1e-13)


def test_outside_its_range_a_routine_gives_nan(run):
    cases = [
        *("vb(-one, one, one)", "vb(2e8_dp, one, one)", "vb(one, one, 2.0001_dp)", "ffct(-one)"),
        *("fi(one, one, 0*one)", "fip(one, one, 2e5_dp)", "fi1(real(ffct(-one)), one)"),
        *("kplusm(one, ffct(-one))", "psipi((800.0_dp, 800.0_dp))", "psipi(ffct(-one))"),
        *("fnctn(one, one, a, -f, d)", "zintg(one, 2e5_dp, one, a, f, d)"),
    ]
    assert np.isnan(shown(run, cases)[-len(cases) :].view(float)).all()


def test_the_largest_arguments_overflow_nowhere(run):
    calls = "call frnels(first, second, huge(x) + 0*x)\ncall show([cmplx(first, second, dp)])"
    *_, c, s = run(PROGRAM.format(calls=calls)).split()
    assert float(c) == float(s) == 0.5
    np.testing.assert_allclose(shown(run, ["ffct(huge(x))"])[-1], 1, rtol=1e-13)


def test_the_manuals_modern_program_prints_what_it_shows(run):
    page = (ROOT / "docs/port.md").read_text()
    source, printed = re.search(r"(?s)```fortran\n(.*?)```.*?```text\n(.*?)```", page).groups()
    assert run(source) == printed


def test_the_port_compiles_alone(tmp_path):
    port = shutil.copytree(ROOT / "fortran/port", tmp_path / "port")
    files, needs = {}, {}
    for path in port.rglob("*.f90"):
        (module,) = re.findall(r"(?m)^module (\w+)", path.read_text())
        files[module], needs[module] = path, re.findall(r"(?m)^ *use (\w+)", path.read_text())
    order = [f"'{files[module]}'" for module in graphlib.TopologicalSorter(needs).static_order()]
    shell(f"gfortran -std=f2018 -c {' '.join(order)}", tmp_path)
    assert (tmp_path / "pyscatter.mod").exists()
