"""Hobby servos on NXP's PCA9685, by its data sheet (revision 4). Chips may share an I2C bus."""

import struct
from collections.abc import Sequence

import numpy as np

from hexapod_control.devices.port import PortOpener
from hexapod_control.devices.servos.pwm.freenove import BatteryMonitor
from hexapod_control.devices.servos.pwm.i2c import I2cMaster, Transfer, with_kernel_buses
from hexapod_control.devices.servos.pwm.pulse_link import (
    NO_POWER,
    SILENT_TICKS,
    PulseLink,
    SilentBoardError,
)
from hexapod_control.robot.hardware import PCA9685_OUTPUTS, ChipSpec
from hexapod_control.robot.model import Robot
from hexapod_control.signals import Flags, Floats
from hexapod_control.status import Level, Reason, Status

_MODE1, _MODE2, _SUBADR1, _ALLCALLADR = 0x00, 0x01, 0x02, 0x05
_LED0, _ALL_LED_OFF_H, _PRE_SCALE = 0x06, 0xFD, 0xFE
_AUTO_INCREMENT, _SLEEP, _ALL_CALL = 0x20, 0x10, 0x01  # in MODE1
_TOTEM_POLE = 0x04  # MODE2 as it starts: not inverted, and outputs change at the stop
_AS_IT_STARTS = {_SUBADR1: 0xE2, _ALLCALLADR: 0xE0}  # the nearest that it has to a name
_FULL = 0x1000  # in an on or an off count: always on, always off
_COUNTS = 4096
_PULSE_RATE = 50  # Hz
# Counts between the starts of neighbouring outputs' pulses, which spreads the servos' current.
# The last output's longest pulse still ends within the period.
_STAGGER = 200
_OSCILLATOR_START = 0.001  # s; twice the data sheet's
_ATTEMPTS = 3


def prescale(chip: ChipSpec) -> int:
    """The divider that comes nearest to 50 pulses a second."""
    return round(chip.oscillator / (_COUNTS * _PULSE_RATE)) - 1


def pulse_rate(chip: ChipSpec) -> float:
    """In Hz, if the chip's oscillator is as the robot file says."""
    return chip.oscillator / (_COUNTS * (prescale(chip) + 1))


class Pca9685Link(PulseLink):
    """Each tick writes every goal, and reads each chip's mode to see that it has not restarted.

    Outputs that are not the legs', such as a camera's, are left alone on a chip that is at 50 Hz.
    """

    def __init__(self, robot: Robot, path: str, opener: PortOpener) -> None:
        places = [divmod(servo.id, PCA9685_OUTPUTS) for servo in robot.servo_specs]
        chips = [robot.servos.chips[index] for index, _ in places]
        steps = np.array([1e6 / (_COUNTS * pulse_rate(chip)) for chip in chips])
        super().__init__(robot, path, with_kernel_buses(opener), steps)
        self.chips = [chip for chip in robot.servos.chips if chip in chips]
        self._outputs = [(c.address, out) for c, (_, out) in zip(chips, places, strict=True)]
        self._runs = _runs_of_neighbours(self._outputs)
        self._master = I2cMaster()
        self._unready = set(self.chips)
        self._silent_ticks, self._odd_ticks = (dict.fromkeys(self.chips, 0) for _ in range(2))
        self._failed = 0
        self._batteries = BatteryMonitor(robot)

    def read(self) -> tuple[Floats, Flags]:
        asked = [Transfer(chip.address, bytes((_MODE1,)), 1) for chip in self.chips]
        answers = self._run([*asked, *self._batteries.transfers()])
        for chip, mode in zip(self.chips, answers, strict=False):
            self._silent_ticks[chip] = 0 if mode else self._silent_ticks[chip] + 1
            if mode:
                odd = self._engaged and mode[0] & (_SLEEP | _AUTO_INCREMENT) != _AUTO_INCREMENT
                self._odd_ticks[chip] = self._odd_ticks[chip] + 1 if odd else 0
        if self._batteries.take(answers[len(asked) :], self.port.time()):
            self._volts = self._batteries.servo_volts
            self._watch_the_supply()
        elif self._batteries.is_silent:
            self._volts = 0.0
            self._supply.forget()
        return super().read()

    def checks(self) -> list[Status]:
        if not self._batteries.measure(lambda transfers: self._master.run(self.port, transfers)):
            return self._batteries.statuses()
        self._volts = self._batteries.servo_volts
        unpowered = Status("servo voltage", Level.ERROR, NO_POWER)
        own = self._supply.judge(self._volts) if self.supply() else unpowered
        return [own, *self._batteries.checks()]

    def reason_to_rest(self) -> str:
        return super().reason_to_rest() or self._batteries.computer.reason_to_rest()

    def statuses(self) -> list[Status]:
        return super().statuses() + self._batteries.statuses()

    def trouble(self) -> str:
        if silent := [chip for chip in self.chips if self._silent_ticks[chip] >= SILENT_TICKS]:
            return self._silence(silent)
        # I2C has no checksum, so one odd reading proves nothing.
        if restarted := [chip for chip in self.chips if self._odd_ticks[chip] >= _ATTEMPTS]:
            return Reason(
                f"the PCA9685 at {_named(restarted)} restarted, or another program changed it",
                "check that the servos do not pull its logic supply down",
            )
        return super().trouble()

    def figures(self) -> dict[str, str]:
        return {
            "adapter": f"PCA9685 at {_named(self.chips)}",
            "failed transfers": str(self._failed),
            **self._batteries.figures(),
        }

    def _held_counts(self) -> Floats | None:
        wanted = (_MODE1, _MODE2, _PRE_SCALE, *_AS_IT_STARTS)
        found = {chip: self._registers(chip.address, wanted) for chip in self.chips}
        if silent := [chip for chip, values in found.items() if not values]:
            raise SilentBoardError(self._silence(silent))
        self._unready = set()
        for chip, values in found.items():
            if not values.items() & _AS_IT_STARTS.items():
                raise SilentBoardError(
                    Reason(
                        f"the chip at {_named([chip])} on {self.path} is no PCA9685 (a current"
                        " sensor often has that address)",
                        "correct servos.chips",
                    )
                )
            self._silent_ticks[chip] = self._odd_ticks[chip] = 0
            running = not values[_MODE1] & _SLEEP and values[_MODE2] == _TOTEM_POLE
            if not (running and values[_PRE_SCALE] == prescale(chip)):
                self._unready.add(chip)
        if self._unready:
            return None
        counts = np.array([self._width(*output) for output in self._outputs], float)
        shortest, longest = self._count_range
        return counts if ((shortest <= counts) & (counts <= longest)).all() else None

    def _start(self, counts: Floats, holding: bool) -> None:
        for chip in self.chips:
            settings = [(_MODE1, _AUTO_INCREMENT | _ALL_CALL)]
            if chip in self._unready:
                # Old counts would be other widths at the new rate, which only a sleeper accepts.
                settings[:0] = (
                    (_ALL_LED_OFF_H, _FULL >> 8),
                    (_MODE1, _SLEEP | _ALL_CALL),
                    (_PRE_SCALE, prescale(chip)),
                    (_MODE2, _TOTEM_POLE),
                )
            self._insist([Transfer(chip.address, bytes(setting)) for setting in settings])
            if chip in self._unready and not self._has_its_rate(chip):
                raise SilentBoardError(f"the PCA9685 at {_named([chip])} did not take its settings")
        self._unready = set()
        self.port.read(_OSCILLATOR_START)
        self._send(counts * holding)

    def _send(self, counts: Floats) -> None:
        widths, transfers = counts.astype(int).tolist(), []
        for run in self._runs:
            address, first = self._outputs[run[0]]
            data = bytes((_LED0 + 4 * first,))
            for output, joint in enumerate(run, first):
                on = _STAGGER * output
                data += struct.pack("<2H", on, on + widths[joint] if widths[joint] else _FULL)
            transfers.append(Transfer(address, data))
        self._run(transfers)

    def _stop(self) -> None:
        # One byte each, which needs no auto-increment, so it works on a chip in any state.
        self._insist(
            [
                Transfer(address, bytes((_LED0 + 4 * output + 3, _FULL >> 8)))
                for address, output in self._outputs
            ]
        )

    def _has_its_rate(self, chip: ChipSpec) -> bool:
        return self._registers(chip.address, (_PRE_SCALE,)).get(_PRE_SCALE) == prescale(chip)

    def _width(self, address: int, output: int) -> int:
        """In counts; zero without pulses."""
        first = _LED0 + 4 * output
        if not (values := self._registers(address, range(first, first + 4))):
            return 0
        on, off = struct.unpack("<2H", bytes(values.values()))
        return 0 if (on | off) & _FULL else int(off - on) % _COUNTS

    def _registers(self, address: int, registers: Sequence[int]) -> dict[int, int]:
        """Their values once two readings agree; empty if none do. Nothing is changed."""
        asked = [Transfer(address, bytes((register,)), 1) for register in registers]
        seen = []
        for _ in range(2 * _ATTEMPTS):
            values = b"".join(value or b"" for value in self._run(asked))
            if len(values) == len(asked) and values in seen:
                return dict(zip(registers, values, strict=True))
            seen.append(values)
        return {}

    def _insist(self, transfers: Sequence[Transfer]) -> None:
        for _ in range(_ATTEMPTS):
            if None not in (results := self._run(transfers)):
                return
        failed = {t.address for t, result in zip(transfers, results, strict=True) if result is None}
        raise SilentBoardError(self._silence([c for c in self.chips if c.address in failed]))

    def _run(self, transfers: Sequence[Transfer]) -> list[bytes | None]:
        results = self._master.run(self.port, transfers)
        self._failed += results.count(None)
        return results

    def _silence(self, chips: Sequence[ChipSpec]) -> str:
        return Reason(
            f"the PCA9685 at {_named(chips)} on {self.path} does not answer",
            "check its logic power, SDA and SCL, and servos.chips",
        )


def _named(chips: Sequence[ChipSpec]) -> str:
    return " and ".join(f"0x{chip.address:02x}" for chip in chips)


def _runs_of_neighbours(outputs: Sequence[tuple[int, int]]) -> list[list[int]]:
    """The joints in groups on consecutive outputs of one chip, which one transfer can set."""
    runs: list[list[int]] = []
    for joint in sorted(range(len(outputs)), key=outputs.__getitem__):
        address, output = outputs[joint]
        if runs and outputs[runs[-1][-1]] == (address, output - 1):
            runs[-1].append(joint)
        else:
            runs.append([joint])
    return runs
