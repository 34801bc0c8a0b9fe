"""The node `estimator`: readings and sensors in; the state, odometry and support levels out."""

from typing import Any

from hexapod_control.nodes.base.stage_node import StageNode
from hexapod_control.nodes.messages import topics
from hexapod_control.nodes.messages.markers import Markers
from hexapod_control.nodes.messages.odometry import OdometryOutbox, TransformOutbox
from hexapod_control.nodes.messages.sensor_inboxes import SensorInboxes
from hexapod_control.nodes.messages.wires import NumbersOutbox
from hexapod_control.nodes.tick.lookout import Lookout
from hexapod_control.robot.model import LEG_NAMES
from hexapod_control.signals import Mode, Reading, Sensors, State
from hexapod_control.status import Status


class EstimatorNode(StageNode):
    """Publishes the state first, and what only tools read while the gait is at work."""

    def __init__(self, **options: Any) -> None:
        super().__init__("estimator", **options)
        self._states = self.outbox(State)
        self._support = NumbersOutbox(self, topics.SUPPORT, LEG_NAMES)
        self._odometry = OdometryOutbox(self, topics.ODOMETRY, "odom")
        self._transform = TransformOutbox(self)
        self._markers = Markers(self)
        if self.replaying:
            self.follow_recording(Reading, Sensors, self._step)
        else:
            self._latched = self.outbox(Sensors)
            self._live = SensorInboxes(self)
            self._lookout = Lookout(self)
            self.follow(Reading, self._step_live, heard=self._lookout.hear)

    def statuses(self) -> list[Status]:
        live = [] if self.replaying else self._live.latch.statuses() + self._lookout.statuses()
        return super().statuses() + live + self.controller.estimator.statuses()

    def _step_live(self, reading: Reading) -> None:
        """`stand` is offered once ticks are answered, and must know which way up the robot is."""
        sensors = self._live.take(reading)
        if reading.mode != Mode.LIMP or not self._live.latch.awaits_imu:
            self._step(reading, sensors)

    def _step(self, reading: Reading, sensors: Sensors) -> None:
        state = self.controller.estimator.step(reading, sensors)
        self._states.send(state)
        if not self.replaying and self._latched.wanted:
            self._latched.send(sensors)
        if self._support.wanted:
            self._support.send(state.stamp, state.support.tolist())
        self._odometry.send(state.stamp, state.odometry)
        self._transform.send(state.stamp, state.odometry)
        self._markers.send(state)
