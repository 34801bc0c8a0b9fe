"""The map of the ground, on the topic `ground`."""

from array import array

from sensor_msgs.msg import PointCloud2, PointField

from hexapod_control.analysis.rosbag.ground_cloud import FIELDS, GroundNews, pack
from hexapod_control.ground.map import GroundMap
from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.wires import Outbox, set_stamp


class GroundOutbox:
    """The topic is latched, so it is kept up to date whether or not anyone subscribes."""

    def __init__(self, node: RobotNode, ground: GroundMap) -> None:
        self._outbox, self._news = Outbox(node, topics.GROUND), GroundNews(ground)
        self._frame, self._fields = node.frame("odom"), [PointField(**field) for field in FIELDS]

    def send(self, stamp: int) -> None:
        """Call it once a tick, with the tick's stamp in nanoseconds."""
        if (points := self._news.step()) is not None:
            layout, data = pack(points)
            message = PointCloud2(fields=self._fields, data=array("B", data), **layout)
            message.header.frame_id = self._frame
            set_stamp(message, stamp)
            self._outbox.publish(message)
