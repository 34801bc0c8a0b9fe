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
# A sensor without noise settles within a few ticks of being unloaded.
_NOISY_TICKS = 25


class _Movement:
    """Whether joints have moved, long enough ago for a sensor to have felt it."""

    def __init__(self) -> None:
        self.forget()

    def forget(self) -> None:
        self._anchor: Floats | None = None
        self._moved_at = math.inf

    def has_happened(self, joints: Floats, now_s: float) -> bool:
        if self._anchor is None:
            self._anchor = joints
        elif abs(joints - self._anchor).max() > _TELLING_TRAVEL:
            self._moved_at = min(self._moved_at, now_s)
        return now_s - self._moved_at > _RESPONSE_TIME


class ImuWatch:
    """An IMU must feel the legs move under a robot that is on its feet."""

    def __init__(self) -> None:
        self._value: object = None
        self._stuck = False
        self._movement = _Movement()

    def is_stuck(self, value: object, mode: Mode, joints: Floats, now_s: float) -> bool:
        """Judge one tick."""
        if value != self._value:
            self._value, self._stuck = value, False
            self._movement.forget()
        elif not mode.is_up:
            self._movement.forget()
        elif self._movement.has_happened(joints, now_s):
            self._stuck = True
        return self._stuck


class FootWatch:
    """A foot must feel its leg move if it is noisy, or loaded; any other must feel its steps."""

    def __init__(self) -> None:
        self._value: object = None
        self._stuck = self._repeated = False
        self._unloaded_changes = 0
        self._movement = _Movement()
        self._lifted_at, self._lift_offs = math.inf, 0

    def is_stuck(
        self,
        value: object,
        mode: Mode,
        joints: Floats,
        now_s: float,
        *,
        loaded: bool,
        airborne: bool,
        on_ground: bool,
    ) -> bool:
        """Judge one tick, given this leg's joints. `on_ground` is whether any foot is loaded."""
        if value != self._value:
            self._unloaded_changes = 0 if self._repeated else self._unloaded_changes + (not loaded)
            self._value, self._stuck, self._repeated = value, False, False
            self._forget()
            return False
        self._repeated = True
        if not mode.is_up:
            self._forget()
        elif not self._stuck:
            pushing = loaded and mode == Mode.STANDING
            if pushing or self._unloaded_changes >= _NOISY_TICKS:
                self._stuck = self._movement.has_happened(joints, now_s)
            else:
                self._movement.forget()
                self._stuck = self._missed_steps(loaded, airborne, on_ground, now_s)
        return self._stuck

    def _missed_steps(self, loaded: bool, airborne: bool, on_ground: bool, now_s: float) -> bool:
        if not airborne:
            self._lifted_at = math.inf
        elif self._lifted_at == math.inf:
            self._lifted_at = now_s
            self._lift_offs += on_ground
        if loaded:
            return now_s - self._lifted_at > _LIFT_OFF_TIME or self._lift_offs > 1
        return self._lift_offs >= _TELLING_LIFT_OFFS

    def _forget(self) -> None:
        self._movement.forget()
        self._lifted_at, self._lift_offs = math.inf, 0
