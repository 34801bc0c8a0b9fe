"""Noticing that a standing foot is sliding down an edge on its shin, which feels like support."""

from hexapod_control.gaits.stepper import Stepper
from hexapod_control.signals import PostureMode, State

_SLID = 0.35  # of the probing lift
_STILL_SLIDING = 0.003  # m a tick
_SLIDING_TICKS = 3  # a foot that falls to the next ground is there sooner


class SlideWatch:
    """Compares the heights of the three standing feet against gravity, so it needs the IMU."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper = stepper
        self._first: dict[int, float] = {}
        self._last: dict[int, float] = {}
        self._ticks = [0] * 6

    def step(self, state: State) -> bool:
        """Whether a foot has slid far since the other three lifted, and is sliding still."""
        standing = [foot.leg for foot in self._stepper.feet if not foot.swing]
        if len(standing) != 3 or state.body.best_posture == PostureMode.OFF:
            self._first, self._ticks = {}, [0] * 6
            return False
        roll, pitch = state.body.tilt.tolist()
        ups = (state.body.feet[standing] @ (-pitch, roll, 1.0)).tolist()
        heights = {leg: up - (sum(ups) - up) / 2 for leg, up in zip(standing, ups, strict=True)}
        if heights.keys() != self._first.keys():
            self._first = self._last = heights
        for leg, height in heights.items():
            sinking = self._last[leg] - height > _STILL_SLIDING
            self._ticks[leg] = self._ticks[leg] + 1 if sinking else 0
        self._last, far = heights, _SLID * self._stepper.tuning.probe_lift
        return any(
            self._ticks[leg] > _SLIDING_TICKS and self._first[leg] - heights[leg] > far
            for leg in standing
        )
