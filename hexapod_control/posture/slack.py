"""Letting the friction of the gears hold a robot that stands still, so that its servos stay cool.

A servo that has lifted a load goes on pushing against its own friction, and against other legs.
It can give all that up before anything moves.
"""

from math import radians

import numpy as np

from hexapod_control.robot.model import TICK, Robot
from hexapod_control.signals import Body, Floats
from hexapod_control.smoothing import lag_gain

_CALM = 0.2  # of the full drive, which a servo can hold for ever
_ROUSED = 0.25  # for a leg that has been calm; a reading that flickers by a count stays below it
_RATE = 0.25  # of the full drive, given up in a second
_GIVEN_WAY = radians(0.5)  # over one count of the coarsest servo
# A servo that would grow warm, and works so many times as hard as all of another leg's, props the
# body up. It may give way further, until the other legs take their share.
_WARM, _UNFAIR, _SUNK = 0.3, 1.5, radians(4)
_SETTLING = 0.3  # s for the joints to reach goals that have stopped changing
_TAKING_UP = lag_gain(0.2)


class Slack:
    """Draws the goals of a hard-working leg towards its joints, each until it just gives way."""

    def __init__(self, robot: Robot) -> None:
        ramps = np.array([servo.loop.full_error for servo in robot.actuators])
        self._step = _RATE * TICK * ramps
        self._slack: Floats = np.zeros(len(ramps))
        self._held_at = self._slack
        self._still_for = 0.0
        self._working = np.ones(6, bool)

    def step(self, body: Body, still: bool) -> Floats:
        """Radians to add to each goal. `still` says that the goals have not changed."""
        still &= not body.slow_bus  # it would not be seen when a joint gives way
        self._still_for = self._still_for + TICK if still else 0.0
        if self._still_for < _SETTLING:
            self._held_at, self._working = body.joints, np.ones(6, bool)
            if not still and self._slack.any():
                self._slack = (self._slack * (1.0 - _TAKING_UP)) * (abs(self._slack) > 1e-4)
            return self._slack
        efforts = abs(body.effort)
        of_legs = efforts.reshape(6, -1).max(axis=1)
        self._working = of_legs > np.where(self._working, _CALM, _ROUSED)
        working = self._working.repeat(len(efforts) // 6)
        props = efforts > max(_WARM, _UNFAIR * of_legs[~body.out].min(initial=1.0))
        holds = abs(body.joints - self._held_at) < np.where(props, _SUNK, _GIVEN_WAY)
        pushes = efforts > _RATE * _SETTLING
        given_up: Floats = np.sign(body.effort) * self._step * (working & holds & pushes)
        self._slack = self._slack - given_up
        return self._slack
