"""The box that terrains are made of. The simulator builds with it, and a report draws it."""

from dataclasses import dataclass
from math import cos, inf, isfinite, pi, sin, tan
from typing import TypeVar

from hexapod_control.errors import OptionError
from hexapod_control.robot.links import Vector
from hexapod_control.signals import Flags, Floats

Metres = TypeVar("Metres", float, Floats)


@dataclass(frozen=True)
class Slab:
    """A box, given by its top face: the ranges it covers, its height at the near edge, its rise."""

    x: tuple[float, float]
    y: tuple[float, float]
    top: float
    thickness: float
    incline: float = 0.0  # rad, positive where it climbs along +x

    def __post_init__(self) -> None:
        sizes = self.x[1] - self.x[0], self.y[1] - self.y[0], self.thickness
        if not (all(0 < size < inf for size in sizes) and isfinite(self.top)):
            raise OptionError(f"{self} is no box; give rising ranges, and a thickness above 0")
        if not abs(self.incline) < pi / 2:
            raise OptionError(f"{self} is too steep; give its incline in radians")

    def height(self, x: Metres) -> Metres:
        """Of the top face, in metres."""
        return self.top + (x - self.x[0]) * tan(self.incline)

    def covers(self, x: Metres, y: Metres) -> bool | Flags:
        """Whether each point is above or below the top face."""
        return (self.x[0] <= x) & (x <= self.x[1]) & (self.y[0] <= y) & (y <= self.y[1])

    @property
    def size(self) -> Vector:
        """The box's edges."""
        return (self.x[1] - self.x[0]) / cos(self.incline), self.y[1] - self.y[0], self.thickness

    @property
    def centre(self) -> Vector:
        """The middle of the box."""
        x, half = sum(self.x) / 2, self.thickness / 2
        z = self.height(x) - half * cos(self.incline)
        return x + half * sin(self.incline), sum(self.y) / 2, z
