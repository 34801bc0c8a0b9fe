"""Noticing a leg that has given way and folded under the body.

Such a foot can only get out by sliding under a large share of the weight. That stalls the knee's
servo and drives it further shut, so a hand must free the leg first.
"""

import math

from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.links import Vector
from hexapod_control.robot.model import LEG_NAMES, Robot
from hexapod_control.signals import Floats
from hexapod_control.status import Reason

# A joint this far from its goal is limp or overcome by its load, so a hand can always cure it.
_GAVE_WAY = math.radians(15)
_UNDER = 0.45  # of the stance's reach; no gait brings a foot so near


def folded_legs(robot: Robot, pose: Floats, goals: Floats) -> str:
    """Why the robot cannot rise from `pose` while it holds `goals`; empty if it can."""
    body, nearest = BodyKinematics(robot), _UNDER * robot.stances["normal"].reach
    errors = abs(pose - goals).reshape(6, -1).max(axis=1)
    legs = [
        LEG_NAMES[leg]
        for leg, foot in enumerate(body.forward(pose).tolist())
        if errors[leg] > _GAVE_WAY and _is_under(body.to_leg(leg, foot), nearest)
    ]
    if not legs:
        return ""
    return Reason(
        f"{', '.join(legs)} has folded under the body", "lift the robot and pull that foot out"
    )


def _is_under(foot: Vector, nearest: float) -> bool:
    return foot[0] < 0.0 or math.hypot(foot[0], foot[1]) < nearest
