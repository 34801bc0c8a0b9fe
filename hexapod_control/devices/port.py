"""Serial ports as the drivers see them."""

import contextlib
import errno
import os
import select
import termios
import time
from collections.abc import Callable
from typing import Protocol

import serial

from hexapod_control.devices.usb import why_no_port
from hexapod_control.errors import DeviceError
from hexapod_control.status import Reason

_BOOTLOADER_BAUD = 1200
_WRITE_TIMEOUT = 0.1


class Port(Protocol):
    """A byte stream. Every method raises `DeviceError` once the device has gone."""

    def read(self, timeout: float) -> bytes:
        """All waiting bytes; if there are none, the first to come within `timeout` seconds."""

    def write(self, data: bytes) -> None:
        """Send `data` in one piece."""

    def time(self) -> float:
        """Seconds on the clock that timeouts run on."""

    def close(self) -> None:
        """Give the port up. This never raises."""


PortOpener = Callable[[str, int], Port]
"""Opens a path at a baud rate: `SerialPort`, or the simulator's ports in a lockstep trial."""


class SerialPort:
    """A real port or a pseudo-terminal, locked against a second copy of this program."""

    def __init__(self, path: str, baud: int) -> None:
        if baud == _BOOTLOADER_BAUD:
            raise DeviceError(f"{path}: 1200 baud starts a USB2AX's bootloader; use another rate")
        self.path = path
        try:
            self._serial = serial.Serial(path, baud, timeout=0, exclusive=True)
        except (OSError, termios.error, ValueError) as error:
            raise DeviceError(_explain_refusal(path, error)) from error
        # This takes an FTDI adapter's latency timer from 16 ms to 1 ms; other ports may refuse.
        with contextlib.suppress(OSError, ValueError, NotImplementedError):
            self._serial.set_low_latency_mode(True)

    def read(self, timeout: float) -> bytes:
        try:
            descriptor = self._serial.fileno()
            if not select.select([descriptor], [], [], max(timeout, 0.0))[0]:
                return b""
            data = os.read(descriptor, 65536)
        except BlockingIOError:
            return b""
        except OSError as error:
            raise self._lost() from error
        if not data:
            raise self._lost()
        return data

    def write(self, data: bytes) -> None:
        # pyserial's own write reports a timeout if this process is held up after the bytes left.
        try:
            descriptor = self._serial.fileno()
            while data:
                try:
                    data = data[os.write(descriptor, data) :]
                except BlockingIOError:
                    if not select.select([], [descriptor], [], _WRITE_TIMEOUT)[1]:
                        raise self._lost() from None
        except OSError as error:
            raise self._lost() from error

    def time(self) -> float:
        return time.monotonic()

    def close(self) -> None:
        with contextlib.suppress(OSError, termios.error):
            self._serial.close()

    def _lost(self) -> DeviceError:
        return DeviceError(Reason(f"{self.path} has gone", "check its USB cable"))


def read_until(port: Port, done: Callable[[bytes], object], timeout: float) -> bytes:
    """Gather bytes until `done` accepts them or `timeout` seconds have passed."""
    data, deadline = b"", port.time() + timeout
    while not done(data) and (remaining := deadline - port.time()) > 0.0:
        data += port.read(remaining)
    return data


def _explain_refusal(path: str, error: Exception) -> str:
    code = getattr(error, "errno", None)
    if code in (errno.ENOENT, errno.ENODEV, errno.ENXIO):
        cure = why_no_port() or "plug the device in, or name a port that `hexapod doctor` lists"
        return Reason(f"{path} does not exist", cure)
    if code in (errno.EACCES, errno.EPERM):
        return Reason(
            f"no permission to open {path}", "run `sudo usermod -aG dialout $USER` and log in again"
        )
    if code in (errno.EAGAIN, errno.EBUSY):
        return Reason(f"{path} is in use by another program", "stop that one first")
    return Reason(
        f"{path} is not a usable serial port ({error})", "name one that `hexapod doctor` lists"
    )
