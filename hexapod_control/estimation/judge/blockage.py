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
_HELD, _FREED = 0.12, 0.085  # of the weight, with which the legs work against each other
# Of the goals' speed. One hooked leg is often dragged free; a wall or a stair holds two.
_SLOWED, _SLOWED_BY_TWO = 0.65, 0.85
_BY_EACH = 0.1  # of the weight
_HELD_FAST = 0.15  # of the weight; rough ground holds the legs so hard only for moments
# What a second counts: of being held fast but little slowed, as on a smooth floor, and of neither.
_WEAK_SIGN, _NO_SIGN = 0.45, -0.3
_PUSHING = 0.01  # m/s of the goals
_SURE = 3.0  # s of being held and slowed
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
        self._wanted = self._push = self._evidence = self._backed = 0.0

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
        speed, by_two = abs(self._velocity), -sorted(along)[1] > _BY_EACH
        slowed = held > _HELD and speed < _SLOWED * self._wanted
        pushes = self._push > _PUSHING
        if pushes and (slowed or (by_two and speed < _SLOWED_BY_TWO * self._wanted)):
            self.way = way
        if self.way and not self.is_sure:
            sign = 1.0 if slowed else _WEAK_SIGN if held > _HELD_FAST else _NO_SIGN
            self._evidence += TICK * (sign if pushes else _NO_SIGN)
            self.is_sure = self._evidence > _SURE
        if held < _FREED or self._backed > _BACKED_OFF or self._evidence < 0.0:
            self.way, self.is_sure, self._evidence = 0j, False, 0.0
