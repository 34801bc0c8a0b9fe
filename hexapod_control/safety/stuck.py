"""Telling a stuck sensor from a quiet one.

A constant reading proves nothing: the robot may be at rest, or the foot in the air. A sensor is
stuck when it keeps exactly one value through a movement that it must have felt, and it stays so
until that value changes.
"""

import math

from hexapod_control.signals import Floats, Mode

_TELLING_TRAVEL = 0.08  # rad of any joint
_RESPONSE_TIME = 0.25
_LIFT_OFF_TIME = 0.15
# The third lift-off ends the second whole stance; one alone might be spent over a hole.
_TELLING_LIFT_OFFS = 3


class _Watch:
    def __init__(self) -> None:
        self.stuck = False
        self._value: object = None
        self._restart()

    def _restart(self) -> None:
        self._anchor: Floats | None = None
        self._moved_at = math.inf

    def _is_suspect(self, value: object, mode: Mode) -> bool:
        changed = value != self._value
        if changed:
            self._value, self.stuck = value, False
        if changed or mode not in (Mode.STANDING, Mode.WALKING):
            self._restart()
            return False
        return not self.stuck

    def _missed_movement(self, joints: Floats, now_s: float) -> bool:
        if self._anchor is None:
            self._anchor = joints
        elif abs(joints - self._anchor).max() > _TELLING_TRAVEL:
            self._moved_at = min(self._moved_at, now_s)
        return now_s - self._moved_at > _RESPONSE_TIME


class ImuWatch(_Watch):
    """An IMU must feel the legs move under a robot that is on its feet."""

    def observe(self, value: object, mode: Mode, joints: Floats, now_s: float) -> None:
        """Judge one tick."""
        if self._is_suspect(value, mode):
            self.stuck = self._missed_movement(joints, now_s)


class FootWatch(_Watch):
    """A loaded foot must feel its leg lift or push; an unloaded one must feel its steps."""

    def _restart(self) -> None:
        super()._restart()
        self._lifted_at = math.inf
        self._lift_offs = 0

    def observe(
        self,
        value: object,
        mode: Mode,
        joints: Floats,
        now_s: float,
        *,
        loaded: bool,
        airborne: bool,
        on_ground: bool,
    ) -> None:
        """Judge one tick, given this leg's joints. `on_ground` is whether any foot is loaded."""
        if not self._is_suspect(value, mode):
            return
        if not airborne:
            self._lifted_at = math.inf
        elif self._lifted_at == math.inf:
            self._lifted_at = now_s
            self._lift_offs += on_ground
        if not loaded:
            self.stuck = self._lift_offs >= _TELLING_LIFT_OFFS
        elif mode == Mode.STANDING:
            self.stuck = self._missed_movement(joints, now_s)
        else:
            self._anchor, self._moved_at = None, math.inf
            self.stuck = now_s - self._lifted_at > _LIFT_OFF_TIME or self._lift_offs > 1
