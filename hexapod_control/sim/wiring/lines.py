"""The cable between the host and an emulated device, and all that can go wrong on it."""

import math
import random
from collections import deque
from typing import Protocol, runtime_checkable

from hexapod_control.sim.emulators.base import Emulator


@runtime_checkable
class Timed(Protocol):
    """An emulator that minds the line's rate and takes time over its answers."""

    answer_time: float  # s, for the answer that `receive` last returned

    def set_baud(self, baud: int) -> None:
        """The host has opened the port at this rate."""


@runtime_checkable
class UsbPowered(Protocol):
    """An emulator that starts afresh when it is unplugged."""

    def lose_usb_power(self) -> None:
        """Forget all but what it has stored."""


@runtime_checkable
class MindsDtr(Protocol):
    """An emulator that can tell whether its port is open."""

    def hang_up(self) -> None:
        """The host has closed the port."""


class Line:
    """Carries bytes in order. Its public attributes inject faults into what the device sends."""

    def __init__(self, emulator: Emulator, seed: int = 0) -> None:
        self.emulator = emulator
        self.loss = 0.0
        """The chance that a piece vanishes."""
        self.corruption = 0.0
        """The chance that a piece has a byte changed, dropped or added."""
        self.delay = 0.0
        """Seconds by which every piece is late."""
        self.jitter = 0.0
        """The mean of a further delay, drawn from an exponential distribution for each piece."""
        self.split = 0.0
        """Seconds between the two parts that each piece then arrives in."""
        self.plugged = True
        self.session = 0
        """Counts unpluggings; a port opened before one stays dead after it."""
        self._timed = emulator if isinstance(emulator, Timed) else None
        self._random = random.Random(seed)
        self._on_the_way: deque[tuple[float, bytes]] = deque()

    @property
    def next_arrival(self) -> float:
        """When the next bytes reach the host; infinite if none are on their way."""
        return self._on_the_way[0][0] if self._on_the_way else math.inf

    def unplug(self) -> None:
        """Pull the USB plug. A device with a supply of its own keeps running."""
        if isinstance(self.emulator, UsbPowered):
            self.emulator.lose_usb_power()
        self.plugged = False
        self.session += 1
        self._on_the_way.clear()

    def plug(self) -> None:
        """Put the plug back."""
        self.plugged = True

    def set_baud(self, baud: int) -> None:
        """The host has chosen a rate."""
        if self._timed:
            self._timed.set_baud(baud)

    def hang_up(self) -> None:
        """The host has closed the port. A pseudo-terminal cannot tell."""
        if isinstance(self.emulator, MindsDtr):
            self.emulator.hang_up()

    def send(self, data: bytes, now: float) -> None:
        """Give the device bytes from the host."""
        if answer := self.emulator.receive(data, now):
            self._carry(answer, now + (self._timed.answer_time if self._timed else 0.0))

    def advance(self, now: float) -> None:
        """Let the device's time pass."""
        if data := self.emulator.advance(now):
            self._carry(data, now)

    def take(self, now: float) -> bytes:
        """The bytes that have reached the host."""
        data = b""
        while self._on_the_way and self._on_the_way[0][0] <= now:
            data += self._on_the_way.popleft()[1]
        return data

    def _carry(self, data: bytes, when: float) -> None:
        if not self.plugged or (self.loss and self._random.random() < self.loss):
            return
        if self.corruption and self._random.random() < self.corruption:
            at = self._random.randrange(len(data))
            wrong = bytes([data[at] ^ self._random.randrange(1, 256)])
            instead = self._random.choice([wrong, wrong, b"", wrong + data[at : at + 1]])
            data = data[:at] + instead + data[at + 1 :]
        when += self.delay + (self._random.expovariate(1 / self.jitter) if self.jitter else 0.0)
        if self.split and len(data) > 1:
            at = self._random.randrange(1, len(data))
            self._on_the_way.append((when, data[:at]))
            data, when = data[at:], when + self.split
        self._on_the_way.append((when, data))
