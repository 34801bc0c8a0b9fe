"""What the makers' drivers would publish of the simulated robot's range sensors."""

from array import array
from typing import Any

from sensor_msgs.msg import CameraInfo, Image, PointField, Range

from hexapod_control.analysis.rosbag.ground_cloud import FIELDS, layout_of
from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.messages.ground import cloud
from hexapod_control.nodes.messages.sight_frames import info_topic_of, topic_of
from hexapod_control.nodes.messages.wires import Outbox, set_stamp
from hexapod_control.sim.emulators.sensors.eyes import DepthCamera, EmulatedEye


class SimulatedEye:
    """Publishes one sensor."""

    def __init__(self, node: RobotNode, name: str, eye: EmulatedEye) -> None:
        self._eye, self._outbox = eye, Outbox(node, topic_of(eye.spec))
        self._frame = node.frame(name if eye.spec.kind == "range" else f"{name}_optical")
        if eye.spec.kind == "depth":
            self._info = Outbox(node, info_topic_of(eye.spec))

    def send(self, began: int) -> None:
        """Send what has arrived. `began` is the stamp of the world's time zero, in nanoseconds."""
        for time, reading in self._eye.readings():
            stamp = began + round(time * 1e9)
            if self._eye.spec.kind == "points":
                fields = [PointField(**field) for field in FIELDS[:3]]
                layout = layout_of(len(reading), reading[0].nbytes)
                self._outbox.publish(cloud(stamp, self._frame, fields, layout, reading.tobytes()))
            elif self._eye.spec.kind == "range":
                beam = Range(radiation_type=Range.INFRARED, **vars(reading))
                self._outbox.publish(self._headed(beam, stamp))
            else:
                self._send_image(stamp, reading)

    def _send_image(self, stamp: int, depth: Any) -> None:
        (height, width), focal = depth.shape, DepthCamera.focal
        cx, cy = (width - 1) / 2, (height - 1) / 2
        info = CameraInfo(height=height, width=width, distortion_model="plumb_bob", d=[0.0] * 5)
        info.k = [focal, 0.0, cx, 0.0, focal, cy, 0.0, 0.0, 1.0]
        info.r = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0]
        info.p = [focal, 0.0, cx, 0.0, 0.0, focal, cy, 0.0, 0.0, 0.0, 1.0, 0.0]
        image = Image(height=height, width=width, encoding="16UC1", step=depth[0].nbytes)
        image.data = array("B", depth.tobytes())
        self._info.publish(self._headed(info, stamp))
        self._outbox.publish(self._headed(image, stamp))

    def _headed(self, message: Any, stamp: int) -> Any:
        set_stamp(message, stamp)
        message.header.frame_id = self._frame
        return message
