"""What has been seen, as points in `odom` for other programs: rows of x, y, z and a `Kind`."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from hexapod_control.ground.barriers import Limits
from hexapod_control.ground.map import Kind
from hexapod_control.ground.seen import SeenGround
from hexapod_control.ground.sighting import Points
from hexapod_control.signals import Floats


def obstacles(seen: SeenGround, limits: Limits) -> Floats:
    """The drops and walls that a gait cannot take, at the height of the ground before them."""
    found, marks = seen.barriers(limits), seen.marks.beyond(limits)
    walls = np.array([*found.is_wall, *(mark.rise > 0.0 for mark in marks)], bool)
    places = np.array([*found.places, *(mark.xy for mark in marks)], complex)
    heights = [*found.heights, *[seen.floor] * len(marks)]
    return _rows(places, heights, np.where(walls, Kind.OBSTACLE, Kind.VOID))


def clear(seen: SeenGround, limits: Limits) -> Floats:
    """How far the way from the body is seen to be clear, on each bearing."""
    beam = seen.marks.newest
    ends = [*seen.barriers(limits).clear, *([beam.xy] if beam else [])]
    return _rows(np.array(ends, complex), seen.floor, Kind.FOOTHOLD)


def heights(seen: SeenGround, _: Limits) -> Floats:
    """Every cell whose height is known."""
    places, z = seen.relief.known()
    return _rows(places, z + seen.drift.rise(places), Kind.FOOTHOLD)


def _rows(places: Points, z: ArrayLike, kinds: ArrayLike) -> Floats:
    return np.column_stack(np.broadcast_arrays(places.real, places.imag, z, kinds)).astype(float)


PICTURES: dict[str, Callable[[SeenGround, Limits], Floats]] = {
    "sight/obstacles": obstacles,
    "sight/clear": clear,
    "sight/heights": heights,
}
"""By topic."""
