"""What a page may say: one JSON object a message, with some of the fields of `Order`."""

import json
import math
from dataclasses import dataclass, fields
from typing import Any

from hexapod_control.control.modes import REQUESTS
from hexapod_control.control.settings import POSTURE_CHOICES

LONGEST_NAME = 200
_FURTHEST = 10_000  # m; the robot has a nearer limit of its own, and says so


@dataclass(frozen=True)
class Order:
    """Sticks and pose are shares of their full travel, from -1 to 1."""

    seen: float = -math.inf  # the `clock` of the newest frame that the page had
    sticks: tuple[float, ...] | None = None  # forward, left, counter-clockwise
    pose: tuple[float, ...] | None = None  # x, y, z, roll, pitch, yaw
    goal: tuple[float, ...] | None = None  # x and y in `odom`, in metres; the deadman is held
    speed: float = 1.0  # on the way to the goal, as a share of the top speed
    request: str | None = None
    gait: str | None = None
    posture: str | None = None
    sequence: str | None = None
    away: bool = False  # the page is hidden

    @property
    def steers(self) -> bool:
        """Whether it is a press that moves the robot for as long as it is repeated."""
        return any(self.sticks or ()) or self.goal is not None

    @property
    def calls(self) -> dict[str, str]:
        """What a node must answer, by the field's name."""
        calls = {"request": self.request, "gait": self.gait, "posture": self.posture}
        return {kind: name for kind, name in (calls | {"sequence": self.sequence}).items() if name}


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
    speed = given.get("speed", Order.speed)
    if not (type(speed) is float and 0 < speed <= 1):
        raise ValueError("speed must be over 0, up to 1")
    return Order(
        given.get("seen", Order.seen),
        _numbers(given, "sticks", 3),
        _numbers(given, "pose", 6),
        _numbers(given, "goal", 2, _FURTHEST),
        speed,
        _choice(given, "request", REQUESTS),
        _name(given, "gait"),
        _choice(given, "posture", POSTURE_CHOICES),
        _name(given, "sequence"),
        bool(given.get("away")),
    )


def _numbers(
    given: dict[str, Any], name: str, count: int, most: int = 1
) -> tuple[float, ...] | None:
    if (numbers := given.get(name)) is None:
        return None
    fits = isinstance(numbers, list) and len(numbers) == count
    if not (fits and all(type(number) is float and abs(number) <= most for number in numbers)):
        raise ValueError(f"{name} must be {count} numbers from -{most} to {most}")
    return tuple(numbers)


def _name(given: dict[str, Any], field: str) -> str | None:
    """Only the node that is asked knows all the names, so it is left to refuse a wrong one."""
    name: str | None = given.get(field)
    is_text = isinstance(name, str) and name.isprintable() and len(name) <= LONGEST_NAME
    if name is not None and not is_text:
        raise ValueError(f"{field} must be a name")
    return name


def _choice(given: dict[str, Any], name: str, choices: tuple[str, ...]) -> str | None:
    choice: str | None = given.get(name)
    if choice is not None and choice not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}")
    return choice
