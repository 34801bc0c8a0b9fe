"""Hobby servos on a Lynxmotion SSC-32 or SSC-32U. They give no feedback."""

import re

import numpy as np

from hexapod_control.devices.port import Port, PortOpener, read_until
from hexapod_control.devices.servos.pwm.pulse_link import (
    PATIENCE,
    SILENT_TICKS,
    PulseLink,
    SilentBoardError,
)
from hexapod_control.errors import DeviceError
from hexapod_control.robot.model import TICK, Robot
from hexapod_control.signals import Flags, Floats
from hexapod_control.status import Reason

_CANCEL = b"\x1b"
_VERSION = re.compile(rb"(SSC32[ -~]*)\r")
_NUMBER = re.compile(rb"(-?\d{1,5})\r")
_ENABLE_REGISTER, _FIRST_OFFSET_REGISTER = 0, 32
_OFFSETS_ON, _ALL_OFF = 1 << 2, 1 << 15  # bits of the enable register
_MOST_OFFSET = 100  # µs
_TAKEOVER_TIME = 0.6  # s


def ssc32_version(port: Port) -> str | None:
    """The firmware's name, if an SSC-32 answers on this port."""
    for _ in range(3):
        port.write(_CANCEL + b"VER\r")
        if found := _VERSION.search(read_until(port, _VERSION.search, PATIENCE)):
            return found[1].decode()
    return None


class Ssc32Link(PulseLink):
    """One group move a tick. A query each tick shows that the board is there and has not reset.

    The board adds an offset to each pulse, and reports the sum. Stored offsets can be read and
    taken off, but not those set with `PO`, so pulses that are taken over glide to their goals.
    """

    def __init__(self, robot: Robot, path: str, opener: PortOpener) -> None:
        super().__init__(robot, path, opener)
        self._version = ""
        self._silent_ticks = 0
        self._sent = np.zeros(len(self.channels))
        self._pulsing = self._restarted = False
        self._glide_until = 0.0

    def connect(self) -> Floats:
        baud, longest_tick = self.robot.servos.baud, len(self.channels) * len("#31P1500") + 16
        if 10 * longest_tick / baud > TICK:
            raise DeviceError(
                f"{baud} baud is too slow for a move every tick;"
                " set the SSC-32 and servos.baud to 115200"
            )
        return super().connect()

    def read(self) -> tuple[Floats, Flags]:
        # The answer is to the last tick's query, so a tick never waits for the board.
        answer = self.port.read(0.0)
        self._silent_ticks = 0 if answer else self._silent_ticks + 1
        # Zeros from before the first pulse may come late, so they count only after it was seen.
        self._restarted |= self._pulsing and b"\0\0" in answer
        self._pulsing |= bool(self._sent.all()) and len(answer) > 1 and all(answer[-2:])
        self.port.write(self._query(self.channels[:2]))
        return super().read()

    def trouble(self) -> str:
        if self._restarted:
            return Reason("the SSC-32 restarted and dropped its pulses", "check its logic power")
        return self._silence() if self._silent_ticks >= SILENT_TICKS else ""

    def figures(self) -> dict[str, str]:
        return {"adapter": self._version}

    def _held_counts(self) -> Floats | None:
        if (version := ssc32_version(self.port)) is None:
            raise SilentBoardError(
                Reason(
                    f"no SSC-32 answers on {self.path} at {self.robot.servos.baud} baud",
                    "check its logic power and its baud setting (an SSC-32U comes set to 9600)",
                )
            )
        self._version, self._silent_ticks = version, 0
        pulses = self._ask_pulses()
        if self._sent.all() and not self._restarted and (pulses is None or pulses.all()):
            return self._sent  # they are our own, which the board would report less exactly
        self._sent = np.zeros(len(self.channels))
        return None if pulses is None or not pulses.all() else pulses - self._stored_offsets()

    def _start(self, counts: Floats, holding: bool) -> None:
        if holding and not self._sent.all():
            self._glide_until = self.port.time() + _TAKEOVER_TIME
        self._pulsing = self._restarted = False
        self._send(counts * holding)

    def _stop(self) -> None:
        self._pulsing, self._restarted, self._glide_until = False, False, 0.0
        self._send(np.zeros(len(self.channels)))

    def _send(self, counts: Floats) -> None:
        self._sent, pulses = counts, counts.astype(int).tolist()
        parts = (b"#%dP%d" % pair for pair in zip(self.channels, pulses, strict=True))
        milliseconds = round(1000 * (self._glide_until - self.port.time()))
        self.port.write(b"".join(parts) + (b"T%d\r" % milliseconds if milliseconds > 0 else b"\r"))

    def _stored_offsets(self) -> Floats:
        """In µs. Firmware before 2.01 has no registers, and gives no answer."""
        if self._register(_ENABLE_REGISTER) & (_OFFSETS_ON | _ALL_OFF) != _OFFSETS_ON:
            return np.zeros(len(self.channels))
        offsets = [self._register(_FIRST_OFFSET_REGISTER + pin) for pin in self.channels]
        return np.array([offset if abs(offset) <= _MOST_OFFSET else 0 for offset in offsets], float)

    def _register(self, number: int) -> int:
        self.port.write(b"R%d\r" % number)
        found = _NUMBER.search(read_until(self.port, _NUMBER.search, PATIENCE))
        return int(found[1]) if found else 0

    def _ask_pulses(self) -> Floats | None:
        """The pulse widths, to the 10 µs that the board reports, if two answers agree."""
        answers = []
        for _ in range(2):
            self.port.write(self._query(self.channels))
            answers.append(read_until(self.port, lambda a: len(a) >= len(self.channels), PATIENCE))
        if answers[0] != answers[1] or len(answers[0]) != len(self.channels):
            return None
        return np.array([10.0 * tens for tens in answers[0]])

    @staticmethod
    def _query(pins: list[int]) -> bytes:
        return b"".join(b"QP%d" % pin for pin in pins) + b"\r"

    def _silence(self) -> str:
        return Reason(f"the SSC-32 on {self.path} does not answer", "check its power and cable")
