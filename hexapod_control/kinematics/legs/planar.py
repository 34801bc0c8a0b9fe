"""Two links in a plane: the femur and tibia of most legs."""

from dataclasses import dataclass
from math import acos, atan2, cos, pi, remainder, sin, tau

Range = tuple[float, float]


@dataclass(frozen=True)
class TwoLinks:
    """At zero both point outwards. Angles are positive upwards, and the knee bends down."""

    upper: float
    lower: float
    hip_range: Range = (-pi, pi)
    knee_range: Range = (-pi, pi)

    def solve(self, out: float, up: float) -> tuple[float, float, bool]:
        """The hip and knee that bring the tip nearest a point, and whether it is there."""
        upper, lower = self.upper, self.lower
        (hip_low, hip_high), (knee_low, knee_high) = self.hip_range, self.knee_range
        bend = (out * out + up * up - upper * upper - lower * lower) / (2 * upper * lower)
        reached = -1.0 <= bend <= 1.0
        knee = -acos(bend) if reached else 0.0 if bend > 0 else -pi
        if not knee_low <= knee <= knee_high:
            knee, reached = min(max(knee, knee_low), knee_high), False
        hip = atan2(up, out) - atan2(lower * sin(knee), upper + lower * cos(knee))
        if not hip_low <= hip <= hip_high:
            hip = _nearest(hip, hip_low, hip_high)
            if hip in (hip_low, hip_high):
                # With the hip at its stop, the tip is nearest when aimed at the target.
                aim = atan2(up - upper * sin(hip), out - upper * cos(hip))
                return hip, _nearest(aim - hip, knee_low, knee_high), False
        return hip, knee, reached


def _nearest(angle: float, low: float, high: float) -> float:
    """The angle of a range that is nearest `angle`, either way round the circle."""
    middle = (low + high) / 2
    return min(max(middle + remainder(angle - middle, tau), low), high)
