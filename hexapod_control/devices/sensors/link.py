"""The serial line to a streaming sensor, which may be unplugged or fall silent at any time."""

import math
import time
from collections.abc import Callable, Iterator

from hexapod_control.devices.port import Port, PortOpener
from hexapod_control.devices.usb import PortFinder
from hexapod_control.errors import DeviceError
from hexapod_control.status import Reason

_REOPEN_INTERVAL = 0.5
_SILENCE = 0.5

Handshake = Callable[[], Iterator[tuple[bytes, float]]]
"""Yields the commands that start a sensor, each with the seconds to wait after it."""


class SensorLink:
    """Reopens a lost port, and repeats the handshake for as long as no samples come.

    It keeps no clock and waits only when `read` is given a timeout, so it runs in lockstep too.
    """

    def __init__(self, path: str, baud: int, opener: PortOpener, handshake: Handshake) -> None:
        self.path = path
        self.trouble = f"{path} is not open"
        """Why the port is closed."""
        self.sampled_at = -math.inf
        """When the owner last got a good sample from the stream."""
        self._baud, self._opener, self._handshake = baud, opener, handshake
        self._port: Port | None = None
        self._steps: Iterator[tuple[bytes, float]] | None = None
        self._now = self._due = -math.inf
        self._finder: PortFinder | None = None
        self._handshakes = 0

    @property
    def is_open(self) -> bool:
        """Whether the port is there."""
        return self._port is not None

    @property
    def is_streaming(self) -> bool:
        """Whether samples are coming."""
        return self.is_open and self._now - self.sampled_at < _SILENCE

    @property
    def is_starting(self) -> bool:
        """Whether the port has just been opened, so that silence is no fault yet."""
        return self.is_open and self._handshakes <= 1 and self.sampled_at == -math.inf

    def open(self) -> None:
        """Open the port, or raise `DeviceError`."""
        self.close()
        self._attach(self.path)
        self._finder = PortFinder(self.path)

    def read(self, now_s: float, timeout: float) -> bytes:
        """The bytes that come within `timeout` seconds. This never raises."""
        # Judged as of the last read, so that a stall of this process is not taken for silence.
        was_streaming, self._now = self.is_streaming, now_s
        try:
            if self._port is None and self._finder is not None and now_s >= self._due:
                self._attach(self._finder.current())
            if self._port is not None:
                self._shake_hands(self._port, was_streaming)
                return self._port.read(timeout)
        except DeviceError as error:
            self._detach()
            self.trouble, self._due = Reason.of(*error.args), now_s + _REOPEN_INTERVAL
        if timeout > 0:
            time.sleep(timeout)
        return b""

    def close(self) -> None:
        """Give the port up until the next `open`."""
        self._finder = None
        self.trouble = f"{self.path} is not open"
        self._detach()

    def _attach(self, path: str) -> None:
        self._port = self._opener(path, self._baud)
        self.path = path
        self._steps, self._handshakes = self._handshake(), 1
        self._due = self.sampled_at = -math.inf

    def _detach(self) -> None:
        if self._port is not None:
            self._port.close()
        self._port = None

    def _shake_hands(self, port: Port, streaming: bool) -> None:
        if self._now < self._due:
            return
        if self._steps is None:
            if streaming:
                return
            self._steps = self._handshake()
            self._handshakes += 1
        if step := next(self._steps, None):
            port.write(step[0])
            self._due = self._now + step[1]
        else:
            self._steps = None
