"""The least-squares plane through a few feet."""

from collections.abc import Sequence
from typing import NamedTuple


class Plane(NamedTuple):
    """z = height + the dot product of slope and xy. Points of the horizontal are x + iy."""

    height: float
    slope: complex

    def at(self, xy: complex) -> float:
        """The plane's z in metres."""
        return self.height + self.slope.real * xy.real + self.slope.imag * xy.imag


def fit_plane(points: Sequence[complex], heights: Sequence[float]) -> Plane:
    """The plane nearest to one or more points. It is level in any direction they do not span."""
    centre, mean = sum(points) / len(points), sum(heights) / len(points)
    spread, skew, lean = 1e-9, 0j, 0j
    for point, height in zip(points, heights, strict=True):
        arm = point - centre
        spread += arm.real * arm.real + arm.imag * arm.imag
        skew += arm * arm
        lean += arm * (height - mean)
    spread *= 1.0 + 1e-9
    slope = 2 * (spread * lean - skew * lean.conjugate()) / (spread * spread - abs(skew) ** 2)
    return Plane(mean - (slope * centre.conjugate()).real, slope)
