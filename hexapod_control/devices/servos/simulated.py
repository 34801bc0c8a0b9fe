"""The link to a simulated robot that has no hardware driver.

Each message is a line: `read`, `limp`, or `goals` and the joints. `read` and a number is answered
by that number and the joints.
"""

import re

import numpy as np

from hexapod_control.devices.port import PortOpener, read_until
from hexapod_control.devices.servos.link import ServoLink
from hexapod_control.errors import DeviceError
from hexapod_control.robot.model import Robot
from hexapod_control.signals import Flags, Floats
from hexapod_control.status import Reason

_ANSWER = re.compile(rb"(?m)^(\d{1,12})((?: -?\d\.\d{6})+)\n")
_TIMEOUT = 0.024  # s
_SILENT_READS = 15


class SimulatedLink(ServoLink):
    """Stands where a driver would, so that the rest of the graph runs unchanged."""

    def __init__(self, robot: Robot, path: str, opener: PortOpener) -> None:
        super().__init__(robot, path, opener)
        lower, upper = np.array([(joint.lower, joint.upper) for joint in robot.joint_specs]).T
        self.limits = lower, upper
        self._reads = self._misses = 0

    def connect(self) -> Floats:
        self.open()
        if isinstance(pose := self.find_pose(), str):
            raise DeviceError(pose)
        return pose

    def read(self) -> tuple[Floats, Flags]:
        count = len(self.robot.joint_names)
        self._reads += 1
        self.port.write(b"read %d\n" % self._reads)

        def answer(data: bytes) -> list[bytes]:
            rows = (
                row.split() for number, row in _ANSWER.findall(data) if int(number) == self._reads
            )
            return next((row for row in rows if len(row) == count), [])

        found = answer(read_until(self.port, answer, _TIMEOUT))
        self._misses = 0 if found else self._misses + 1
        positions = np.array([float(word) for word in found]) if found else np.zeros(count)
        return positions, np.full(count, bool(found))

    def find_pose(self) -> Floats | str:
        for _ in range(_SILENT_READS):
            pose, fresh = self.read()
            if fresh.all():
                return pose
        return self.trouble()

    def engage(self, pose: Floats) -> None:
        self.write(pose)

    def write(self, goals: Floats) -> Floats:
        self.port.write(b"goals %s\n" % b" ".join(b"%.6f" % goal for goal in goals.tolist()))
        return goals

    def release(self) -> None:
        self.port.write(b"limp\n")

    def trouble(self) -> str:
        if self._misses < _SILENT_READS:
            return ""
        return Reason(
            f"no simulated {self.robot.name} answers on {self.path}", "start it with `hexapod sim`"
        )
