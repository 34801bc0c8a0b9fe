"""How regular the tick is, and how long a goal takes to follow its reading."""

import statistics
from collections import deque

from rclpy.node import Node

from hexapod_control.nodes import topics
from hexapod_control.nodes.wires import NumbersOutbox
from hexapod_control.robot.model import TICK
from hexapod_control.status import Level, Status

_WINDOW = 150  # ticks


class TickTiming:
    """Publishes `tick/timing`. Times are monotonic, in seconds."""

    def __init__(self, node: Node) -> None:
        self._outbox = NumbersOutbox(node, topics.TIMING, ("period", "read", "chain"))
        self._reads: deque[tuple[int, float, float, float]] = deque(maxlen=_WINDOW)
        self._chains: deque[float] = deque(maxlen=_WINDOW)

    def read(self, stamp: int, began: float, ended: float) -> None:
        """Note the bus read of a tick."""
        period = began - self._reads[-1][2] if self._reads else TICK
        self._reads.append((stamp, period, began, ended))

    def answered(self, stamp: int, now: float) -> None:
        """Note that the goals of a tick were handed to the bus at `now`."""
        for read_stamp, period, began, ended in reversed(self._reads):
            if read_stamp == stamp:
                self._chains.append(now - ended)
                if self._outbox.wanted:
                    self._outbox.send(stamp, (period, ended - began, now - ended))
                return

    def statuses(self) -> list[Status]:
        """One row about the last five seconds, once a tick has been answered."""
        if not self._chains:
            return []
        period = statistics.fmean(period for _, period, _, _ in self._reads)
        chain = statistics.median(self._chains)
        values = {"period (ms)": f"{period * 1e3:.2f}", "read to write (ms)": f"{chain * 1e3:.2f}"}
        if len(self._reads) == _WINDOW and (period > 1.1 * TICK or chain > TICK):
            message = "the computer or the network cannot keep up with the tick"
            return [Status("timing", Level.WARN, message, values)]
        return [Status("timing", Level.OK, "on time", values)]
