"""The node `sight`: range sensors and the robot's state in; records for the map out."""

from dataclasses import replace
from typing import Any

from hexapod_control.ground.sighting import Seen
from hexapod_control.nodes.base.robot_node import RobotNode
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.seen import SeenOutbox
from hexapod_control.nodes.messages.sight_inboxes import SightInbox
from hexapod_control.nodes.messages.wires import subscribe_to_signal
from hexapod_control.sight.eyes import Eyes
from hexapod_control.signals import State
from hexapod_control.status import Level, Status


class SightNode(RobotNode):
    """It follows the tick, which never waits for it."""

    def __init__(self, **options: Any) -> None:
        super().__init__("sight", **options)
        self._eyes, self._outbox = Eyes(self.robot), SeenOutbox(self, topics.SIGHTINGS)
        self._inboxes = [self._listen_to(name) for name in self.robot.sight]
        self.needs(subscribe_to_signal(self, State, self.robot.joint_names, self._step))

    def statuses(self) -> list[Status]:
        rows = zip(self._eyes.statuses(self.seconds()), self._inboxes, strict=True)
        return [
            replace(row, level=Level.WARN, message=reason) if (reason := inbox.mismatch()) else row
            for row, inbox in rows
        ]

    def _listen_to(self, name: str) -> SightInbox:
        return SightInbox(
            self,
            self.robot.sight[name],
            lambda: self._eyes.wants(name, self.seconds()),
            lambda stamp, frame: self._eyes.put(name, stamp, frame, self.seconds()),
            lambda reason: self._eyes.refuse(name, reason, self.seconds()),
        )

    def _step(self, state: State) -> None:
        if len(records := self._eyes.step(state, self.seconds())):
            self._outbox.send(Seen(state.stamp, records))
