"""Subscriptions that are read when their node chooses, and the two ends of a tick's signal."""

import time
from collections.abc import Iterator, Sequence
from typing import Any, Generic

from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.node import Node

from hexapod_control.control.channels import Channels, Signal
from hexapod_control.nodes.core.cdr import JointStateLayout
from hexapod_control.nodes.core.topics import SIGNALS, Topic

_BACKLOG = 64  # ticks that a stalled stage can still catch up on
_RECORDED_WAIT = 0.2  # s


class Unexecuted(ReentrantCallbackGroup):
    """Keeps a subscription away from the executor."""

    def can_execute(self, entity: Any) -> bool:
        return False


class Inbox:
    """Queues the newest `depth` messages, as bytes if `raw`. Their arrival wakes nobody."""

    def __init__(self, node: Node, topic: Topic, depth: int = 1, raw: bool = False) -> None:
        self.topic, self._raw = topic, raw
        self.subscription = node.create_subscription(
            topic.kind,
            topic.name,
            lambda _: None,
            topic.requested(depth),
            callback_group=Unexecuted(),
            raw=raw,
        )
        self.handle: Any = self.subscription.handle

    def take(self) -> Any:
        """The oldest waiting message, or None."""
        taken = self.handle.take_message(self.topic.kind, self._raw)
        return None if taken is None else taken[0]

    def __iter__(self) -> Iterator[Any]:
        while (message := self.take()) is not None:
            yield message

    def with_arrival_times(self) -> Iterator[tuple[int, Any]]:
        """Every waiting message, after the system time at which it came, in nanoseconds."""
        while (taken := self.handle.take_message(self.topic.kind, self._raw)) is not None:
            message, info = taken
            # Cyclone DDS gives no time of arrival.
            yield info["received_timestamp"] or info["source_timestamp"], message


class Outbox:
    """A publisher. Ask `wanted` before building a message that only tools read."""

    def __init__(self, node: Node, topic: Topic) -> None:
        self.topic = topic
        self._publisher = node.create_publisher(topic.kind, topic.name, topic.offered())

    @property
    def subscribers(self) -> int:
        """How many subscribe."""
        return int(self._publisher.get_subscription_count())

    @property
    def wanted(self) -> bool:
        """Whether anyone subscribes."""
        return self.subscribers > 0

    def publish(self, message: Any) -> None:
        """Send a message, or its serialized bytes."""
        self._publisher.publish(message)


class NumbersOutbox(Outbox):
    """Publishes numbers under fixed names, as a `JointState`."""

    def __init__(self, node: Node, topic: Topic, names: Sequence[str], frame: str = "") -> None:
        super().__init__(node, topic)
        self._layout = JointStateLayout(names, frame)

    def send(self, stamp: int, values: Sequence[float]) -> None:
        """Send the numbers with a stamp in nanoseconds."""
        self.publish(self._layout.pack(stamp, values))


class SignalOutbox(Outbox, Generic[Signal]):
    """Publishes one of the signals of a tick."""

    def __init__(self, node: Node, kind: type[Signal], joint_names: Sequence[str]) -> None:
        super().__init__(node, SIGNALS[kind])
        self._channels = Channels(kind, joint_names)
        self._layout = JointStateLayout(self._channels.names)
        self._last: list[float] = []

    def send(self, signal: Signal, only_changes: bool = False) -> None:
        """Send the signal; with `only_changes`, not if it is the last one under a new stamp."""
        values = self._channels.pack(signal)
        if not (only_changes and values == self._last):
            self.publish(self._layout.pack(signal.stamp, values))  # type: ignore[attr-defined]
        self._last = values


class SignalInbox(Inbox, Generic[Signal]):
    """Receives one of the signals of a tick, in order; if `complete`, lost ones are sent again."""

    def __init__(
        self, node: Node, kind: type[Signal], joint_names: Sequence[str], complete: bool = False
    ) -> None:
        topic = SIGNALS[kind].complete if complete else SIGNALS[kind]
        super().__init__(node, topic, _BACKLOG, raw=True)
        self._channels = Channels(kind, joint_names)
        self._layout = JointStateLayout(self._channels.names)
        self._newest = self._channels.unpack(0, [], [])

    def take(self) -> Signal | None:
        while (data := super().take()) is not None:
            stamp, names, values = self._layout.unpack(data)
            if len(names) == len(values):
                self._newest = self._channels.unpack(stamp, names, values)
                return self._newest
        return None

    def at(self, stamp: int) -> Signal:
        """The signal of one tick, which a player sent just before it; failing that, the last."""
        deadline = time.monotonic() + _RECORDED_WAIT
        while self._newest.stamp < stamp and time.monotonic() < deadline:  # type: ignore[attr-defined]
            if self.take() is None:
                time.sleep(0.001)
        return self._newest
