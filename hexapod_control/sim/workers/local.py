"""Workers on this machine's cores."""

import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context, parent_process

from hexapod_control.errors import OptionError
from hexapod_control.sim.workers.base import Processes, Workers


def core_count() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def open_workers(count: int | None = None) -> Iterator[Workers]:
    """`count` workers, by default one a core. A single one is this process."""
    if count is None:
        count = core_count()
    elif not 1 <= count <= 1024:
        raise OptionError(f"workers {count} is out of range; give 1 to 1024")
    if count == 1:
        yield Workers()
        return
    pool = ProcessPoolExecutor(count, get_context("spawn"), _end_with_the_parent)
    try:
        yield Processes(pool, count)
    finally:
        pool.shutdown(cancel_futures=True)


def _end_with_the_parent() -> None:
    """A pool's worker would print a traceback at Ctrl-C, and outlive a parent that was killed."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)

    def watch() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
