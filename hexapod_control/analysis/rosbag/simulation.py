"""What a simulator adds to a bag. `testimony.py` writes it, and no controller reads it."""

import json
from dataclasses import dataclass
from math import isfinite

from hexapod_control.errors import OptionError
from hexapod_control.scene.slab import Slab

TRUTH_TOPIC = "sim/truth"
STATE_TOPIC = "sim/state"
TERRAIN_TOPIC = "sim/terrain"
OUTCOME_TOPIC = "sim/outcome"

_MOST_SLABS = 2000
_MOST_LINES = 300  # of a relief, along each axis
_NOT_THIS = (ValueError, TypeError, KeyError, OverflowError, RecursionError, OptionError)


@dataclass(frozen=True)
class Outcome:
    """The simulator's verdict, and when it gave it, in seconds from the start of the bag."""

    time: float
    text: str
    completed: bool
    fell: bool
    judged: tuple[float, float] | None = None  # from and to when a trial took its figures


@dataclass(frozen=True)
class Relief:
    """Uneven ground: `heights[i][j]` on an even grid, whose first and last lines are given."""

    x: tuple[float, float]
    y: tuple[float, float]
    heights: tuple[tuple[float, ...], ...]


@dataclass(frozen=True)
class Terrain:
    """Slabs on an endless floor, in metres in the simulator's world."""

    name: str
    floor: float
    slabs: tuple[Slab, ...]
    relief: Relief | None = None


def parse_outcome(time: float, text: str) -> Outcome | None:
    """A message of `sim/outcome`, or None if it is not one."""
    try:
        data = json.loads(text)
        verdict = str(data["outcome"]), bool(data["completed"]), bool(data["fell"])
        ago = data.get("judged_ago_s")
        return Outcome(time, *verdict, _range(*(time - s for s in ago)) if ago else None)
    except _NOT_THIS:
        return None


def parse_terrain(text: str) -> Terrain | None:
    """A message of `sim/terrain`, or None if it is not one."""
    try:
        data = json.loads(text)
        slabs = tuple(
            Slab(
                _range(*slab["x"]),
                _range(*slab["y"]),
                *(_finite(slab[key]) for key in ("top", "thickness", "incline")),
            )
            for slab in data["slabs"][:_MOST_SLABS]
        )
        relief = _relief(**data["relief"]) if data.get("relief") else None
        return Terrain(str(data["name"]), _finite(data["floor"]), slabs, relief)
    except _NOT_THIS:
        return None


def _relief(x: list[float], y: list[float], heights: list[list[float]]) -> Relief:
    relief = Relief(_range(*x), _range(*y), tuple(tuple(map(_finite, row)) for row in heights))
    (columns,) = {len(row) for row in heights}
    is_a_grid = all(2 <= lines <= _MOST_LINES for lines in (len(heights), columns))
    if not (is_a_grid and x[0] < x[1] and y[0] < y[1]):
        raise ValueError(relief.x, relief.y)
    return relief


def _range(low: float, high: float) -> tuple[float, float]:
    return _finite(low), _finite(high)


def _finite(value: float) -> float:
    if not isfinite(value):
        raise ValueError(value)
    return float(value)
