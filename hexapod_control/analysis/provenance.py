"""What a bag needs beside the signals to be replayed: the robot, the settings and the gains.

Both travel as JSON in a latched `std_msgs/String`, so they survive `ros2 bag record` and `convert`.
"""

import dataclasses
import json
from dataclasses import dataclass
from typing import Any

from hexapod_control import __version__
from hexapod_control.control.loading import check_geometry
from hexapod_control.control.settings import Settings
from hexapod_control.robot.loading import robot_from_yaml
from hexapod_control.robot.model import Robot
from hexapod_control.robot.tuning import PostureTuning
from hexapod_control.robot.writing import robot_to_yaml

SETUP_TOPIC = "tick/setup"
PARAMETERS_TOPIC = "tick/parameters"


@dataclass(frozen=True)
class Setup:
    """How the recorded controller was started."""

    version: str
    robot_file: str
    settings: Settings

    def robot(self) -> Robot:
        """The recorded robot. Raises `RobotFileError`."""
        return robot_from_yaml(self.robot_file, SETUP_TOPIC, check_geometry)


@dataclass(frozen=True)
class Parameters:
    """The posture mode and gains in force from the tick with this stamp."""

    stamp: int
    posture: str
    gains: dict[str, Any]


def setup_text(robot: Robot, settings: Settings) -> str:
    """The message of `tick/setup`."""
    fields = dataclasses.asdict(settings)
    return json.dumps({"version": __version__, "settings": fields, "robot": robot_to_yaml(robot)})


def parameters_text(stamp: int, posture: str, tuning: PostureTuning) -> str:
    """The message of `tick/parameters`."""
    return json.dumps({"stamp": stamp, "posture": posture, "gains": dataclasses.asdict(tuning)})


def parse_setup(text: str) -> Setup | None:
    """A message of `tick/setup`, or None if it is not one. Unknown settings are left out."""
    try:
        data = json.loads(text)
        known = {field.name for field in dataclasses.fields(Settings)}
        settings = {key: str(value) for key, value in data["settings"].items() if key in known}
        return Setup(str(data["version"]), str(data["robot"]), Settings(**settings))
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        return None


def parse_parameters(text: str) -> Parameters | None:
    """A message of `tick/parameters`, or None if it is not one."""
    try:
        data = json.loads(text)
        return Parameters(int(data["stamp"]), str(data["posture"]), dict(data["gains"]))
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
        return None
