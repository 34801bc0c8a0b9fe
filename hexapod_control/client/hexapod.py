"""The robot as a script sees it. Units are metres, radians and seconds."""

from collections.abc import Collection, Sequence
from contextlib import closing, suppress
from math import hypot, inf, isfinite
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from hexapod_control.client.link import Link
from hexapod_control.client.snapshot import Snapshot
from hexapod_control.client.waiting import PATIENCE, Waiter
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings, sensor_set
from hexapod_control.errors import MissingExtraError, OptionError, RefusedError, StoppedError
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.poses import placed_by, seen_from
from hexapod_control.robot.links import Vector
from hexapod_control.robot.model import Robot
from hexapod_control.signals import Floats
from hexapod_control.tasks.requests import MoveFoot, Play, WalkTo, leg_number
from hexapod_control.tasks.sequences import check_pose, find_sequence, load_sequences

if TYPE_CHECKING:
    from hexapod_control.client.simulation import Simulation


class Hexapod:
    """Made by `simulate` or `connect`. A call returns when the robot has done it.

    If the robot cannot, the call raises a `MotionError` with the robot's reason. A value that makes
    no sense raises `OptionError`. Leaving the `with` block, in whatever way, stops the robot.
    """

    def __init__(self, link: Link, simulation: "Simulation | None" = None) -> None:
        self._waiter: Waiter | None = Waiter(link)
        self._body = BodyKinematics(link.robot)
        self.model: Robot = link.robot
        """All that the robot file says."""
        self.simulation = simulation
        """The simulator with its truth; None for a robot that is connected."""

    @classmethod
    def simulate(
        cls,
        robot: str | Path | Robot = "phantomx",
        terrain: Any = "flat",
        *,
        gait: str = Settings.gait,
        posture: str = Settings.posture,
        stance: str = Settings.stance,
        without_leg: str = "",
        sensors: str | Collection[str] = "all",
        seed: int = 0,
        wear: str = "typical",
        payload: float = 0.0,
        record: str | Path | None = None,
        viewer: bool = False,
    ) -> "Hexapod":
        """A simulated robot with the options of `hexapod trial`. Its time passes only in calls."""
        try:
            from hexapod_control.client.simulation import Simulation
            from hexapod_control.sim.trial import TrialSpec
        except ModuleNotFoundError as error:
            raise MissingExtraError(str(error.name), "sim") from None
        model = robot if isinstance(robot, Robot) else load_robot(robot)
        settings = Settings(gait, posture, stance, without_leg)
        terrain = "ledge:0" if terrain == "ledge" else terrain  # a trial would face it any way
        fitted = sensor_set(sensors if isinstance(sensors, str) else ",".join(sensors), model)
        spec = TrialSpec(model, settings, terrain, fitted, seed=seed, payload=payload, wear=wear)
        simulation = Simulation(spec, record, viewer)
        return cls(simulation, simulation)

    @classmethod
    def connect(
        cls, namespace: str = "", *, domain_id: int | None = None, timeout: float = 30.0
    ) -> "Hexapod":
        """The robot of a `hexapod run` or `hexapod sim`, which has `timeout` seconds to start."""
        try:
            from hexapod_control.nodes.script import GraphLink
        except ModuleNotFoundError as error:
            raise MissingExtraError(str(error.name), "ros") from None
        robot = cls(GraphLink(namespace, domain_id, _seconds(timeout)))
        robot._wait.let_it_answer()  # a recorder may have subscribed just before the gait's node
        return robot

    def __enter__(self) -> "Hexapod":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Stop the robot and let go of it. One that stands is left standing."""
        waiter, self._waiter = self._waiter, None
        if waiter:
            with closing(waiter.link), suppress(StoppedError):  # a robot that is gone has stopped
                if waiter.has_moved_it:
                    waiter.halt()

    @property
    def state(self) -> Snapshot:
        """The mode, the pose, the joints and the feet."""
        return Snapshot.of(self._link)

    @property
    def ground(self) -> Floats:
        """The map in `odom`: a row of x, y, z and kind (foothold 0, void 1, obstacle 2) a place."""
        return self._link.ground

    def stand(self) -> None:
        """Stand up."""
        self._wait.change_mode("stand")

    def sit(self) -> None:
        """Sit down, and go limp."""
        self._wait.halt()
        self._wait.change_mode("sit")

    def estop(self) -> None:
        """Hold the pose at once, until `reset`."""
        self._wait.change_mode("estop")
        self._wait.halt()

    def reset(self) -> None:
        """Leave `stopped` or `fault`. A robot that still has its torque stands up again."""
        self._wait.change_mode("reset")

    def stop(self) -> None:
        """Come to rest, with any foot that was moved back on the ground."""
        self._wait.halt()
        if self._link.state.mode.is_up:
            self._wait.rest("stop")

    def wait(self, seconds: float) -> None:
        """Let time pass, which in a simulation `time.sleep` does not."""
        self._wait.pause(_seconds(seconds))

    def walk_to(
        self,
        x: float,
        y: float,
        yaw: float | None = None,
        *,
        frame: str = WalkTo.frame,
        timeout: float | None = None,
    ) -> None:
        """Walk in a straight line to a place in `odom`, turning to any `yaw` on the way."""
        x, y, heading = _numbers("x, y and yaw", (x, y, yaw or 0.0), 3)
        request = WalkTo(x, y, None if yaw is None else heading, frame)
        self._wait.perform(request, inf if timeout is None else _seconds(timeout))

    def turn_to(self, yaw: float, *, timeout: float | None = None) -> None:
        """Turn on the spot, the shorter way, to a heading in `odom`."""
        self.stop()
        self.walk_to(self.state.x, self.state.y, *_numbers("yaw", (yaw,), 1), timeout=timeout)

    def drive(
        self,
        vx: float = 0.0,
        vy: float = 0.0,
        wz: float = 0.0,
        *,
        seconds: float,
        stop: bool = True,
    ) -> None:
        """Walk at a velocity in `base_link`. Without `stop`, the next call must follow at once."""
        velocity, top = _numbers("vx, vy and wz", (vx, vy, wz), 3), self.model.gait.max_speed
        if hypot(*velocity[:2]) > top:
            raise OptionError(f"{self.model.name} walks at {top:g} m/s at most; ask for less")
        self._wait.drive(velocity, _seconds(seconds), stop)

    def move_foot(self, leg: str, point: Sequence[float], *, frame: str = MoveFoot.frame) -> None:
        """Hold a foot at x and y from the middle of the stance, and z above the ground."""
        leg_number(leg)
        x, y, z = _numbers("a foot's x, y and z", point, 3)
        self._wait.perform(MoveFoot(leg, (x, y, z), frame), PATIENCE)

    def play(self, name: str, file: str | Path | None = None) -> None:
        """Play a sequence of poses that the robot knows, or one of a YAML file."""
        text = name if file is None else find_sequence(name, load_sequences(file)).text
        self._wait.perform(Play(text), inf)

    def set_body_pose(
        self,
        x: float = 0.0,
        y: float = 0.0,
        z: float = 0.0,
        roll: float = 0.0,
        pitch: float = 0.0,
        yaw: float = 0.0,
    ) -> None:
        """Move the body from where the stance has it. It stays so, also while walking."""
        pose = np.array(_numbers("a body pose", (x, y, z, roll, pitch, yaw), 6))
        check_pose(self.model, pose, "that")
        self._wait.mode_while_up("set_body_pose")
        self.stop()
        body, before = self._link.state.body, self._link.command.body_pose
        feet = seen_from(pose, placed_by(before, body.feet))
        if (self._body.inverse(feet)[1] & ~body.out).any():
            raise RefusedError("the legs do not reach the ground from that pose; ask for less")
        self._wait.pose(pose)

    def set_gait(self, name: str) -> None:
        """Walk with another gait."""
        self._link.choose("gait", str(name))
        self._wait.let_it_answer()

    def set_stance(self, name: str) -> None:
        """Take another stance of the robot file, such as `rough`."""
        self._link.choose("stance", str(name))
        self._wait.let_it_answer()
        self.stop()

    def set_step_height(self, metres: float) -> None:
        """Have the timed gaits lift their feet so high; zero is the stance's own height."""
        self._link.choose("step_height", *_numbers("a step height", (metres,), 1))

    def set_speed(self, metres_a_second: float) -> None:
        """Set the speed of `walk_to`, and of the feet in `turn_to`."""
        self._link.choose("walk_speed", *_numbers("a speed", (metres_a_second,), 1))

    def forward_kinematics(self, leg: str, joints: Sequence[float]) -> Vector:
        """The tip of a foot in `base_link`, for its leg's joints from the body outwards."""
        kind = self._body.legs[number := leg_number(leg)]
        angles = _numbers(f"the joints of {leg}", joints, len(kind.limits))
        return self._body.to_body(number, kind.forward(angles))

    def inverse_kinematics(self, leg: str, point: Sequence[float]) -> tuple[float, ...]:
        """The joints that bring a foot to a point of `base_link`. Raises `RefusedError` if none."""
        (x, y, z), number = _numbers("a foot's x, y and z", point, 3), leg_number(leg)
        kind = self._body.legs[number]
        joints, is_reached = kind.inverse(self._body.to_leg(number, (x, y, z)))
        if not is_reached:
            near = ", ".join(f"{part:.3f}" for part in self.forward_kinematics(leg, joints))
            raise RefusedError(f"that is out of the reach of {leg}; it gets to ({near})")
        return joints

    @property
    def _wait(self) -> Waiter:
        if self._waiter is None:
            raise StoppedError("this robot has been closed; use it inside its `with` block")
        return self._waiter

    @property
    def _link(self) -> Link:
        return self._wait.link


def _numbers(what: str, values: Any, count: int) -> list[float]:
    try:
        numbers = [float(value) for value in values]
    except (TypeError, ValueError):
        numbers = []
    if len(numbers) != count or not all(map(isfinite, numbers)):
        raise OptionError(f"{what}: give {count} finite number{'s' * (count > 1)}, not {values!r}")
    return numbers


def _seconds(value: float) -> float:
    if (seconds := _numbers("seconds", (value,), 1)[0]) < 0.0:
        raise OptionError(f"{seconds:g} s is negative; give a time from 0 up")
    return seconds
