"""An orientation for an IMU that gives only rates and accelerations, by the imufusion library."""

from math import inf

import numpy as np

from hexapod_control.estimation.imu.gravity import tilt_of
from hexapod_control.estimation.imu.gyro_bias import GyroBias
from hexapod_control.kinematics.rotation import quaternion_of, roll_pitch_yaw
from hexapod_control.robot.links import Vector
from hexapod_control.robot.model import GRAVITY
from hexapod_control.signals import Floats

# 1/s at which the tilt follows the accelerometer. Setting off at 0.1 m/s then tilts it by 0.2°, and
# a gyro that has drifted by 0.1° a second by 0.3°.
_GAIN = 0.3
_LONGEST_INTERVAL = 0.25  # s; after a longer gap the tilt starts again from the accelerometer


class Fusion:
    """The heading starts at zero, and drifts with what is left of the gyro's bias."""

    def __init__(self) -> None:
        self.angles: Vector | None = None
        """Roll, pitch and yaw; None while `obstacle` says why."""
        self.obstacle = "keep the robot still for a second, so that its gyro's bias can be learnt"
        self.bias = GyroBias()
        self._stamp = self._arrival = -inf
        # A ROS installation from apt has no package of it, and most robots never need it.
        try:
            import imufusion
        except ModuleNotFoundError:
            self._filter, self.obstacle = None, "run: pip install imufusion"
        else:
            self._filter = imufusion.Ahrs().set_settings(imufusion.AhrsSettings(gain=_GAIN))
            self._filter.skip_startup()

    def take(
        self, rate: Floats, acceleration: Floats, stamp_s: float, now_s: float, limp: bool
    ) -> None:
        """Take every sample, in rad/s and m/s². Its own stamp times it, if the stamps advance."""
        interval = stamp_s - self._stamp
        if not 0.0 < interval < _LONGEST_INTERVAL:
            interval = now_s - self._arrival
        self._stamp, self._arrival = stamp_s, now_s
        follows_on = interval < _LONGEST_INTERVAL
        at_rest = self.bias.take(rate, acceleration, interval if follows_on else 0.0, limp)
        if self._filter is None or self.bias.rate is None:
            return
        # At rest gravity is the whole truth, and a hand may have turned the robot over faster than
        # the gyro's range.
        if self.angles is None or not follows_on or at_rest is not None:
            tilt = tilt_of(acceleration if at_rest is None else at_rest)
            heading = self.angles[2] if self.angles else 0.0
            x, y, z, w = quaternion_of((*tilt, heading))
            self._filter.set_quaternion(np.array((w, x, y, z)))
        else:
            self._filter.set_sample_period(interval)
            turn = np.degrees(rate - self.bias.rate)
            self._filter.update_no_magnetometer(turn, acceleration / GRAVITY)
        w, x, y, z = self._filter.get_quaternion().tolist()
        self.angles = roll_pitch_yaw((x, y, z, w))
