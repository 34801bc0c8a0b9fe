"""The node `estimator`: readings and sensors in; the state, odometry and support levels out."""

from hexapod_control.nodes.core import topics
from hexapod_control.nodes.core.loop import Loop
from hexapod_control.nodes.core.stage import Stage
from hexapod_control.nodes.core.wires import NumbersOutbox
from hexapod_control.nodes.parts.markers import Markers
from hexapod_control.nodes.parts.odometry import OdometryOutbox, TransformOutbox
from hexapod_control.nodes.parts.sensor_inboxes import SensorInboxes
from hexapod_control.robot.model import LEG_NAMES
from hexapod_control.signals import Reading, Sensors, State
from hexapod_control.status import Status


class EstimatorNode(Stage):
    """Publishes the state first, and what only tools read while the gait is at work."""

    def __init__(self, loop: Loop) -> None:
        super().__init__("estimator", loop)
        self._states = self.outbox(State)
        self._support = NumbersOutbox(self, topics.SUPPORT, LEG_NAMES)
        self._odometry = OdometryOutbox(self, topics.ODOMETRY, "odom")
        self._transform = TransformOutbox(self)
        self._markers = Markers(self)
        if self.replaying:
            self._recorded = self.inbox(Sensors)
        else:
            self._latched = self.outbox(Sensors)
            self._live = SensorInboxes(self)
        self.follow(Reading, self._step)

    def statuses(self) -> list[Status]:
        return super().statuses() + ([] if self.replaying else self._live.latch.statuses())

    def _step(self, reading: Reading) -> None:
        sensors = self._recorded.at(reading.stamp) if self.replaying else self._live.take(reading)
        state = self.controller.estimator.step(reading, sensors)
        self._states.send(state)
        if not self.replaying and self._latched.wanted:
            self._latched.send(sensors)
        if self._support.wanted:
            self._support.send(state.stamp, state.support.tolist())
        self._odometry.send(state.stamp, state.odometry)
        self._transform.send(state.stamp, state.odometry)
        self._markers.send(state)
