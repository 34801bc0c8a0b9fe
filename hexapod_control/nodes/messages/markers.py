"""RViz markers: the support polygon and the force on each foot."""

import numpy as np
from geometry_msgs.msg import Point
from std_msgs.msg import ColorRGBA
from visualization_msgs.msg import Marker, MarkerArray

from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.rotation import rotation_matrix
from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.wires import Outbox, set_stamp
from hexapod_control.signals import Floats, State

_TICKS_APART = 3
_METRES_PER_NEWTON = 0.01
_GREEN = ColorRGBA(r=0.1, g=0.8, b=0.3, a=1.0)
_RED = ColorRGBA(r=1.0, g=0.2, b=0.1, a=1.0)
_AMBER = ColorRGBA(r=1.0, g=0.7, b=0.0, a=1.0)


class Markers:
    """Draws in `odom`, and costs nothing until someone subscribes."""

    def __init__(self, node: RobotNode) -> None:
        self._outbox = Outbox(node, topics.MARKERS)
        self._frame = node.frame("odom")
        self._ring = BodyKinematics(node.robot).ring
        self._ticks = 0

    def send(self, state: State) -> None:
        """Take one tick's state, and draw every few of them."""
        self._ticks += 1
        if self._ticks % _TICKS_APART or not self._outbox.wanted:
            return
        body, pose = state.body, state.odometry.pose
        feet = body.feet @ rotation_matrix(*pose[3:]).T + pose[:3]
        corners = [_point(feet[leg]) for leg in self._ring if body.contact[leg]]
        tips = feet + np.outer(body.loads, (0.0, 0.0, _METRES_PER_NEWTON))
        lines = [_point(end) for ends in zip(feet, tips, strict=True) for end in ends]
        steady = _GREEN if state.margin > 0 else _RED
        markers = [
            self._marker(
                "support_polygon", Marker.LINE_STRIP, 0.004, steady, corners + corners[:1]
            ),
            self._marker("foot_forces", Marker.LINE_LIST, 0.008, _AMBER, lines),
        ]
        for marker in markers:
            set_stamp(marker, state.stamp)
        self._outbox.publish(MarkerArray(markers=markers))

    def _marker(
        self, name: str, shape: int, size: float, colour: ColorRGBA, points: list[Point]
    ) -> Marker:
        action = Marker.ADD if points else Marker.DELETE
        marker = Marker(ns=name, type=shape, action=action, color=colour, points=points)
        marker.header.frame_id = self._frame
        marker.scale.x = size
        return marker


def _point(xyz: Floats) -> Point:
    x, y, z = xyz.tolist()
    return Point(x=x, y=y, z=z)
