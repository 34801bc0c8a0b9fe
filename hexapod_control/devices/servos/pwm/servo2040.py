"""Hobby servos on a Servo 2040 with the Chica firmware, with its relay, feet and supply."""

import contextlib

import numpy as np

from hexapod_control.devices.port import PortOpener
from hexapod_control.devices.servos.pwm import chica
from hexapod_control.devices.servos.pwm.pulse_link import (
    LEAST_SUPPLY,
    PATIENCE,
    SILENT_TICKS,
    PulseLink,
    SilentBoardError,
)
from hexapod_control.errors import DeviceError
from hexapod_control.robot.model import LEG_NAMES, Robot
from hexapod_control.signals import Flags, Floats
from hexapod_control.status import Reason, Status

_TICK_PATIENCE = 0.008  # s; USB takes 1 or 2 ms
_ATTEMPTS = 5
_UNSET_PULSE = 1500  # µs; what a fresh board sends when its relay closes
_HYSTERESIS = (
    0.05  # V to either side of a foot's threshold, for a resistor's slow and noisy voltage
)


class Servo2040Link(PulseLink):
    """Each tick reads the six sensor inputs, the current and the voltage.

    The relay is between the battery and the board, so a limp robot's battery cannot be seen.
    """

    def __init__(self, robot: Robot, path: str, opener: PortOpener) -> None:
        super().__init__(robot, path, opener)
        touch = robot.touch if robot.touch and robot.touch.driver == "servo2040" else None
        self._feet = [touch.input_of(leg) for leg in LEG_NAMES] if touch else []
        self._high = [False] * len(self._feet)
        self._reader = chica.Reader()
        self.inputs = [0.0] * chica.SENSORS
        """The sensor inputs, in volts."""
        self._amps, self._silent_ticks = 0.0, 0

    def close(self) -> None:
        """Wait for an answer first, which shows that the board has read all that came before.

        It stops reading when the port closes. A frame that this cut short would be filled up with
        ones, which close the relay and throw a servo to its end.
        """
        with contextlib.suppress(DeviceError):
            self._reader.get(self.port, chica.VOLTAGE, 1, PATIENCE)
        super().close()

    def read(self) -> tuple[Floats, Flags]:
        if self._sense(_TICK_PATIENCE):
            self._watch_the_supply(self._amps)
        return super().read()

    def touches(self) -> Flags | None:
        if self._silent_ticks or not self._feet:
            return None
        for leg, foot in enumerate(self._feet):
            slack = _HYSTERESIS if self._high[leg] else -_HYSTERESIS
            self._high[leg] = self.inputs[foot.input - 1] + slack > foot.threshold
        return np.logical_xor(self._high, [foot.active_low for foot in self._feet])

    def checks(self) -> list[Status]:
        return [self._supply.judge(volts)] if (volts := self.supply()) else []

    def trouble(self) -> str:
        return self._silence() if self._silent_ticks >= SILENT_TICKS else super().trouble()

    def figures(self) -> dict[str, str]:
        return {
            "adapter": "Servo 2040",
            "supply": f"{self._volts:.1f} V, {self._amps:.1f} A",
            "sensor inputs": ", ".join(f"{volts:.1f} V" for volts in self.inputs),
        }

    def _held_counts(self) -> Floats | None:
        """The firmware gives each servo's last width, whether it still sends it or not."""
        if not any(self._sense(PATIENCE) for _ in range(_ATTEMPTS)):
            raise SilentBoardError(self._silence())
        seen = []
        for _ in range(_ATTEMPTS):
            widths = self._reader.get(self.port, 0, chica.SERVOS, PATIENCE)
            if widths and widths in seen:
                held = np.array(widths, float)[self.channels]
                is_set = held.all() and (held != _UNSET_PULSE).any()
                # A program that died while it started the legs leaves these, some of them unsent.
                is_seated = np.array_equal(held, self._counts(self._seated))
                return held if is_set and not is_seated and self._volts > LEAST_SUPPLY else None
            seen.append(widths)
        raise SilentBoardError(self._silence())

    def _start(self, counts: Floats, holding: bool) -> None:
        # Closing the relay starts every servo's pulses. Those of a limp robot are ended in the same
        # packet, and if one slips out between the two frames it is the right one.
        self._send(counts)
        chica.send(self.port, chica.setting(chica.RELAY, [1]) + self._pulses(counts * holding))

    def _send(self, counts: Floats) -> None:
        chica.send(self.port, self._pulses(counts))

    def _stop(self) -> None:
        # With the relay open a width is only stored. These tell the next program that none is sent.
        unset = chica.setting(0, [_UNSET_PULSE] * chica.SERVOS)
        chica.send(self.port, chica.setting(chica.RELAY, [0]) + unset)

    def _pulses(self, counts: Floats) -> bytes:
        widths = np.zeros(chica.SERVOS, int)
        widths[self.channels] = counts
        return chica.setting(0, widths.tolist())

    def _sense(self, timeout: float) -> bool:
        count = chica.VOLTAGE + 1 - chica.FIRST_SENSOR
        if (values := self._reader.get(self.port, chica.FIRST_SENSOR, count, timeout)) is None:
            self._silent_ticks += 1
            return False
        *inputs, current, voltage = values
        self.inputs = [value / chica.COUNTS_PER_VOLT for value in inputs]
        self._amps = (current - chica.NO_CURRENT) * chica.AMPS_PER_COUNT
        self._volts, self._silent_ticks = voltage / chica.COUNTS_PER_VOLT, 0
        return True

    def _silence(self) -> str:
        return Reason(
            f"no Servo 2040 answers on {self.path}",
            "check its cable, and that it has the Chica firmware",
        )
