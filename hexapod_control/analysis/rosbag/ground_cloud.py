"""The map of the ground as a `sensor_msgs/PointCloud2`, whichever library builds the message."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from hexapod_control.ground.map import GroundMap, Place
from hexapod_control.robot.model import TICK
from hexapod_control.signals import XYZ, Floats

GROUND_TOPIC = "ground"
COLUMNS = (*XYZ, "kind")

_FLOAT32, _SIZE = 7, 4  # the type's number in `sensor_msgs/PointField`, and its bytes
_TICKS_APART = round(0.5 / TICK)

FIELDS = [
    {"name": name, "offset": _SIZE * index, "datatype": _FLOAT32, "count": 1}
    for index, name in enumerate(COLUMNS)
]
"""The keywords of each `PointField`."""


class GroundNews:
    """Says when to publish: at first, and then when the map has changed, twice a second at most."""

    def __init__(self, ground: GroundMap) -> None:
        self._ground = ground
        self._revision: int | None = None
        self._wait = 0

    def step(self, last: bool = False) -> Floats | None:
        """The points if they are due in this tick. After the `last` tick nothing is held back."""
        self._wait -= 1
        if self._revision == self._ground.revision or (self._wait > 0 and not last):
            return None
        self._revision, self._wait = self._ground.revision, _TICKS_APART
        return points_of(self._ground.places)


def points_of(places: Iterable[Place]) -> Floats:
    """A row of `COLUMNS` for each place."""
    rows = [(place.xy.real, place.xy.imag, place.z, place.kind) for place in places]
    return np.array(rows, float).reshape(-1, len(COLUMNS))


def pack(points: Floats) -> tuple[dict[str, Any], bytes]:
    """The message's keywords but for `header`, `fields` and `data`; and its data."""
    return layout_of(len(points), _SIZE * len(COLUMNS)), points.astype("<f4").tobytes()


def layout_of(count: int, step: int) -> dict[str, Any]:
    """The keywords of a cloud that is one row of points, each of `step` bytes."""
    sizes = {"height": 1, "width": count, "point_step": step, "row_step": count * step}
    return {**sizes, "is_bigendian": False, "is_dense": True}


def unpack(message: Any) -> Floats | None:
    """The finite points of a message, or None if it is some other cloud."""
    fields = [{key: getattr(field, key) for key in FIELDS[0]} for field in message.fields]
    step, data = _SIZE * len(COLUMNS), bytes(message.data)
    if fields != FIELDS or message.is_bigendian or message.point_step != step or len(data) % step:
        return None
    points = np.frombuffer(data, "<f4").reshape(-1, len(COLUMNS))
    finite: Floats = points[np.isfinite(points).all(axis=1)].astype(float)
    return finite
