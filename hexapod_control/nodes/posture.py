"""The node `posture`: the plan in; the feet's targets for the wanted body pose out."""

from collections import deque
from dataclasses import fields, replace
from functools import partial
from typing import Any

from rclpy.parameter import Parameter
from std_msgs.msg import String

from hexapod_control.analysis.rosbag.provenance import (
    Parameters,
    parameters_text,
    parse_parameters,
    setup_text,
)
from hexapod_control.control.settings import check_posture
from hexapod_control.nodes.base.stage_node import StageNode
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.wires import Outbox, subscribe
from hexapod_control.robot.fields import quantity_of
from hexapod_control.signals import Plan, PostureMode, Targets
from hexapod_control.status import Level, Reason, Status

_SENSOR_START = 100  # ticks for which a sensor may still be starting
_REMEMBERED = 100  # ticks by which a recorded change may come late


class PostureNode(StageNode):
    """Its parameter `posture`, and one for each gain, can be changed at any time."""

    def __init__(self, **options: Any) -> None:
        super().__init__("posture", **options)
        allowed = partial(check_posture, has_imu=self.has_imu, has_forces=self.has_forces)
        posture = self.option("posture", check=allowed, live=True)
        self._gains = self._declare_gains()
        self._targets = self.outbox(Targets)
        self._at_work = self._possible = PostureMode.OFF
        self._ticks, self._slow_bus = 0, False
        if self.replaying:
            subscribe(self, topics.PARAMETERS, self._hear_recorded, depth=16)
            self._coming: list[Parameters] = []
            self._played = deque([0], maxlen=_REMEMBERED)
        else:
            self._latched = Outbox(self, topics.PARAMETERS)
            settings = replace(self.settings, gait=self.option("gait"), posture=posture)
            Outbox(self, topics.SETUP).publish(String(data=setup_text(self.robot, settings)))
        self.follow(Plan, self._step)

    def statuses(self) -> list[Status]:
        asked = self.parameters["posture"]
        fitted = PostureMode(self.has_imu * (1 + self.has_forces))
        wanted = fitted if asked == "auto" else PostureMode[asked.upper()]
        values = {"asked": asked, "at work": self._at_work.name.lower()}
        if self._possible < wanted and self._ticks > _SENSOR_START:
            cause = "a sensor is silent, stuck or not believed"
            if self._slow_bus and self._possible is PostureMode.LEVEL:
                cause = "the servo bus is too slow"
            change = f"from {wanted.name.lower()} to {self._possible.name.lower()}"
            message = Reason(
                f"fell back {change}, because {cause}", "it returns by itself once that is mended"
            )
            return [*super().statuses(), Status("posture", Level.WARN, message, values)]
        return [*super().statuses(), Status("posture", Level.OK, values["at work"], values)]

    def _declare_gains(self) -> list[str]:
        gains = {f.name: about for f in fields(self.robot.posture) if (about := quantity_of(f))}
        for name, about in gains.items():
            default = float(getattr(self.robot.posture, name))
            words = f"{about.description} ({about.unit})" if about.unit else about.description
            self.parameters.declare(name, default, words, (about.low, about.high), live=True)
        return list(gains)

    def _step(self, plan: Plan) -> None:
        if self.replaying:
            self._apply_recorded(plan.stamp)
        stage, changed = self.controller.posture, self.parameters.take_change()
        if changed:
            posture = self.parameters["posture"]
            tuning = replace(self.robot.posture, **{n: self.parameters[n] for n in self._gains})
            stage.tune(tuning)
            stage.select(posture)
        targets = stage.step(plan)
        self._targets.send(targets)
        if changed and not self.replaying:
            self._latched.publish(String(data=parameters_text(plan.stamp, posture, tuning)))
        self._at_work, self._possible = targets.posture, plan.body.best_posture
        self._ticks, self._slow_bus = self._ticks + 1, plan.body.slow_bus

    def _hear_recorded(self, text: String) -> None:
        if change := parse_parameters(text.data):
            self._coming.append(change)

    def _apply_recorded(self, stamp: int) -> None:
        """A change is due at its own tick or, if that was lost, the next. Stamps may jump back."""
        last, played = self._played[-1], self._played
        played.append(stamp)
        for change in [c for c in self._coming if c.stamp in played or last < c.stamp < stamp]:
            del self._coming[: self._coming.index(change) + 1]
            values = {name: change.gains[name] for name in self._gains if name in change.gains}
            values["posture"] = change.posture
            self.set_parameters([Parameter(name, value=value) for name, value in values.items()])
