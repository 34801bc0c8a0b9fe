"""Swing compliance along the ground: a timed step waits while its foot is caught on something."""

from hexapod_control.robot.model import TICK
from hexapod_control.robot.tuning import GaitTuning
from hexapod_control.signals import Plan
from hexapod_control.smoothing import shorten

_CAUGHT = 0.12  # of the weight, on a foot that should be in the air
_LONGEST_WAIT = 0.45  # of the stroke


class Snags:
    """A foot pressed against a block's side sticks there, and lifting it pulls the robot over."""

    def __init__(self, gait: GaitTuning) -> None:
        self._longest, self._catching_up = _LONGEST_WAIT * gait.stroke, gait.max_speed * TICK
        self._behind = [0j] * 6
        self._points: list[complex] = []
        self._heights: list[float] = []

    def step(self, plan: Plan, points: list[complex], active: bool) -> list[complex]:
        """The feet's places (x + iy, metres), with any caught foot held back."""
        heights, caught = plan.feet[:, 2].tolist(), _CAUGHT * plan.body.weight
        for leg, standing in enumerate(plan.stance.tolist()):
            if standing or not self._points:
                continue
            if active and plan.body.loads[leg] > caught:
                if heights[leg] >= self._heights[leg]:
                    moved = points[leg] - self._points[leg]
                    self._behind[leg] = shorten(self._behind[leg] + moved, self._longest)
            else:
                self._behind[leg] -= shorten(self._behind[leg], self._catching_up)
        self._points, self._heights = points, heights
        return [point - behind for point, behind in zip(points, self._behind, strict=True)]
