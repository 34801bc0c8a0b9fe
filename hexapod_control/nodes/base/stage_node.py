"""A link of the chain: it wakes on one signal, steps its stage and publishes the next."""

import traceback
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from hexapod_control.control.channels import Signal
from hexapod_control.control.controller import Controller
from hexapod_control.control.settings import Settings, has_imu
from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.messages.wires import SignalOutbox, subscribe_to_signal
from hexapod_control.nodes.tick.pairing import Pairing
from hexapod_control.status import Level, Reason, Status


class StageNode(RobotNode):
    """Steps only its own part of `controller`."""

    def __init__(self, role: str, **options: Any) -> None:
        super().__init__(role, **options)
        self.has_imu, self.has_forces = has_imu(self.sensors), "force" in self.sensors
        self.settings = replace(Settings(), stance=self.declare_stance())
        self.settings.check(self.robot, self.has_imu, self.has_forces)
        self.controller = Controller(self.robot, self.settings)
        self._crash = ""

    def declare_stance(self) -> str:
        """The stance to start in. Only the gait's node can change it later."""
        return str(self.option("stance"))

    def outbox(self, kind: type[Signal]) -> SignalOutbox[Signal]:
        """Offer a signal."""
        return SignalOutbox(self, kind, self.robot.joint_names)

    def follow(
        self,
        kind: type[Signal],
        step: Callable[[Signal], None],
        heard: Callable[[], None] = lambda: None,
    ) -> None:
        """Call `step` with each signal of this kind, without which the node cannot work.

        `heard` is called for each too, also after `step` has crashed.
        """

        def guarded(signal: Signal) -> None:
            heard()
            # Falling silent makes the servo node hold the pose, even when it shares the process.
            if not self._crash:
                try:
                    step(signal)
                except Exception as error:
                    self._crash = repr(error)
                    self.get_logger().fatal(traceback.format_exc())

        joints = self.robot.joint_names
        self.needs(subscribe_to_signal(self, kind, joints, guarded, complete=self.replaying))

    def follow_recording(self, kind: type, latched: type, step: Callable[[Any, Any], None]) -> None:
        """Call `step` with each signal, and with what the recorded stage latched in that tick."""
        pairing = Pairing(step)
        self.follow(latched, pairing.put_latched)
        self.follow(kind, pairing.put_signal)

    def statuses(self) -> list[Status]:
        if not self._crash:
            return []
        reason = Reason(f"crashed with {self._crash}", "start it again")
        return [Status(self.role, Level.ERROR, reason)]
