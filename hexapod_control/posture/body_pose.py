"""The operator's body pose, limited and smoothed."""

import numpy as np

from hexapod_control.kinematics.rotation import rotation_matrix
from hexapod_control.robot.model import TICK
from hexapod_control.robot.tuning import GaitTuning, PostureTuning
from hexapod_control.signals import Floats
from hexapod_control.smoothing import lag_gain

_GAIN = lag_gain(0.07)
_SPEED = 0.5  # of the gait's lift speed, at the feet


class BodyPose:
    """x, y and z in metres, then roll, pitch and yaw in radians."""

    def __init__(self, gait: GaitTuning, foot_distance: float) -> None:
        linear = _SPEED * gait.lift_speed * TICK
        self._step = np.array([linear] * 3 + [1.4 * linear / foot_distance] * 3)
        self.pose = np.zeros(6)
        self._moved = False

    def follow(self, wanted: Floats, tuning: PostureTuning) -> None:
        """Move towards a pose for one tick."""
        if self._moved or any(wanted.tolist()):
            most = np.array([tuning.max_shift] * 2 + [tuning.max_rise] + [tuning.max_turn] * 3)
            error = np.clip(wanted, -most, most) - self.pose
            step = np.clip(_GAIN * error, -self._step, self._step)
            self.pose = self.pose + np.where(np.abs(error) < 1e-5, error, step)
            self._moved = bool(self.pose.any())

    def apply(self, feet: Floats) -> Floats:
        """The feet as the moved body sees them."""
        if not self._moved:
            return feet
        return (feet - self.pose[:3]) @ rotation_matrix(*self.pose[3:].tolist())
