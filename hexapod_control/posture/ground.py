"""The slope of the ground, and how far the body should lean with it."""

from hexapod_control.kinematics.plane import fit_plane
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Plan
from hexapod_control.smoothing import lag_gain

_SLOPE_GAIN = lag_gain(1.0)
_FOLLOW_GAIN = lag_gain(0.3)


class Ground:
    """A plane through each leg's latest foothold. Slopes are x + iy, pointing uphill."""

    def __init__(self) -> None:
        self._points = [0j] * 6
        self._heights = [0.0] * 6
        self._known = False
        self.under_body = 0j
        """The slope as the body sees it, lightly smoothed."""
        self.slope = 0j
        """The slope against gravity, smoothed over a second. It needs the IMU."""

    def step(self, plan: Plan, tilt: complex, turned: complex) -> None:
        """Take in one tick. `tilt` is the body's own slope; the feet `turned` it since the last."""
        vx, vy, wz = plan.velocity.tolist()
        feet, down = plan.body.feet.tolist(), (plan.stance & plan.body.contact).tolist()
        rises = [feet[leg][2] - self._heights[leg] for leg in range(6) if down[leg]]
        rise = sorted(rises)[len(rises) // 2] if rises else 0.0
        for leg, (x, y, z) in enumerate(feet):
            if down[leg] or not self._known:
                self._points[leg], self._heights[leg] = complex(x, y), z
            else:
                point = self._points[leg]
                if plan.stance[leg] or abs(point - complex(x, y)) < 0.25:
                    self._points[leg] -= (complex(vx, vy) + 1j * wz * point) * TICK
                self._heights[leg] += rise - (turned * point.conjugate()).real
        self._known = True
        seen = fit_plane(self._points, self._heights).slope
        self.under_body += _FOLLOW_GAIN * (seen - self.under_body)
        self.slope += _SLOPE_GAIN * (seen + tilt - self.slope)

    def lean(self, max_level: float) -> complex:
        """The slope for the body: none on gentle ground, and ever more of a steep one's."""
        steepness = abs(self.slope)
        if steepness <= max_level:
            return 0j
        # The steeper the ground, the more of their reach the legs need for stepping.
        levelled = max(max_level - 0.7 * (steepness - max_level), 0.4 * max_level)
        return self.slope * (1.0 - levelled / steepness)
