"""The converter on Freenove's board, which measures the servos' battery and the computer's.

The addresses, the channels and the divider are those of Freenove's software. Its boards have had
two kinds of chip, and are told apart by the address that answers.
"""

from collections.abc import Callable, Sequence
from statistics import median
from typing import NamedTuple

from hexapod_control.devices.servos.pwm.i2c import Transfer
from hexapod_control.devices.servos.pwm.pulse_link import LEAST_SUPPLY, SILENT_TICKS
from hexapod_control.robot.model import Robot
from hexapod_control.safety.supply import SupplyWatch
from hexapod_control.status import Level, Reason, Status

_VOLTS_PER_COUNT = 3 * 5.0 / 255  # a divider of three, and a reference of 5 V
_SAMPLES = 3  # I2C has no checksum, so one reading proves nothing

Answers = Sequence[bytes | None]


class _Chip(NamedTuple):
    name: str
    address: int
    commands: tuple[int, int]  # for the servos' battery, and for the computer's
    read_count: int  # the last byte is the answer

    def transfers(self) -> list[Transfer]:
        return [Transfer(self.address, bytes((c,)), self.read_count) for c in self.commands]


_CHIPS = (
    _Chip("ADS7830", 0x48, (0x84, 0xA4), 1),  # channels 0 and 4, with the outside reference
    _Chip("PCF8591", 0x4F, (0x40, 0x41), 2),  # channels 0 and 1; it first sends its last result
)


class BatteryMonitor:
    """It asks for nothing unless `servos.battery_monitor` says that the board is Freenove's."""

    def __init__(self, robot: Robot) -> None:
        self._expected = robot.servos.battery_monitor == "freenove"
        taken = {chip.address for chip in robot.servos.chips}
        self._candidates = [c for c in _CHIPS if self._expected and c.address not in taken]
        self._chip: _Chip | None = None
        self._silent_ticks = 0
        self.servo_volts = self._computer_volts = 0.0
        self.computer = SupplyWatch(robot.safety, "computer voltage", "the computer's battery")

    @property
    def is_silent(self) -> bool:
        """Whether a converter should answer, and does not."""
        return self._expected and self._silent_ticks >= SILENT_TICKS

    def transfers(self) -> list[Transfer]:
        """One tick's. Until a chip has answered, they ask for each kind."""
        chips = [self._chip] if self._chip else self._candidates
        return [transfer for chip in chips for transfer in chip.transfers()]

    def take(self, answers: Answers, now_s: float) -> bool:
        """Take the answers to `transfers`. True if they brought both voltages."""
        if volts := self._volts_in(answers):
            self.servo_volts, self._computer_volts = volts
        self._silent_ticks = 0 if volts else self._silent_ticks + 1
        # A computer that runs without its battery is on a cable.
        if self.is_silent or self._computer_volts <= LEAST_SUPPLY:
            self.computer.forget()
        elif volts:
            self.computer.take(self._computer_volts, None, now_s)
        return bool(volts)

    def measure(self, run: Callable[[list[Transfer]], Answers]) -> bool:
        """Read both voltages afresh, by `run`. False if there is nothing that answers."""
        if not self._expected:
            return False
        samples = [v for _ in range(_SAMPLES) if (v := self._volts_in(run(self.transfers())))]
        if samples:
            self.servo_volts, self._computer_volts = map(median, zip(*samples, strict=True))
        self._silent_ticks = 0 if samples else SILENT_TICKS
        return bool(samples)

    def checks(self) -> list[Status]:
        """What the last `measure` says of the computer's battery."""
        volts = self._computer_volts
        return [self.computer.judge(volts)] if volts > LEAST_SUPPLY else []

    def statuses(self) -> list[Status]:
        """The computer's battery, or that neither is watched."""
        if not self.is_silent:
            return self.computer.statuses()
        message = Reason(
            "nothing watches the batteries: no converter answers at 0x48 or 0x4f",
            "if the board is not Freenove's, set servos.battery_monitor to none",
        )
        return [Status("servo voltage", Level.WARN, message)]

    def figures(self) -> dict[str, str]:
        """For `doctor` and `diagnostics`."""
        if self._chip is None or self.is_silent:
            return {}
        return {
            "converter": f"{self._chip.name} at 0x{self._chip.address:02x}",
            "servos' battery": f"{self.servo_volts:.1f} V",
            "computer's battery": f"{self._computer_volts:.1f} V",
        }

    def _volts_in(self, answers: Answers) -> tuple[float, float] | None:
        chips = [self._chip] if self._chip else self._candidates
        for chip, servos, computer in zip(chips, answers[::2], answers[1::2], strict=True):
            if servos and computer:
                self._chip = chip
                return servos[-1] * _VOLTS_PER_COUNT, computer[-1] * _VOLTS_PER_COUNT
        return None
