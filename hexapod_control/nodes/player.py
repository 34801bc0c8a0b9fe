"""The node `player`: a bag in place of the drivers, on simulated time."""

import threading
import time
from collections import deque
from typing import Any

from rclpy.serialization import deserialize_message
from rosgraph_msgs.msg import Clock
from std_msgs.msg import String

from hexapod_control.analysis.rosbag.reader import BagReader, RawMessage
from hexapod_control.errors import OptionError
from hexapod_control.nodes.base.claims import claim
from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.wires import Outbox, subscribe
from hexapod_control.nodes.tick.roll_call import RollCall
from hexapod_control.signals import Command, Reading, Sensors
from hexapod_control.status import Status

_READING = topics.SIGNALS[Reading]
_LATCHED = (topics.SIGNALS[Sensors], topics.SIGNALS[Command], topics.SEEN, topics.PARAMETERS)
# A stage recorded what it latched after its tick, and needs it back before.
_LEAD = 600_000_000  # ns
_LONGEST_PAUSE = 1.0  # s; a longer gap is a stall or a jump of the clock
_SETTLING = 0.5  # s for discovery before the first tick, and for the chain after the last
_AHEAD, _ANSWER_PATIENCE = 16, 0.1  # readings that the chain may have queued; s to wait for room


class PlayerNode(RobotNode):
    """Plays what the drivers published and what each tick latched; the chain works the rest out."""

    def __init__(self, **options: Any) -> None:
        super().__init__("player", **options)
        self._no_servos = claim(self, "servos")
        self._rate = self.option("rate")
        self._bag = BagReader(self.option("bag"))
        self._roll_call = RollCall(self, needs_clock=False)
        self._clock_outbox = Outbox(self, topics.CLOCK)
        played = _READING, *_LATCHED, *topics.DRIVERS
        self._outboxes = {topic.name: Outbox(self, topic) for topic in played}
        self._last: tuple[int, float] | None = None
        self._room = threading.Semaphore(_AHEAD)
        subscribe(self, topics.JOINT_COMMANDS, lambda _: self._room.release(), _AHEAD, raw=True)
        self.in_background(self._play)

    def statuses(self) -> list[Status]:
        return self._roll_call.statuses()

    def may_leave(self, waited: float) -> bool:
        return True

    def close(self) -> None:
        super().close()
        if self.context.ok():
            self._outboxes[topics.MODE.name].publish(String(data="limp"))
        self._bag.close()
        self._no_servos.close()

    def _play(self) -> None:
        while not (self._roll_call.complete() or self.closing):
            time.sleep(0.1)
        time.sleep(_SETTLING)
        waiting: deque[RawMessage] = deque()
        for message in self._bag.messages():
            outbox = self._outboxes.get(message.topic)
            if self.closing:
                return
            if outbox is None or outbox.topic.type_name != message.type_name:
                continue
            while waiting and abs(message.stamp_ns - waiting[0].stamp_ns) > _LEAD:
                self._send(waiting.popleft())
            if outbox.topic in _LATCHED:
                outbox.publish(bytes(message.data))
            else:
                waiting.append(message)
        while waiting and not self.closing:
            self._send(waiting.popleft())
        time.sleep(_SETTLING)
        self.finished = True

    def _send(self, message: RawMessage) -> None:
        stamp, due = self._last or (message.stamp_ns, time.monotonic())
        due += min(max((message.stamp_ns - stamp) * 1e-9, 0.0), _LONGEST_PAUSE) / self._rate
        time.sleep(max(due - time.monotonic(), 0.0))
        # Time lost to a busy computer is not made up, which would flood the chain.
        self._last = message.stamp_ns, max(due, time.monotonic() - 0.05)
        if message.topic == _READING.name:
            self._refuse_company()
            self._room.acquire(timeout=_ANSWER_PATIENCE)  # a chain that overflows loses ticks
            # The tick's own stamp: the recorder's times do not follow a jump of the clock.
            reading = deserialize_message(bytes(message.data), _READING.kind)
            self._clock_outbox.publish(Clock(clock=reading.header.stamp))
        self._outboxes[message.topic].publish(bytes(message.data))

    def _refuse_company(self) -> None:
        if self.count_publishers(self.resolve_topic_name(_READING.name)) > 1:
            raise OptionError(
                "a servo node is on the network, and would obey the replayed commands;"
                " stop it, or replay in another ROS_DOMAIN_ID"
            )
