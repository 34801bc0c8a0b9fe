"""What is seen, on its way from the sight node to the gait node's map, and from there to tools."""

from collections.abc import Callable
from typing import Any

from sensor_msgs.msg import PointCloud2, PointField

from hexapod_control.analysis.rosbag import seen_cloud
from hexapod_control.gaits.foresight import limits_of
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.ground.pictures import PICTURES
from hexapod_control.ground.sighting import Seen, SightLatch
from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.ground import CloudOutbox, cloud
from hexapod_control.nodes.messages.wires import Outbox, stamp_of, subscribe

_BACKLOG = 64  # messages
_TICKS_APART = 5  # between two pictures, which take turns


class SeenOutbox(Outbox):
    """Publishes records."""

    def __init__(self, node: RobotNode, topic: topics.Topic) -> None:
        super().__init__(node, topic)
        self._fields = [PointField(**field) for field in seen_cloud.FIELDS]
        self._frame = node.frame("odom")

    def send(self, seen: Seen) -> None:
        """Send them under their stamp."""
        self.publish(cloud(seen.stamp, self._frame, self._fields, *seen_cloud.pack(seen.records)))


def subscribe_to_seen(node: RobotNode, topic: topics.Topic, take: Callable[[Seen], None]) -> Any:
    """Call back with the records of each message."""

    def unpack(message: PointCloud2) -> None:
        if (records := seen_cloud.unpack(message)) is not None:
            take(Seen(stamp_of(message), records))

    return subscribe(node, topic, unpack, _BACKLOG)


class GaitSight:
    """The gait node's side, for a robot with sight."""

    def __init__(self, node: RobotNode, stepper: Stepper) -> None:
        self._stepper, self._latch, self._ticks = stepper, SightLatch(), 0
        self._pictures = [(CloudOutbox(node, t), PICTURES[t.name]) for t in topics.PICTURES]
        self._latched = None if node.replaying else SeenOutbox(node, topics.SEEN)
        self._recorded: dict[int, Seen] = {}  # a player sends these well before their ticks
        if node.replaying:
            subscribe_to_seen(
                node, topics.SEEN, lambda seen: self._recorded.update({seen.stamp: seen})
            )
        else:
            subscribe_to_seen(node, topics.SIGHTINGS, lambda seen: self._latch.put(seen.records))

    def latch(self, stamp: int) -> Seen:
        """What has come since the tick before."""
        return self._recorded.pop(stamp, None) or self._latch.latch(stamp)

    def publish(self, seen: Seen) -> None:
        """After the plan has gone out: what the tick latched, and now and then a picture."""
        if self._latched and self._latched.wanted:
            self._latched.send(seen)
        self._ticks += 1
        turn, wait = divmod(self._ticks, _TICKS_APART)
        outbox, draw = self._pictures[turn % len(self._pictures)]
        if not wait and outbox.wanted:
            outbox.send(seen.stamp, draw(self._stepper.ground.seen, limits_of(self._stepper)))
