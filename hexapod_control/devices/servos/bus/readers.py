"""Reading the same registers of every servo within a tick, by whichever way the bus has."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence

from hexapod_control.devices.servos.bus.protocol1 import Protocol1Bus
from hexapod_control.devices.servos.bus.register import Register
from hexapod_control.devices.servos.bus.transfers import SPARE_BYTES, Bus, Reply

_SLACK = 0.008  # s by which a reply may be later than usual
_USB2AX_BUFFER = 128  # bytes in firmware v04, which nothing keeps from overflowing; v05 has 254

Answers = dict[int, Reply | None]


class Reader(ABC):
    """Servos that do not fit into the `budget`, in seconds of a tick, come first in the next.

    Its `timeout` follows the round trip, so that a lost reply costs little of the tick.
    """

    adapter = "a plain adapter"

    def __init__(self, ids: Sequence[int], budget: float) -> None:
        self.timeout = budget
        self.latency = 0.0
        """The seconds by which replies have lately been later than the wire explains."""
        self._ids, self._budget = list(ids), budget

    @abstractmethod
    def read(self, bus: Bus, run: Register) -> Answers:
        """The reply of each servo that there was time to ask; None if it gave none."""

    def ask_only(self, ids: Collection[int]) -> None:
        """Read these servos from now on. To wait for one that is gone would cost every tick."""
        self._ids = [i for i in self._ids if i in ids] + [i for i in ids if i not in self._ids]

    def _take_turn(self, count: int) -> list[int]:
        asked, self._ids = self._ids[:count], self._ids[count:] + self._ids[:count]
        return asked

    def _adapt(self, waited: float, wire_time: float, answered: bool) -> None:
        late = max(waited - wire_time, 0.0)
        most = max(self._budget - wire_time, _SLACK / 2)
        self.timeout += 0.2 * (min(_SLACK + 1.5 * late, most) - self.timeout)
        if answered:
            self.latency += 0.2 * (late - self.latency)


class SyncReader(Reader):
    """One SYNC_READ, which the servos answer in turn.

    Each waits for the one before it, so a dead servo can silence all that follow. The first one
    after the last answer is therefore asked last from then on. Behind a USB2AX, whose firmware is
    then given, it takes as many SYNC_READs as keep the replies to each within that one's buffer.
    """

    def __init__(self, ids: Sequence[int], budget: float, usb2ax: int | None = None) -> None:
        super().__init__(ids, budget)
        self._usb2ax = usb2ax
        if usb2ax is not None:
            self.adapter = f"USB2AX v{usb2ax:02}"

    def groups(self, bus: Bus, ids: list[int], run: Register) -> list[list[int]]:
        """The servos of each SYNC_READ."""
        size = max(len(ids), 1)
        if self._usb2ax is not None:
            size = _USB2AX_BUFFER // (bus.reply_frame + run.size + SPARE_BYTES)
        return [ids[start : start + size] for start in range(0, len(ids), size)]

    def read(self, bus: Bus, run: Register) -> Answers:
        each, request = bus.wire_time(1 + bus.reply_frame + run.size), bus.write_bytes(run, 0)
        bus.settle()
        room, answers = self._budget - bus.wire_time(request), Answers()
        end = bus.port.time() + self._budget
        for ids in self.groups(bus, self._ids[: max(int(room / each), 1)], run):
            if (start := bus.port.time()) >= end and answers:
                break
            self._ids = self._ids[len(ids) :] + ids
            replies = bus.sync_read(ids, run, self.timeout)
            wire_time = bus.wire_time(request) + each * len(ids)
            self._adapt(bus.port.time() - start, wire_time, ids[-1] in replies)
            if ids[-1] not in replies:
                blamed = ids[max(map(ids.index, replies), default=-1) + 1]
                self._ids.remove(blamed)
                self._ids.append(blamed)
            answers |= {servo: replies.get(servo) for servo in ids}
        return answers


class Usb2axReader(Reader):
    """One request, which the USB2AX turns into a read of each servo."""

    def __init__(self, ids: Sequence[int], budget: float, firmware: int) -> None:
        super().__init__(ids, budget)
        self.adapter = f"USB2AX v{firmware:02}"

    def read(self, bus: Bus, run: Register) -> Answers:
        assert isinstance(bus, Protocol1Bus)
        each = bus.wire_time(bus.read_bytes(run))
        bus.settle()
        ids, start = self._take_turn(max(int(self._budget / each), 1)), bus.port.time()
        replies = bus.usb2ax_read(ids, run, self.timeout)
        self._adapt(bus.port.time() - start, each * len(ids), bool(replies))
        return {servo: replies.get(servo) for servo in ids}


class SingleReader(Reader):
    """One servo after another."""

    def read(self, bus: Bus, run: Register) -> Answers:
        answers: Answers = {}
        end, each = bus.port.time() + self._budget, bus.wire_time(bus.read_bytes(run))
        bus.settle()
        while len(answers) < len(self._ids):
            (servo,), start = self._take_turn(1), bus.port.time()
            left = end - start + _SLACK / 4 if answers else self._budget
            answers[servo] = reply = bus.read(servo, run, min(self.timeout, left))
            waited = bus.port.time() - start
            self._adapt(waited, each, reply is not None)
            if bus.port.time() + (waited if reply else 0.0) > end:
                break
        return answers
