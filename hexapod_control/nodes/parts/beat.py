"""When readings leave the servo node, so that a sensor's node can send one sample just before.

The estimator takes only the newest sample in each tick. Waking for the other two, and sending them,
costs a fifth of the whole graph's processor time.
"""

import math
import time

from rclpy.node import Node
from std_msgs.msg import Float64

from hexapod_control.nodes.core import topics
from hexapod_control.nodes.core.wires import Inbox, Outbox
from hexapod_control.robot.model import TICK
from hexapod_control.smoothing import clip

_TICKS_APART = 30
_EARLY = 3  # ticks in each 30 whose reading may leave sooner than was said
_LIFE = 3.0  # s for which a beat is believed
_SPARE = 0.001  # s between a sample and its reading
_LONGEST_LEAD = 0.006  # s; a computer that needs more sends each sample as it comes
_LEARNING = 0.001  # s with each sample; one stall of the whole computer says little
_FORGETTING = 0.97  # with each sample, of the longest that sending has taken


class BeatOutbox(Outbox):
    """Says once a second in how many seconds the next reading is to be expected."""

    def __init__(self, node: Node) -> None:
        super().__init__(node, topics.BEAT)
        self._times: list[float] = []

    def note(self, now: float) -> None:
        """A tick's reading has left at this monotonic time."""
        self._times.append(now)
        if len(self._times) == _TICKS_APART:
            if self.wanted:
                self.publish(Float64(data=time_to_next(self._times)))
            self._times.clear()


def time_to_next(times: list[float]) -> float:
    """Seconds from the last of these readings to the next one, if that is among the earlier."""
    return sorted((sent - times[-1] + TICK / 2) % TICK + TICK / 2 for sent in times)[_EARLY]


class Beat:
    """Times a sensor's samples. Times are monotonic, in seconds."""

    def __init__(self) -> None:
        self._reading = -math.inf
        self._sending = 0.0

    def hear(self, reading: float) -> None:
        """A reading is expected at this time, and every tick from then on."""
        self._reading = reading

    def next_turn(self, now: float) -> float | None:
        """When to take the next sample, or None if it is better to send them all."""
        lead = _SPARE + self._sending
        if not abs(now - self._reading) < _LIFE or lead > _LONGEST_LEAD:
            return None
        soonest = now + _LONGEST_LEAD  # not the reading that has just been served
        return soonest + (self._reading - lead - soonest) % TICK

    def sent(self, seconds: float) -> None:
        """A sample was on its way so long after its turn; zero if it had none."""
        self._sending = clip(seconds, _FORGETTING * self._sending, self._sending + _LEARNING)


def expected_readings(inbox: Inbox) -> list[float]:
    """The monotonic times that the waiting beats name. They count from their own arrival."""
    return [
        time.monotonic() - (time.time_ns() - arrived) * 1e-9 + beat.data
        for arrived, beat in inbox.with_arrival_times()
    ]
