"""How far each joint must turn for the robot to sit, to stand and to stride."""

from cmath import rect
from math import tau

import numpy as np

from hexapod_control.kinematics.body import BodyKinematics, seated_pose
from hexapod_control.kinematics.workspace import Workspace
from hexapod_control.robot.model import Robot
from hexapod_control.signals import Floats

_DIRECTIONS = 12


def needed_travel(robot: Robot) -> tuple[Floats, Floats]:
    """Each joint's lowest and highest position over the stances and a stride in any direction.

    A foot is half a stroke from its place as it lands and lifts, and above that place in mid-step.
    """
    body, poses = BodyKinematics(robot), [seated_pose(robot)]
    for stance in robot.stances.values():
        home = body.stance_feet(stance)
        poses += [body.inverse(home + np.array((0.0, 0.0, z)))[0] for z in (0.0, stance.lift)]
    stance = robot.stances["normal"]
    workspace, home = Workspace(robot, stance), body.stance_feet(stance).tolist()
    for direction in range(_DIRECTIONS):
        step = rect(robot.gait.stroke / 2, tau * direction / _DIRECTIONS)
        ends = [
            (workspace.clamp(i, complex(x, y) + step, z), z) for i, (x, y, z) in enumerate(home)
        ]
        poses.append(body.inverse(np.array([(xy.real, xy.imag, z) for xy, z in ends]))[0])
    return np.min(poses, axis=0), np.max(poses, axis=0)
