"""Reading the same registers of every servo within a tick, on either kind of adapter."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from hexapod_control.devices.dynamixel.bus import Bus
from hexapod_control.devices.dynamixel.registers import Register

_BUDGET = 0.024  # s of a tick that reading may take
_SLACK = 0.008  # s by which a reply may be later than usual


class Reader(ABC):
    """Its `timeout` follows the round trip, so that a lost reply costs little of the tick."""

    def __init__(self, ids: Sequence[int]) -> None:
        self.timeout = _BUDGET
        self._ids = ids

    @abstractmethod
    def read(self, bus: Bus, run: Register) -> dict[int, bytes | None]:
        """The bytes of each servo that there was time to ask; None if it gave none."""

    def _adapt(self, waited: float) -> None:
        self.timeout += 0.2 * (min(_SLACK + 1.5 * waited, _BUDGET) - self.timeout)


class SyncReader(Reader):
    """One SYNC_READ, which the USB2AX turns into a read of each servo."""

    def read(self, bus: Bus, run: Register) -> dict[int, bytes | None]:
        start = bus.port.time()
        answers = bus.sync_read(self._ids, run, self.timeout)
        self._adapt(bus.port.time() - start)
        return dict(zip(self._ids, answers, strict=True))


class SingleReader(Reader):
    """One servo after another. Those that do not fit into a tick come first in the next."""

    _next = 0

    def read(self, bus: Bus, run: Register) -> dict[int, bytes | None]:
        answers: dict[int, bytes | None] = {}
        end = bus.port.time() + _BUDGET
        while len(answers) < len(self._ids):
            servo, start = self._ids[self._next], bus.port.time()
            self._next = (self._next + 1) % len(self._ids)
            reply = bus.read(servo, run, min(self.timeout, end - start + _SLACK / 4))
            answers[servo] = reply.data if reply else None
            waited = bus.port.time() - start
            self._adapt(waited)
            if bus.port.time() + (waited if reply else 0.0) > end:
                break
        return answers
