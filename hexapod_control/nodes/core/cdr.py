"""The wire form of the messages that are a header and then numbers.

rclpy builds a Python object for every name and number, which takes longer than a stage's
arithmetic. These few messages are packed and read in place instead.
"""

import struct
from collections.abc import Sequence
from typing import Any

from rclpy.serialization import deserialize_message
from sensor_msgs.msg import JointState

_LITTLE_ENDIAN = b"\x00\x01\x00\x00"
_STAMP = struct.Struct("<4siI")
_FRAME = _STAMP.size + 4
_SECOND = 1_000_000_000


class Layout:
    """A stamp, fixed bytes, `count` doubles and fixed bytes."""

    def __init__(self, before: bytes, count: int, after: bytes = b"") -> None:
        # Doubles align to eight bytes, counted from the stamp, which itself takes eight.
        self.before = before + bytes(-len(before) % 8)
        self.numbers = struct.Struct(f"<{count}d")
        self._after = after

    def pack(self, stamp: int, values: Sequence[float]) -> bytes:
        """The message with a stamp in nanoseconds."""
        head = _STAMP.pack(_LITTLE_ENDIAN, *divmod(stamp, _SECOND))
        return head + self.before + self.numbers.pack(*values) + self._after


class JointStateLayout(Layout):
    """A `JointState` with these names, and positions only."""

    def __init__(self, names: Sequence[str], frame: str = "") -> None:
        self.names = list(names)
        count = struct.pack("<I", len(names))
        before = _strings(frame) + count + _strings(*names) + count
        super().__init__(before, len(names), after=bytes(8))

    def unpack(self, data: bytes) -> tuple[int, list[str], Sequence[float]]:
        """The stamp, names and positions of any `JointState`, whoever wrote it."""
        if data.startswith(self.before, _STAMP.size) and data.startswith(_LITTLE_ENDIAN):
            _, seconds, nanoseconds = _STAMP.unpack_from(data)
            positions = self.numbers.unpack_from(data, _STAMP.size + len(self.before))
            return seconds * _SECOND + nanoseconds, self.names, positions
        message = deserialize_message(data, JointState)
        stamp = message.header.stamp
        return stamp.sec * _SECOND + stamp.nanosec, list(message.name), message.position


def framed_layout(count: int, *frames: str) -> Layout:
    """The layout of `Imu` (37 doubles), `WrenchStamped` (6) or `Odometry` (85, and two frames)."""
    return Layout(_strings(*frames), count)


def frame_of(data: bytes) -> str:
    """The `frame_id` of a message that begins with a header."""
    return data[_FRAME : _FRAME + _frame_size(data) - 1].decode(errors="replace")


def numbers_after_header(data: bytes, count: int) -> tuple[Any, ...]:
    """The first doubles of an `Imu` or a `WrenchStamped`."""
    end = _FRAME + _frame_size(data)
    return struct.unpack_from(f"{_order(data)}{count}d", data, end + (_STAMP.size - end) % 8)


def _frame_size(data: bytes) -> int:
    return int(struct.unpack_from(f"{_order(data)}I", data, _STAMP.size)[0])


def _order(data: bytes) -> str:
    return "<" if data[1] & 1 else ">"


def _strings(*texts: str) -> bytes:
    encoded = [text.encode() + b"\0" for text in texts]
    return b"".join(struct.pack("<I", len(e)) + e + bytes(-len(e) % 4) for e in encoded)
