"""PCA9685 chips on a 100 kHz I2C bus, register by register as NXP's data sheet has them."""

from collections import deque

import numpy as np

from hexapod_control.devices.servos.pwm.i2c import Transfer, serve
from hexapod_control.signals import Floats
from hexapod_control.sim.emulators.servos.converters import Ads7830, Converter, FreenoveBatteries
from hexapod_control.sim.emulators.servos.hobby_servos import HobbyServos
from hexapod_control.sim.world import World

_BIT_TIME = 1e-5  # s
_OUTPUTS, _LAST_OUTPUT_REGISTER = 16, 69
_RESTART, _EXTCLK, _AI, _SLEEP, _ALLCALL = 0x80, 0x40, 0x20, 0x10, 0x01
_INVRT = 0x10
_FULL = 0x10  # in the high byte of a count


class Chip:
    """`oscillator` is its true frequency in Hz. It has no watchdog: pulses outlive the host."""

    def __init__(self, address: int, oscillator: float) -> None:
        self.address, self.oscillator = address, oscillator
        self.connected = True
        self.restart()

    def restart(self) -> None:
        """Lose logic power for a moment."""
        self.registers = bytearray(256)
        self.registers[:6] = 0x11, 0x04, 0xE2, 0xE4, 0xE8, 0xE0
        self.registers[9:70:4] = [_FULL] * _OUTPUTS
        self.registers[0xFE] = 0x1E

    @property
    def period(self) -> float:
        """Seconds from one pulse to the next."""
        return 4096 * (self.registers[0xFE] + 1) / self.oscillator

    def answers_to(self, address: int) -> bool:
        """Its own address, or the one that calls all chips."""
        all_call = self.registers[0] & _ALLCALL and address == self.registers[5] >> 1
        return self.connected and (address == self.address or bool(all_call))

    def pulses(self) -> tuple[Floats, Floats]:
        """For each output, the share of the period at which it rises, and its width in µs."""
        on, off = np.frombuffer(bytes(self.registers[6:70]), "<u2").astype(int).reshape(-1, 2).T
        counts = (off - on) % 4096
        if self.registers[1] & _INVRT:
            counts = -counts % 4096
        stopped = self.registers[0] & (_SLEEP | _RESTART | _EXTCLK)  # no clock is wired to it
        counts[((on | off) & _FULL << 8 > 0) | bool(stopped)] = 0
        return on % 4096 / 4096, counts * self.period / 4096 * 1e6

    def transfer(self, data: bytes, read_count: int) -> bytes | None:
        """The first byte points at a register. None if that is not acknowledged."""
        pointer, answer = data[0], bytearray()
        if _LAST_OUTPUT_REGISTER < pointer < 0xFA:
            return None
        for value in data[1:]:
            self._write(pointer, value)
            pointer = self._next(pointer)
        for _ in range(read_count):
            answer.append(self.registers[pointer])
            pointer = self._next(pointer)
        return bytes(answer)

    def _next(self, pointer: int) -> int:
        if not self.registers[0] & _AI:
            return pointer
        return 0 if pointer in (_LAST_OUTPUT_REGISTER, 0xFE, 0xFF) else pointer + 1

    def _write(self, register: int, value: int) -> None:
        registers = self.registers
        if register == 0:
            paused = value & _SLEEP and self.pulses()[1].any()
            restart = _RESTART if paused else registers[0] & _RESTART & ~value
            extclk = (registers[0] | (value if registers[0] & _SLEEP else 0)) & _EXTCLK
            registers[0] = value & 0x3F | restart | extclk
        elif register < 6:
            registers[register] = value & (0x1F if register == 1 else 0xFE)
        elif register <= _LAST_OUTPUT_REGISTER:
            registers[register] = value & 0x1F if register % 2 else value
            registers[0] &= ~_RESTART
        elif register < 0xFE:
            for output in range(_OUTPUTS):
                self._write(6 + 4 * output + register - 0xFA, value)
        elif register == 0xFE and registers[0] & _SLEEP:
            registers[register] = max(value, 3)


class Pca9685Bus:
    """The chips of the true robot's file. `pulses` has the last width on each output, in µs.

    Freenove's board also has `batteries`, and a `converter` that measures them.
    """

    def __init__(self, world: World, seed: int = 0) -> None:
        self.batteries = FreenoveBatteries(world, seed)
        is_freenove = world.robot.servos.battery_monitor == "freenove"
        self.converter: Converter | None = Ads7830(self.batteries) if is_freenove else None
        self.chips = [Chip(chip.address, chip.oscillator) for chip in world.robot.servos.chips]
        self.pulses = np.zeros(_OUTPUTS * len(self.chips))
        self.answer_time = 0.0
        self._servos = HobbyServos(world)
        self._pending = b""
        self._now = self._bus_free_at = world.time
        self._outputs = [chip.pulses() for chip in self.chips]
        self._changes: deque[tuple[float, int, tuple[Floats, Floats]]] = deque()

    def set_baud(self, baud: int) -> None:
        """The bus's clock is the kernel's business."""

    def restart(self, index: int) -> None:
        """One chip loses its logic power for a moment."""
        self.chips[index].restart()
        self._changes.append((self._bus_free_at, index, self.chips[index].pulses()))

    def receive(self, data: bytes, now: float) -> bytes:
        self._bus_free_at = max(self._bus_free_at, now)
        answers, self._pending = serve(self._pending + data, self._carry_out)
        self.answer_time = self._bus_free_at - now
        return answers

    def advance(self, now: float) -> bytes:
        while self._changes and self._changes[0][0] <= now:
            when, index, outputs = self._changes.popleft()
            self._pulse_until(when)
            self._outputs[index] = outputs
        self._pulse_until(now)
        self._servos.follow(self.pulses * self.batteries.switched_on)
        return b""

    def _pulse_until(self, time: float) -> None:
        """A servo learns of a new width only with its next pulse."""
        if time <= self._now:
            return
        rows = self.pulses.reshape(-1, _OUTPUTS)
        for chip, row, (rises, widths) in zip(self.chips, rows, self._outputs, strict=True):
            due = np.floor(time / chip.period - rises) > np.floor(self._now / chip.period - rises)
            row[due] = widths[due]
        self._now = time

    def _carry_out(self, transfer: Transfer) -> bytes | None:
        size = 1 + len(transfer.data) + (transfer.read_count and 1 + transfer.read_count)
        self._bus_free_at += (9 * size + 2) * _BIT_TIME
        if self.converter and transfer.address == self.converter.address:
            return self.converter.transfer(transfer.data, transfer.read_count)
        answer = None
        for index, chip in enumerate(self.chips):
            if transfer.data and chip.answers_to(transfer.address):
                answer = chip.transfer(transfer.data, transfer.read_count)
                if len(transfer.data) > 1:
                    self._changes.append((self._bus_free_at, index, chip.pulses()))
        return answer
