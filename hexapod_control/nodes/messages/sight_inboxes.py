"""Subscriptions to the sensors of the robot file's `sight`."""

from collections.abc import Callable
from functools import partial
from typing import Any

from rclpy.node import Node
from rclpy.serialization import deserialize_message

from hexapod_control.nodes.messages import sight_frames as frames
from hexapod_control.nodes.messages.wires import stamp_of, subscribe
from hexapod_control.robot.sight import SightSpec
from hexapod_control.sight.frames import Frame
from hexapod_control.status import Reason


class SightInbox:
    """Calls `take` with each frame that is `wanted` and its stamp, or `refuse` with the reason."""

    def __init__(
        self,
        node: Node,
        spec: SightSpec,
        wanted: Callable[[], bool],
        take: Callable[[int, Frame], None],
        refuse: Callable[[Reason], None],
    ) -> None:
        self._node, self._spec, self._topic = node, spec, frames.topic_of(spec)
        self._wanted, self._take, self._refuse = wanted, take, refuse
        self._info: Any = None
        # As bytes, since most images are dropped unread.
        subscribe(node, self._topic, self._hear, raw=True)
        if spec.kind == "depth":
            subscribe(node, frames.info_topic_of(spec), partial(setattr, self, "_info"))

    def mismatch(self) -> Reason | None:
        """DDS drops a message of another type without a word."""
        name = self._node.resolve_topic_name(self._topic.name)
        for publisher in self._node.get_publishers_info_by_topic(name):
            if publisher.topic_type != self._topic.type_name:
                cause = f"{name} is a {publisher.topic_type}, not a {self._topic.type_name}"
                return Reason(cause, "correct its kind or its topic in the robot file")
        return None

    def _hear(self, data: bytes) -> None:
        spec = self._spec
        if not self._wanted():
            return
        if spec.kind == "depth" and self._info is None:
            self._refuse(Reason(f"nothing comes on {spec.info_topic}", "have its driver send that"))
            return
        message = deserialize_message(data, self._topic.kind)
        try:
            frame = self._read(message)
        except ValueError as error:
            cure = "check its driver, and its topic in the robot file"
            self._refuse(Reason(f"{spec.topic} cannot be used: {error}", cure))
        else:
            self._take(stamp_of(message), frame)

    def _read(self, message: Any) -> Frame:
        if self._spec.kind == "depth":
            return frames.read_image(message, self._info)
        return (frames.read_range if self._spec.kind == "range" else frames.read_points)(message)
