"""Checking an IMU's orientation against its own accelerometer."""

from math import atan2, degrees, exp, hypot, radians

import numpy as np

from hexapod_control.estimation.imu.gyro import RATES
from hexapod_control.estimation.imu.sample import Sample
from hexapod_control.estimation.imu.verdict import Verdict
from hexapod_control.robot.model import GRAVITY

_MEMORY = 1.0  # s; a walking robot's own accelerations cancel within it
_MOST_OFF_GRAVITY = radians(15)  # twice the most that a sound IMU shows in a start or a stumble
_HARDEST_JOLT = 2 * GRAVITY  # m/s²; one sample that catches an impact must not sway the mean
_CONVENTION = (
    "its driver must follow REP 145: a quaternion in east-north-up, and +9.81 m/s² on the axis that"
    " points up"
)


class OrientationWatch:
    """A fused orientation can only be led astray by the gyro."""

    def __init__(self, is_fused: bool) -> None:
        self._cure = RATES if is_fused else _CONVENTION
        self._verdict = Verdict()
        self._gravity = np.array((0.0, 0.0, GRAVITY))  # the mean acceleration, in the world

    @property
    def trouble(self) -> str:
        """What is wrong, in words; empty if nothing."""
        return self._verdict.trouble

    def take(self, sample: Sample, interval: float, feels_gravity: bool) -> None:
        """Judge one step of `interval` seconds."""
        size = hypot(*sample.acceleration.tolist())
        limited = sample.acceleration * (_HARDEST_JOLT / max(size, _HARDEST_JOLT))
        gain = (1.0 - exp(-interval / _MEMORY)) * feels_gravity
        self._gravity += gain * (sample.rotation @ limited - self._gravity)
        x, y, z = self._gravity.tolist()
        finding = ""
        if feels_gravity and (angle := atan2(hypot(x, y), z)) > _MOST_OFF_GRAVITY:
            finding = (
                f"the IMU's orientation is {5 * round(degrees(angle) / 5)}° off the gravity that"
                f" its accelerometer feels; {self._cure}"
            )
        self._verdict.take(finding, sample.time)
