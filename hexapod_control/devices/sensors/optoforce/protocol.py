"""The DAQ's frames, and what its status word means."""

import re
import struct
from typing import NamedTuple

from hexapod_control.devices.sensors.framing import Framing, ends_with_its_sum
from hexapod_control.status import Reason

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
    faults: dict[int, str] = dict.fromkeys(
        range(channels, used), Reason("has no channel on this DAQ", "check force.daqs")
    )
    if status >> 13:
        return dict.fromkeys(range(used), "is on a DAQ that reports a fault")
    if not (sensor_fault := status >> 10 & 7):
        return faults
    why = _SENSOR_FAULTS.get(sensor_fault, "has failed")
    return dict.fromkeys(_suspects(measurement, min(used, channels)), why) | faults


def _suspects(measurement: Measurement, used: int) -> list[int]:
    """The channels that a sensor fault may be about.

    The status has room for one channel's number. An empty channel and an overloaded foot both
    count as affected, and either may be the one named. A missing sensor also gives only zeros.
    """
    status, counts = measurement
    overloaded, several, named = bool(status >> 4 & 0x3F), status >> 3 & 1, (status & 7) - 1
    if not several and named >= 0:
        return [named] if named < used else []
    spare = len(counts) // 3 - used
    suspects = {channel for channel in range(used) if not any(counts[3 * channel :][:3])}
    if 0 <= named < used and not overloaded:
        suspects.add(named)
    innocent = status >> 10 & 7 == _NOT_DETECTED and spare
    explained = (suspects or innocent) and len(suspects) + spare + overloaded > several
    return sorted(suspects) if explained else list(range(used))
