"""An operator's hands on the graph: velocity, pose, gait, posture and the mode's services."""

import time
from dataclasses import dataclass, field
from typing import Any

from geometry_msgs.msg import Pose, TwistStamped
from rcl_interfaces.srv import SetParameters
from rclpy.parameter import Parameter
from std_msgs.msg import String
from std_srvs.srv import Trigger

from hexapod_control.control.modes import REQUESTS
from hexapod_control.devices.operator.intent import Intent
from hexapod_control.kinematics.rotation import quaternion_of
from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.wires import Outbox, set_stamp, subscribe
from hexapod_control.signals import GAIT_NAMES

_CHOICES = {
    "gait": "gait",
    "posture": "posture",
    "walk_speed": "gait",
}  # parameters, and their nodes
_ANSWER_PATIENCE = 5.0  # s; on a busy computer a true answer may take seconds


@dataclass(frozen=True)
class Call:
    """A request or a choice that was sent. It has no `future` if nobody offered the service."""

    name: str
    future: Any = None
    sent_at: float = field(default_factory=time.monotonic)

    def refusal(self, now_s: float) -> str | None:
        """Why it failed; empty if it was granted, and None while its answer may still come."""
        if self.future is None:
            return f"{self.name} was not sent: its node is not there"
        if not self.future.done():
            return f"{self.name} got no answer" if now_s - self.sent_at > _ANSWER_PATIENCE else None
        answer = self.future.result()
        if isinstance(answer, Trigger.Response):
            granted, reason = answer.success, answer.message
        else:
            granted, reason = answer.results[0].successful, answer.results[0].reason
        return "" if granted else f"{self.name} was refused: {reason}"


class Remote:
    """It waits for no answer. Unless other topics are named, it overrides the public ones."""

    def __init__(
        self,
        node: RobotNode,
        velocities: topics.Topic = topics.PAD_VELOCITY,
        poses: topics.Topic = topics.PAD_POSE,
    ) -> None:
        self._node = node
        self._velocities, self._poses = Outbox(node, velocities), Outbox(node, poses)
        self._requests = {name: node.create_client(Trigger, name) for name in REQUESTS}
        self._choices = {
            owner: node.create_client(SetParameters, f"{owner}/set_parameters")
            for owner in dict.fromkeys(_CHOICES.values())
        }
        self.gait: str = GAIT_NAMES[0]
        """The gait that is selected."""
        subscribe(node, topics.GAIT, self._hear_gait)

    @property
    def connected(self) -> bool:
        """Whether the servo node takes requests yet."""
        return all(client.service_is_ready() for client in self._requests.values())

    def send(self, intent: Intent) -> list[Call]:
        """Pass on whatever the intent holds."""
        calls = [
            self._call(name, self._requests[name], Trigger.Request()) for name in intent.requests
        ]
        if intent.velocity is not None:
            stamped = TwistStamped()
            set_stamp(stamped, self._node.stamp())
            stamped.header.frame_id, twist = self._node.frame("base_link"), stamped.twist
            twist.linear.x, twist.linear.y, twist.angular.z = map(float, intent.velocity)
            is_stamped = self._velocities.topic.kind is TwistStamped
            self._velocities.publish(stamped if is_stamped else twist)
        if intent.body_pose is not None:
            pose = Pose()
            at, turn = pose.position, pose.orientation
            at.x, at.y, at.z = map(float, intent.body_pose[:3])
            turn.x, turn.y, turn.z, turn.w = quaternion_of(intent.body_pose[3:])
            self._poses.publish(pose)
        for name, owner in _CHOICES.items():
            if (choice := getattr(intent, name)) is not None:
                change = Parameter(name, value=choice).to_parameter_msg()
                request = SetParameters.Request(parameters=[change])
                calls.append(self._call(name, self._choices[owner], request))
        return calls

    def _hear_gait(self, message: String) -> None:
        self.gait = message.data

    def _call(self, name: str, client: Any, request: Any) -> Call:
        if client.service_is_ready():
            return Call(name, client.call_async(request))
        self._node.get_logger().warning(f"{client.srv_name} is not offered yet; try again")
        return Call(name)
