"""What an operator asks for, from a pad, the keys or the cockpit."""

import math
from dataclasses import dataclass

from hexapod_control.errors import OptionError
from hexapod_control.robot.model import Robot
from hexapod_control.safety.commands import usable_gaits
from hexapod_control.tasks.requests import Request

Velocity = tuple[float, float, float]
BodyPose = tuple[float, ...]

_TURN = math.radians(10)
_SHIFT_PER_DEPTH = 0.25


@dataclass(frozen=True)
class Intent:
    """None means that there is nothing to send, which leaves the topics in command."""

    velocity: Velocity | None = None  # m/s forward and left, rad/s counter-clockwise
    body_pose: BodyPose | None = None  # x, y, z, roll, pitch, yaw: an offset from the stance
    requests: tuple[str, ...] = ()  # of stand, sit, estop and reset
    gait: str | None = None
    posture: str | None = None
    walk_speed: float | None = None  # m/s on the way to a goal
    task: Request | None = None
    keeps_alive: bool = False  # a deadman is held, and the task is to end once it no longer is
    cancels: bool = False  # the task


class IntentScale:
    """Sizes controls that run from -1 to 1 to a robot. `speed` is a share of its top speed."""

    def __init__(self, robot: Robot, speed: float) -> None:
        if not 0 < speed <= 1:
            raise OptionError(f"speed {speed} is no share of the top speed; give over 0, up to 1")
        stance = robot.stances["normal"]
        hips = max(math.hypot(*mount.position[:2]) for mount in robot.legs.values())
        self.speed = speed
        self._top_speed = robot.gait.max_speed
        self._foot_radius = hips + stance.reach
        self._pose_limits = (_SHIFT_PER_DEPTH * stance.depth,) * 3 + (_TURN,) * 3
        self._gaits = usable_gaits(robot)

    def velocity(self, forward: float, left: float, turn: float) -> Velocity:
        """A velocity that is no faster along a diagonal than straight ahead."""
        speed = self.speed * self._top_speed
        linear = speed / max(math.hypot(forward, left), 1.0)
        return forward * linear, left * linear, turn * speed / self._foot_radius

    def body_pose(self, *shares: float) -> BodyPose:
        """An offset from six controls."""
        return tuple(s * limit for s, limit in zip(shares, self._pose_limits, strict=True))

    def next_gait(self, gait: str) -> str:
        """The gait after this one, among those that the robot allows."""
        place = self._gaits.index(gait) + 1 if gait in self._gaits else 0
        return self._gaits[place % len(self._gaits)]
