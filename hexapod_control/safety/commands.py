"""The operator's commands, checked as they arrive and latched once a tick."""

import math
from collections.abc import Sequence

import numpy as np

from hexapod_control.errors import OptionError
from hexapod_control.extend.names import gait_name, gait_number, load_gait, stand_in
from hexapod_control.kinematics.rotation import roll_pitch_yaw
from hexapod_control.robot.model import Robot
from hexapod_control.safety.velocity_source import STILL, Velocity, VelocitySource
from hexapod_control.signals import FEELING_GAITS, GAIT_NAMES, Command, Mode, Notice
from hexapod_control.status import Level, Reason, Status
from hexapod_control.tasks.desk import Desk
from hexapod_control.tasks.stances import check_stance, stance_number

_MAX_BODY_TURN = math.radians(45)
# A complaint outlasts its cause, so that a stream of bad and good commands makes only one.
_COMPLAINT_LIFE = 5.0
_GAITS_BY_TOUCH = ("adaptive",)  # feeling gaits for which a switch in each foot is enough
_NEUTRAL = STILL + STILL
_SILENT_PAD = Reason(
    "the pad fell silent with its deadman held, so cmd_vel and body_pose are ignored",
    "release it, or call reset",
)
_SELDOM = Reason(
    "cmd_vel comes too seldom, so the robot stops between the messages",
    "publish it ten times a second, as with `ros2 topic pub --rate 10`",
)
PAD_TOOK_OVER = Reason("the pad has taken over", "release its deadman")
WITHHELD = {
    Notice.OLD_COMMAND: Reason(
        "a command is still being sent from before the stop, so it is ignored",
        "send zero, or pause, and then drive again",
    ),
    Notice.SLOW_BUS: Reason(
        "the servo bus became too slow to feel for the ground, so it stays where it is",
        "choose a gait to go on, and mind that only a feeling gait finds a drop",
    ),
}
"""Why the robot does not follow a velocity."""


def usable_gaits(robot: Robot) -> tuple[str, ...]:
    """Those of our own gaits that a robot's servos and feet allow."""
    if robot.servos.feels_load:
        return GAIT_NAMES
    sees_ground = any(sensor.kind != "range" for sensor in robot.sight.values())
    by_touch = _GAITS_BY_TOUCH if robot.touch or sees_ground else ()
    return tuple(name for name in GAIT_NAMES if name not in FEELING_GAITS or name in by_touch)


def check_gait(robot: Robot, gait: str, any_module: bool = False) -> None:
    """Raise `OptionError` unless the robot can walk with this gait. An outside one is loaded."""
    usable = usable_gaits(robot)
    load_gait(gait, any_module, usable)
    if gait in GAIT_NAMES and gait not in usable:
        switches = (
            "add foot switches as `touch` or a camera as `sight`, or "
            if gait in _GAITS_BY_TOUCH
            else ""
        )
        if robot.servos.on_topics:
            switches += "set servos.topics.feels_load if they do give way to it, or "
        raise OptionError(
            f"gait {gait} feels for the ground, and the servos of {robot.name} give no feedback"
            f" of their load; {switches}choose one of {', '.join(usable)}"
        )


class CommandLatch:
    """Holds the newest commands. `now_s` is monotonic, in seconds.

    A velocity lapses after `safety.command_timeout`. So does anything from the pad, which until
    then overrides the topics. A pose from the `body_pose` topic lasts until the next one.
    The topics also stay overridden for as long as the pad's deadman was last seen held.
    A velocity that was being sent while the robot was halted does not move it after the reset.
    The pad, or a velocity that is not zero, ends the task that `desk` has.
    """

    def __init__(self, robot: Robot, gait: str, stance: str = "normal") -> None:
        self._robot, self._first_stance, self.desk = robot, stance, Desk(robot)
        self.select_gait(gait)
        self.select_stance(stance)
        # The feet are further out than the hips, so this never limits more than the gait will.
        self._turning_radius = max(math.hypot(*leg.position[:2]) for leg in robot.legs.values())
        self._max_shift = max(robot.stances["normal"].reach, robot.stances["normal"].depth) / 2
        timeout = robot.safety.command_timeout
        self._topic, self._pad = VelocitySource(timeout), VelocitySource(timeout)
        self._pad_pose: tuple[float, tuple[float, ...]] = (-math.inf, _NEUTRAL)
        self._pose: tuple[float, ...] = _NEUTRAL
        self._complaints: dict[str, float] = {}
        self._source = "none"
        self._withheld = Notice.NONE
        self._deadman_seen: float | None = None
        self._pad_is_silent = False
        self.most_rise = math.inf
        """The posture stage's live limit in metres, which a feeling gait would otherwise undo."""

    @property
    def gait(self) -> str:
        """The one that is selected."""
        return gait_name(self._gait)

    def put_velocity(
        self, vx: float, vy: float, wz: float, now_s: float, pad: bool = False
    ) -> None:
        """Take a velocity in m/s and rad/s. One that is not finite stops the robot."""
        if not all(map(math.isfinite, (vx, vy, wz))):
            self._blame_the_sender("a velocity with NaN or infinity was taken as a stop", now_s)
            vx, vy, wz = STILL
        fastest = max(abs(vx), abs(vy), abs(wz) * min(self._turning_radius, 1.0))
        limit = self._robot.gait.max_speed
        if fastest > limit:
            self._blame_the_sender(f"a velocity beyond {limit:g} m/s was scaled down", now_s)
            vx, vy, wz = (value / fastest * limit for value in (vx, vy, wz))
        source = self._pad if pad else self._topic
        source.put((vx, vy, wz), now_s)
        if source.lapsing_period and not pad:
            self._complaints[_SELDOM] = now_s

    def put_body_pose(
        self, xyz: Sequence[float], quaternion: Sequence[float], now_s: float, pad: bool = False
    ) -> None:
        """Take an offset from the stance: metres, and x, y, z, w (all zero means no turn)."""
        turn = roll_pitch_yaw(quaternion) if any(quaternion) else STILL
        if turn is None or not all(map(math.isfinite, xyz)):
            self._blame_the_sender("a body pose with NaN or infinity was refused", now_s)
            return
        pose = (*_clip(xyz, self._max_shift), *_clip(turn, _MAX_BODY_TURN))
        if pose != (*xyz, *turn):
            self._blame_the_sender(
                f"a body pose beyond {self._max_shift:g} m or 45° was limited", now_s
            )
        if pad:
            self._pad_pose = now_s, pose
        else:
            self._pose = pose

    def put_deadman(self, held: bool, now_s: float) -> None:
        """Take the state of a pad's deadman. A `reset` counts as its release."""
        self._deadman_seen = now_s if held else None

    def select_gait(self, name: str) -> None:
        """Change gait, or raise `OptionError` and keep the present one."""
        check_gait(self._robot, name)
        self._gait, self._went_numb = gait_number(name), False

    def select_stance(self, name: str, step_height: float = 0.0) -> None:
        """Change stance, or raise `OptionError`. A `step_height` of zero is the stance's own."""
        check_stance(self._robot, self._first_stance, name, step_height)
        self._stance = stance_number(self._robot, self._first_stance, name), step_height

    def latch(
        self,
        stamp_ns: int,
        now_s: float,
        slow_bus: bool = False,
        legs_out: bool = False,
        mode: Mode = Mode.STANDING,
    ) -> Command:
        """The command for one tick. A feeling gait that meets a `slow_bus` goes no further."""
        timeout = self._robot.safety.command_timeout
        seen = self._deadman_seen
        held, self._pad_is_silent = seen is not None, seen is not None and now_s - seen > timeout
        by_pad = held or self._pad.is_fresh(now_s)
        velocity = self._velocity(now_s, by_pad, slow_bus, mode)
        aim = self.desk.latch(now_s, mode, self._overruling(by_pad, velocity))
        pose = self._pad_pose[1] if held or now_s - self._pad_pose[0] <= timeout else self._pose
        pose = (*pose[:2], *_clip(pose[2:3], self.most_rise), *pose[3:])
        self._complaints = {
            text: when for text, when in self._complaints.items() if now_s - when < _COMPLAINT_LIFE
        }
        if legs_out and stand_in(name := self.gait) != name:  # the gait stage does it
            self._complaints[f"{name} needs six legs, so {stand_in(name)} walks instead"] = now_s
        numbers = np.array(velocity, float), np.array(pose, float)
        return Command(stamp_ns, *numbers, self._gait, self._withheld, by_pad, *self._stance, aim)

    def statuses(self) -> list[Status]:
        """What was refused or limited lately, and who is driving."""
        complaints = [*[_SILENT_PAD] * self._pad_is_silent, *self._complaints]
        complaints += [WITHHELD[self._withheld]] if self._withheld else []
        level = Level.WARN if complaints else Level.OK
        values = {"source": self._source, "gait": self.gait}
        return [
            Status("commands", level, Reason.of(*complaints) or "ok", values),
            self.desk.report.status,
        ]

    def _overruling(self, by_pad: bool, velocity: Velocity) -> str:
        if by_pad:
            return PAD_TOOK_OVER
        if any(velocity):
            return Reason("cmd_vel has taken over", "stop sending it")
        return WITHHELD[Notice.SLOW_BUS] if self._went_numb and self.desk.walks else ""

    def _blame_the_sender(self, cause: str, now_s: float) -> None:
        self._complaints[Reason(cause, "correct the program that sends it")] = now_s

    def _velocity(self, now_s: float, pad_drives: bool, slow_bus: bool, mode: Mode) -> Velocity:
        halted = mode in (Mode.STOPPED, Mode.FAULT)
        by_topic, by_pad = self._topic.latch(now_s, halted), self._pad.latch(now_s, halted)
        source, velocity = (self._pad, by_pad) if pad_drives else (self._topic, by_topic)
        self._source = ("pad" if pad_drives else "cmd_vel") if source.is_fresh(now_s) else "none"
        going = mode.is_up and (any(velocity) or self.desk.walks)
        if slow_bus and going and self.gait in FEELING_GAITS:
            self._went_numb = True
        self._withheld = Notice.OLD_COMMAND if source.is_barred and not halted else Notice.NONE
        if self._went_numb:
            self._withheld, velocity = Notice.SLOW_BUS, STILL
        return velocity


def _clip(values: Sequence[float], limit: float) -> list[float]:
    return [min(max(value, -limit), limit) for value in values]
