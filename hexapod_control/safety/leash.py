"""Keeping goals near joints that nothing moves, such as those of an inactive controller.

A driver that woke up to goals far from its joints would throw the legs. One servo that fails among
others that work is the business of `FollowingWatch`.
"""

import numpy as np

from hexapod_control.robot.model import LEG_NAMES, Robot
from hexapod_control.safety.reported_joints import allowed_sag
from hexapod_control.signals import Flags, Floats

_LENGTH = 1.3  # of the error at which a servo drives flat out
_MOVEMENT = 1 / 8  # of the length; more than a joint's noise
_GIVEN_WAY = 3.0  # lengths; no foot that grips holds a working servo back so far
_IDLE_TICKS = 3
_FEW = 2  # legs
# Ticks at the end of the leash. Legs that have followed before may only be gripping the ground.
_PATIENCE, _PATIENCE_ONCE_PROVED = 7, 24
_TAKING_BACK = 3  # ticks for the goals to return to the joints


class Leash:
    """Holds the goals back while the legs come no nearer to them, and soon gives up."""

    def __init__(self, robot: Robot, pose: Floats) -> None:
        full_errors = np.array([servo.loop.full_error for servo in robot.actuators])
        self._length = np.maximum(_LENGTH * full_errors, allowed_sag(robot))
        self.start_from(pose)

    @property
    def has_given_up(self) -> bool:
        """Whether the joints did not follow, and the goals are back where the joints are."""
        return self._taut_ticks >= self._patience + _TAKING_BACK

    def start_from(self, pose: Floats) -> None:
        """Forget the past."""
        self._positions = self._rests = self._wanted = self._last_followed = pose
        self._idle_ticks = np.zeros(len(pose))
        self._taut_ticks, self._patience = 0, _PATIENCE
        self.held: Flags = np.zeros(len(pose), bool)
        """The joints whose goals are held back."""

    def start_tick(self, positions: Floats, fresh: Flags) -> None:
        """Take the joints as read, if goals went out in the last tick."""
        self._positions = positions
        if self._taut_ticks >= self._patience:
            self._taut_ticks += 1
            return
        steps = positions - self._rests
        moved = fresh & (abs(steps) > _MOVEMENT * self._length)
        nearer = moved & (steps * (self._wanted - self._rests) > steps**2 / 2)
        # A leg of which any joint follows is driven, however hard its foot grips.
        follows = _by_leg(nearer).repeat(len(nearer) // len(LEG_NAMES))
        self._rests = np.where(moved, positions, self._rests)
        self._last_followed = np.where(follows, self._wanted, self._last_followed)
        self._idle_ticks = (self._idle_ticks + fresh) * ~follows
        if _by_leg(nearer).sum() > _FEW:
            self._patience = _PATIENCE_ONCE_PROVED
        self._taut_ticks = self._taut_ticks + bool(fresh.any()) if self.held.any() else 0

    def limit(self, wanted: Floats, driven: Flags) -> Floats:
        """The goals that may be sent. Only the `driven` joints are expected to follow theirs."""
        if self._taut_ticks >= self._patience:
            return self._positions
        self._wanted = np.where(driven, wanted, self._positions)
        idle = self._idle_ticks >= _IDLE_TICKS
        lead = abs(self._wanted - self._positions) / self._length
        unheeded = abs(self._wanted - self._last_followed) / self._length
        behind = idle & ((np.minimum(lead, unheeded) > 1) | (lead > _GIVEN_WAY))
        behind |= idle & self.held  # the goals of a walk come by again and again
        self.held = behind & (_by_leg(behind).sum() > _FEW or (idle | ~driven).all())
        near = np.clip(wanted, self._positions - self._length, self._positions + self._length)
        return np.where(self.held, near, wanted)


def _by_leg(joints: Flags) -> Flags:
    return np.array(joints.reshape(len(LEG_NAMES), -1).any(axis=1))
