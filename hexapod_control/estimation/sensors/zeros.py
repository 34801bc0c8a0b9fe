"""Each force sensor's zero, as its foot's flights show it.

A foot that lies on a stone while the robot gets up is tared with that load. In the air it would
then feel a wall, and land on nothing. A sensor that warms up drifts in the same way.
"""

from collections import deque
from dataclasses import replace
from math import dist, hypot
from statistics import median

import numpy as np

from hexapod_control.estimation.loads import LEAST_SOLE_NOISE
from hexapod_control.robot.model import GRAVITY, LEG_NAMES, Robot
from hexapod_control.signals import Floats, Mode, Reading, Sensors

_MOVING = 0.01  # rad in a tick, of any joint
_FEWEST, _MOST = 2, 21  # samples; the most are several flights', so that one that rubs is outvoted


class SoleZeros:
    """What a lifted sole reads steadily, while its leg moves, is no contact."""

    def __init__(self, robot: Robot) -> None:
        self._noise = LEAST_SOLE_NOISE * robot.mass * GRAVITY  # N; anything less means nothing
        self._samples: list[deque[list[float]]] = [deque(maxlen=_MOST) for _ in LEG_NAMES]
        self._zeros: Floats = np.zeros((len(LEG_NAMES), 3))
        self._forces, self._joints = self._zeros.tolist(), np.zeros(len(robot.joint_names))
        self._mode = Mode.LIMP

    def correct(self, sensors: Sensors, reading: Reading) -> Sensors:
        """This tick's sensors, with the zeros taken off. Getting up tares them, so it forgets."""
        begins_to_rise = reading.mode is Mode.RISING and self._mode is not Mode.RISING
        self._mode = reading.mode
        if not sensors.forces_ok.any() and not any(self._samples):
            return sensors
        forces = sensors.forces.tolist()
        steps = abs(reading.positions - self._joints).reshape(len(LEG_NAMES), -1).max(axis=1)
        flying = (reading.airborne & (steps > _MOVING)).tolist()
        for leg, works in enumerate(sensors.forces_ok.tolist()):
            samples = self._samples[leg]
            if begins_to_rise or not works:
                samples.clear()
                self._zeros[leg] = 0.0
            # A reading that does not change at all may be stuck.
            elif flying[leg] and 0.0 < dist(forces[leg], self._forces[leg]) < self._noise:
                samples.append(forces[leg])
                zero = [median(axis) for axis in zip(*samples, strict=True)]
                is_telling = len(samples) >= _FEWEST and hypot(*zero) > self._noise
                self._zeros[leg] = zero if is_telling else 0.0
        self._forces, self._joints = forces, reading.positions
        return replace(sensors, forces=sensors.forces - self._zeros)
