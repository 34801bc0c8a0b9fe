"""Finding a robot file and turning it into a `Robot`."""

import dataclasses
import math
import types
import typing
from pathlib import Path
from typing import Any

import yaml

from hexapod_control.resources import share_directory
from hexapod_control.robot.model import Robot


def read_robot(name_or_file: str | Path) -> Robot:
    """Read a built-in robot by name, or a robot file by path."""
    built_in = share_directory() / "config" / f"{name_or_file}.yaml"
    data = yaml.safe_load((built_in if built_in.is_file() else Path(name_or_file)).read_text())
    del data["format"]
    robot: Robot = _build(Robot, data)
    return robot


def _build(kind: Any, data: Any) -> Any:
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if data is None:
        return None
    if origin in (types.UnionType, typing.Union):
        return _build(arguments[0], data)
    if origin is dict:
        return {key: _build(arguments[1], value) for key, value in data.items()}
    if origin is tuple:
        return tuple(_build(arguments[0], value) for value in data)
    if isinstance(kind, type) and dataclasses.is_dataclass(kind):
        hints, values = typing.get_type_hints(kind), {}
        for key, value in data.items():
            if key.endswith("_deg"):
                key = key.removesuffix("_deg")
                many = isinstance(value, list)
                value = [math.radians(item) for item in value] if many else math.radians(value)
            values[key] = _build(hints[key], value)
        return kind(**values)
    return float(data) if kind is float else data
