"""Where the robot is, as `nav_msgs/Odometry` and as a transform."""

from geometry_msgs.msg import Quaternion, TransformStamped
from nav_msgs.msg import Odometry as OdometryMessage

from hexapod_control.analysis.rosbag.filling import set_odometry, set_pose
from hexapod_control.kinematics.rotation import roll_pitch_yaw
from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.wires import Outbox, set_stamp
from hexapod_control.signals import Odometry


def rpy_of(turn: Quaternion) -> tuple[float, float, float]:
    """A quaternion as roll, pitch and yaw; level if it is unset."""
    return roll_pitch_yaw((turn.x, turn.y, turn.z, turn.w)) or (0.0, 0.0, 0.0)


class OdometryOutbox(Outbox):
    """Publishes the pose of `base_link` in the frame `parent`."""

    def __init__(self, node: RobotNode, topic: topics.Topic, parent: str) -> None:
        super().__init__(node, topic)
        self._message = OdometryMessage(child_frame_id=node.frame("base_link"))
        self._message.header.frame_id = node.frame(parent)

    def send(self, stamp: int, odometry: Odometry) -> None:
        """Send it with a stamp in nanoseconds, if anyone subscribes."""
        if self.wanted:
            set_stamp(self._message, stamp)
            set_odometry(self._message, odometry)
            self.publish(self._message)


class TransformOutbox:
    """Publishes `odom` to `base_link` on `/tf`, where `tf2_msgs` is installed."""

    def __init__(self, node: RobotNode) -> None:
        enabled = node.parameters.declare(
            "publish_tf", True, "Publish odom to base_link; turn it off when a filter does"
        )
        self._outbox = Outbox(node, topics.TF) if enabled and topics.TF else None
        self._message = TransformStamped(child_frame_id=node.frame("base_link"))
        self._message.header.frame_id = node.frame("odom")

    def send(self, stamp: int, odometry: Odometry) -> None:
        """Send it with a stamp in nanoseconds, if anyone subscribes."""
        if self._outbox is None or not self._outbox.wanted:
            return
        message = self._message
        set_stamp(message, stamp)
        set_pose(message.transform.translation, message.transform.rotation, odometry.pose)
        self._outbox.publish(self._outbox.topic.kind(transforms=[message]))
