"""Messages whose fields are zero or empty, as rclpy makes them and rosbags does not."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
from rosbags.interfaces import Nodetype

from hexapod_control.analysis.rosbag.cdr import typestore


def blank(type_name: str) -> Any:
    """A new one. Its arrays of numbers are `float64`."""
    kind, makers = _recipe(type_name)
    return kind(*[make() for make in makers])


@cache
def _recipe(type_name: str) -> tuple[Any, list[Callable[[], Any]]]:
    store = typestore()
    return store.types[type_name], [_maker(*field) for _, field in store.fielddefs[type_name][1]]


def _maker(kind: Nodetype, details: Any) -> Callable[[], Any]:
    if kind == Nodetype.NAME:
        return partial(blank, details)
    if kind == Nodetype.BASE:
        return str if details[0] == "string" else int
    return partial(np.zeros, details[1])
