"""What all boards for hobby servos share: pulse widths, an assumed pose and a gentle start."""

from abc import abstractmethod

import numpy as np

from hexapod_control.devices.port import PortOpener
from hexapod_control.devices.servos.link import ServoLink
from hexapod_control.devices.servos.scale import ServoScale
from hexapod_control.errors import DeviceError
from hexapod_control.kinematics.body import seated_pose
from hexapod_control.robot.model import LEG_NAMES, Robot
from hexapod_control.safety.supply import SupplyWatch
from hexapod_control.signals import Flags, Floats
from hexapod_control.status import Level, Reason, Status

SILENT_TICKS = 15
"""Without an answer, after which a board is given up."""
PATIENCE = 0.2
"""Seconds to wait for an answer while the robot does not move."""
LEAST_SUPPLY = 3.0
"""Volts, below which there is no battery at all."""
NO_POWER = Reason("the servos have no power", "check the battery, its switch and any relay")

_UNPOWERED_TICKS = 8  # far longer than a relay takes to close
_CENTRE_PULSE = 1500  # µs
_LEG_TIME = 0.25  # s, in which a hobby servo turns by about 90°
_WAKING_ORDER = (
    "lm",
    "rm",
    "lf",
    "rr",
    "rf",
    "lr",
)  # opposite legs in turn, to keep the body level


class PulseLink(ServoLink):
    """A servo without pulses is limp, and nothing tells where it is.

    It is taken to be in the `sit` stance, to which it jumps at full speed at its first pulse. All
    of them at once could throw the body and brown the supply out, so the legs start one by one.
    `pulse_steps` are the microseconds that one of the board's counts stands for.
    """

    measures = False

    def __init__(
        self, robot: Robot, path: str, opener: PortOpener, pulse_steps: Floats | float = 1.0
    ) -> None:
        super().__init__(robot, path, opener)
        self.channels = [servo.id for servo in robot.servo_specs]
        gains = np.array([s.pulse_gain or robot.servos.pulse_gain for s in robot.servo_specs])
        ranges = [servo.pulse_range or robot.servos.pulse_range for servo in robot.servo_specs]
        shortest, longest = np.transpose(ranges) / pulse_steps
        self._scale = ServoScale(robot, pulse_steps / gains, _CENTRE_PULSE / pulse_steps)
        self._count_range = np.ceil(shortest), np.floor(longest)
        self.limits = self._scale.limits(*self._count_range)
        seated = seated_pose(robot)
        self._goals = self._seated = np.clip(seated, *self.limits)
        turns = [_WAKING_ORDER.index(leg) for leg in LEG_NAMES]
        self._turns = np.repeat(turns, len(robot.leg.joints))
        self._legs_awake, self._next_leg_at = 0, 0.0
        self._engaged = self._lost_power = False
        self._supply = SupplyWatch(robot.safety)
        self._volts, self._unpowered_ticks = 0.0, 0

    @property
    def is_holding(self) -> bool:
        """Whether any servo gets pulses, ours or those that an earlier program left."""
        return self._legs_awake > 0

    @abstractmethod
    def _held_counts(self) -> Floats | None:
        """What the board now sends to the servos; None if any is without pulses or power.

        Raises `SilentBoardError`.
        """

    @abstractmethod
    def _start(self, counts: Floats, holding: bool) -> None:
        """Get the board ready to send `counts`. Unless it is `holding` them, it sends no pulse."""

    @abstractmethod
    def _send(self, counts: Floats) -> None:
        """Set each servo's pulse; zero is none."""

    @abstractmethod
    def _stop(self) -> None:
        """End all pulses."""

    def connect(self) -> Floats:
        self.open()
        if isinstance(pose := self._held_pose(), str):
            raise DeviceError(pose)
        return pose

    def read(self) -> tuple[Floats, Flags]:
        return self._goals, np.ones(len(self.channels), bool)

    def checks(self) -> list[Status]:
        """The board's supply as it is now. `doctor` prints these, and an error refuses torque."""
        return []

    def find_pose(self) -> Floats | str:
        if isinstance(pose := self._held_pose(), str):
            return pose
        if errors := [row.message for row in self.checks() if row.level is Level.ERROR]:
            return Reason.of(*errors)
        self._lost_power, self._unpowered_ticks = False, 0
        return pose

    def trouble(self) -> str:
        return NO_POWER if self._lost_power else ""

    def supply(self) -> float:
        return self._volts if self._volts > LEAST_SUPPLY else 0.0

    def reason_to_rest(self) -> str:
        return self._supply.reason_to_rest()

    def statuses(self) -> list[Status]:
        return self._supply.statuses()

    def engage(self, pose: Floats) -> None:
        self._goals, self._engaged = pose, True
        self._start(self._counts(pose), self.is_holding)

    def wake(self) -> bool:
        now = self.port.time()
        if now >= self._next_leg_at:
            if self._legs_awake == len(LEG_NAMES):
                return True
            self._legs_awake, self._next_leg_at = self._legs_awake + 1, now + _LEG_TIME
        self.write(self._goals)
        return False

    def write(self, goals: Floats) -> Floats:
        counts = self._counts(goals)
        self._send(counts * (self._turns < self._legs_awake))
        self._goals = self._scale.positions(counts)
        return self._goals

    def release(self) -> None:
        self._engaged = False
        self._forget_the_pose()
        self._stop()

    def _held_pose(self) -> Floats | str:
        """These boards have no watchdog, so they may hold the pose of a program that has died."""
        try:
            held = self._held_counts()
        except SilentBoardError as error:
            return str(error)
        if held is None or (self._engaged and self._legs_awake < len(LEG_NAMES)):
            self._forget_the_pose()
        else:
            self._goals, self._legs_awake = self._scale.positions(held), len(LEG_NAMES)
        return self._goals

    def _watch_the_supply(self, amps: float | None = None) -> None:
        """For a board that has just measured `_volts`."""
        if self._volts > LEAST_SUPPLY:
            self._unpowered_ticks = 0
            self._supply.take(self._volts, amps, self.port.time())
        elif not self._engaged:
            self._supply.forget()
        else:
            self._unpowered_ticks += 1
            if self._unpowered_ticks >= _UNPOWERED_TICKS:
                self.release()  # or all servos would jump at once when the power came back
                self._lost_power = True

    def _counts(self, positions: Floats) -> Floats:
        counts: Floats = np.clip(self._scale.counts(positions), *self._count_range)
        return counts

    def _forget_the_pose(self) -> None:
        self._goals, self._legs_awake, self._next_leg_at = self._seated, 0, 0.0


class SilentBoardError(DeviceError):
    """The port is there, but the board does not answer as it should."""
