"""Loading a robot with every check, those that need its kinematics too."""

from pathlib import Path

from hexapod_control.robot.loading import read_robot
from hexapod_control.robot.model import Robot


def load_robot(name_or_file: str | Path = "phantomx") -> Robot:
    """A built-in robot by name, or a robot file by path. Raises `RobotFileError`."""
    return read_robot(name_or_file)
