"""The batteries of Freenove's board, and the two converters that it has been made with."""

from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np

from hexapod_control.sim.world import World

_BATTERY = 8.0  # V, of two lithium cells
_DIVIDER, _BOARD_REFERENCE = 3, 5.0
_NOISE = 0.01  # V at the converter's pin; an estimate


class FreenoveBatteries:
    """Set `computer` (V), `switched_on` or the world's `motors.supply` to make trouble."""

    def __init__(self, world: World, seed: int) -> None:
        self.computer = _BATTERY
        self.switched_on = True
        """The switch of the servos' battery."""
        self._motors, self._random = world.motors, np.random.default_rng(seed)

    def pin(self, channel: int, computer_channel: int) -> float:
        """The volts on a converter's input. The servos' battery is on the first."""
        servos = _BATTERY * self._motors.voltage * self.switched_on
        volts = {0: servos, computer_channel: self.computer}.get(channel, 0.0)
        return volts / _DIVIDER + self._random.normal(0.0, _NOISE)


class Converter(ABC):
    """A chip of eight bits on the I2C bus."""

    address: ClassVar[int]

    def __init__(self, batteries: FreenoveBatteries) -> None:
        self._batteries, self._command, self._result = batteries, 0, 0x80

    @abstractmethod
    def transfer(self, data: bytes, read_count: int) -> bytes:
        """Take the bytes written, and give those read."""

    def _convert(self, volts: float, reference: float = _BOARD_REFERENCE) -> None:
        self._result = min(max(round(256 * volts / reference), 0), 255)


class Ads7830(Converter):
    """After TI's data sheet. The command's bits are SD, C2, C1, C0, PD1 and PD0, from the top."""

    address = 0x48

    def transfer(self, data: bytes, read_count: int) -> bytes:
        for command in data:
            channel = (0, 2, 4, 6, 1, 3, 5, 7)[command >> 4 & 7]
            volts = self._batteries.pin(channel, 4)
            if not command & 0x80:  # against its neighbour, and not against ground
                volts -= self._batteries.pin(channel ^ 1, 4)
            self._convert(volts, 2.5 if command & 0x08 else _BOARD_REFERENCE)
        return bytes([self._result] * read_count)


class Pcf8591(Converter):
    """With four single inputs. Each byte that it sends is the result of the conversion before."""

    address = 0x4F

    def transfer(self, data: bytes, read_count: int) -> bytes:
        self._command, answer = data[0] if data else self._command, bytearray()
        for _ in range(read_count):
            answer.append(self._result)
            self._convert(self._batteries.pin(self._command & 3, 1))
        return bytes(answer)
