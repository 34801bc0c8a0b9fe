"""Roll, pitch and yaw to and from other forms, for the code that runs in the nodes.

transforms3d is several times slower, and importing it would cost each process 7 MB.
"""

from collections.abc import Iterable, Sequence
from math import asin, atan2, cos, hypot, inf, sin

import numpy as np

from hexapod_control.robot.links import Vector
from hexapod_control.signals import Floats

Rows = tuple[Vector, Vector, Vector]


def rotation_rows(roll: float, pitch: float, yaw: float) -> Rows:
    """Turns body vectors into world vectors, for the fixed-axis angles of REP 103."""
    cr, sr, cp, sp, cy, sy = cos(roll), sin(roll), cos(pitch), sin(pitch), cos(yaw), sin(yaw)
    return (
        (cy * cp, cy * sp * sr - sy * cr, cy * sp * cr + sy * sr),
        (sy * cp, sy * sp * sr + cy * cr, sy * sp * cr - cy * sr),
        (-sp, cp * sr, cp * cr),
    )


def rotation_matrix(roll: float, pitch: float, yaw: float) -> Floats:
    """`rotation_rows` as an array."""
    return np.array(rotation_rows(roll, pitch, yaw))


def rotated(rows: Rows, points: Iterable[Sequence[float]]) -> list[Vector]:
    """Points of the body in the world's axes."""
    (a, b, c), (d, e, f), (g, h, i) = rows
    return [
        (a * x + b * y + c * z, d * x + e * y + f * z, g * x + h * y + i * z) for x, y, z in points
    ]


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


def quaternion_of(rpy: Sequence[float] | Floats) -> tuple[float, float, float, float]:
    """Roll, pitch and yaw as x, y, z, w, the order of ROS."""
    (cr, sr), (cp, sp), (cy, sy) = ((cos(angle / 2), sin(angle / 2)) for angle in rpy)
    return (
        sr * cp * cy - cr * sp * sy,
        cr * sp * cy + sr * cp * sy,
        cr * cp * sy - sr * sp * cy,
        cr * cp * cy + sr * sp * sy,
    )
