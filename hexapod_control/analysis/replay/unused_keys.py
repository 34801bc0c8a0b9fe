"""Which of a replay's changes made no difference.

That the controller reads a value tells little, since it reads most as it starts. So the run is
replayed without each change in turn, until the first tick that differs.
"""

from array import array
from collections.abc import Mapping
from typing import Any

from hexapod_control.analysis.decoding.bag_contents import Contents
from hexapod_control.analysis.decoding.recorded_robot import Origin
from hexapod_control.analysis.decoding.topic_tables import Table
from hexapod_control.analysis.replay.changed_controller import Variant
from hexapod_control.analysis.replay.stepping import Rerun, Step
from hexapod_control.control.channels import Channels
from hexapod_control.errors import OptionError, RobotFileError
from hexapod_control.robot.model import Robot
from hexapod_control.signals import State


class Trace:
    """A digest of each step of the replay with all the changes. `robot` is without them."""

    def __init__(self, robot: Robot) -> None:
        self._robot, self._states = robot, Channels(State, robot.joint_names)
        self._digests: list[int] = []

    def add(self, step: Step) -> None:
        """Take the next step."""
        self._digests.append(self._digest(step))

    def unused_keys(
        self, contents: Contents, reading: Table, origin: Origin, changes: Mapping[str, Any]
    ) -> list[str]:
        """The keys without which every step is the same. A gait that walks is always used."""
        unused = []
        for key in [key for key in changes if key != "gait"]:
            others = {other: value for other, value in changes.items() if other != key}
            try:
                rerun = Rerun(contents, reading, Variant.of(origin, self._robot, others))
            except (OptionError, RobotFileError):  # the other changes need this one
                continue
            pairs = zip(map(self._digest, rerun.steps()), self._digests, strict=True)
            unused += [key] if all(without == with_it for without, with_it in pairs) else []
        return unused

    def _digest(self, step: Step) -> int:
        joints = step.joints.positions.tolist() if step.joints else []
        return hash(array("d", self._states.pack(step.state) + joints).tobytes())
