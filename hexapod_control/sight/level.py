"""The floor in a cloud of points, and what it tells of how the sensor is mounted."""

from functools import partial
from math import asin, atan2
from typing import NamedTuple

import numpy as np

from hexapod_control.signals import Floats

REMOUNT = "set it right, or run `hexapod calibrate --only sight`"
"""The cure for a sensor that does not see the floor where it should."""

COARSE = 400
"""A sensor with no more rays than this has zones, each of which sees a patch of ground."""

_BIASES = np.linspace(0.0, 0.04, 9)  # m by which such a sensor may read long
_LEAST_POINTS, _MOST_POINTS = 16, 800
_STRAY = 5.0  # times the median miss
_MOSTLY = 0.9  # of the points
_LEAST_SPREAD = 0.04  # of the directions: points in a row do not make a plane
_STRIPS = 0.8 ** np.arange(1, 7)  # shares of the points
_SHORT_OF, _FEWEST_IN_A_STRIP = 0.8, 30
_PATCHES = 4  # across the view, and down it
_EVEN, _NOISIEST = 0.015, 0.06  # of the sensor's height: a patch's mean miss, and a point's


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
    if len(points) < _LEAST_POINTS:
        return None
    points = points[np.linspace(0, len(points) - 1, min(len(points), _MOST_POINTS)).astype(int)]
    ranges = np.linalg.norm(points, axis=1)
    rays, kept = points / ranges[:, None], np.ones(len(points), bool)
    if len(points) <= COARSE:
        ranges = min(
            (ranges - bias for bias in _BIASES if bias < ranges.min()), key=partial(_bend, rays)
        )
        points = rays * ranges[:, None]
    for _ in range(3):
        # Noise is along the rays, so the fit is of nearness against direction, which is linear.
        down, _, _, spread = np.linalg.lstsq(rays[kept], 1 / ranges[kept], rcond=None)
        misses = points @ down - 1.0
        # Neighbours differ by the noise alone, whatever the shape of the ground.
        noise = float(np.median(abs(np.diff(misses)))) / 2**0.5
        kept = abs(misses) < _STRAY * max(noise, float(np.median(abs(misses)))) + _EVEN
    is_even = (abs(misses) < _STRAY * min(noise, _NOISIEST) + _EVEN).mean() > _MOSTLY
    if not is_even or spread[-1] < _LEAST_SPREAD * spread[0]:
        return None
    # Noise averages out over a patch of the view, and a step or a crease does not.
    across = rays[kept, 1:] - rays[kept, 1:].min(axis=0)
    patches = (across / (across.max(axis=0) + 1e-9) * _PATCHES).astype(int) @ (1, _PATCHES)
    counts = np.bincount(patches)
    if (
        abs(np.bincount(patches, misses[kept])) > _EVEN * counts + _STRAY * noise * counts**0.5
    ).any():
        return None
    height = 1 / float(np.linalg.norm(down))
    return Floor(-down * height, height)


def find_near_floor(points: Floats, furthest: float) -> Floor | None:
    """The floor from the bottom of the view up to whatever first stands on it, or ends it."""
    # By direction, since a cut by range would keep only the points that noise has brought nearer.
    rises = points[:, 2] / np.hypot(points[:, 0], points[:, 2])
    if floor := find_floor(points, furthest):
        return floor
    for share in _STRIPS:
        if len(points) * share * _SHORT_OF < _FEWEST_IN_A_STRIP:
            break
        wide, narrow = np.quantile(rises, (share, share * _SHORT_OF))
        if find_floor(points[rises < wide], furthest):
            # The foot of a step hides in the noise, and would tilt so narrow a strip by degrees.
            return find_floor(points[rises < narrow], furthest)
    return None


def _bend(rays: Floats, ranges: Floats) -> float:
    """How far these ranges are from those of any plane, in square metres."""
    down = np.linalg.lstsq(rays * ranges[:, None] ** 2, ranges, rcond=None)[0]
    return float(((ranges * (ranges * (rays @ down) - 1.0)) ** 2).sum())
