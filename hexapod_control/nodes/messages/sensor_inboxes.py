"""The IMU's and the feet's topics, on their way into the latch that each tick reads."""

from functools import partial
from typing import Any

from geometry_msgs.msg import WrenchStamped
from sensor_msgs.msg import Imu
from std_msgs.msg import Bool

from hexapod_control.devices.sensors.microstrain.axes import ImuSample, Mounting
from hexapod_control.estimation.sensors.latch import SensorLatch
from hexapod_control.nodes.base.mailbox import Mailbox
from hexapod_control.nodes.base.stage_node import StageNode
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.wires import stamp_of, subscribe
from hexapod_control.robot.model import LEG_NAMES
from hexapod_control.signals import Reading, Sensors

_IMU_QUEUE = 50  # an IMU without an orientation needs every sample


class SensorInboxes:
    """An external IMU whose frame is not `base_link` is turned by the robot file's mounting."""

    def __init__(self, node: StageNode) -> None:
        self.latch = SensorLatch(node.robot, node.has_imu, node.has_forces)
        self._seconds = node.seconds
        spec = node.robot.imu
        self._mounting = Mounting(spec.mounting) if spec and spec.driver == "external" else None
        self._base_link = node.frame("base_link")
        self._mailbox = Mailbox(node)
        listen = partial(subscribe, node, callback_group=self._mailbox)
        if node.has_imu:
            listen(topics.IMU, self._put_imu, _IMU_QUEUE)
        if node.has_forces:
            for leg, topic in zip(LEG_NAMES, topics.FOOT_FORCES, strict=True):
                listen(topic, partial(self._put_force, leg))
        if node.robot.touch and node.robot.touch.driver == "topics":
            for leg, topic in zip(LEG_NAMES, topics.FOOT_CONTACTS, strict=True):
                listen(topic, partial(self._put_touch, leg))

    def take(self, reading: Reading) -> Sensors:
        """The sensors for the tick of this reading."""
        self._mailbox.deliver(_IMU_QUEUE)
        return self.latch.latch(reading.stamp, self._seconds(), reading)

    def _put_imu(self, imu: Imu) -> None:
        turn = imu.orientation
        # -1 is REP 145's mark of an IMU that gives no orientation; the latch's is all zeros.
        absent = imu.orientation_covariance[0] == -1
        orientation = (0.0, 0.0, 0.0, 0.0) if absent else (turn.x, turn.y, turn.z, turn.w)
        sample = ImuSample(orientation, _xyz(imu.angular_velocity), _xyz(imu.linear_acceleration))
        in_base_link = imu.header.frame_id == self._base_link
        if self._mounting and not in_base_link:
            sample = self._mounting.turn(sample)
        turned = not (self._mounting and in_base_link)
        self.latch.put_imu(*sample, self._seconds(), turned=turned, stamp_s=stamp_of(imu) * 1e-9)

    def _put_touch(self, leg: str, message: Bool) -> None:
        self.latch.put_touch(leg, message.data, self._seconds())

    def _put_force(self, leg: str, message: WrenchStamped) -> None:
        force, stamp_s = _xyz(message.wrench.force), stamp_of(message) * 1e-9
        self.latch.put_force(leg, force, self._seconds(), stamp_s)


def _xyz(vector: Any) -> tuple[float, float, float]:
    return vector.x, vector.y, vector.z
