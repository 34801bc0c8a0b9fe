"""The node `teleop`: a gamepad on `joy` in; velocity, pose, gait and requests out."""

import time
from typing import Any

from sensor_msgs.msg import Joy
from std_msgs.msg import Bool

from hexapod_control.devices.operator.gamepad import Gamepad
from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.wires import Outbox, subscribe
from hexapod_control.nodes.operator.remote import Remote
from hexapod_control.status import Status


class TeleopNode(RobotNode):
    """Speaks only when the pad does, so that a pad that drops out stops the robot."""

    def __init__(self, **options: Any) -> None:
        super().__init__("teleop", **options)
        speed = self.parameters.declare(
            "pad_speed", 0.5, "Share of gait.max_speed at full stick", (0.05, 1.0)
        )
        self._pad = Gamepad(self.robot, self.option("pad"), speed)
        self._remote = Remote(self)
        self._deadman = Outbox(self, topics.DEADMAN)
        subscribe(self, topics.JOY, self._relay, depth=10)

    def statuses(self) -> list[Status]:
        return self._pad.statuses()

    def _relay(self, joy: Joy) -> None:
        was_held = self._pad.deadman_held
        intent = self._pad.update(joy.axes, joy.buttons, self._remote.gait, time.monotonic())
        self._remote.send(intent)
        if was_held or self._pad.deadman_held:
            self._deadman.publish(Bool(data=self._pad.deadman_held))
