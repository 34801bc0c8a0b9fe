"""Learning what a gyro reads when nothing turns: on an MPU6050, up to 20° a second."""

import numpy as np

from hexapod_control.signals import Floats

_WINDOW = 0.4  # s
_FEWEST_SAMPLES = 4
# Standard deviations within a window; several times a cheap IMU's noise, and less than any hand's.
_STILL_RATE = 0.01  # rad/s
_STILL_ACCELERATION = 0.25  # m/s²
_LARGEST_BIAS = 0.6  # rad/s
_NOISE_ALONE = 1.5  # the spread over that of successive differences; any movement is smoother
_REMEMBERED_WINDOWS = 10  # the bias wanders as the chip warms up
_RESTLESS = (
    "its gyro reads far too much for a robot that lies still; its driver must give rates of turn in"
    " rad/s, not degrees a second, counts or angles"
)


class GyroBias:
    """The mean rate over the last spells in which the robot lay limp and still."""

    def __init__(self) -> None:
        self.rate: Floats | None = None
        """In rad/s; None until the robot has been still."""
        self.trouble = ""
        """Why a gyro that lay still gave no bias; empty if it did, or has not lain still."""
        self._samples: list[Floats] = []
        self._elapsed, self._windows = 0.0, 0

    def take(
        self, rate: Floats, acceleration: Floats, interval: float, limp: bool
    ) -> Floats | None:
        """Add a sample, and return the mean acceleration if it ends a still spell.

        A robot that rose before it was ever still may be learnt from standing.
        """
        if not limp and self.rate is not None:
            self._samples, self._elapsed = [], 0.0
            return None
        self._samples.append(np.concatenate((rate, acceleration)))
        self._elapsed += interval
        if self._elapsed < _WINDOW or len(self._samples) < _FEWEST_SAMPLES:
            return None
        window, self._samples, self._elapsed = np.array(self._samples), [], 0.0
        rates, accelerations = window[:, :3], window[:, 3:]
        if accelerations.std(axis=0).max() >= _STILL_ACCELERATION:
            return None
        spread, mean = rates.std(axis=0).max(), rates.mean(axis=0)
        if spread >= _STILL_RATE or abs(mean).max() > _LARGEST_BIAS:
            if limp and spread <= _NOISE_ALONE * np.diff(rates, axis=0).std(axis=0).max():
                self.trouble = _RESTLESS
            return None
        self._windows, self.trouble = min(self._windows + 1, _REMEMBERED_WINDOWS), ""
        known = mean if self.rate is None else self.rate
        self.rate = known + (mean - known) / self._windows
        return np.array(accelerations.mean(axis=0))
