"""How much torque each leg's servos really give for their drive, learnt from the weight.

The feet's loads must add up to the weight, and where there are force sensors each must match its
own. As the weight moves from leg to leg, a Kalman filter shares the difference among the legs.
A leg's servos are not told apart: friction hides the small torque of a knee over its foot.
"""

import numpy as np

from hexapod_control.signals import Floats
from hexapod_control.smoothing import clip, lag_gain

# Standard deviations before any weighing. A data sheet may be out by half for all legs at once.
_ROBOT_DOUBT, _LEG_DOUBT = 0.5, 0.1
_LOSS, _LOSS_DOUBT = 0.15, 0.1
_DRIFT = 0.004  # of all strengths in a tick, as the battery drains or a payload changes
_LEG_DRIFT = 0.0005
_LOAD_NOISE = 0.2  # of the weight; friction that holds a load is unknown, and stays so for long
_SMOOTHING = lag_gain(0.1)  # noise in the servos' loads would bias the fit towards weakness
_LOWEST, _HIGHEST = np.array([0.2] * 6 + [0.0]), np.array([5.0] * 6 + [0.5])


class Strength:
    """Gears lose a share of the torque when the motor drives, and add it when the load does."""

    def __init__(self) -> None:
        self._drift = np.zeros((7, 7))
        self._drift[:6, :6] = _DRIFT**2 + _LEG_DRIFT**2 * np.eye(6)
        self.reset()

    def reset(self) -> None:
        """Believe the data sheet again."""
        self._state = np.append(np.ones(6), _LOSS)
        self._doubt = np.diag([_LEG_DOUBT**2] * 6 + [_LOSS_DOUBT**2])
        self._doubt[:6, :6] += _ROBOT_DOUBT**2
        self._smoothed = np.zeros(0)
        self.is_known = False

    @property
    def gains(self) -> Floats:
        """Each leg's torque over what was expected of it."""
        return self._state[:6]

    @property
    def loss(self) -> float:
        """The share of the torque passed on that friction takes."""
        return float(self._state[6])

    def weigh(self, felt: Floats, driven: Floats, true: Floats, weight: float) -> None:
        """Take one tick in which the feet carry the robot. All is in newtons.

        `felt` is each foot's load at a gain of 1, and `driven` the part of it for which the motors
        do the work, less the part for which the load does. `true` is each load, or just their sum.
        """
        groups = np.eye(6) if len(true) == 6 else np.ones((1, 6))
        table = np.column_stack((groups * felt, groups @ -driven, true))
        if table.shape == self._smoothed.shape:
            table = self._smoothed + _SMOOTHING * (table - self._smoothed)
        self._smoothed, rows, doubt = table, table[:, :-1], self._doubt + self._drift
        seen = rows @ doubt
        spread = seen @ rows.T + (_LOAD_NOISE * weight) ** 2 / len(true) * np.eye(len(true))
        gain = np.linalg.solve(spread, seen).T
        state = self._state + gain @ (table[:, -1] - rows @ self._state)
        doubt -= gain @ seen
        # Merely clipped, a loss would be pushed at its bound tick after tick, and drag the gains.
        beyond = state[6] - clip(state[6], _LOWEST[6], _HIGHEST[6])
        state -= doubt[6] * (beyond / doubt[6, 6])
        self._state, self._doubt = state.clip(_LOWEST, _HIGHEST), (doubt + doubt.T) / 2
        self.is_known = True
