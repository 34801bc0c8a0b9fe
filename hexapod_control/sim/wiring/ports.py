"""The host's end of a line: in memory for lockstep, or a pseudo-terminal in real time."""

import array
import contextlib
import fcntl
import os
import tty
from pathlib import Path
from typing import Protocol

from hexapod_control.errors import DeviceError
from hexapod_control.sim.wiring.lines import Line

_WAIT_STEP = 0.005  # s
_TCGETS2, _OUTPUT_SPEED = 0x802C542A, 10  # Linux's termios2, which also holds non-standard rates


class Clock(Protocol):
    """Simulated time, which passes only when it is told to."""

    time: float

    def advance(self, until_s: float) -> None:
        """Run the simulation up to this time."""


class MemoryPort:
    """A port on which waiting runs the simulation, so that a timeout costs simulated time."""

    def __init__(self, name: str, line: Line, baud: int, clock: Clock) -> None:
        if not line.plugged:
            raise DeviceError(f"{name} does not exist; plug the device in")
        self._name, self._line, self._clock = name, line, clock
        self._session: int | None = line.session
        line.set_baud(baud)
        line.take(clock.time)

    def read(self, timeout: float) -> bytes:
        self._check()
        clock, line = self._clock, self._line
        deadline = clock.time + timeout
        while not (data := line.take(clock.time)) and clock.time < deadline:
            clock.advance(min(deadline, line.next_arrival, clock.time + _WAIT_STEP))
        return data

    def write(self, data: bytes) -> None:
        self._check()
        self._line.send(data, self._clock.time)

    def time(self) -> float:
        return self._clock.time

    def close(self) -> None:
        if self._session == self._line.session:
            self._line.hang_up()
        self._session = None

    def _check(self) -> None:
        if self._session != self._line.session:
            raise DeviceError(f"{self._name} has gone; check its USB cable")


class PseudoTerminal:
    """Serves a line at `path`, a link that vanishes and returns with the line's plug."""

    def __init__(self, line: Line, path: Path) -> None:
        self.path = path
        self.descriptor: int | None = None
        self._line, self._session, self._baud = line, line.session, 0
        self._open()

    def exchange(self, now: float) -> None:
        """Move waiting bytes both ways."""
        line = self._line
        if self._session != line.session:
            self.close()
        if self.descriptor is None:
            if line.plugged:
                self._open()
            return
        with contextlib.suppress(BlockingIOError):
            request = os.read(self.descriptor, 4096)
            settings = array.array("I", [0] * 16)
            fcntl.ioctl(self.descriptor, _TCGETS2, settings)
            if settings[_OUTPUT_SPEED] != self._baud:  # Linux, too, tells a device only of changes
                self._baud = settings[_OUTPUT_SPEED]
                line.set_baud(self._baud)
            line.send(request, now)
        if answer := line.take(now):
            with contextlib.suppress(BlockingIOError):  # nobody reads, so the bytes are lost
                os.write(self.descriptor, answer)

    def close(self) -> None:
        """Take the device away."""
        if self.descriptor is not None:
            self.path.unlink(missing_ok=True)
            os.close(self.descriptor)
            os.close(self._device)
            self.descriptor = None

    def _open(self) -> None:
        # The device's side stays open here too, or ours would report an error between clients.
        self.descriptor, self._device = os.openpty()
        self._session, self._baud = self._line.session, 0
        tty.setraw(self._device)
        os.set_blocking(self.descriptor, False)
        self.path.symlink_to(os.ttyname(self._device))
