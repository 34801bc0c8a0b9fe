"""Drawing a goal back from a limit that its joint is about to pass.

An AX servo gives way to a load by up to ten degrees, so a goal inside the limits does not keep the
joint there. A nearly straight leg whose foot grips the ground is pulled against its knee's limit.
"""

import numpy as np

from hexapod_control.signals import Flags, Floats

_GAIN = 1.5  # of the joint's travel beyond the goals' limit
_SLACK = 0.15  # of the margin, which rounding and noise may take
_FURTHEST = 2.0  # margins by which a goal is drawn back
_RELEASE = 0.9  # each tick; letting go at once would make the joint chatter
_COASTING = 0.15  # rad a tick, from which a heavy motor runs on for a further tick


class SoftStops:
    """`limits` are the goals' own, which lie `margin` radians inside those of the joints."""

    def __init__(self, limits: tuple[Floats, Floats], margin: float, pose: Floats) -> None:
        self._ends = np.array(limits)
        self._inwards = np.outer((1.0, -1.0), np.ones(len(pose)))
        self._trips = self._ends - self._inwards * _SLACK * margin
        self._furthest = np.minimum(_FURTHEST * margin, (limits[1] - limits[0]) / 4)
        self._drawn = np.zeros_like(self._ends)
        self._positions, self._ages = pose, np.ones(len(pose))

    def step(self, positions: Floats, fresh: Flags) -> Floats:
        """The lowest and the highest goals for this tick, by where each joint could stop."""
        steps = (positions - self._positions) / self._ages
        ahead = positions + steps * (1.0 + abs(steps) / _COASTING)
        self._positions, self._ages = positions, np.where(fresh, 1.0, self._ages + 1.0)
        beyond = np.minimum(_GAIN * self._inwards * (self._trips - ahead), self._furthest)
        self._drawn = np.maximum(beyond, _RELEASE * self._drawn)
        limits: Floats = self._ends + self._inwards * self._drawn
        return limits
