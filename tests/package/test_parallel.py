"""Problems in threads and in process pools, as Dask and joblib use them."""

import dataclasses
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import pyscatter as ps

from support.decks import DECKS

ANGLES = np.linspace(95, 175, 9)
PAIR = ps.SheetPair(ps.Layer(5 - 1j, 0.1), ps.PEC, 0.05)
GUIDE = ps.FlapGuide(0.761, 0.3205)
SCATTERERS = [
    ps.Strip(2, 0.3 + 0.2j),
    ps.ResistiveStrip(1, 0.55),
    ps.ConductiveStrip(1, 2),
    ps.Insert(1, 0.5j, 0.2),
    ps.Groove(0.4, 0.2, 4 - 1j),
    PAIR,
]
JOBS = [
    *(partial(problem.far_field, ANGLES, polarization="H") for problem in SCATTERERS),
    partial(PAIR.far_field, ANGLES, polarization="H", method="listing"),
    *(partial(GUIDE.sheet_reflection, ANGLES / 50, m) for m in ("exact", "rays", "listing")),
    partial(ps.special.ffct, np.linspace(0, 9, 300_000)),
]


@pytest.mark.parametrize("problem", [*SCATTERERS, GUIDE], ids=lambda p: type(p).__name__)
def test_a_problem_is_frozen_and_survives_pickling(problem):
    assert {pickle.loads(pickle.dumps(problem))} == {problem}
    with pytest.raises(dataclasses.FrozenInstanceError):
        setattr(problem, dataclasses.fields(problem)[0].name, 2)


@pytest.mark.parametrize("start", ["fork", "spawn"])
@pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")
def test_a_process_pool_gives_the_serial_results(start):
    # Threads have run in the parent first: that is what makes a forked OpenMP child hang.
    expected = [job(workers=2) for job in JOBS]
    with ProcessPoolExecutor(2, multiprocessing.get_context(start)) as pool:
        futures = [pool.submit(job, workers=2) for job in JOBS]
        for future, values in zip(futures, expected, strict=True):
            assert_array_equal(future.result(timeout=120), values)


def test_the_users_own_threads_give_the_serial_results():
    def printout(name):
        return ps.legacy.run(DECKS[name]).printout

    jobs = [*JOBS, *(partial(printout, n) for n in ("volakis_fig11", "tsai_fig8", "bounce_peak"))]
    expected = [job() for job in jobs]
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda job: job(), [job for job in jobs for _ in range(4)]))
    for index, values in enumerate(results):
        assert_array_equal(values, expected[index // 4])
