"""How regular the tick is, and how long a goal takes to follow its reading."""

import statistics
import time
from collections import deque
from collections.abc import Callable

from rclpy.node import Node

from hexapod_control.devices.port import SerialPort
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.wires import NumbersOutbox
from hexapod_control.robot.model import TICK
from hexapod_control.status import Level, Reason, Status

_WINDOW = 150  # ticks
_PAUSE = 1.0  # s; a longer gap is a suspension or a stall, and says nothing of the pace


class TickTiming:
    """Publishes `tick/timing`, as seen at the servo port. Times are monotonic, in seconds."""

    def __init__(self, node: Node, on_write: Callable[[], None]) -> None:
        self.on_write = on_write
        self.heard = 0.0
        """When bytes last came from the port."""
        self.spoke: float | None = None
        """When bytes first went to the port since this was set to None."""
        self._outbox = NumbersOutbox(node, topics.TIMING, ("period", "read", "chain"))
        self._reads: deque[tuple[int, float, float, float]] = deque(maxlen=_WINDOW)
        self._last_s = 0.0
        self._chains: deque[float] = deque(maxlen=_WINDOW)

    def open_port(self, path: str, baud: int) -> SerialPort:
        """A `PortOpener` for the port that is timed."""
        return _TimedPort(path, baud, self)

    def read(self, stamp: int, now_s: float, began: float) -> None:
        """Note the bus read of a tick that the chain is to answer. `now_s` may be simulated."""
        period, self._last_s = now_s - self._last_s if self._reads else TICK, now_s
        if not 0.0 < period < _PAUSE:
            self._reads.clear()
            period = TICK
        ended = self.heard if self.heard > began else time.monotonic()
        self._reads.append((stamp, period, began, ended))

    def answered(self, stamp: int) -> None:
        """Note that the goals of a tick have been dealt with."""
        written = self.spoke or time.monotonic()
        for read_stamp, period, began, ended in reversed(self._reads):
            if read_stamp == stamp:
                self._chains.append(written - ended)
                if self._outbox.wanted:
                    self._outbox.send(stamp, (period, ended - began, written - ended))
                return

    def statuses(self) -> list[Status]:
        """One row about the last five seconds, once a tick has been answered."""
        if not self._chains:
            return []
        period = statistics.fmean(period for _, period, _, _ in self._reads)
        chain = statistics.median(self._chains)
        values = {"period (ms)": f"{period * 1e3:.2f}", "read to write (ms)": f"{chain * 1e3:.2f}"}
        if len(self._reads) == _WINDOW and (period > 1.1 * TICK or chain > TICK):
            message = Reason(
                "the computer or the network cannot keep up with the tick",
                "close other programs; or, with cores to spare, start with --process-per-node",
            )
            return [Status("timing", Level.WARN, message, values)]
        return [Status("timing", Level.OK, "on time", values)]


class _TimedPort(SerialPort):
    def __init__(self, path: str, baud: int, timing: TickTiming) -> None:
        super().__init__(path, baud)
        self._timing = timing

    def read(self, timeout: float) -> bytes:
        if data := super().read(timeout):
            self._timing.heard = time.monotonic()
        return data

    def write(self, data: bytes) -> None:
        self._timing.spoke = self._timing.spoke or time.monotonic()
        self._timing.on_write()
        super().write(data)
