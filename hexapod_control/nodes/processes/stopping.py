"""Why a process of the graph stops: a signal, or the death of whatever started it."""

import contextlib
import os
import signal
import sys
from pathlib import Path
from typing import Any

from hexapod_control.nodes.processes.suspension import Suspension

SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
PARENT_VARIABLE = "HEXAPOD_PARENT_PID"
REFUSED = 2
"""The exit status of a node that could not start, for a reason that it has printed."""
REFUSAL_PREFIX = "hexapod: "


class Stop:
    """Catches the signals inside a `with`. Asking twice is asking once: the robot still sits."""

    def __init__(self) -> None:
        self.suspension = Suspension()
        self._requested = False
        self._parent = os.environ.get(PARENT_VARIABLE)

    def __enter__(self) -> "Stop":
        self._before = {
            number: signal.signal(number, self.request)
            for number in SIGNALS
            if (number, signal.getsignal(number)) != (signal.SIGHUP, signal.SIG_IGN)  # nohup
        }
        self._caught, self._catcher = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
        self._catcher_before = signal.set_wakeup_fd(self._catcher, warn_on_full_buffer=False)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, SIGNALS)
        self.suspension.__enter__()
        return self

    def __exit__(self, *_: object) -> None:
        self.suspension.__exit__()
        signal.set_wakeup_fd(self._catcher_before)
        os.close(self._caught)
        os.close(self._catcher)
        # A second Ctrl-C must not turn a clean exit into a death by signal.
        for number, handler in self._before.items():
            signal.signal(number, signal.SIG_IGN if self._requested else handler)

    def request(self, *_: Any) -> None:
        """Begin to stop."""
        self._requested = True

    def signalled(self) -> bool:
        """`requested`, for another thread: Python runs no handler while the main one hangs in C."""
        with contextlib.suppress(BlockingIOError):
            self._requested |= any(number in SIGNALS for number in os.read(self._caught, 4096))
        return self.requested()

    def requested(self) -> bool:
        """Whether it is time to stop."""
        if not self._requested and self._parent and not _is_alive(self._parent):
            self._requested = True
            with contextlib.suppress(OSError):  # it may have taken our output with it
                print(f"its launcher, process {self._parent}, has gone; stopping", file=sys.stderr)
        return self._requested


def _is_alive(pid: str) -> bool:
    """It need not be our parent: a launch prefix such as gdb or timeout stands in between."""
    try:
        state = Path("/proc", pid, "stat").read_bytes().rpartition(b")")[2].split()[0]
    except OSError:
        return False
    return state != b"Z"
