"""How far the posture controller has moved each foot above the gait's target."""

from collections.abc import Sequence
from statistics import fmean

from hexapod_control.kinematics.plane import fit_plane
from hexapod_control.kinematics.workspace import Workspace
from hexapod_control.robot.model import TICK
from hexapod_control.smoothing import approach, clip, lag_gain, shorten

_LEARNING_GAIN = lag_gain(0.7)  # about a step
_STEEPEST = 0.35  # rad
_OUTRUN = 0.6  # of a lifted foot's rise, which its fading offset may take back
_FADING, _FADING_SLOPE = 0.1, 0.1  # of the fastest move; rad/s


class FootOffsets:
    """Each leg's own offset, over a slope that all share. Metres; horizontal points are x + iy.

    A lifted leg forgets its own offset. The slope stays, so that on a hillside a gait which takes
    the ground to be flat still lands its feet on it.
    """

    def __init__(self, workspace: Workspace, speed: float) -> None:
        self._workspace = workspace
        self.step = speed * TICK
        """The most that a controller may move a foot in one tick."""
        self.own = [0.0] * 6
        self.slope = 0j
        self.rises = [0.0] * 6
        self.at_limit = [False] * 6
        """Which legs had no reach left for their offset in the last tick."""
        self._planned: list[float] = []

    def push(self, leg: int, distance: float) -> None:
        """Raise a foot, or lower it by a negative distance."""
        self.own[leg] += clip(distance, -self.step, self.step)

    def halt(self, leg: int) -> None:
        """Undo the gait's descent of a foot in this tick, because the ground came early."""
        self.own[leg] -= min(self.rises[leg], 0.0)

    def relax(self, leg: int, rate: float) -> None:
        """Let a lifted foot return to the gait's target for a tick, at `rate` per second.

        It gives up height only while the gait raises it faster, or it would stamp on the ground.
        """
        self.push(
            leg, max(-self.own[leg] * min(rate * TICK, 1.0), -_OUTRUN * max(self.rises[leg], 0.0))
        )

    def follow(self, planned: list[float]) -> None:
        """Note the gait's heights for this tick."""
        self.rises = [z - old for z, old in zip(planned, self._planned or planned, strict=True)]
        self._planned = planned

    def keep_shape(self, legs: Sequence[int]) -> None:
        """Undo what the gait has just moved these feet against each other; all may still rise."""
        for leg in legs:
            self.own[leg] -= self.rises[leg] - fmean(self.rises[other] for other in legs)

    def fade(self) -> None:
        """Take all offsets a little way towards zero."""
        self.own = [approach(own, 0.0, _FADING * self.step) for own in self.own]
        self.slope -= shorten(self.slope, _FADING_SLOPE * TICK)

    def share_slope(self, points: Sequence[complex], standing: Sequence[int], keep: bool) -> None:
        """Move the standing feet's common slope into the shared one, or back. None moves."""
        change = -_LEARNING_GAIN * self.slope
        if keep and len(standing) >= 3:
            common = fit_plane([points[i] for i in standing], [self.own[i] for i in standing])
            change = shorten(self.slope + _LEARNING_GAIN * common.slope, _STEEPEST) - self.slope
        self.slope += change
        for leg in standing:
            self.own[leg] -= (change * points[leg].conjugate()).real

    def heights(self, points: Sequence[complex], planned: Sequence[float]) -> list[float]:
        """Each foot's z. An offset stops growing where the leg's reach ends: the anti-windup."""
        heights = []
        for leg, (point, z) in enumerate(zip(points, planned, strict=True)):
            height = z + self.own[leg] + (self.slope * point.conjugate()).real
            low, high = self._workspace.heights(leg, point)
            excess = height - clip(height, min(low, z), max(high, z))
            self.own[leg] -= excess
            self.at_limit[leg] = excess != 0.0
            heights.append(height - excess)
        return heights
