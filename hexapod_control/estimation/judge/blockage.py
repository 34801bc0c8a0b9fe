"""Noticing that the robot pushes at something and gets nowhere.

Its standing feet then slide all together, which odometry takes for walking. But step after step
some legs hold it back as hard as the others push, and it is slower than its goals. On a slope all
legs push one way, and rough ground holds a leg back only for a step or two.
"""

from cmath import phase, rect

import numpy as np

from hexapod_control.robot.model import TICK
from hexapod_control.signals import Floats
from hexapod_control.smoothing import lag_gain

_FORCE_GAIN, _SPEED_GAIN, _PUSH_GAIN = lag_gain(0.7), lag_gain(1.0), lag_gain(0.3)
_HELD, _FREED = 0.17, 0.11  # of the weight, with which the legs work against each other
_SLOWED = 0.75  # of the goals' speed
_PUSHING = 0.01  # m/s of the goals
_SURE_TIME, _SURE_WAY = 2.5, 0.1  # s of being held and slowed, and m that the goals go in them
_BACKED_OFF = 0.06  # m; more than a gait rebounds


class Blockage:
    """Horizontal vectors are x + iy in `base_link`."""

    def __init__(self) -> None:
        self.way = 0j
        """The unit vector along which the robot seems to be held; zero while it is free."""
        self.is_sure = False
        """Whether it has been held for too long for a stumble."""
        self._forces = np.zeros(6, complex)
        self._goals: Floats | None = None
        self._velocity = 0j
        self._wanted = self._push = self._time = self._way = self._backed = 0.0

    @property
    def blocked(self) -> bool:
        """Whether it is surely held, and still pushes."""
        return self.is_sure and self._push > _PUSHING

    def step(self, forces: Floats, goals: Floats, velocity: complex) -> None:
        """Take the forces on the feet over the weight, their goals, and the speed by the feet."""
        before, self._goals = goals if self._goals is None else self._goals, goals
        self._velocity += _SPEED_GAIN * (velocity - self._velocity)
        way = self.way or rect(1.0, phase(self._velocity))
        # Three feet stand at the least, and their goals go backwards.
        speeds = (before - goals) @ (way.real, way.imag, 0.0) / TICK
        wanted, loads = sorted(speeds.tolist())[-3], np.maximum(forces[:, 2], 0.01) ** 2
        self._wanted += _SPEED_GAIN * (wanted - self._wanted)
        self._push += _PUSH_GAIN * (float(speeds @ loads / loads.sum()) - self._push)
        self._forces += _FORCE_GAIN * (forces @ (1, 1j, 0) - self._forces)
        along = (self._forces / way).real.tolist()
        held = (sum(map(abs, along)) - abs(sum(along))) / 2
        self._backed = max(self._backed - (velocity / way).real * TICK, 0.0) * bool(self.way)
        if held < _FREED or self._backed > _BACKED_OFF:
            self.way, self.is_sure, self._time, self._way = 0j, False, 0.0, 0.0
        elif held > _HELD and abs(self._velocity) < _SLOWED * self._wanted and wanted > _PUSHING:
            self.way, self._time, self._way = way, self._time + TICK, self._way + wanted * TICK
            self.is_sure = self._time > _SURE_TIME and self._way > _SURE_WAY
