"""A robot as the text of a robot file."""

import dataclasses
import math
from typing import Any

import yaml

from hexapod_control.robot.fields import DEGREES, quantity_of
from hexapod_control.robot.model import FORMAT, Robot


def robot_to_yaml(robot: Robot) -> str:
    """A file that gives every value, extends nothing, and reads back as exactly this robot."""
    return to_yaml({"format": FORMAT, **_plain(robot)})


def to_yaml(data: dict[str, Any]) -> str:
    """Plain data in the layout of our robot files. It is ASCII, so any terminal passes it on."""
    return yaml.safe_dump(data, sort_keys=False, default_flow_style=None, width=100)


def _plain(value: Any) -> Any:
    if dataclasses.is_dataclass(value):
        return dict(
            _entry(field, getattr(value, field.name)) for field in dataclasses.fields(value)
        )
    if isinstance(value, dict):
        return {name: _plain(item) for name, item in value.items()}
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return float(value) if isinstance(value, float) else value


def _entry(field: "dataclasses.Field[Any]", value: Any) -> tuple[str, Any]:
    limits = quantity_of(field)
    angles = value if isinstance(value, tuple) else (value,)
    if limits and limits.is_angle and all(isinstance(angle, float) for angle in angles):
        degrees = [round(math.degrees(angle), 6) for angle in angles]
        if tuple(map(math.radians, degrees)) == angles:
            return field.name + DEGREES, degrees if isinstance(value, tuple) else degrees[0]
    return field.name, _plain(value)
