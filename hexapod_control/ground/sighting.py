"""What the range sensors hand to the map: records in `odom`, latched once a tick."""

from collections import deque
from dataclasses import dataclass, field
from enum import IntEnum
from math import hypot
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hexapod_control.robot.model import Robot

FINEST_CELL = 0.012
"""Metres."""
REACH = 56
"""Cells from the body, within which the ground is mapped."""
MM = 0.001
RECORD = np.dtype(
    [
        ("x_mm", "<i4"),
        ("y_mm", "<i4"),
        ("z_mm", "<i4"),
        ("facing_deg", "<i2"),
        ("doubt_mm", "u1"),
        ("sign", "u1"),
    ]
)
"""Whole numbers, so that the graph, a trial and a replay all have exactly the same."""
Records = NDArray[Any]
Points = NDArray[np.complex128]

_CELLS_TO_A_FOOT = 20
_BACKLOG = 16  # batches; more would be from before a stall


class Sign(IntEnum):
    """What a record says of its place. Bags carry these numbers."""

    SURFACE = 0  # the ground is at z
    HOLLOW = 1  # a ray passed at z, below the ground before it, and met nothing
    DARK = 2  # the ground before it returned light, and from here on nothing did
    BEAM = 3  # a single beam, going along `facing_deg`, ended z above the floor
    FOOTING = 4  # such a beam has proved that the floor goes on as far as this


@dataclass
class Seen:
    """The records that came since the tick before; mostly there are none."""

    stamp: int = 0
    records: Records = field(default_factory=lambda: np.zeros(0, RECORD))


def cell_size(robot: Robot) -> float:
    """The side of a cell of this robot's map, in metres."""
    hips = max(hypot(*mount.position[:2]) for mount in robot.legs.values())
    return max((hips + robot.stances["normal"].reach) / _CELLS_TO_A_FOOT, FINEST_CELL)


def make_records(
    sign: Sign, xy: ArrayLike, z: ArrayLike, doubt: ArrayLike = 0.0, facing: float = 0.0
) -> Records:
    """Records from places as x + iy, all in metres and radians."""
    places = np.atleast_1d(xy) / MM
    records = np.zeros(len(places), RECORD)
    records["x_mm"], records["y_mm"] = np.rint(places.real), np.rint(places.imag)
    records["z_mm"] = np.rint(np.divide(z, MM))
    records["doubt_mm"] = np.ceil(np.divide(doubt, MM)).clip(1, 255)
    records["sign"], records["facing_deg"] = sign, round(np.degrees(facing))
    return records


def places_of(records: Records) -> Points:
    """As x + iy, in metres."""
    places: Points = (records["x_mm"] + 1j * records["y_mm"]) * MM
    return places


class SightLatch:
    """Holds records, which arrive at their own pace, for the next tick."""

    def __init__(self) -> None:
        self._waiting: deque[Records] = deque(maxlen=_BACKLOG)

    def put(self, records: Records) -> None:
        """Take a batch."""
        if len(records):
            self._waiting.append(records)

    def latch(self, stamp: int) -> Seen:
        """All that has come, for the tick with this stamp."""
        batches = [self._waiting.popleft() for _ in range(len(self._waiting))]
        return Seen(stamp, np.concatenate(batches)) if batches else Seen(stamp)
