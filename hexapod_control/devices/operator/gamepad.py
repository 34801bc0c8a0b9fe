"""From a pad's axes and buttons to the operator's intent."""

import math
from collections.abc import Sequence

from hexapod_control.devices.operator.centring import Centring
from hexapod_control.devices.operator.gamepad_layouts import (
    DEFAULT_LAYOUT,
    layout_named,
    likely_triggers,
)
from hexapod_control.devices.operator.intent import BodyPose, Intent, IntentScale, Velocity
from hexapod_control.robot.model import Robot
from hexapod_control.status import Level, Reason, Status

_DEFLECTED = 0.5
_RELEASED = (0.0, 0.0, 0.0), (0.0,) * 6


class Gamepad:
    """Only the emergency stop works without the deadman, which is the left bumper.

    Call `update` for each message and never in between: when the pad drops out, the silence is
    what stops the robot. `speed` is the share of the top speed at full stick.
    """

    def __init__(self, robot: Robot, layout: str = DEFAULT_LAYOUT, speed: float = 0.5) -> None:
        self._name = layout.lower()
        self._layout = pad = layout_named(layout)
        self._scale = IntentScale(robot, speed)
        south, self._estop, west, self._next_gait = pad.face
        self._deadman, self._pose_shift = pad.bumpers
        self._requests = {south: "stand", west: "sit", pad.start: "reset"}
        self._axes_needed = 1 + max(*pad.right_stick, *pad.dpad_axes)
        self._buttons_needed = 1 + max(*pad.face, *pad.bumpers, pad.start, *pad.dpad_buttons)
        self._held: set[int] = set()
        self._driving = False
        self._centring = Centring(pad, robot.safety.command_timeout)
        self._distrusted: set[int] | None = None
        self._touched: set[int] = set()
        self._late_triggers: set[int] = set()
        self._complaint = ""
        self.deadman_held = False
        """As last seen, also in a message that moves nothing."""

    def update(
        self, axes: Sequence[float], buttons: Sequence[int], gait: str, now_s: float = 0.0
    ) -> Intent:
        """The intent in one message, given the gait now selected and a steady time."""
        held = {index for index, state in enumerate(buttons) if state}
        pressed, self._held = held - self._held, held
        refusal = self._refusal(axes, buttons)
        if len(buttons) > self._deadman:
            self.deadman_held = self._deadman in held
        if not refusal:
            self._centring.take(axes, now_s)
            self._watch_first_touches(axes, len(buttons))
            if self._distrusted is None or not self.deadman_held:
                self._distrusted = self._resting_triggers(axes)
            self._distrusted |= self._late_triggers
        self._complaint = refusal or Reason.of(self._centring.complaint(), self._doubt())
        was_driving = self._driving
        self._driving = self._deadman in held and self._estop not in held and not refusal
        if not self._driving:
            requests = ("estop",) if self._estop in pressed else ()
            return Intent(*_RELEASED, requests) if was_driving else Intent(requests=requests)
        return Intent(
            *self._motion(axes),
            requests=tuple(name for button, name in self._requests.items() if button in pressed),
            gait=self._scale.next_gait(gait) if self._next_gait in pressed else None,
        )

    def statuses(self) -> list[Status]:
        """What is wrong with the pad's messages, if anything."""
        level = Level.WARN if self._complaint else Level.OK
        all_well = "waiting for a pad on joy" if self._distrusted is None else "ok"
        return [Status("gamepad", level, self._complaint or all_well, {"layout": self._name})]

    def _refusal(self, axes: Sequence[float], buttons: Sequence[int]) -> str:
        if len(axes) < self._axes_needed or len(buttons) < self._buttons_needed:
            return Reason(
                f"joy has {len(axes)} axes and {len(buttons)} buttons, and layout {self._name}"
                f" needs {self._axes_needed} and {self._buttons_needed}",
                "choose your pad's layout",
            )
        if not all(map(math.isfinite, axes)):
            return "joy has NaN or infinity on an axis, and is ignored"
        return ""

    def _resting_triggers(self, axes: Sequence[float]) -> set[int]:
        # Under a wrong layout, a trigger that rests at +1 can stand where the right stick should.
        pad = self._layout
        resting = {axis for axis in (*pad.right_stick, *pad.dpad_axes) if axes[axis] > _DEFLECTED}
        fits = len(axes) == pad.axis_count and all(
            abs(axes[trigger] - pad.trigger_rest) < _DEFLECTED for trigger in pad.triggers
        )
        # A pad's two triggers rest alike, so one deflected axis alone is a thumb.
        twins = sum(value == 1.0 for value in axes[2:]) > 1
        return resting if not fits or (twins and not pad.triggers) else set()

    def _watch_first_touches(self, axes: Sequence[float], button_count: int) -> None:
        # `joy_node` gives 0 for a trigger until it is first touched, and then it leaps to near +1.
        pad = self._layout
        for axis in (*pad.right_stick, *pad.dpad_axes):
            if axes[axis] and axis not in self._touched:
                self._touched.add(axis)
                suspect = axis in likely_triggers(pad, len(axes), button_count)
                if suspect and axes[axis] > _DEFLECTED:
                    self._late_triggers.add(axis)
            elif not axes[axis] and not self.deadman_held:  # a stick, or a pad plugged in anew
                self._touched.discard(axis)
                self._late_triggers.discard(axis)

    def _doubt(self) -> str:
        if not self._distrusted:
            return ""
        return Reason(
            f"axis {min(self._distrusted)} rests off centre and is ignored",
            f"check that the pad's layout is {self._name}",
        )

    def _motion(self, axes: Sequence[float]) -> tuple[Velocity, BodyPose]:
        pad, scale = self._layout, self._scale
        left, forward, right_x, right_y = (self._axis(axes, i) for i in (0, 1, *pad.right_stick))
        if pad.dpad_axes:
            yaw, height = (self._axis(axes, axis) for axis in pad.dpad_axes)
        else:
            up, down, leftwards, rightwards = (button in self._held for button in pad.dpad_buttons)
            yaw, height = leftwards - rightwards, up - down
        if self._pose_shift in self._held:
            return (0.0, 0.0, 0.0), scale.body_pose(forward, left, height, -right_x, right_y, yaw)
        return scale.velocity(forward, left, right_x), scale.body_pose(0, 0, height, 0, 0, yaw)

    def _axis(self, axes: Sequence[float], index: int) -> float:
        dead_zone = self._layout.dead_zone
        travel = (min(abs(axes[index]), 1.0) - dead_zone) / (1 - dead_zone)
        if travel <= 0 or index in self._centring.unproved or index in (self._distrusted or ()):
            return 0.0
        return math.copysign(travel, axes[index])
