"""Keeping from the controller any change of heading that the gyro did not see.

A compass jumps near iron or a motor's current, and a filter jumps when it restarts.
"""

from math import remainder, tau

from hexapod_control.estimation.imu.sample import Unseen
from hexapod_control.smoothing import approach, clip

_JUMP = 0.03  # rad; over twice what a stumble hides from a gyro that is read once a tick
_TIMING_DOUBT = 0.05  # s by which a sample may be older than it seems
_GYRO_BIAS = 0.05  # rad/s; the heading may drift from an uncalibrated gyro by this much
_GYRO_SCALE_ERROR = 0.05
_FASTEST_TURN = 4.0  # rad/s; all that can be said without a gyro


class HeadingWatch:
    """Adds up the false turns, and takes them off every later heading."""

    def __init__(self) -> None:
        self.rejected = 0.0
        """The sum of the false turns, in radians."""
        self._drift = 0.0

    def take(self, unseen: Unseen, has_gyro: bool, is_outvoted: bool) -> None:
        """Judge one step. A quick slew is rejected too, once it has added up to a jump.

        A gyro that the legs have outvoted is no judge of a slew.
        """
        allowed = _JUMP + _TIMING_DOUBT * unseen.rate
        if not has_gyro:
            allowed += _FASTEST_TURN * unseen.interval
        if abs(unseen.heading) > allowed:
            self.rejected += unseen.heading
        elif has_gyro and not is_outvoted:
            forgiven = (_GYRO_BIAS + _GYRO_SCALE_ERROR * unseen.rate) * unseen.interval
            drift = approach(self._drift + unseen.heading, 0.0, forgiven)
            self._drift = clip(drift, -allowed, allowed)
            self.rejected += drift - self._drift

    def corrected(self, yaw: float) -> float:
        """The IMU's yaw without the false turns, in radians."""
        return remainder(yaw - self.rejected, tau)
