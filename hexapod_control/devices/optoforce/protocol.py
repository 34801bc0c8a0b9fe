"""The DAQ's frames, and what its status word means."""

import re
import struct
from typing import NamedTuple

from hexapod_control.devices.framing import Framing, ends_with_its_sum

BAUD = 1_000_000
CONFIGURE = bytes.fromhex("AA 00 32 03 0A 04 00 00 ED")
"""100 Hz, the 15 Hz filter, and no tare in the DAQ, which would be lost with its power."""
ASK_SERIAL_NUMBER = bytes.fromhex("AB 00 12 08 00 C5")

_DATA, _SERIAL_NUMBER = b"\xaa\x07\x08", b"\xaa\x00\x12"
# By payload length: one sensor, one with torques (which are left out), and four.
_LAYOUTS = {
    0x0A: struct.Struct(">6xH3h2x"),
    0x10: struct.Struct(">6xH3h8x"),
    0x1C: struct.Struct(">6xH12h2x"),
}
_NOT_DETECTED = 1
_SENSOR_FAULTS = {_NOT_DETECTED: "is not detected", 4: "is too hot or too cold"}

FRAMING = Framing(
    header=re.compile(rb"\xaa(?:\x07\x08[\x0a\x10\x1c]|\x00\x50\x01|\x00\x12\x08)"),
    header_size=4,
    frame_size=lambda header: header[3] + 6,
    is_intact=ends_with_its_sum,
)


class Measurement(NamedTuple):
    """One data frame."""

    status: int
    counts: tuple[int, ...]  # x, y and z of each channel in turn


def measurement_in(frame: bytes) -> Measurement | None:
    """What an intact frame measured, if it is a data frame."""
    if not frame.startswith(_DATA):
        return None
    values = _LAYOUTS[frame[3]].unpack(frame)
    return Measurement(values[0], values[1:])


def serial_number_in(frame: bytes) -> str | None:
    """The DAQ's serial number, if an intact frame carries it."""
    if not frame.startswith(_SERIAL_NUMBER):
        return None
    return re.sub(rb"[^!-~]", b"", frame[4:12]).decode().upper() or None


def faulty_channels(measurement: Measurement, used: int) -> dict[int, str]:
    """What is wrong with each of the first `used` channels. An overload is no fault."""
    status, channels = measurement.status, len(measurement.counts) // 3
    if not status and used <= channels:
        return {}
    faults = dict.fromkeys(range(channels, used), "has no channel on this DAQ; check force.daqs")
    sensor_fault, several, number = status >> 10 & 7, status >> 3 & 1, status & 7
    if status >> 13:
        return dict.fromkeys(range(used), "is on a DAQ that reports a fault")
    if not sensor_fault or (several and sensor_fault == _NOT_DETECTED and channels - used > 1):
        return faults
    suspects = range(used) if several or not number else range(number - 1, min(number, used))
    return dict.fromkeys(suspects, _SENSOR_FAULTS.get(sensor_fault, "has failed")) | faults
