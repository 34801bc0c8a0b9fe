"""What was seen as a `sensor_msgs/PointCloud2`, whichever library builds the message."""

from typing import Any

import numpy as np

from hexapod_control.analysis.rosbag.ground_cloud import layout_of
from hexapod_control.ground.sighting import RECORD, Records

SEEN_TOPIC = "tick/seen"

_DATATYPES = {"|u1": 2, "<i2": 3, "<i4": 5}  # as `sensor_msgs/PointField` numbers them

FIELDS = [
    {"name": name, "offset": offset, "datatype": _DATATYPES[kind.str], "count": 1}
    for name, (kind, offset, *_) in dict(RECORD.fields or {}).items()
]
"""The keywords of each `PointField`."""


def pack(records: Records) -> tuple[dict[str, Any], bytes]:
    """The message's keywords but for `header`, `fields` and `data`; and its data."""
    return layout_of(len(records), RECORD.itemsize), records.tobytes()


def unpack(message: Any) -> Records | None:
    """The records of a message, or None if it is some other cloud."""
    names, data = tuple(field.name for field in message.fields), bytes(message.data)
    if names != RECORD.names or len(data) % RECORD.itemsize:
        return None
    return np.frombuffer(data, RECORD)
