"""The node `estimator`: readings and sensors in; the state, odometry and support levels out."""

import time

from hexapod_control.nodes import topics
from hexapod_control.nodes.cdr import numbers_after_header
from hexapod_control.nodes.loop import Loop
from hexapod_control.nodes.markers import Markers
from hexapod_control.nodes.odometry import OdometryOutbox, TransformOutbox
from hexapod_control.nodes.stage import Stage
from hexapod_control.nodes.wires import Inbox, NumbersOutbox
from hexapod_control.robot.model import LEG_NAMES
from hexapod_control.safety.sensors import SensorLatch
from hexapod_control.signals import Reading, Sensors, State
from hexapod_control.status import Status


class EstimatorNode(Stage):
    """Takes each sensor's newest message at the tick, so that no sensor wakes it."""

    def __init__(self, loop: Loop) -> None:
        super().__init__("estimator", loop)
        self._states = self.outbox(State)
        self._support = NumbersOutbox(self, topics.SUPPORT, LEG_NAMES)
        self._odometry = OdometryOutbox(self, topics.ODOMETRY, "odom")
        self._transform = TransformOutbox(self)
        self._markers = Markers(self)
        self._latch = SensorLatch(self.has_imu, self.has_forces)
        if self.replaying:
            self._recorded = self.inbox(Sensors)
        else:
            self._latched = self.outbox(Sensors)
            self._imu = Inbox(self, topics.IMU, raw=True) if self.has_imu else ()
            feet = topics.FOOT_FORCES if self.has_forces else ()
            self._feet = [Inbox(self, topic, raw=True) for topic in feet]
        self.follow(Reading, self._step)

    def statuses(self) -> list[Status]:
        return super().statuses() + ([] if self.replaying else self._latch.statuses())

    def _step(self, reading: Reading) -> None:
        sensors = self._recorded.at(reading.stamp) if self.replaying else self._sense(reading)
        state = self.controller.estimator.step(reading, sensors)
        self._states.send(state)
        if not self.replaying and self._latched.wanted:
            self._latched.send(sensors)
        if self._support.wanted:
            self._support.send(state.stamp, state.support.tolist())
        self._odometry.send(state.stamp, state.odometry)
        self._transform.send(state.stamp, state.odometry)
        self._markers.send(state)

    def _sense(self, reading: Reading) -> Sensors:
        now = time.monotonic()
        for data in self._imu:
            imu = numbers_after_header(data, 28)
            if imu[4] != -1:  # REP 145's mark of an IMU without an orientation
                self._latch.put_imu(imu[0:4], imu[13:16], imu[25:28], now)
        for leg, inbox in zip(LEG_NAMES, self._feet, strict=False):
            if (data := inbox.take()) is not None:
                self._latch.put_force(leg, numbers_after_header(data, 3), now)
        return self._latch.latch(reading.stamp, now, reading)
