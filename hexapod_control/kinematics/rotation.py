"""Roll, pitch and yaw to and from other forms. Those of each tick beat a general routine."""

from collections.abc import Sequence
from math import asin, atan2, cos, hypot, inf, sin

import numpy as np
from transforms3d.euler import euler2quat

from hexapod_control.signals import Floats


def rotation_matrix(roll: float, pitch: float, yaw: float) -> Floats:
    """Turns body vectors into world vectors, for the fixed-axis angles of REP 103."""
    cr, sr, cp, sp, cy, sy = cos(roll), sin(roll), cos(pitch), sin(pitch), cos(yaw), sin(yaw)
    return np.array(
        (
            (cy * cp, cy * sp * sr - sy * cr, cy * sp * cr + sy * sr),
            (sy * cp, sy * sp * sr + cy * cr, sy * sp * cr - cy * sr),
            (-sp, cp * sr, cp * cr),
        )
    )


def roll_pitch_yaw(quaternion: Sequence[float]) -> tuple[float, float, float] | None:
    """The angles of x, y, z, w, which need not have unit length; None if it is no rotation."""
    length = hypot(*quaternion)
    if not 0 < length < inf:
        return None
    x, y, z, w = (part / length for part in quaternion)
    return (
        atan2(2 * (w * x + y * z), 1 - 2 * (x * x + y * y)),
        asin(min(max(2 * (w * y - x * z), -1.0), 1.0)),
        atan2(2 * (w * z + x * y), 1 - 2 * (y * y + z * z)),
    )


def quaternion_of(rpy: Sequence[float] | Floats) -> list[float]:
    """Roll, pitch and yaw as x, y, z, w, the order of ROS."""
    w, x, y, z = euler2quat(*rpy).tolist()
    return [x, y, z, w]
