"""Uneven ground as heights on a grid."""

from dataclasses import dataclass
from math import inf

import numpy as np

from hexapod_control.errors import OptionError
from hexapod_control.signals import Floats

LONGEST, HIGHEST = 20.0, 5.0  # m
FINEST = 0.01  # m between lines; a foot rests on every cell under it, which takes time


@dataclass(frozen=True, eq=False)
class Relief:
    """`heights[i][j]` in metres, on an even grid: `i` runs over the range `x`, and `j` over `y`."""

    x: tuple[float, float]
    y: tuple[float, float]
    heights: Floats

    def __post_init__(self) -> None:
        try:
            heights = np.array(self.heights, float)
        except (TypeError, ValueError):
            heights = np.zeros(0)
        if heights.ndim != 2 or min(heights.shape) < 2:
            raise OptionError("a relief's heights must be a table of at least 2 by 2 numbers")
        if not abs(heights).max() <= HIGHEST:
            raise OptionError(f"a relief's heights must be metres, from -{HIGHEST} to {HIGHEST}")
        for axis, (low, high) in enumerate((self.x, self.y)):
            if not FINEST <= high - low <= LONGEST + 2 * FINEST:
                raise OptionError(
                    f"a relief from {low} to {high} is out of range; make it {FINEST} to"
                    f" {LONGEST} m long"
                )
            heights = _thinned(heights, axis, round((high - low) / FINEST) + 1)
        object.__setattr__(self, "heights", heights)

    def height(self, x: float, y: float) -> float:
        """In metres; minus infinity beside it."""
        (near, far), (right, left), (rows, columns) = self.x, self.y, self.heights.shape
        if not (near <= x <= far and right <= y <= left):
            return -inf
        u, v = (x - near) / (far - near) * (rows - 1), (y - right) / (left - right) * (columns - 1)
        i, j = min(int(u), rows - 2), min(int(v), columns - 2)
        return float((i + 1 - u, u - i) @ self.heights[i : i + 2, j : j + 2] @ (j + 1 - v, v - j))


def _thinned(heights: Floats, axis: int, most: int) -> Floats:
    """With at most so many lines, each of which is the nearest of the given ones."""
    lines = heights.shape[axis]
    return heights.take(np.linspace(0, lines - 1, min(lines, most)).round().astype(int), axis)
