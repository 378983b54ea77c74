"""Objects that were pickled in format version 1 open whole."""

import dataclasses
import pickle
import subprocess
import sys

import numpy as np

import pyscatter as ps

from support import REFERENCE, ROOT, ignoring

FOLDER = REFERENCE / "format_1"


def stored(kind):
    return pickle.loads((FOLDER / "objects.pickle").read_bytes())[kind]


def test_they_open_before_the_package_is_imported():
    script = "import pickle, sys; print(len(pickle.load(sys.stdin.buffer)))"
    with (FOLDER / "objects.pickle").open("rb") as file:
        output = subprocess.check_output([sys.executable, "-c", script], stdin=file, cwd=ROOT)
    assert int(output) == 3


def test_problems_equal_new_ones_and_solve_alike():
    scatterers = [
        ps.SheetPair(ps.Layer(5 - 1j, 0.1), ps.PEC, 0.05),
        ps.SheetPair(ps.Resistive(1), None, 0.3),
        ps.Strip(2, 0.1 + 0.27j),
        ps.ResistiveStrip(1, 0.5),
        ps.ConductiveStrip(1, 0.5),
        ps.Insert(0.3, 0.5j, 0.2j),
        ps.Groove(0.2, 0.3, 4 - 1j),
    ]
    problems = stored("problems")
    assert problems == [*scatterers, ps.FlapGuide(0.761, 0.3205)]
    for old, new in zip(problems, scatterers, strict=False):
        fields = [problem.far_field(120, polarization="H") for problem in (old, new)]
        np.testing.assert_allclose(*fields, rtol=1e-12)


def test_layered_structures_and_half_planes_equal_new_ones_and_keep_their_fields():
    old = pickle.loads((FOLDER / "structures.pickle").read_bytes())
    stack = ps.Stack(ps.Resistive(1), ps.Layer(4 - 1j, 0.1, 2), top=0.05, ground=0.5j)
    problems = [
        ps.CoatingGap(0.1, 0.2, 2 - 0.1j, 1.5, fill_eps=1, fill_mu=1),
        ps.HalfPlane(0.5 + 0.2j, 0),
        ps.Layered([ps.Stack(ground=0), stack], [0.25]),
    ]
    assert {old["stack"], *old["problems"]} == {stack, *problems}
    fields = [problem.far_field(120, 45, polarization="H") for problem in old["problems"]]
    np.testing.assert_allclose(fields, old["far_fields"], atol=1e-7)  # the solver's tolerance
    assert dataclasses.replace(old["problems"][0], fill_eps=3).fill_mu == 1


def test_runs_keep_their_tables_and_still_print():
    for old, name in zip(stored("runs"), ("backscatter", "bounce", "sheets"), strict=True):
        with ignoring(UserWarning):
            new = ps.legacy.run(FOLDER / f"{name}.deck")
        assert old.printout == new.printout
        for column, values in old.table.items():
            np.testing.assert_allclose(values, new.table[column], rtol=1e-12)


def test_checks_keep_their_verdicts_and_reports():
    passed, failed = stored("checks")
    assert (passed.ok, passed.compared) == (True, 18)
    assert (failed.ok, failed.agreeing, list(failed.unplaced)) == (False, 14, [1])
    assert failed.table["old"][~failed.table["agrees"]].tolist() == [200]
    assert "line 2    phi  200.000  100.000" in str(failed)
