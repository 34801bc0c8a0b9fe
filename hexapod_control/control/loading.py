"""Loading a robot with every check, those that need its kinematics too."""

import math
from pathlib import Path

from hexapod_control.errors import RobotFileError
from hexapod_control.kinematics.legs import make_leg
from hexapod_control.kinematics.legs.base import Leg
from hexapod_control.robot.loading import read_robot
from hexapod_control.robot.model import Robot


def load_robot(name_or_file: str | Path = "phantomx") -> Robot:
    """A built-in robot by name, or a robot file by path. Raises `RobotFileError`."""
    return read_robot(name_or_file, check_geometry)


def check_geometry(robot: Robot) -> None:
    """Raise `RobotFileError` unless the legs can be built and can take every stance."""
    leg = make_leg(robot.leg)
    for name, stance in robot.stances.items():
        if miss := _miss(leg, stance.reach, stance.depth):
            raise RobotFileError(
                f"stances.{name}: a foot {stance.reach:g} m out and {stance.depth:g} m down is"
                f" {miss} out of reach; move it, or check leg.lengths and leg.joints"
            )
        if miss := _miss(leg, stance.reach, stance.depth - stance.lift):
            raise RobotFileError(
                f"stances.{name}.lift: a foot lifted by {stance.lift:g} m is {miss} out of reach;"
                " lift it less, or check leg.lengths and leg.joints"
            )
    belly = robot.body.size[2] / 2 + max(mount.position[2] for mount in robot.legs.values())
    for name in ("normal", "rough"):
        if robot.stances[name].depth <= belly:
            raise RobotFileError(
                f"stances.{name}.depth: leaves the belly on the ground; make it over {belly:g} m"
                " (depth counts downwards), or check body.size"
            )


def _miss(leg: Leg, reach: float, depth: float) -> str | None:
    foot = (reach, 0.0, -depth)
    joints, reached = leg.inverse(foot)
    return None if reached else f"{1000 * math.dist(leg.forward(joints), foot):.3g} mm"
