"""Joints that somebody else's driver moves: a board of their own, ros2_control or Gazebo."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from hexapod_control.devices.port import SerialPort
from hexapod_control.devices.servos.link import ServoLink
from hexapod_control.kinematics.body import seated_pose
from hexapod_control.robot.model import TICK, Robot
from hexapod_control.safety.leash import Leash
from hexapod_control.safety.reported_joints import ReportedJoints
from hexapod_control.signals import Flags, Floats
from hexapod_control.status import Level, Reason, Status

_SILENT_TICKS = 15
_STEADY_TICKS = 6  # the oldest position at which torque may be given
_YIELDING = 0.2  # of full speed, at which the goal of a joint that is given up follows it


def outside_angles(robot: Robot) -> tuple[Floats, Floats]:
    """Each joint's sign and zero: the driver's position is sign * (ours - zero)."""
    if robot.servos.topics.angles == "joint":
        return np.ones(len(robot.joint_names)), np.zeros(len(robot.joint_names))
    pairs = list(zip(robot.joint_specs, robot.servo_specs, strict=True))
    zeros = [joint.centre + servo.offset for joint, servo in pairs]
    return np.array([float(servo.sign) for _, servo in pairs]), np.array(zeros)


class JointTopics(Protocol):
    """The two topics, as the servo node gives them to the link."""

    states_name: str
    commands_name: str

    def states_are_offered(self) -> bool:
        """Whether anyone publishes the states."""

    def commands_are_heard(self) -> bool:
        """Whether anyone subscribes to the commands."""

    def send(self, goals: Floats) -> None:
        """Publish goals, in the order of `Robot.joint_names`."""


class TopicsLink(ServoLink):
    """Topics cannot take torque away, so a limp robot is one that is sent nothing.

    With `feedback: never` the robot is taken to be in the `sit` stance, like hobby servos.
    """

    loss_advice = "publish every joint's state at 50 Hz or more"

    def __init__(self, robot: Robot, topics: JointTopics) -> None:
        super().__init__(robot, topics.commands_name, SerialPort)
        self._topics = topics
        self._names = robot.outside_joint_names
        self.signs, self._zeros = outside_angles(robot)
        self._index = {name: index for index, name in enumerate(self._names)}
        lower, upper = np.array([(joint.lower, joint.upper) for joint in robot.joint_specs]).T
        self.limits = lower + robot.limit_margin, upper - robot.limit_margin
        self._goals = self._seated = np.clip(seated_pose(robot), *self.limits)
        self._last_ticks_goals = self._goals
        self._travel = TICK * np.array([servo.no_load_speed for servo in robot.actuators])
        self._joints, self._leash = ReportedJoints(robot, self._seated), Leash(robot, self._seated)
        self._unheard_ticks, self._unsent_ticks = 0, _SILENT_TICKS
        self._engaged = False
        self.measures = robot.servos.topics.feedback != "never"

    @property
    def is_open(self) -> bool:
        return True

    def put_states(self, names: Sequence[str], positions: Sequence[float]) -> None:
        """Take a message with some or all of the joints, among any others."""
        if len(names) != len(positions):
            return
        ours = {
            self._index[n]: p for n, p in zip(names, positions, strict=True) if n in self._index
        }
        joints, as_sent = list(ours), np.array(list(ours.values()), float)
        angles = self._zeros[joints] + self.signs[joints] * as_sent
        self._joints.take(joints, angles, as_sent, driven=self._unsent_ticks < _SILENT_TICKS)

    def connect(self) -> Floats:
        return self._seated

    def read(self) -> tuple[Floats, Flags]:
        self._unheard_ticks = 0 if self._topics.commands_are_heard() else self._unheard_ticks + 1
        self._unsent_ticks, self._last_ticks_goals = self._unsent_ticks + 1, self._goals
        if not self.measures:
            return self._goals, np.ones(len(self._names), bool)
        fresh = self._joints.ages == 0
        self._joints.end_tick()
        if self._unsent_ticks == 1:
            self._leash.start_tick(self._joints.positions, fresh)
        return self._joints.positions, fresh

    def find_pose(self) -> Floats | str:
        self.given_up = self.spared & (self._joints.ages > _STEADY_TICKS) & self.measures
        pose = self._joints.within_limits(self._joints.positions) if self.measures else self._goals
        return self.obstacle() or pose

    def obstacle(self) -> str:
        """Why the other side cannot be driven now; empty if it can."""
        if not self._topics.commands_are_heard():
            return self._deafness()
        if not self.measures:
            return ""
        silence = self._joints.silence(_STEADY_TICKS, self.spared)
        if silence and not self._topics.states_are_offered():
            silence = Reason(
                "has no position for any joint, since nobody publishes it",
                "start the driver, or for servos that give no feedback set servos.topics.feedback"
                " to never",
            )
        return self._of_the_states(silence or self._joints.doubt(self.spared))

    def engage(self, pose: Floats) -> None:
        self._engaged, self._last_ticks_goals = True, pose
        self._leash.start_from(pose)
        self.write(pose)

    def write(self, goals: Floats) -> Floats:
        goals = self._leash.limit(goals, ~self.given_up)
        goals = np.where(self.given_up, self._joints.positions, goals)  # the nearest to no torque
        last, travel = self._last_ticks_goals, self._travel * np.where(self.given_up, _YIELDING, 1)
        goals = self._joints.within_limits(np.clip(goals, last - travel, last + travel))
        self._topics.send(self.signs * (goals - self._zeros))
        self._goals, self._unsent_ticks = goals, 0
        return goals

    def release(self) -> None:
        self._engaged, self._goals = False, self._seated

    def trouble(self) -> str:
        # While the robot is limp, a driver that starts late or restarts is no fault.
        if not self._engaged:
            return ""
        if self._unheard_ticks >= _SILENT_TICKS:
            return self._deafness()
        if not self.measures:
            return ""
        silence = self._joints.silence(_SILENT_TICKS, self.spared)
        finding = silence or self._joints.contradiction(self.spared)
        return self._of_the_states(finding) or self._inaction()

    def failed(self) -> Flags:
        driven = self._engaged and self.measures
        return (self._joints.ages > _SILENT_TICKS) & ~self.given_up & driven

    def statuses(self) -> list[Status]:
        level, message = Level.OK, "connected"
        if obstacle := self.trouble() if self._engaged else self.obstacle():
            level, message = Level.WARN, obstacle
        return [Status("joint topics", level, message)]

    def why_slow(self) -> str:
        silence = self._joints.silence(_SILENT_TICKS, self.spared)
        return self._of_the_states(silence or Reason("comes too seldom", self.loss_advice))

    def figures(self) -> dict[str, str]:
        return {"adapter": "topics"}

    def _deafness(self) -> str:
        kind = self.robot.servos.topics.command_type
        return Reason(f"nobody subscribes to {self.path} as {kind}", "start the joints' driver")

    def _of_the_states(self, finding: str) -> str:
        return finding and Reason.of(finding).within(f"{self._topics.states_name} {{}}")

    def _inaction(self) -> str:
        if not self._leash.has_given_up:
            return ""
        held = np.compress(self._leash.held, self._names).tolist()
        who = ", ".join(held) if len(held) <= 3 else f"{len(held)} joints"
        return Reason(
            f"the goals on {self.path} are not followed: {who} did not move",
            "activate the controller (`ros2 control list_controllers`), and check that the servos"
            " have power and that the legs are free",
        )
