"""The controller that a replay runs: the recorded one, with the changes that the user asks for."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from hexapod_control.analysis.decoding.recorded_robot import Origin
from hexapod_control.analysis.rosbag.provenance import Parameters
from hexapod_control.control.controller import Controller
from hexapod_control.control.settings import POSTURE_CHOICES, Settings, with_changes
from hexapod_control.robot.loading import with_overrides
from hexapod_control.robot.model import Robot


@dataclass(frozen=True)
class Variant:
    """`changes` has settings (`gait`) and keys of the robot file (`gait.stroke`)."""

    robot: Robot
    settings: Settings
    changes: Mapping[str, Any]
    recorded_gains: Mapping[str, Any]

    @classmethod
    def of(cls, origin: Origin, robot: Robot, changes: Mapping[str, Any]) -> "Variant":
        """Raises `OptionError` or `RobotFileError` for a change that cannot be made."""
        robot, settings = with_changes(robot, origin.settings or Settings(), changes)
        settings.check(robot, has_imu=True, has_forces=True)
        recorded = origin.recorded_robot
        return cls(
            robot, settings, changes, dataclasses.asdict(recorded.posture) if recorded else {}
        )

    def retune(self, controller: Controller, parameters: Parameters) -> None:
        """Repeat what was changed live during the run, unless the user has set it otherwise."""
        live = {
            f"posture.{name}": value
            for name, value in parameters.gains.items()
            if hasattr(self.robot.posture, name)
            and value != self.recorded_gains.get(name)
            and not {f"posture.{name}", f"posture.{name}_deg"} & self.changes.keys()
        }
        controller.posture.tune(with_overrides(self.robot, live).posture)
        if "posture" not in self.changes and parameters.posture in POSTURE_CHOICES:
            controller.posture.select(parameters.posture)
