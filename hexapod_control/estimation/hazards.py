"""Noticing that the robot has tipped over or been picked up."""

from math import cos

from hexapod_control.signals import Hazard

_TIPPED_TICKS = 2
_UNLOADED_TICKS = 6  # longer than any bounce or stumble on rough ground
_LOADED_TICKS = 10
_LOADED, _UNLOADED = 0.6, 0.2  # of the weight; far apart, as servos feel it only roughly


class HazardWatch:
    """A robot on a stand has never had its weight on its feet, so it may wave its legs."""

    def __init__(self, max_tilt: float) -> None:
        self._least_upright = cos(max_tilt)
        self._tipped = self._loaded = self._unloaded = 0

    def step(self, upright: float, carried: float, up: bool) -> Hazard:
        """`upright` is the cosine of the tilt, `carried` the share of the weight on the feet."""
        self._tipped = self._tipped + 1 if upright < self._least_upright else 0
        self._loaded = self._loaded + (carried > _LOADED) if up else 0
        self._unloaded = self._unloaded + 1 if carried < _UNLOADED else 0
        # Under way a single sample may be a jolt. At rest the first must do, to refuse `stand`.
        if self._tipped >= (_TIPPED_TICKS if up else 1):
            return Hazard.TIPPED_OVER
        if self._loaded >= _LOADED_TICKS and self._unloaded >= _UNLOADED_TICKS:
            return Hazard.PICKED_UP
        return Hazard.NONE
