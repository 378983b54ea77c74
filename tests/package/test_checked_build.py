"""The Fortran, built again with every run-time check, at the ends of its counts."""

import numpy as np
import pytest

from support.builds import built, python_with_extension
from support.decks import (
    DECKS,
    backscatter_deck,
    bounce_deck,
    dielrhp_deck,
    dielrhp_plot,
    program_of,
    stand_alone,
)

CASES = [
    *(("dielrhp", dielrhp_deck(dielrhp_plot(steps=(0, 0.0016), points=n))) for n in (0, 1, 362)),
    ("dielrhp", dielrhp_deck(dielrhp_plot(steps=(0, 0.0016), points=100_000))),
    ("dielrhp", dielrhp_deck(dielrhp_plot(starts=(90, 0), steps=(0, 30), points=13), iprint=1)),
    ("dielrhp", dielrhp_deck()),
    *(("flap-backscatter", backscatter_deck((0.761, 0, 3, count))) for count in (0, 1, 101)),
    *(("flap-bounce", bounce_deck(0.761, (1.5, 0.3205, k))) for k in (0, 1, 2, 351)),
    *((program_of(DECKS[name]), DECKS[name].read_text()) for name in ("tsai_fig8", "bounce_short")),
]

THROUGH_F2PY = """
import sys, warnings
import numpy as np
import pyscatter as ps

warnings.simplefilter("ignore", ps.AccuracyWarning)
for deck in sys.argv[1:]:
    ps.legacy.run(deck).printout
for count in (0, 1, 255, 257, 100_000):
    x = np.linspace(0.5, 250, count)
    ps.special.frnels(x), ps.special.hankel(x), ps.special.vb(x, x), ps.special.ffct(x)
    ps.special.kplusm(x, x), ps.special.psipi(x + 1j)
    ps.Strip(1, 1).far_field(x, polarization="E")
    ps.SheetPair(ps.PEC, ps.PEC, 1).mechanisms(x, polarization="H", method="listing")
"""


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("checked")
    return built(folder, "--buildtype=debug", "-Dfortran_args=-fcheck=all")


@pytest.mark.parametrize(("program", "deck"), CASES, ids=range(len(CASES)))
def test_the_programs_pass_every_check(checked, program, deck):
    outcome, usual = stand_alone(program, deck, folder=checked), stand_alone(program, deck)
    assert (outcome.status, outcome.messages) == (0, "")
    assert outcome.output.count("\n") == usual.output.count("\n")
    if program == "dielrhp" and outcome.output:
        # Without optimization the last bits differ, and so may a last digit.
        levels = [np.genfromtxt(o.output.splitlines(), delimiter=8).T[1] for o in (outcome, usual)]
        np.testing.assert_allclose(*levels, atol=1.1e-3)


def test_the_extension_passes_every_check(checked):
    assert python_with_extension(checked, THROUGH_F2PY, CASES).stderr == ""
