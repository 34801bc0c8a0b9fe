"""The node `recorder`: the graph's topics into a rosbag2, as the bytes that they came in."""

import json
import time
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from rclpy.qos import DurabilityPolicy
from rclpy.serialization import serialize_message
from rclpy.subscription import Subscription
from rclpy.utilities import get_rmw_implementation_identifier
from std_msgs.msg import String

from hexapod_control.analysis.rosbag.arrival_order import ArrivalOrder
from hexapod_control.analysis.rosbag.writer import BagWriter
from hexapod_control.control.settings import Settings
from hexapod_control.errors import OptionError
from hexapod_control.kinematics.urdf import robot_urdf
from hexapod_control.nodes.base.arrivals import Arrivals
from hexapod_control.nodes.base.mailbox import Mailbox
from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.graph.options import GraphOptions
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.topics import Topic
from hexapod_control.nodes.messages.wires import subscribe
from hexapod_control.signals import Reading
from hexapod_control.status import Level, Reason, Status

_DEPTH = 2000  # messages a topic: a minute of ticks
_FURTHER_DEPTH = 30  # they may be images
_GIVES_INFO = hasattr(Subscription, "CallbackType")  # Humble passes a callback only the message
# Seconds between batches. Only Fast DDS tells when a message came, however long it has waited.
_PERIOD = 0.05 if _GIVES_INFO and "fastrtps" in get_rmw_implementation_identifier() else 0.01


class RecorderNode(RobotNode):
    """Records everything but the markers, which a replay draws again."""

    linger = 0.6

    def __init__(self, **options: Any) -> None:
        super().__init__("recorder", **options)
        directory = self.option("record")
        if not directory:
            raise OptionError("node recorder has no folder; set its parameter record")
        settings = Settings(*map(self.option, ("gait", "posture", "stance")))
        of_the_tick = *topics.SIGNALS.values(), topics.JOINT_COMMANDS, topics.PARAMETERS
        of_the_tick += (topics.SEEN,) if self.robot.sight else ()
        cmd_vel = topics.cmd_vel(self.option("cmd_vel_stamped"))
        self._arrivals = Arrivals(time.time_ns(), time.monotonic_ns())
        self._mailbox = Mailbox(self)
        self._names: dict[str, str] = {}  # each topic's name after remapping
        self.needs(*(self._record(topic.complete) for topic in of_the_tick))
        for topic in (cmd_vel, *topics.OPERATOR, *topics.DRIVERS, *topics.RESULTS, *topics.MODEL):
            self._record(topic)
        further = GraphOptions(record_topics=self.option("record_topics")).further_topics
        self._awaited = dict.fromkeys(further, "")  # with what keeps each from being recorded
        self._order: ArrivalOrder[tuple[Topic, bytes]] = ArrivalOrder()
        self._writer = BagWriter(directory, self.robot, settings, self.get_namespace())
        self._directory, self._has_ticks = directory, False
        self.every(_PERIOD, self._write_batch)

    def statuses(self) -> list[Status]:
        missing = [cause for cause in self._awaited.values() if cause and self.out_of_patience]
        reason = Reason("; ".join(missing), "check its name, its driver and its message package")
        return self._writer.statuses() + [Status("recorded topics", Level.WARN, reason)] * bool(
            missing
        )

    def attend(self) -> None:
        for name in list(self._awaited):
            self._record_if_published(name)
        super().attend()

    def _record_if_published(self, name: str) -> None:
        """Only a publisher tells a topic's type, and how it may be listened to."""
        resolved = self.resolve_topic_name(name)
        publishers = self.get_publishers_info_by_topic(resolved)
        self._awaited[name] = f"nobody publishes {resolved}"
        if resolved in self._names.values():
            del self._awaited[name]
        elif publishers:
            package, _, kind = publishers[0].topic_type.rpartition("/")
            try:
                message = getattr(import_module(package.replace("/", ".")), kind)
            except (ImportError, AttributeError):
                self._awaited[name] = f"{resolved} is a {package}/{kind}, which is not installed"
                return
            offers = [publisher.qos_profile for publisher in publishers]
            latched = all(qos.durability == DurabilityPolicy.TRANSIENT_LOCAL for qos in offers)
            # Best effort cannot make the driver wait for the disk, but gets nothing latched.
            self._record(Topic(name, message, latched, lossy=not latched), is_further=True)
            del self._awaited[name]

    def close(self) -> None:
        self._write_batch(everything=True)
        self._writer.close()
        if self.context.ok():
            self.report()
        if not self._has_ticks:  # a start that failed must not use the folder's name up
            for pattern in ("*_0.mcap", "metadata.yaml"):
                for path in Path(self._directory).glob(pattern):
                    path.unlink()
        super().close()

    def _record(self, topic: Topic, is_further: bool = False) -> Any:
        callback = self._take_with_info if _GIVES_INFO else self._take
        # A further topic's queue is too short to wait for the next batch.
        depth, group = (_FURTHER_DEPTH, None) if is_further else (_DEPTH, self._mailbox)
        options = {"raw": True, "callback_group": group}
        subscription = subscribe(self, topic, partial(callback, topic), depth, **options)
        self._names[topic.name] = subscription.topic_name
        return subscription

    def _take(self, topic: Topic, data: bytes, received: int = 0) -> None:
        wall = time.time_ns()
        arrived = self._arrivals.time_of(received or wall, wall, time.monotonic_ns())
        self._order.put(topic.name, arrived, (topic, data))

    def _take_with_info(self, topic: Topic, data: bytes, info: dict[str, Any]) -> None:
        self._take(topic, data, info["received_timestamp"])

    def _write_batch(self, everything: bool = False) -> None:
        self._mailbox.deliver(_DEPTH)
        for stamp, (topic, data) in self._order.take(everything):
            if topic.name == topics.SIGNALS[Reading].name and not self._has_ticks:
                self._has_ticks = True
                self._describe(stamp)
            self._write(topic, stamp, data)

    def _describe(self, stamp: int) -> None:
        """Add what a reader needs and nobody publishes."""
        resolve = partial(self.resolve_topic_name, only_expand=True)
        if remapped := {new: old for old, new in self._names.items() if new != resolve(old)}:
            text = String(data=json.dumps(remapped))
            self._write(topics.REMAPPED, stamp, serialize_message(text))
        if not self.count_publishers(self._names[topics.DESCRIPTION.name]):
            text = String(data=robot_urdf(self.robot))
            self._write(topics.DESCRIPTION, stamp, serialize_message(text))

    def _write(self, topic: Topic, stamp: int, data: bytes) -> None:
        name = self._names.get(topic.name, topic.name)
        self._writer.write(name, topic.type_name, stamp, data, topic.latched)
