"""How far a single beam has proved the floor. Points are x + iy in the gait's frame, in metres."""

from math import radians, tan
from typing import NamedTuple

SLANT = radians(22)
"""From head on, at which a beam may have met an edge."""


class Fence(NamedTuple):
    """An edge may lie just past `end`, at a slant, so the proved floor is a wedge with that tip.

    A sensor that looks too near must not bring the robot to a stand, so a foot may always come to
    within `slack` of its home.
    """

    end: complex
    facing: complex
    slack: float

    def hold(self, xy: complex, home: complex, origin: complex) -> complex:
        """A lifted foot's place, drawn back to the proved floor, or to level with its `origin`."""
        at, home, origin = ((point - self.end) / self.facing for point in (xy, home, origin))
        furthest = max(-tan(SLANT) * abs(at.imag), home.real - self.slack, origin.real)
        return xy - max(at.real - furthest, 0.0) * self.facing
