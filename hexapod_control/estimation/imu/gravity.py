"""Which way is up, by the accelerometer alone and whatever its unit."""

from math import atan2, exp, hypot, inf

import numpy as np

from hexapod_control.robot.model import GRAVITY
from hexapod_control.signals import Floats

_MEMORY = 0.15  # s; a footfall cancels within it
_STEADY = 0.9  # the size of the mean over the mean of the size
_HARDEST_JOLT = 3.0  # times the mean size; one sample that catches an impact must not sway it
_METRIC = 0.5 * GRAVITY, 5 * GRAVITY  # what gravity may read in m/s²; more is mg or counts
_IN_G = 0.8, 1.25  # anything else is what a driver left after it took gravity out
_SHAKEN = 0.015  # of gravity; three times a cheap accelerometer's noise, and less than any walk


def tilt_of(up: Floats) -> tuple[float, float]:
    """The roll and pitch, in radians, of a body that has the vertical along `up`."""
    x, y, z = up.tolist()
    return atan2(y, z), atan2(-x, hypot(y, z))


class Gravity:
    """A steady acceleration is gravity, so its size gives the unit."""

    def __init__(self) -> None:
        self.scale = 1.0
        """From the driver's unit to m/s²."""
        self.is_felt = False
        """False for a driver that gives zeros, or takes gravity out."""
        self._mean = np.zeros(3)
        self._size = self._shaking = 0.0
        self._sampled_at = -inf

    @property
    def up(self) -> Floats | None:
        """The vertical in `base_link`, as a unit vector; None in a tumble or without gravity."""
        length = hypot(*self._mean.tolist())
        return self._mean / length if self.is_felt and length > _STEADY * self._size else None

    @property
    def is_shaken(self) -> bool:
        """Whether the body bounces, as it does when its own legs carry it about."""
        return self._shaking > _SHAKEN * self._size

    def take(self, acceleration: Floats, now_s: float) -> Floats:
        """Take a sample, and return it in m/s²."""
        gain = 1.0 - exp(-abs(now_s - self._sampled_at) / _MEMORY)
        self._sampled_at = now_s
        size, most = hypot(*acceleration.tolist()), _HARDEST_JOLT * self._size
        share = most / size if self.is_felt and 0.0 < most < size else 1.0
        self._mean += gain * (share * acceleration - self._mean)
        self._size += gain * (share * size - self._size)
        self._shaking += gain * (abs(share * size - self._size) - self._shaking)
        if hypot(*self._mean.tolist()) >= _STEADY * self._size:
            other_unit = _IN_G[0] < self._size < _IN_G[1] or self._size > _METRIC[1]
            self.is_felt = other_unit or self._size > _METRIC[0]
            self.scale = GRAVITY / self._size if other_unit else 1.0
        return self.scale * acceleration
