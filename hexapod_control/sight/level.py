"""The floor in a cloud of points, and what it tells of how the sensor is mounted."""

from math import asin, atan2
from typing import NamedTuple

import numpy as np

from hexapod_control.signals import Floats

_LEAST_POINTS, _MOST_POINTS = 12, 600
_NOISE = 0.03  # of the range, within which a point is on the floor
_MOSTLY = 0.85  # of the points
_LEAST_SPREAD = 0.08  # of the range: points in a row do not make a plane


class Floor(NamedTuple):
    """In the sensor's frame: the unit vector up, and the sensor's height in metres."""

    up: Floats
    height: float

    @property
    def roll_and_pitch(self) -> tuple[float, float]:
        """Of the sensor over this floor, in radians."""
        x, y, z = self.up.tolist()
        return atan2(y, z), asin(-x)


def find_floor(points: Floats, furthest: float) -> Floor | None:
    """The plane that nearly all the points within `furthest` metres lie in, if there is one."""
    points = points[np.linalg.norm(points, axis=1) < furthest]
    points = kept = points[:: len(points) // _MOST_POINTS + 1]
    ranges = np.linalg.norm(points, axis=1)
    for tolerance in (3 * _NOISE, _NOISE, _NOISE):
        if len(kept) < max(_LEAST_POINTS, _MOSTLY * len(points)):
            return None
        # Noise is along the rays, so the fit is of nearness against direction, which is linear.
        nearness = 1 / np.linalg.norm(kept, axis=1)
        down, _, _, spread = np.linalg.lstsq(kept * nearness[:, None], nearness, rcond=None)
        if spread[-1] < _LEAST_SPREAD * spread[0]:
            return None
        height = 1 / float(np.linalg.norm(down))
        kept = points[abs(points @ down - 1.0) * height < tolerance * ranges]
    return Floor(-down * height, height) if len(kept) >= _MOSTLY * len(points) else None
