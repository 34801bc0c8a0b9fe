"""What a bag needs beside the signals to be replayed: the robot, the settings and the gains.

Both travel as JSON in a latched `std_msgs/String`, so they survive `ros2 bag record` and `convert`.
"""

import dataclasses
import json
from dataclasses import dataclass
from typing import Any

from hexapod_control import __version__
from hexapod_control.analysis.rosbag.known_keys import without_unknown_keys
from hexapod_control.control.loading import check_geometry
from hexapod_control.control.settings import Settings
from hexapod_control.errors import BagError
from hexapod_control.extend.names import recorded_name
from hexapod_control.robot.loading import robot_from_yaml
from hexapod_control.robot.model import Robot
from hexapod_control.robot.tuning import PostureTuning
from hexapod_control.robot.writing import robot_to_yaml

FORMAT = 1
"""The newest version of `tick/*`. Numbers are found by name, so fields may come and go within a
version. It rises when a name or an enumeration's number changes its meaning."""
SETUP_TOPIC = "tick/setup"
PARAMETERS_TOPIC = "tick/parameters"
REMAPPED_TOPIC = "tick/remapped"
"""JSON: the name in the bag of each topic that was remapped, and the name that it usually has."""


@dataclass(frozen=True)
class Setup:
    """How the recorded controller was started."""

    version: str
    robot_file: str
    settings: Settings
    trial: bool  # made in lockstep, so its clock tells no date
    unknown_keys: tuple[str, ...]  # of the recorded robot file; `robot_file` is without them

    def robot(self) -> Robot:
        """The recorded robot. Raises `RobotFileError`."""
        return robot_from_yaml(self.robot_file, SETUP_TOPIC, check_geometry)


@dataclass(frozen=True)
class Parameters:
    """The posture mode and gains in force from the tick with this stamp."""

    stamp: int
    posture: str
    gains: dict[str, Any]


def setup_text(robot: Robot, settings: Settings, trial: bool = False) -> str:
    """The message of `tick/setup`."""
    return json.dumps(
        {
            "format": FORMAT,
            "version": __version__,
            "trial": trial,
            "settings": dataclasses.asdict(settings),
            "robot": robot_to_yaml(robot),
        }
    )


def parameters_text(stamp: int, posture: str, tuning: PostureTuning) -> str:
    """The message of `tick/parameters`."""
    return json.dumps({"stamp": stamp, "posture": posture, "gains": dataclasses.asdict(tuning)})


def parse_setup(text: str) -> Setup | None:
    """A message of `tick/setup`, or None if it is not one. Unknown settings are left out.

    Raises `BagError` if its format is newer than this release.
    """
    try:
        data = json.loads(text)
        if data.get("format", FORMAT) > FORMAT:
            raise BagError(
                f"the bag has format {data['format']}, and this release reads up to {FORMAT};"
                " upgrade hexapod_control"
            )
        robot_file, unknown_keys = without_unknown_keys(str(data["robot"]), SETUP_TOPIC)
        known = {field.name for field in dataclasses.fields(Settings)}
        settings = {key: str(value) for key, value in data["settings"].items() if key in known}
        settings["gait"] = recorded_name(settings.get("gait", Settings.gait))
        trial = bool(data.get("trial"))
        return Setup(str(data["version"]), robot_file, Settings(**settings), trial, unknown_keys)
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        return None


def parse_remapped(text: str) -> dict[str, str]:
    """A message of `tick/remapped`; empty if it is not one."""
    try:
        return {str(stored): str(usual) for stored, usual in json.loads(text).items()}
    except (ValueError, AttributeError, RecursionError):
        return {}


def parse_parameters(text: str) -> Parameters | None:
    """A message of `tick/parameters`, or None if it is not one."""
    try:
        data = json.loads(text)
        return Parameters(int(data["stamp"]), str(data["posture"]), dict(data["gains"]))
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
        return None
