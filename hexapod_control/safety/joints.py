"""The last checks on joint values: goals on their way out, and positions on their way in."""

import numpy as np

from hexapod_control.robot.model import TICK
from hexapod_control.safety.soft_stops import SoftStops
from hexapod_control.signals import Flags, Floats

_RETURN_SHARE = 0.2  # of full speed, for a joint that was found beyond its limit
_STOPPING = 0.27  # s from full speed to rest at a limit; a faster joint would overshoot it
_BACKDRIVE = 1.5  # how much faster than its motor a joint may seem to move


class GoalGuard:
    """Keeps goals within the joint limits and within one tick's travel, which shortens near them.

    `margin` is the room in radians between `limits` and the joints' own, for servos that give way.
    """

    def __init__(
        self, limits: tuple[Floats, Floats], margin: float, speed: Floats, pose: Floats
    ) -> None:
        self._step, self._margin = speed * TICK, margin
        # Half of what a tick takes off a step, downwards and upwards.
        self._brake = np.tile(self._step * TICK / _STOPPING / 2, (2, 1))
        self._braking = 4 * self._brake
        self.limited = 0
        """How many commands it has had to change."""
        self.start_from(pose, limits)

    def start_from(self, pose: Floats, limits: tuple[Floats, Floats]) -> None:
        """Take `pose` as the last goals."""
        self._lower, self._upper = self._lowest, self._highest = limits
        self._stops = SoftStops(limits, self._margin, pose)
        self._goals: Floats = pose
        self._anchor = pose
        self._outside = True

    def start_tick(self, positions: Floats, fresh: Flags) -> None:
        """Take the joints as read, and allow one more tick's travel however many commands come."""
        self._anchor = self._goals
        self._lowest, self._highest = self._stops.step(positions, fresh)

    def limit(self, wanted: Floats) -> Floats:
        """The goals that may be sent for finite `wanted` positions."""
        anchor = self._anchor
        step = self._step
        if self._outside:  # once all goals are within their limits, they stay so
            beyond = (anchor < self._lower) | (anchor > self._upper)
            step, self._outside = step * np.where(beyond, _RETURN_SHARE, 1.0), bool(beyond.any())
        within = np.minimum(np.maximum(wanted, self._lowest), self._highest)
        rooms = np.maximum((anchor - self._lower, self._upper - anchor), 0.0)
        down, up = np.minimum(np.sqrt(rooms * self._braking + self._brake**2) - self._brake, step)
        goals: Floats = np.minimum(np.maximum(within, anchor - down), anchor + up)
        self._goals = goals
        self.limited += goals.tolist() != wanted.tolist()
        return goals


class PositionFilter:
    """Keeps the last good position of a joint that cannot have got to where it is reported."""

    def __init__(self, speed: Floats, pose: Floats) -> None:
        self._speed = _BACKDRIVE * speed
        self._times = np.full(len(pose), np.nan)
        self.positions = pose
        self.rejected = 0

    def start_from(self, pose: Floats) -> None:
        """Take `pose` as sure, and as read one tick before the next positions."""
        self.positions = pose
        self._times[:] = np.nan

    def take(self, positions: Floats, received: Flags, now_s: float) -> Flags:
        """Update `positions`, and return which of them are new."""
        if np.isnan(self._times[0]):
            self._times[:] = now_s - TICK
        reach = self._speed * (abs(now_s - self._times) + TICK / 2)
        fresh: Flags = received & (abs(positions - self.positions) <= reach)
        self.rejected += int(np.count_nonzero(received ^ fresh))
        self.positions = np.where(fresh, positions, self.positions)
        self._times[fresh] = now_s
        return fresh
