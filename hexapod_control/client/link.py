"""What lies between a script and its robot."""

from collections.abc import Sequence
from typing import Protocol

from hexapod_control.robot.model import Robot
from hexapod_control.signals import Command, Floats, Progress, State
from hexapod_control.tasks.requests import Report, Request


class Link(Protocol):
    """Only `tick` lets time pass. The properties are the newest that the robot has said."""

    robot: Robot

    @property
    def state(self) -> State: ...

    @property
    def command(self) -> Command: ...

    @property
    def progress(self) -> Progress: ...

    @property
    def report(self) -> Report: ...

    @property
    def gait(self) -> str: ...

    @property
    def reason(self) -> str:
        """The mode, and why."""

    @property
    def ground(self) -> Floats:
        """The map, as on the topic `ground`."""

    @property
    def time(self) -> float:
        """Seconds on a steady clock."""

    def tick(self) -> None:
        """Let one tick pass."""

    def request(self, name: str) -> str:
        """Call `stand`, `sit`, `estop` or `reset`. Returns the reason if that is refused."""

    def choose(self, name: str, value: str | float) -> None:
        """Set a live parameter of the gait node, or raise `OptionError`."""

    def drive(self, velocity: Sequence[float]) -> None:
        """Send a velocity, once."""

    def pose(self, pose: Sequence[float]) -> None:
        """Send the body's x, y, z, roll, pitch and yaw."""

    def send(self, request: Request) -> None:
        """Ask for a task that does not outlive the script."""

    def let_go(self) -> None:
        """Stop holding on to a task, which is now another program's."""

    def cancel(self) -> None:
        """End the task."""

    def close(self) -> None:
        """Give the robot up."""
