"""Ending the process at once on Ctrl-C, even inside a long compiled call."""

import os
import select
import signal
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress

from pyscatter._files import storing

INTERRUPTED = 130

_ENDING = [
    signal.Signals[name] for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]
_SECONDS_ASLEEP = 0.1  # not every system wakes a waiting thread for a signal
_ERASE_LINE = b"\r\x1b[K"


def stoppable(command: Callable[[], int]) -> int:
    """Run the command in a second thread, since only an idle main thread sees a signal at once."""
    if threading.current_thread() is not threading.main_thread():
        return command()
    heeded = [number for number in _ENDING if signal.getsignal(number) != signal.SIG_IGN]
    handlers = {number: signal.signal(number, _end) for number in heeded}
    try:
        with ThreadPoolExecutor(1) as pool:
            status = pool.submit(command)
            while not status.done():
                wait([status], _SECONDS_ASLEEP)
        return status.result()
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


def _end(number: int, _frame: object) -> None:
    """Die of the signal. After a mere exit status, a shell would go on with its loop."""
    with storing:
        signal.signal(number, signal.SIG_DFL)
        _erase_progress_bar()
        signal.raise_signal(number)
        os._exit(128 + number)  # the first process of a container survives its own signal


def _erase_progress_bar() -> None:
    """Unless Ctrl-S has stopped the terminal, where a write would wait for ever."""
    with suppress(OSError):
        if os.isatty(2) and select.select([], [2], [], 0)[1]:
            os.write(2, _ERASE_LINE)
