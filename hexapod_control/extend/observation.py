"""What a policy is told, in training and on the robot alike."""

from collections.abc import Sequence
from math import cos, sin, tau
from typing import NamedTuple

import numpy as np

from hexapod_control.extend.kinds import Observation
from hexapod_control.robot.model import TICK, Robot
from hexapod_control.signals import Flags, Floats, State

COMMAND, CLOCK, TILT, RATE = slice(0, 3), slice(3, 5), slice(5, 7), slice(7, 10)
LOADS, LIFTED = slice(10, 16), slice(16, 22)
"""The joints follow, and then the last action."""
BOUND = 50.0
"""No number of an observation is larger."""
_CLOCK_PERIOD = 1.0  # s


class Senses(NamedTuple):
    """What the robot measures. A sensor that it lacks reads zero."""

    tilt: Sequence[float]
    rate: Sequence[float]
    loads: Sequence[float]  # shares of the weight, or whether each foot's switch is closed
    joints: Floats

    @classmethod
    def of(cls, state: State, weight: float) -> "Senses":
        """`weight` is the robot file's, in newtons."""
        body = state.body
        loads = body.pressed / weight if body.pressed.any() else body.contact & state.sensed
        return cls(body.tilt.tolist(), body.rate.tolist(), loads.tolist(), body.joints)


def observation_size(robot: Robot, action_size: int) -> int:
    """How many numbers an observation has."""
    return LIFTED.stop + len(robot.joint_names) + action_size


def observation_of(
    command: Sequence[float],
    ticks: int,
    senses: Senses,
    lifted: Flags,
    rest: Floats,
    action: Floats,
) -> Observation:
    """`ticks` count from the start of the walk, and `rest` is the joints in the stance."""
    angle = tau * ticks * TICK / _CLOCK_PERIOD
    tilt, rate, loads, joints = senses
    parts = (*command, sin(angle), cos(angle), *tilt, *rate, *loads), lifted, joints - rest, action
    numbers = np.concatenate(parts, dtype=np.float32)
    observation: Observation = np.minimum(np.maximum(numbers, -BOUND), BOUND)
    return observation
