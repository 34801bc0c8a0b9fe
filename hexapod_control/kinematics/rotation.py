"""Roll, pitch and yaw to a matrix, several times faster than a general routine."""

from math import cos, sin

import numpy as np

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
