"""The servo node's sign of life. Every other safeguard is inside that node, and hangs with it.

It passes through shared memory and not ROS, so that a launcher can read it too.
"""

import contextlib
import mmap
import os
import struct
import tempfile
import time
from pathlib import Path

from hexapod_control.control.modes import SILENT

LOST = "torque may still be on, so cut the power"
LOOK_PERIOD = 0.1  # s
PATIENCE = 0.6
"""Seconds of silence that raise the alarm. A node that then wakes has been stalled into `fault`."""
LAST_GRACE = 2.0
"""Seconds that the other processes get, once the servo node has been given up."""

_HOPELESS = 2.0  # s; by then the other nodes have told of it
_LONGEST_LOOK = 0.3  # s; if it took longer, the watcher was stalled or suspended itself
_VARIABLE = "HEXAPOD_PULSE"
_LAYOUT = struct.Struct("dd")  # the time of the beat, and the patience; zero while it is not due


class Silence:
    """Seconds without a change, of those in which the watcher itself was awake."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self._sign: object = None
        self._looked = 0.0

    def look(self, sign: object, now_s: float) -> None:
        """Call this every `LOOK_PERIOD`, with anything that changes while the other lives."""
        passed = min(now_s - self._looked, _LONGEST_LOOK)
        self.seconds = self.seconds + passed if sign == self._sign else 0.0
        self._sign, self._looked = sign, now_s


class Pulse:
    """The servo node's end. It is shared with the launcher, if there is one of ours."""

    def __init__(self) -> None:
        self.memory = mmap.mmap(-1, _LAYOUT.size)
        shared = Path(os.environ.get(_VARIABLE, ""))
        with contextlib.suppress(OSError), shared.open("r+b") as file:
            self.memory = mmap.mmap(file.fileno(), _LAYOUT.size)

    def beat(self, has_torque: bool) -> None:
        """Say that the node is at work."""
        self.memory[:] = _LAYOUT.pack(time.monotonic(), PATIENCE if has_torque else _HOPELESS)

    def sign_off(self) -> None:
        """Say that the torque has been released, and that no more beats will come."""
        self.memory[:] = bytes(_LAYOUT.size)


class Vigil:
    """The watcher's end. Without a `pulse` it is for a process that is given `environment`."""

    def __init__(self, pulse: Pulse | None = None) -> None:
        self.environment: dict[str, str] = {}
        if pulse is not None:
            self._memory = pulse.memory
        else:
            # Nameless, so that nothing is left behind, and not on a disk, which could stall a beat.
            with tempfile.TemporaryFile(dir="/dev/shm") as file:
                file.truncate(_LAYOUT.size)
                self._memory = mmap.mmap(file.fileno(), _LAYOUT.size)
                self.environment[_VARIABLE] = f"/proc/{os.getpid()}/fd/{os.dup(file.fileno())}"
        self._silence = Silence()
        self.alarmed = False

    @property
    def expects_beats(self) -> bool:
        """Whether the node has begun to beat, and has not signed off."""
        return bool(_LAYOUT.unpack(self._memory[:])[1])

    @property
    def hopeless(self) -> bool:
        """Whether it has been silent for so long that nobody should wait for the robot to sit."""
        return self.alarmed and self._silence.seconds >= _HOPELESS

    def look(self) -> str:
        """Call this every `LOOK_PERIOD`. Returns what the operator must be told now, if any."""
        beat, patience = _LAYOUT.unpack(self._memory[:])
        self._silence.look(beat, time.monotonic())
        was_alarmed, self.alarmed = self.alarmed, 0.0 < patience <= self._silence.seconds
        if self.alarmed == was_alarmed:
            return ""
        return SILENT if self.alarmed else "the servos node answers again"
