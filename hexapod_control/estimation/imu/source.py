"""Where the orientation comes from: the IMU's own, or fusion if it has none."""

from collections.abc import Sequence

import numpy as np

from hexapod_control.estimation.imu.fusion import Fusion
from hexapod_control.kinematics.rotation import roll_pitch_yaw
from hexapod_control.robot.links import Vector
from hexapod_control.signals import Floats

# Many drivers leave the message's default orientation in place, and do not mark it as absent. A
# true one that has not changed for this many samples is at rest, where fusion agrees with it.
_PLACEHOLDER_SAMPLES = 30


class OrientationSource:
    """`angles`, `rate` and `acceleration` are the newest sample's, in `base_link`."""

    def __init__(self) -> None:
        self.angles: Vector | None = None
        self.rate, self.acceleration = np.zeros(3), np.zeros(3)
        self.given: Vector | None = None
        """The IMU's own angles."""
        self.fusion: Fusion | None = None
        """At work for as long as the IMU has given no orientation, or always the same one."""
        self.is_fused = False
        """Whether `angles` are those of `fusion`."""
        self._has_changed = False
        self._repeats = 0
        self._raw_rate: list[float] = []

    def take(
        self,
        quaternion: Sequence[float] | None,
        rate: Floats,
        acceleration: Floats,
        stamp_s: float,
        now_s: float,
        limp: bool,
    ) -> None:
        """Take every sample."""
        before, self.given = self.given, None if quaternion is None else roll_pitch_yaw(quaternion)
        self._has_changed |= None not in (before, self.given) and self.given != before
        # A sample that repeats its rate too is stuck, or has no gyro to fuse.
        self._repeats += self.given == before and rate.tolist() != self._raw_rate
        self._raw_rate = rate.tolist()
        self.angles, self.rate, self.acceleration = self.given, rate, acceleration
        if self.given is not None and (self._has_changed or not self._repeats):
            self.fusion, self.is_fused = None, False
            return
        self.fusion = self.fusion or Fusion()
        self.fusion.take(rate, acceleration, stamp_s, now_s, limp)
        self.is_fused = self.given is None or self._repeats > _PLACEHOLDER_SAMPLES
        if self.is_fused:
            self.angles = self.fusion.angles
            if self.fusion.bias.rate is not None:
                self.rate = rate - self.fusion.bias.rate
