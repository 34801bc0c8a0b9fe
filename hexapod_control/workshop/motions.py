"""What a person sees when a joint turns, in words that hold while the leg roughly stands.

The measured pose cannot decide the words, because a wrong sign in the robot file mirrors it.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.model import Robot
from hexapod_control.signals import Floats

_PARTS = ("knee", "foot")
_WAYS = (
    ("forwards", "backwards"),
    ("to the left", "to the right"),
    ("up", "down"),
    ("outwards", "inwards"),
)
_ROUGHLY = 0.6  # rad from the standing pose at which each joint may be
_TOO_FAR = 0.8  # rad
_NUDGE = 0.01  # rad


class Motion(NamedTuple):
    """`part` moves the first of the `ways` when the joint's angle grows."""

    part: str
    ways: tuple[str, ...]

    def way(self, sense: int) -> str:
        """The direction for a turn of this sign."""
        return self.ways[sense < 0]


def describe_motions(robot: Robot) -> list[Motion]:
    """For each joint, the part and the direction that are plainest in poses near standing."""
    body = BodyKinematics(robot)
    standing = body.inverse(body.stance_feet(robot.stances["normal"]))[0].reshape(6, -1)
    count, motions = standing.shape[1], []
    changes = np.array(list(product((-_ROUGHLY, 0.0, _ROUGHLY), repeat=count)))
    for leg, (*_, c, s) in enumerate(body.mounts):
        poses = np.clip(standing[leg] + changes, *np.transpose(body.legs[leg].limits))
        directions = np.array([*np.eye(3), (c, s, 0.0)])
        for nudge in _NUDGE * np.eye(count):
            moves = _ends(body, leg, poses + nudge) - _ends(body, leg, poses)
            shares = moves @ directions.T / (np.linalg.norm(moves, axis=2, keepdims=True) + 1e-9)
            plainness = shares.mean(axis=0)
            part, way = np.unravel_index(abs(plainness).argmax(), plainness.shape)
            motions.append(
                Motion(_PARTS[part], _WAYS[way][:: 1 if plainness[part, way] > 0 else -1])
            )
    return motions


def far_from_standing(robot: Robot, pose: Floats) -> list[str]:
    """The joints for which those words may not hold, whether their signs are right or wrong."""
    body = BodyKinematics(robot)
    standing, _ = body.inverse(body.stance_feet(robot.stances["normal"]))
    mirrored = 2 * np.array([joint.centre for joint in robot.joint_specs]) - pose
    misses = np.minimum(abs(pose - standing), abs(mirrored - standing))
    return [name for name, miss in zip(robot.joint_names, misses, strict=True) if miss > _TOO_FAR]


def _ends(body: BodyKinematics, leg: int, poses: Floats) -> Floats:
    """The knee and the foot in each pose."""
    lines = (body.legs[leg].skeleton(pose)[-2:] for pose in poses.tolist())
    return np.array([[body.to_body(leg, point) for point in line] for line in lines])
