"""The node `imu`: the MicroStrain's samples on `imu/data`."""

import time

from hexapod_control.devices.microstrain import ImuDriver
from hexapod_control.nodes import topics
from hexapod_control.nodes.cdr import framed_layout
from hexapod_control.nodes.loop import Loop
from hexapod_control.nodes.ports import ports_of
from hexapod_control.nodes.shell import Shell
from hexapod_control.nodes.wires import Outbox
from hexapod_control.status import Status

_POLL = 0.05  # s
_UNKNOWN = (0.0,) * 9  # a covariance, by REP 145


class ImuNode(Shell):
    """Samples are turned into `base_link` by the robot file's `imu.mounting`."""

    def __init__(self, loop: Loop) -> None:
        super().__init__("imu", loop)
        self._driver = ImuDriver(self.robot, ports_of(self, "imu_port")[0])
        self._driver.connect()
        self._outbox = Outbox(self, topics.IMU)
        self.in_background(self._stream)

    def statuses(self) -> list[Status]:
        return self._driver.statuses()

    def close(self) -> None:
        super().close()
        self._driver.close()

    def _stream(self) -> None:
        layout, clock = framed_layout(37, self.frame("base_link")), self.get_clock()
        while not self.closing:
            # After a stall only the newest sample can be given a true stamp.
            for turn, rate, acceleration in self._driver.poll(time.monotonic(), _POLL)[-1:]:
                values = (*turn, *_UNKNOWN, *rate, *_UNKNOWN, *acceleration, *_UNKNOWN)
                self._outbox.publish(layout.pack(clock.now().nanoseconds, values))
