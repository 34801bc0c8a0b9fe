"""Swing compliance along the ground: a timed step waits while its foot is caught on something."""

from hexapod_control.robot.model import TICK
from hexapod_control.robot.tuning import GaitTuning
from hexapod_control.signals import Plan
from hexapod_control.smoothing import shorten

_CAUGHT = 0.12  # of the weight, on a foot that should be in the air
_BACK_OFF = 0.012  # m
_LONGEST_WAIT = 0.45  # of the stroke


class Snags:
    """A foot pressed against a block's side sticks there, and lifting it pulls the robot over."""

    def __init__(self, gait: GaitTuning) -> None:
        self._longest, self._catching_up = _LONGEST_WAIT * gait.stroke, gait.max_speed * TICK
        self._behind = [0j] * 6
        self._heights: list[float] = []

    def step(self, plan: Plan, points: list[complex], active: bool) -> list[complex]:
        """The feet's places (x + iy, metres), with any caught foot held back."""
        heights, caught = plan.feet[:, 2].tolist(), _CAUGHT * plan.body.weight
        vx, vy, wz = plan.velocity.tolist()
        for leg, standing in enumerate(plan.stance.tolist()):
            if standing or not self._heights:
                continue
            if active and plan.body.pressed[leg] > caught:
                if heights[leg] >= self._heights[leg]:
                    # Aimed a little behind where it is, the foot comes free.
                    back = shorten(complex(vx, vy) + 1j * wz * points[leg], _BACK_OFF)
                    x, y, _ = plan.body.feet[leg].tolist()
                    self._behind[leg] = shorten(points[leg] - complex(x, y) + back, self._longest)
            else:
                self._behind[leg] -= shorten(self._behind[leg], self._catching_up)
        self._heights = heights
        return [point - behind for point, behind in zip(points, self._behind, strict=True)]
