"""Small fixed-form programs, linked against the installed libraries in both precisions."""

import os
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest
from scipy import special

import pyscatter as ps
from pyscatter import _core

from support.decks import SEARCH_PATH, command

pytestmark = pytest.mark.skipif(not shutil.which("gfortran"), reason="there is no gfortran")

TRAPS = "-ffpe-trap=invalid,zero,overflow"
DECLARATIONS = [
    "COMPLEX FI,FIP,FI1,FFCT,KPLUSM,CSQRC",
    "DIMENSION R(150),U(150)",
]
WIDTH, FLAP, DISTANCE, STEP = 0.75, 0.375, 3, 0.125  # exact in single precision
POINTS = -WIDTH / 2 + STEP * np.arange(150)  # more than the listing's arrays hold


@pytest.fixture(params=["single", "double"])
def precision(request):
    return request.param


@pytest.fixture
def printed(tmp_path, precision):
    """Builds a program as a user would, and returns the numbers that it prints."""

    def build_and_run(statements, subprograms=(), flags=""):
        lines = [*DECLARATIONS, *statements, "STOP", "END", *subprograms]
        cards = [line if line.startswith("!") else f"      {line}" for line in lines]
        (tmp_path / "old.f").write_text("\n".join(cards) + "\n")
        library = "$(pyscatter link-flags)"
        if precision == "double":
            library = "-fdefault-real-8 $(pyscatter link-flags --double)"
        done = subprocess.run(
            f"gfortran -std=legacy {flags} old.f {library} && ./a.out",
            shell=True,
            capture_output=True,
            text=True,
            cwd=tmp_path,
            env=os.environ | {"PATH": SEARCH_PATH},
        )
        assert (done.returncode, done.stderr) == (0, "")
        numbers = np.array(done.stdout.translate(str.maketrans("(,)", "   ")).split(), float)
        return numbers.view(complex)

    return build_and_run


def call(statement):
    return [f"CALL {statement}", "PRINT *,P,Q"]


def test_every_routine_takes_the_listings_arguments(printed, precision):
    degrees, guide = np.rad2deg, (WIDTH, FLAP, DISTANCE)
    both_arrays = "PRINT *,(R(I),U(I),I=1,150)"
    cases = [
        (call("VB(P,Q,0.75,90.0,1.5)"), ps.special.vb(0.75, 90, 1.5)),
        (call("FRNELS(P,Q,1.25)"), complex(*ps.special.frnels(1.25))),
        (call("HANKEL(P,Q,250.0)"), complex(*ps.special.hankel(250))),
        (["PRINT *,FI(0.5,4.0,0.25)"], ps.special.fi(degrees(0.5), degrees(4), 0.25)),
        (["PRINT *,FIP(0.5,0.5,0.25)"], ps.special.fip(degrees(0.5), degrees(0.5), 0.25)),
        (["PRINT *,FI1(2.0,0.25)"], ps.special.fi1(degrees(2), 0.25)),
        (["PRINT *,FFCT(1.5)"], ps.special.ffct(1.5)),
        (["PRINT *,KPLUSM((2.,0.),(-.5,-1.),0,1.)"], ps.special.kplusm(degrees(2), -0.5 - 1j)),
        (["PRINT *,CSQRC((-3.,4.))"], 1 + 2j),
        (
            ["CALL FNCTN(R,U,0.125,150,0.5,0.375,3.0,0.75)", both_arrays],
            ps.special.fnctn(0.5, POINTS, *guide),
        ),
        (
            ["CALL ZINTG(R,U,0.75,1.0,2.0,0.125,150,0.375,3.0)", both_arrays],
            ps.special.zintg(1, 2, POINTS, *guide),
        ),
    ]
    found = printed([line for lines, _ in cases for line in lines])
    expected = np.hstack([values for _, values in cases])
    np.testing.assert_allclose(found, expected, rtol=1e-7 if precision == "single" else 1e-14)


def test_the_linked_routines_agree_with_scipy(printed):
    sine, cosine = special.fresnel(3 * np.sqrt(2 / np.pi))
    expected = [cosine + 1j * sine, special.j1(2) + 1j * special.y1(2)]
    found = printed([*call("FRNELS(P,Q,3.0)"), *call("HANKEL(P,Q,2.0)")])
    np.testing.assert_allclose(found, expected, atol=2e-7)  # the polynomials' error


def test_a_program_may_bring_its_own_frnels(printed):
    own = ["SUBROUTINE FRNELS(C,S,X)", "C=X", "S=-X", "END"]
    found = printed([*call("FRNELS(P,Q,7.0)"), *call("VB(P,Q,0.75,90.0,2.0)")], own)
    np.testing.assert_allclose(found, [7 - 7j, ps.special.vb(0.75, 90)], rtol=1e-7)


def test_an_index_above_2_through_a_short_pi_is_a_half_plane(printed):
    found = printed(call("VB(P,Q,1.5,40.,6.283185/3.14159)"))
    np.testing.assert_allclose(found, 0.050214 - 0.047314j, atol=1e-6)


def test_an_argument_outside_the_range_gives_nan_without_a_trap(printed):
    subroutines = [
        *("VB(P,Q,-1.,90.,2.)", "VB(P,Q,1.,90.,0.)", "VB(P,Q,1.,90.,2.0001)", "VB(P,Q,1.,X,2.)"),
        *("FRNELS(P,Q,X)", "HANKEL(P,Q,0.)", "HANKEL(P,Q,-1.)", "HANKEL(P,Q,1E10)"),
    ]
    arrays = [
        *("FNCTN(R,U,.1,2,.5,-.3,3.,.7)", "FNCTN(R,U,.1,2,X,.3,3.,.7)"),
        *("ZINTG(R,U,.7,1.,2.,.1,2,.3,0.)", "ZINTG(R,U,.7,1.,2.,1E6,2,.3,3.)"),
    ]
    functions = [
        *("FI(1.,2.,0.)", "FIP(1.,X,1.)", "FI1(1.,-1.)", "FFCT(-1.)", "CSQRC(CMPLX(X,0.))"),
        *("KPLUSM((1.,1.),(1.,0.),0,1.)", "KPLUSM((1.,0.),(1.,0.),1,1.)"),
        *("KPLUSM((1.,0.),(1.,0.),0,.5)", "KPLUSM((1.,0.),CMPLX(X,0.),0,1.)"),
    ]
    statements = ["X=REAL(FFCT(-1.))", *(line for text in subroutines for line in call(text))]
    for text in arrays:
        statements += [f"CALL {text}", "PRINT *,R(2),U(2)"]
    found = printed([*statements, *(f"PRINT *,{text}" for text in functions)], flags=TRAPS)
    assert len(found) == len(subroutines + arrays + functions)
    assert np.isnan(found.view(float)).all()


@pytest.mark.parametrize("flags", ["", TRAPS], ids=["noted at STOP", "trapped"])
def test_limits_and_poles_raise_no_floating_point_exception(printed, flags):
    limits = ["FRNELS(P,Q,-1.0)", "FRNELS(P,Q,0.0)", "FRNELS(P,Q,1E30)"]
    limits += ["VB(P,Q,3.0,180.0,2.0)", "VB(P,Q,0.0,180.0,2.0)"]
    statements = [line for text in limits for line in call(text)]
    statements += ["CALL ZINTG(R,U,.7,1.,2.,.1,0,.3,3.)"]  # NF = 0
    statements += ["X=4*ATAN(1.)", "PRINT *,FFCT(0.),FIP(X,X,1.),FI(X,X,1.)"]
    *found, pole = printed(statements, flags=flags)
    np.testing.assert_allclose(found, [0, 0, 0.5 + 0.5j, 0.5, 0.5, 0, 0], atol=1e-6)
    assert abs(pole) > 1e7


def test_threads_may_call_at_once(printed):
    loop = ["DO I=1,150", "CALL ZINTG(R(I),U(I),.75,1.,2.,0.,1,I/64.,3.)", "END DO"]
    found = printed(["!$OMP PARALLEL DO", *loop, "PRINT *,(R(I),U(I),I=1,150)"], flags="-fopenmp")
    expected = ps.special.zintg(1, 2, -WIDTH / 2, WIDTH, np.arange(1, 151) / 64, DISTANCE)
    np.testing.assert_allclose(found, expected, rtol=1e-7)


def test_the_archives_define_only_the_old_names_and_our_own(precision):
    option = ["--double"] if precision == "double" else []
    library = command("link-flags", "--path", *option).output.removesuffix("\n")
    symbols = subprocess.check_output(["nm", "-gP", library], text=True)
    defined = {name.strip("_") for name in re.findall(r"(?m)^(\S+) [A-TV-Z] ", symbols)}
    assert {name for name in defined if not name.startswith("pyscatter")} == {
        *("vb", "frnels", "hankel", "zintg", "fnctn", "fi", "fip", "fi1", "ffct", "kplusm", "csqrc")
    }


def test_the_flags_pass_through_a_shell_from_a_folder_with_blanks(tmp_path, monkeypatch):
    library = tmp_path / "my [old] env" / "libpyscatter.a"
    library.parent.mkdir()
    library.touch()
    monkeypatch.setattr(_core, "__file__", str(library.with_name("_core.so")))
    (tmp_path / "flags").write_text(command("link-flags").output)
    script = f"'{sys.executable}' -c 'import sys; print(sys.argv[1:])' $(cat flags)"
    words = subprocess.check_output(script, shell=True, text=True, cwd=tmp_path)
    assert words == f"{[str(library)]}\n"
    assert command("link-flags", "--path").output == f"{library}\n"
