"""A policy's actions as offsets of the feet and of the joints, which come and go without a jump."""

from math import isfinite

import numpy as np
from numpy.typing import ArrayLike

from hexapod_control.extend.kinds import Policy
from hexapod_control.robot.model import TICK, Robot
from hexapod_control.signals import Floats

_USUAL_REACH = 0.25  # of the stroke
_USUAL_BEND = 0.5  # rad
_FASTEST_FOOT = 2.0  # of the gait's top speed, as in a tripod's quickest swing
_FADING_TICKS = round(0.5 / TICK)


def action_size(policy: Policy, robot: Robot) -> int:
    """How many numbers an action has."""
    return 18 if policy.actions == "feet" else len(robot.joint_names)


def read_action(action: ArrayLike, size: int) -> Floats:
    """A flat array from -1 to 1. Raises `ValueError` if the action cannot be made one."""
    numbers = np.asarray(action, float).ravel()
    if len(numbers) != size:
        raise ValueError(f"an action must have {size} numbers, not {len(numbers)}")
    if not all(map(isfinite, numbers.tolist())):
        raise ValueError("an action must not hold NaN or infinity")
    clipped: Floats = np.minimum(np.maximum(numbers, -1.0), 1.0)
    return clipped


class Offsets:
    """`feet` are metres in `base_link`, and `joints` radians."""

    def __init__(self, robot: Robot) -> None:
        self._gait = robot.gait
        self._half_ranges = np.array([(j.upper - j.lower) / 2 for j in robot.joint_specs])
        self.clear()

    def clear(self) -> None:
        """Make all zero at once, for a robot that no longer follows them."""
        self.feet: Floats = np.zeros((6, 3))
        self.joints: Floats = np.zeros(len(self._half_ranges))
        self._ticks_left = 0

    @property
    def are_gone(self) -> bool:
        """Whether all are zero, and stay so until the next action."""
        return not self._ticks_left

    def follow(self, policy: Policy, action: Floats) -> None:
        """Take one tick's action. The servos' own limits on speed come later, for every gait."""
        self._ticks_left = _FADING_TICKS
        if policy.actions == "joints":
            self.joints = np.minimum(policy.scale or _USUAL_BEND, self._half_ranges) * action
            return
        reach = policy.scale or _USUAL_REACH * self._gait.stroke
        moves, most = reach * action.reshape(6, 3) - self.feet, _FASTEST_FOOT * self._gait.max_speed
        speeds = np.linalg.norm(moves, axis=1, keepdims=True) / TICK
        self.feet = self.feet + moves * most / np.maximum(speeds, most)

    def fade(self) -> None:
        """Take a tick without an action."""
        if self._ticks_left:
            share = 1.0 - 1.0 / self._ticks_left
            self.feet, self.joints = share * self.feet, share * self.joints
            self._ticks_left -= 1
