"""The blocks in which long sweeps are evaluated."""

import threading
import time

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from pyscatter._sweep import map_blocks, map_tasks, watched


@pytest.mark.parametrize("workers", [None, 3])
@pytest.mark.parametrize("length", [0, 1, 4, 5, 23])
def test_blocks_are_joined_in_order_along_the_last_axis(length, workers):
    def rows(x, y):
        assert len(x) <= 4
        return np.array([x + 1j * y, x * y])

    x = np.arange(float(length))
    assert_array_equal(map_blocks(rows, x, -x, size=4, workers=workers), [x - 1j * x, -x * x])


def test_an_error_in_a_block_reaches_the_caller_and_leaves_no_thread():
    def fail_late(x):
        if x[0] == 8:
            raise ArithmeticError("third block")
        return x

    before = threading.active_count()
    with pytest.raises(ArithmeticError, match="third block"):
        map_blocks(fail_late, np.arange(400), size=4, workers=2)
    assert threading.active_count() == before


def test_an_interrupt_ends_the_loops_of_the_other_threads_and_starts_no_more():
    started, finished, looping = [], [], threading.Event()

    def task(number):
        started.append(number)
        if number == 0:
            looping.wait()
            raise KeyboardInterrupt
        for _ in watched(range(1000)):
            looping.set()
            time.sleep(0.01)
        finished.append(number)

    with pytest.raises(KeyboardInterrupt):
        map_tasks(task, range(10**9), workers=2)
    assert len(started) < 100
    assert not finished


def test_workers_are_checked_even_for_a_single_block():
    with pytest.raises(ValueError, match="workers"):
        map_blocks(np.negative, np.arange(3), size=4, workers=0)
