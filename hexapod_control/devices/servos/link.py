"""What the servo loop needs of any kind of servo."""

from abc import ABC, abstractmethod

import numpy as np

from hexapod_control.devices.port import Port, PortOpener
from hexapod_control.devices.usb import PortFinder
from hexapod_control.errors import DeviceError
from hexapod_control.robot.model import Robot
from hexapod_control.safety.health import Vitals
from hexapod_control.signals import Flags, Floats
from hexapod_control.status import Reason, Status


class ServoLink(ABC):
    """A robot's servos on one port, in joint units. Any transfer may raise `DeviceError`."""

    measures = True
    """Whether `read` gives measured positions, and not just the last goals."""
    loss_advice = "run `hexapod doctor`"
    """What to do about positions that are lost."""
    limits: tuple[Floats, Floats]
    """The lowest and highest goals that the joints and their servos allow."""

    def __init__(self, robot: Robot, path: str, opener: PortOpener) -> None:
        self.robot = robot
        self.path = path
        self.spared: Flags = np.zeros(len(robot.joint_names), bool)
        """The joints of legs that are out. `connect` and `find_pose` do without their servos."""
        self.given_up: Flags = np.zeros(len(robot.joint_names), bool)
        """Those that are no longer driven."""
        self._opener = opener
        self._port: Port | None = None
        self._finder: PortFinder | None = None

    @property
    def is_open(self) -> bool:
        """Whether the port is open."""
        return self._port is not None

    @property
    def port(self) -> Port:
        """The open port."""
        if self._port is None:
            raise DeviceError(Reason(f"{self.path} has gone", "check its USB cable"))
        return self._port

    def open(self) -> None:
        """Open the port; after the first time, under whatever name it has now."""
        path = self._finder.current() if self._finder else self.path
        self._port = self._opener(path, self.robot.servos.baud)
        self._finder = self._finder or PortFinder(path)

    def close(self) -> None:
        """Give the port up and leave the servos as they are."""
        if self._port is not None:
            self._port.close()
            self._port = None

    @abstractmethod
    def connect(self) -> Floats:
        """Open the port, check the hardware without moving it, and return the pose."""

    @abstractmethod
    def read(self) -> tuple[Floats, Flags]:
        """Positions, and which of them came in this time."""

    @abstractmethod
    def find_pose(self) -> Floats | str:
        """A pose sure enough to give torque at, or else the reason why there is none."""

    @abstractmethod
    def engage(self, pose: Floats) -> None:
        """Give torque, holding `pose`, and restore whatever the servos have forgotten."""

    @abstractmethod
    def write(self, goals: Floats) -> Floats:
        """Send goals, and return them as rounded."""

    @abstractmethod
    def release(self) -> None:
        """Take torque away."""

    def weaken(self, share: float) -> bool:
        """Hold the goals with only a share of the torque, until `engage`. False if it cannot.

        It must not give torque back to a servo that has shut itself down.
        """
        return False

    def wake(self) -> bool:
        """Go on giving torque, once a tick after `engage`. True when every servo has it."""
        return True

    def set_soft(self, soft: bool) -> bool:
        """Choose `soft_compliance` or `compliance`; true if the servos are now soft."""
        return False

    def read_vitals(self) -> Vitals | None:
        """The next servo's temperature and voltage, for servos that report them."""
        return None

    def why_slow(self) -> str:
        """Why positions are missing from many ticks, and the cure."""
        return "positions come too seldom; one is needed for each joint every 33 ms"

    def touches(self) -> Flags | None:
        """Which feet touch, if the last `read` brought that from a board with inputs for them."""
        return None

    def supply(self) -> float:
        """The volts that a board measures for all its servos; zero if it does not."""
        return 0.0

    def reason_to_rest(self) -> str:
        """Why a board that watches the supply wants the robot to sit; empty if it does not."""
        return ""

    def statuses(self) -> list[Status]:
        """Rows of its own for `diagnostics`."""
        return []

    def trouble(self) -> str:
        """Why the servos cannot be relied on; empty if they can."""
        return ""

    def failed(self) -> Flags:
        """The joints that `trouble` speaks of."""
        return np.zeros(len(self.given_up), bool)

    def doubted(self) -> Flags:
        """The joints that seem to have just failed. It is too soon to be sure."""
        return np.zeros(len(self.given_up), bool)

    def give_up(self, joints: Flags) -> None:
        """Stop driving these servos, and expect nothing of them, until the next `find_pose`."""
        self.given_up = self.given_up | joints

    def figures(self) -> dict[str, str]:
        """Counters for `diagnostics`."""
        return {}
