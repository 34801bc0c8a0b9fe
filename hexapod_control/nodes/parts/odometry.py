"""Where the robot is, as `nav_msgs/Odometry` and as a transform."""

import numpy as np
from geometry_msgs.msg import Quaternion, TransformStamped

from hexapod_control.kinematics.rotation import quaternion_of, roll_pitch_yaw
from hexapod_control.nodes.core import topics
from hexapod_control.nodes.core.cdr import framed_layout
from hexapod_control.nodes.core.shell import Shell
from hexapod_control.nodes.core.wires import Outbox
from hexapod_control.signals import Odometry


def rpy_of(turn: Quaternion) -> tuple[float, float, float]:
    """A quaternion as roll, pitch and yaw; level if it is unset."""
    return roll_pitch_yaw((turn.x, turn.y, turn.z, turn.w)) or (0.0, 0.0, 0.0)


class OdometryOutbox(Outbox):
    """Publishes the pose of `base_link` in the frame `parent`."""

    def __init__(self, node: Shell, topic: topics.Topic, parent: str) -> None:
        super().__init__(node, topic)
        self._layout = framed_layout(85, node.frame(parent), node.frame("base_link"))

    def send(self, stamp: int, odometry: Odometry) -> None:
        """Send it with a stamp in nanoseconds, if anyone subscribes."""
        if self.wanted:
            pose = odometry.pose.tolist()
            values = [*pose[:3], *quaternion_of(pose[3:])]
            values += np.diag(odometry.pose_variance).ravel().tolist()
            values += odometry.twist.tolist()
            values += np.diag(odometry.twist_variance).ravel().tolist()
            self.publish(self._layout.pack(stamp, values))


class TransformOutbox:
    """Publishes `odom` to `base_link` on `/tf`, where `tf2_msgs` is installed."""

    def __init__(self, node: Shell) -> None:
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
        message, pose = self._message, odometry.pose.tolist()
        shift, turn = message.transform.translation, message.transform.rotation
        message.header.stamp.sec, message.header.stamp.nanosec = divmod(stamp, 10**9)
        shift.x, shift.y, shift.z = pose[:3]
        turn.x, turn.y, turn.z, turn.w = quaternion_of(pose[3:])
        self._outbox.publish(self._outbox.topic.kind(transforms=[message]))
