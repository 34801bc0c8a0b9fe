"""Noticing that a foot which is being moved has met something."""

import numpy as np

from hexapod_control.signals import Flags, Floats, State
from hexapod_control.smoothing import lag_gain

_BY_A_SOLE, _BY_SERVOS = 0.1, 0.2  # of the weight; a free leg's servos show up to 0.1
_HELD_BACK = 0.03  # of the stroke; along a straight leg, friction alone seems a great force
_CALMING = lag_gain(0.05)
_CLEAR_FOR = 3  # ticks without a touch, after which a foot has left what it stood on


class Fingertips:
    """A robot without soles, switches or servos that feel their load notices nothing."""

    def __init__(self, stroke: float) -> None:
        self._least_lag = _HELD_BACK * stroke
        self._forces: Floats = np.zeros((6, 3))
        self._clear_for = np.zeros(6, int)

    def step(self, state: State, ways: Floats) -> Flags:
        """The feet that are held up as they go these ways, which are in `base_link`."""
        body, lengths = state.body, np.linalg.norm(ways, axis=1)
        self._forces = self._forces + _CALMING * (state.servo_forces - self._forces)
        against = -(self._forces * ways).sum(axis=1) > _BY_SERVOS * body.weight * lengths
        against &= -(state.deflection * ways).sum(axis=1) > self._least_lag * lengths
        has_a_sole = body.pressed > 0.0
        touches = np.where(has_a_sole, body.pressed > _BY_A_SOLE * body.weight, body.contact)
        touches &= state.sensed
        touched = touches & (self._clear_for >= _CLEAR_FOR)
        self._clear_for = (self._clear_for + 1) * ~touches
        met: Flags = ((against & state.fresh) | touched) & (lengths > 0.0)
        return met
