"""The node `kinematics`: the feet's targets in; `joint_commands` out."""

import os
from typing import Any

import numpy as np

from hexapod_control.nodes.base.stage_node import StageNode
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.kinematics_services import offer_kinematics
from hexapod_control.nodes.messages.wires import NumbersOutbox
from hexapod_control.robot.model import LEG_NAMES
from hexapod_control.signals import Targets
from hexapod_control.status import Level, Reason, Status

_CURE = "bring the body pose back towards the centre, or walk slower"


class KinematicsNode(StageNode):
    """Reports every leg that was clamped or held back since its last diagnostics."""

    def __init__(self, **options: Any) -> None:
        super().__init__("kinematics", **options)
        self._commands = NumbersOutbox(self, topics.JOINT_COMMANDS, self.robot.joint_names)
        self._clamped = np.zeros(len(LEG_NAMES), bool)
        self._colliding = np.zeros(len(LEG_NAMES), bool)
        self._owes_a_note = not offer_kinematics(self, self.robot)
        self._has_stepped = False
        self.follow(Targets, self._step)

    def attend(self) -> None:
        super().attend()
        # Not at the very start, where another node's reason for refusing should stand alone.
        if self._owes_a_note and (self._has_stepped or self.out_of_patience):
            self._owes_a_note = False
            self.get_logger().info(
                "forward_kinematics and inverse_kinematics are not offered, because the package"
                f" hexapod_interfaces is not built; {_how_to_build()}, and start again"
            )

    def statuses(self) -> list[Status]:
        values = {
            name: " ".join(leg for leg, flag in zip(LEG_NAMES, flags, strict=True) if flag)
            for name, flags in (("clamped", self._clamped), ("colliding", self._colliding))
        }
        self._clamped[:] = self._colliding[:] = False
        words = {"clamped": "clamped, out of reach", "colliding": "held back from a collision"}
        findings = [f"{legs} {words[name]}" for name, legs in values.items() if legs]
        level = Level.WARN if findings else Level.OK
        message = Reason("; ".join(findings), _CURE) if findings else "every foot is within reach"
        return [*super().statuses(), Status("reach", level, message, values)]

    def _step(self, targets: Targets) -> None:
        command = self.controller.kinematics.step(targets)
        self._commands.send(command.stamp, command.positions.tolist())
        self._has_stepped = True
        self._clamped |= command.clamped
        self._colliding |= command.colliding


def _how_to_build() -> str:
    if os.environ.get("COLCON_PREFIX_PATH"):
        return (
            "in the workspace run `colcon build --paths src/hexapod_control/interfaces`,"
            " source install/setup.bash"
        )
    return "in the source folder run `make services`"
