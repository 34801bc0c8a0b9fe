"""Both ends of the topics on which tasks are asked for and answered."""

from collections.abc import Callable
from functools import partial
from math import nan
from typing import Any

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from geometry_msgs.msg import PoseStamped, TransformStamped
from rclpy.node import Node
from std_msgs.msg import Empty, String

from hexapod_control.kinematics.rotation import quaternion_of, roll_pitch_yaw
from hexapod_control.nodes.base.diagnostics import statuses_in
from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.wires import Outbox, subscribe
from hexapod_control.tasks.desk import Desk
from hexapod_control.tasks.requests import MoveFoot, Play, Report, Request, Stage, WalkTo

_QUEUED = 6  # requests; one for each foot


class TaskOutboxes:
    """The asking end."""

    def __init__(self, node: Node) -> None:
        self._outboxes = {topic: Outbox(node, topic) for topic in topics.REQUESTS}

    @property
    def are_heard(self) -> bool:
        """Whether each topic has a subscriber."""
        return all(outbox.wanted for outbox in self._outboxes.values())

    def send(self, request: Request) -> None:
        """Ask for a task."""
        if isinstance(request, Play):
            self._outboxes[topics.PLAY].publish(String(data=request.text))
            return
        if isinstance(request, WalkTo):
            topic, message = topics.WALK_TO, PoseStamped()
            at, turn = message.pose.position, message.pose.orientation
            at.x, at.y = float(request.x), float(request.y)
            xyzw = (0.0,) * 4 if request.yaw is None else quaternion_of((0.0, 0.0, request.yaw))
            turn.x, turn.y, turn.z, turn.w = xyzw
        else:
            topic, message = topics.MOVE_FOOT, TransformStamped(child_frame_id=request.leg)
            at = message.transform.translation
            at.x, at.y, at.z = map(float, request.point)
        message.header.frame_id = request.frame
        self._outboxes[topic].publish(message)

    def keep_alive(self) -> None:
        """Call it before the request and ten times a second, and the task ends when that does."""
        self._outboxes[topics.KEEP_ALIVE].publish(Empty())

    def cancel(self) -> None:
        """End the task."""
        self._outboxes[topics.CANCEL].publish(Empty())


class TaskInboxes:
    """The gait node's end."""

    def __init__(self, node: RobotNode, desk: Desk) -> None:
        self._node, self._desk = node, desk
        self._reports, self._told = Outbox(node, topics.TASK), Report(-1)
        Outbox(node, topics.SEQUENCES).publish(String(data=",".join(sorted(desk.sequences))))
        # These two come first, since a sender puts them before its request.
        subscribe(node, topics.CANCEL, lambda _: desk.release())
        subscribe(node, topics.KEEP_ALIVE, lambda _: desk.keep_alive(node.seconds()))
        subscribe(node, topics.WALK_TO, partial(self._put, self._walk))
        subscribe(node, topics.MOVE_FOOT, partial(self._put, self._move), _QUEUED)
        subscribe(node, topics.PLAY, partial(self._put, lambda text: Play(text.data)))

    def answer(self) -> bool:
        """Publish the desk's report if it is new, and say whether it was."""
        if is_new := (report := self._desk.report) != self._told:
            self._told, row = report, report.status
            values = [KeyValue(key=key, value=value) for key, value in row.pairs.items()]
            words = {"name": report.name, "message": row.message, "values": values}
            self._reports.publish(DiagnosticStatus(level=bytes([row.level]), **words))
        return is_new

    def _put(self, read: Callable[[Any], Request], message: Any) -> None:
        self._desk.put(read(message), self._node.seconds())

    def _walk(self, message: PoseStamped) -> WalkTo:
        at, turn = message.pose.position, message.pose.orientation
        xyzw = turn.x, turn.y, turn.z, turn.w
        yaw = (roll_pitch_yaw(xyzw) or (nan,))[-1] if any(xyzw) else None
        return WalkTo(at.x, at.y, yaw, self._frame(message.header.frame_id) or WalkTo.frame)

    def _move(self, message: TransformStamped) -> MoveFoot:
        at, leg = message.transform.translation, self._frame(message.child_frame_id)
        frame = self._frame(message.header.frame_id) or MoveFoot.frame
        return MoveFoot(leg.removesuffix("_foot"), (at.x, at.y, at.z), frame)

    def _frame(self, name: str) -> str:
        """A frame's name without this robot's namespace."""
        return name.lstrip("/").removeprefix(self._node.frame(""))


def report_of(message: DiagnosticStatus) -> Report:
    """A message of the topic `task`."""
    (row,) = statuses_in(DiagnosticArray(status=[message]))
    return Report(int(row.values["number"]), row.name, Stage(row.values["state"]), row.reason)
