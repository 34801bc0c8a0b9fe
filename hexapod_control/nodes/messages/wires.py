"""Publishers and subscriptions made from a `Topic`, and the two ends of a tick's signal."""

from array import array
from collections.abc import Callable, Sequence
from typing import Any, Generic

from rclpy.node import Node
from sensor_msgs.msg import JointState

from hexapod_control.analysis.rosbag.filling import set_stamp as set_stamp
from hexapod_control.analysis.rosbag.filling import stamp_of as stamp_of
from hexapod_control.control.channels import Channels, Signal
from hexapod_control.nodes.messages.topics import SIGNALS, Topic

try:
    from rclpy.event_handler import PublisherEventCallbacks, SubscriptionEventCallbacks
except ImportError:  # Humble
    from rclpy.qos_event import PublisherEventCallbacks, SubscriptionEventCallbacks

_BACKLOG = 64  # ticks that a stalled stage can still catch up on


def subscribe(
    node: Node, topic: Topic, callback: Callable[..., object], depth: int = 1, **options: Any
) -> Any:
    """A subscription that queues the newest `depth` messages. `options` are rclpy's."""
    # rclpy's warnings of a wrong QoS cost time in every wait, and best effort suits any publisher.
    events = SubscriptionEventCallbacks(use_default_callbacks=not topic.lossy)
    return node.create_subscription(
        topic.kind, topic.name, callback, topic.requested(depth), event_callbacks=events, **options
    )


def subscribe_to_signal(
    node: Node,
    kind: type[Signal],
    joint_names: Sequence[str],
    callback: Callable[[Signal], object],
    complete: bool = False,
) -> Any:
    """Call back with one of the tick's signals, in order; if `complete`, lost ones come again."""
    channels = Channels(kind, joint_names)

    def unpack(message: JointState) -> None:
        if len(message.name) == len(message.position):
            callback(channels.unpack(stamp_of(message), message.name, message.position))

    return subscribe(node, SIGNALS[kind].complete if complete else SIGNALS[kind], unpack, _BACKLOG)


class Outbox:
    """A publisher. Ask `wanted` before building a message that only tools read."""

    def __init__(self, node: Node, topic: Topic) -> None:
        self.topic, self._node = topic, node
        events = PublisherEventCallbacks(use_default_callbacks=False)
        self._publisher = node.create_publisher(
            topic.kind, topic.name, topic.offered(), event_callbacks=events
        )

    @property
    def wanted(self) -> bool:
        """Whether anyone subscribes."""
        return bool(self._publisher.get_subscription_count())

    def publish(self, message: Any) -> None:
        """Send a message, or its serialized bytes."""
        self._publisher.publish(message)

    def close(self) -> None:
        """Withdraw the publisher, and with it a latched message."""
        self._node.destroy_publisher(self._publisher)


class NumbersOutbox(Outbox):
    """Publishes numbers under fixed names, as the positions of a `JointState`."""

    def __init__(self, node: Node, topic: Topic, names: Sequence[str]) -> None:
        super().__init__(node, topic)
        self._message = JointState(name=list(names))

    def send(self, stamp: int, values: Sequence[float]) -> None:
        """Send the numbers with a stamp in nanoseconds."""
        set_stamp(self._message, stamp)
        self._message.position = array("d", values)
        self.publish(self._message)


class SignalOutbox(Generic[Signal]):
    """Publishes one of the signals of a tick."""

    def __init__(self, node: Node, kind: type[Signal], joint_names: Sequence[str]) -> None:
        self._channels = Channels(kind, joint_names)
        self._outbox = NumbersOutbox(node, SIGNALS[kind], self._channels.names)
        self._last: list[float] = []

    @property
    def wanted(self) -> bool:
        """Whether anyone subscribes."""
        return self._outbox.wanted

    def send(self, signal: Signal, only_changes: bool = False) -> None:
        """Send the signal; with `only_changes`, not if it is the last one under a new stamp."""
        values = self._channels.pack(signal)
        if not (only_changes and values == self._last):
            self._outbox.send(signal.stamp, values)  # type: ignore[attr-defined]
        self._last = values
