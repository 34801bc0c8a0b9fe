"""I2C transfers, on a Linux bus such as /dev/i2c-1 or on the simulator's.

The simulator has only byte streams to offer, so a batch of transfers travels as one frame through a
`Port`. For a real bus that port is a `KernelBus`, which carries the frame out itself.
"""

import contextlib
import errno
import fcntl
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from hexapod_control.devices.port import Port, PortOpener, read_until
from hexapod_control.errors import DeviceError
from hexapod_control.status import Reason

_MARK = 0xA5
_ACKNOWLEDGED = 1
_PATIENCE = 0.1  # s; for a busy simulator, since a real bus has answered when the write returns
_GONE = (errno.ENODEV, errno.EBADF)  # anything else is one transfer's failure


class Transfer(NamedTuple):
    """A start, the bytes written, a repeated start and the bytes read if there are any, a stop."""

    address: int
    data: bytes
    read_count: int = 0


class I2cMaster:
    """Numbers its frames, so that a late answer is never taken for the next one's."""

    def __init__(self) -> None:
        self._number = 0

    def run(self, port: Port, transfers: Sequence[Transfer]) -> list[bytes | None]:
        """What each transfer read, or None if its chip did not acknowledge it."""
        self._number = (self._number + 1) % 256
        head = bytes((_MARK, self._number))
        parts = (bytes((t.address, len(t.data), t.read_count)) + t.data for t in transfers)
        port.write(head + bytes((len(transfers),)) + b"".join(parts))
        size = sum(1 + transfer.read_count for transfer in transfers)
        stream = read_until(port, lambda data: len(data.partition(head)[2]) >= size, _PATIENCE)
        if len(answer := stream.partition(head)[2]) < size:
            return [None] * len(transfers)
        results: list[bytes | None] = []
        for transfer in transfers:
            end = 1 + transfer.read_count
            results.append(answer[1:end] if answer[0] == _ACKNOWLEDGED else None)
            answer = answer[end:]
        return results


def serve(stream: bytes, carry_out: Callable[[Transfer], bytes | None]) -> tuple[bytes, bytes]:
    """The bus's side: the answers to the whole frames in `stream`, and what is left of it."""
    answers = b""
    while (start := stream.find(_MARK)) >= 0 and len(stream) >= start + 3:
        transfers, end = [], start + 3
        for _ in range(stream[start + 2]):
            if len(stream) < end + 3 or len(stream) < end + 3 + stream[end + 1]:
                return answers, stream[start:]
            address, count, read_count = stream[end : end + 3]
            transfers.append(Transfer(address, stream[end + 3 : end + 3 + count], read_count))
            end += 3 + count
        answers += stream[start : start + 2]
        for transfer in transfers:
            data = carry_out(transfer)
            answers += bytes(1 + transfer.read_count) if data is None else b"\x01" + data
        stream = stream[end:]
    return answers, stream


def with_kernel_buses(opener: PortOpener) -> PortOpener:
    """`opener`, but for a path that leads to one of Linux's I2C buses."""

    def open_port(path: str, baud: int) -> Port:
        is_bus = Path(path).resolve().name.startswith("i2c-")
        return KernelBus(path) if is_bus else opener(path, baud)

    return open_port


class KernelBus:
    """It is locked against a second copy of this program; an IMU's driver may share the bus."""

    def __init__(self, path: str) -> None:
        # A ROS installation from apt may lack it, and most robots never need it.
        try:
            import smbus2
        except ModuleNotFoundError:
            raise DeviceError(f"{path} needs smbus2; run: pip install smbus2") from None
        self._path, self._answers = path, b""
        self._bus, self._message = smbus2.SMBus(), smbus2.i2c_msg
        try:
            self._bus.open(path)
            assert self._bus.fd is not None
            fcntl.flock(self._bus.fd, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            self.close()
            raise DeviceError(_explain_refusal(path, error)) from error

    def read(self, timeout: float) -> bytes:
        if not self._answers:
            time.sleep(max(timeout, 0.0))
        answers, self._answers = self._answers, b""
        return answers

    def write(self, data: bytes) -> None:
        self._answers += serve(data, self._carry_out)[0]

    def time(self) -> float:
        return time.monotonic()

    def close(self) -> None:
        with contextlib.suppress(OSError):
            self._bus.close()

    def _carry_out(self, transfer: Transfer) -> bytes | None:
        messages = [self._message.write(transfer.address, transfer.data)]
        if transfer.read_count:
            messages.append(self._message.read(transfer.address, transfer.read_count))
        try:
            self._bus.i2c_rdwr(*messages)
        except OSError as error:
            if error.errno in _GONE:
                raise DeviceError(f"{self._path} has gone") from error
            if error.errno == errno.ETIMEDOUT:  # each further transfer would block as long
                raise DeviceError(
                    Reason(f"{self._path} is held low", "check SDA and SCL")
                ) from error
            return None
        return bytes(messages[1]) if transfer.read_count else b""


def _explain_refusal(path: str, error: OSError) -> str:
    if error.errno == errno.ENOENT:
        return Reason(
            f"{path} does not exist",
            "on a Raspberry Pi put dtparam=i2c_arm=on in /boot/firmware/config.txt and restart,"
            " and load the module i2c-dev",
        )
    if error.errno in (errno.EACCES, errno.EPERM):
        return Reason(
            f"no permission to open {path}", "install the rules of `hexapod doctor --udev`"
        )
    if error.errno == errno.EAGAIN:
        return Reason(f"{path} is in use by another copy of this program", "stop that one first")
    return f"{path} is not a usable I2C bus ({error.strerror})"
