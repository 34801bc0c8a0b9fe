"""What a page may say: one JSON object a message, with some of the fields of `Order`."""

import json
import math
from dataclasses import dataclass, fields
from typing import Any

from hexapod_control.control.modes import REQUESTS
from hexapod_control.control.settings import POSTURE_CHOICES
from hexapod_control.signals import GAIT_NAMES


@dataclass(frozen=True)
class Order:
    """Sticks and pose are shares of their full travel, from -1 to 1."""

    seen: float = -math.inf  # the `clock` of the newest frame that the page had
    sticks: tuple[float, ...] | None = None  # forward, left, counter-clockwise
    pose: tuple[float, ...] | None = None  # x, y, z, roll, pitch, yaw
    request: str | None = None
    gait: str | None = None
    posture: str | None = None
    away: bool = False  # the page is hidden


def parse_order(text: str | bytes) -> Order:
    """Raises `ValueError`, whose words never repeat the message's."""
    try:
        given = json.loads(text, parse_int=float)
    except (ValueError, RecursionError):
        raise ValueError("a message must be JSON") from None
    names = [field.name for field in fields(Order)]
    if not isinstance(given, dict) or given.keys() - names:
        raise ValueError(f"a message must be an object with some of {', '.join(names)}")
    if "seen" in given and not (type(given["seen"]) is float and math.isfinite(given["seen"])):
        raise ValueError("seen must be a number")
    return Order(
        given.get("seen", Order.seen),
        _shares(given, "sticks", 3),
        _shares(given, "pose", 6),
        _choice(given, "request", REQUESTS),
        _choice(given, "gait", GAIT_NAMES),
        _choice(given, "posture", POSTURE_CHOICES),
        bool(given.get("away")),
    )


def _shares(given: dict[str, Any], name: str, count: int) -> tuple[float, ...] | None:
    if (shares := given.get(name)) is None:
        return None
    fits = isinstance(shares, list) and len(shares) == count
    if not (fits and all(type(share) is float and abs(share) <= 1 for share in shares)):
        raise ValueError(f"{name} must be {count} numbers from -1 to 1")
    return tuple(shares)


def _choice(given: dict[str, Any], name: str, choices: tuple[str, ...]) -> str | None:
    choice: str | None = given.get(name)
    if choice is not None and choice not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}")
    return choice
