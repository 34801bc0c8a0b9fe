"""Reading the same registers of every servo within a tick, on either kind of adapter."""

from collections.abc import Sequence
from typing import Protocol

from hexapod_control.devices.dynamixel.bus import Bus
from hexapod_control.devices.dynamixel.registers import Register

_BUDGET = 0.024  # s of a tick that reading may take
_SLACK = 0.008  # s by which a reply may be later than usual


class Reader(Protocol):
    """A way to read all servos."""

    def read(self, bus: Bus, run: Register) -> dict[int, bytes | None]:
        """The bytes of each servo that there was time to ask; None if it gave none."""


class _Patience:
    """A timeout that follows the round trip, so that a lost reply costs little of the tick."""

    def __init__(self) -> None:
        self._usual = _BUDGET

    @property
    def timeout(self) -> float:
        return min(_SLACK + 1.5 * self._usual, _BUDGET)

    def note(self, waited: float) -> None:
        self._usual += 0.2 * (min(waited, _BUDGET) - self._usual)


class SyncReader:
    """One SYNC_READ, which the USB2AX turns into a read of each servo."""

    def __init__(self, ids: Sequence[int]) -> None:
        self._ids = ids
        self._patience = _Patience()

    def read(self, bus: Bus, run: Register) -> dict[int, bytes | None]:
        start = bus.port.time()
        answers = bus.sync_read(self._ids, run, self._patience.timeout)
        self._patience.note(bus.port.time() - start)
        return dict(zip(self._ids, answers, strict=True))


class SingleReader:
    """One servo after another. Those that do not fit into a tick come first in the next."""

    def __init__(self, ids: Sequence[int]) -> None:
        self._ids = ids
        self._next = 0
        self._patience = _Patience()

    def read(self, bus: Bus, run: Register) -> dict[int, bytes | None]:
        answers: dict[int, bytes | None] = {}
        end = bus.port.time() + _BUDGET - _SLACK / 2
        while len(answers) < len(self._ids) and (start := bus.port.time()) < end:
            servo = self._ids[self._next]
            self._next = (self._next + 1) % len(self._ids)
            reply = bus.read(servo, run, self._patience.timeout)
            self._patience.note(bus.port.time() - start)
            answers[servo] = reply.data if reply else None
        return answers
