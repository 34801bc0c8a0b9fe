"""The map of the ground, as point clouds."""

from array import array
from typing import Any

from sensor_msgs.msg import PointCloud2, PointField

from hexapod_control.analysis.rosbag.ground_cloud import FIELDS, GroundNews, pack
from hexapod_control.ground.map import GroundMap
from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.wires import Outbox, set_stamp
from hexapod_control.signals import Floats


def cloud(
    stamp: int, frame: str, fields: list[PointField], layout: dict[str, Any], data: bytes
) -> PointCloud2:
    """A message from packed points, with a stamp in nanoseconds."""
    message = PointCloud2(fields=fields, data=array("B", data), **layout)
    message.header.frame_id = frame
    set_stamp(message, stamp)
    return message


class CloudOutbox(Outbox):
    """Publishes places in `odom`."""

    def __init__(self, node: RobotNode, topic: topics.Topic) -> None:
        super().__init__(node, topic)
        self._frame, self._fields = node.frame("odom"), [PointField(**field) for field in FIELDS]

    def send(self, stamp: int, points: Floats) -> None:
        """Send rows of x, y, z and kind."""
        self.publish(cloud(stamp, self._frame, self._fields, *pack(points)))


class GroundOutbox:
    """The topic `ground` is latched, so it is kept up to date whether or not anyone subscribes."""

    def __init__(self, node: RobotNode, ground: GroundMap) -> None:
        self._outbox, self._news = CloudOutbox(node, topics.GROUND), GroundNews(ground)

    def send(self, stamp: int) -> None:
        """Call it once a tick, with the tick's stamp in nanoseconds."""
        if (points := self._news.step()) is not None:
            self._outbox.send(stamp, points)
