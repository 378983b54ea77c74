"""Broadcasting, and evaluation of long sweeps block by block on one or several threads.

Python sees Ctrl-C only between compiled calls, and only in the main thread. So long work is a loop
of short steps over `watched`, which ends the work of the other threads too.
"""

import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from contextvars import ContextVar
from itertools import islice
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from pyscatter import _checks

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")
_Scalar = TypeVar("_Scalar", bound=np.generic)

_QUEUED_PER_THREAD = 16

# Wraps each long loop. The commands put their progress bar here.
watcher: ContextVar[Callable[[Sequence[Any]], Iterable[Any]]] = ContextVar("watcher", default=iter)


def watched(steps: Sequence[_Task]) -> Iterable[_Task]:
    """The steps of a long loop, which a progress bar may follow. Such loops may nest."""
    return watcher.get()(steps)


def flatten(**arrays: NDArray[Any]) -> tuple[list[NDArray[Any]], tuple[int, ...]]:
    """Broadcast named arrays as a ufunc does; return them flat, and their common shape."""
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = " and ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise ValueError(f"the shapes of {shapes} do not broadcast") from None
    # Unlike ravel, reshape does not write out the copies of a single number.
    return [
        array.ravel() if array.shape == shape else np.broadcast_to(array, shape).reshape(-1)
        for array in arrays.values()
    ], shape


def shaped(flat: NDArray[Any], shape: tuple[int, ...]) -> Any:
    """Undo `flatten` for a result: scalar arguments give a NumPy scalar."""
    return flat.reshape(shape)[()]


def worker_count(workers: int | None) -> int:
    """Threads meant by ``workers``: as in scipy.fft, None is 1 and -1 is every core."""
    if workers is None:
        return 1
    cores = os.cpu_count() or 1
    count = _checks.integer("workers", workers, -cores)
    if count == 0:
        raise ValueError("workers must not be zero")
    return count if count > 0 else cores + 1 + count


def _results(
    function: Callable[[_Task], _Result], tasks: Sequence[_Task], workers: int | None
) -> Generator[_Result, None, None]:
    threads = min(worker_count(workers), len(tasks))
    if threads <= 1:
        yield from map(function, watched(tasks))
        return
    from concurrent.futures import CancelledError, ThreadPoolExecutor

    ended = threading.Event()

    def until_ended(steps: Sequence[Any]) -> Iterator[Any]:
        for step in steps:
            if ended.is_set():
                raise CancelledError
            yield step

    pool = ThreadPoolExecutor(threads, initializer=watcher.set, initargs=(until_ended,))
    try:
        # Only a few tasks wait in the queue: a million would take seconds to cancel.
        submitted = (pool.submit(function, task) for task in tasks)
        queue = deque(islice(submitted, threads * _QUEUED_PER_THREAD))
        for _ in watched(tasks):
            yield queue.popleft().result()
            queue.extend(islice(submitted, 1))
    finally:
        ended.set()
        pool.shutdown(cancel_futures=True)


def map_tasks(
    function: Callable[[_Task], _Result], tasks: Sequence[_Task], workers: int | None
) -> list[_Result]:
    """``function`` of each task, in order. No thread outlives the call, so forking stays safe."""
    return list(_results(function, tasks, workers))


def blocks(length: int, size: int) -> list[slice]:
    """Slices that cover ``range(length)``, none longer than ``size``."""
    return [slice(start, min(start + size, length)) for start in range(0, length, size)]


def map_blocks(
    function: Callable[..., NDArray[_Scalar]],
    *arrays: NDArray[Any],
    size: int,
    workers: int | None = None,
) -> NDArray[_Scalar]:
    """Apply ``function`` to blocks of equally long flat arrays; join along the last axis.

    ``size`` bounds the memory. The blocks do not depend on ``workers``, so threads give the
    serial result bit for bit. Empty arrays are passed on as one empty block.
    """
    length, threads = len(arrays[0]), worker_count(workers)
    if length <= size:
        return function(*arrays)
    parts = blocks(length, size)
    results = _results(lambda part: function(*(array[part] for array in arrays)), parts, threads)
    # Each block is stored as it arrives, while the threads work on the next ones.
    with closing(results):
        for part, result in zip(parts, results, strict=True):
            if part.start == 0:
                joined = np.empty((*result.shape[:-1], length), result.dtype)
            joined[..., part] = result
    return joined
