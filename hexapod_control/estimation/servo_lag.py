"""How much of each servo's error is load, and how much is only its lag behind a moving goal.

An AX servo pushes in proportion to its error. Averaged over a tick, that push pays for the delay
of the goal, the motor's speed, friction, inertia and the leg's own weight; what is left is the
load. This is the moving threshold that Zoula (2019, section 4.2) proposes. The costs differ from
robot to robot, so they start from the data sheet and are fitted whenever a foot is in the air.
"""

import numpy as np

from hexapod_control.robot.hardware import AX_TICK
from hexapod_control.robot.model import GRAVITY, TICK, Robot
from hexapod_control.signals import Flags, Floats, Reading

_WRITE_DELAY = 0.25  # of a tick, from the read to the goal's arrival
_FRICTION = 0.027  # of the stall torque
_INERTIA = 0.005  # kg m², the motor's through its gears and the links'
_PRIOR_ERROR = 0.002  # rad that a fitted cost may leave before the prior yields
_MEMORY = 0.998
_OUTLIER = 0.015  # rad; a larger residual is more likely a bump than a bad fit


class ServoLag:
    """Follows all joints, one `step` a tick."""

    def __init__(self, robot: Robot) -> None:
        bus = robot.servos
        soft = [bus.soft_compliance.get(name, bus.compliance).slope for name in robot.leg.joints]
        self._soft_ratio = np.tile(soft, 6) / bus.compliance.slope
        self._stiff_ratio = np.ones_like(self._soft_ratio)
        self._joints_a_leg = len(robot.leg.joints)
        self._top_step = bus.no_load_speed * TICK
        ramp = bus.compliance.slope * AX_TICK
        self._most_push = ramp
        self.stiffness = bus.stall_torque / ramp
        """N m per radian of error at the usual compliance, by the data sheet."""
        hanging = sum(joint.mass for joint in list(robot.leg.joints.values())[1:]) * GRAVITY
        self._prior = np.array(
            [
                _WRITE_DELAY,
                0.0,
                ramp / self._top_step,
                _FRICTION * ramp,
                _INERTIA / self.stiffness / TICK**2 / 2,
                0.7 * hanging / self.stiffness,
            ]
        )
        leeway = np.array([0.5, 0.1, 0.15, 0.001, 0.2, 0.01])
        self._prior_weight = np.diag((_PRIOR_ERROR / leeway) ** 2 * 20)
        self.reset()

    def reset(self) -> None:
        """Forget the past and what was fitted."""
        self.costs = self._prior
        self._normal, self._moment = np.zeros((6, 6)), np.zeros(6)
        self._terms = np.zeros((6, len(self._soft_ratio)))
        self._goals: Floats | None = None
        self._positions = self._steps = self._load = np.zeros_like(self._soft_ratio)
        self._was_fresh: Flags = np.zeros(len(self._soft_ratio), bool)

    def positions(self, reading: Reading) -> Floats:
        """The joints, with a bad reading replaced by where the servo should have got to."""
        if self._goals is None or all(reading.fresh.tolist()):
            return reading.positions
        ratio = self._soft_ratio if reading.soft else self._stiff_ratio
        free_error = reading.goals - self._positions - self._load * ratio
        waiting = self.costs[0] * (reading.goals - self._goals)
        guess = self._positions + (free_error - waiting) / (self.costs[2] * ratio + 0.5)
        return np.where(reading.fresh, reading.positions, guess)

    def step(self, reading: Reading, positions: Floats, levers: list[float]) -> Floats:
        """The torque in N m that the world puts on each joint.

        `levers` is how far each joint moves its foot upwards, in metres per radian.
        """
        if self._goals is None:
            self._goals, self._positions = reading.goals, positions
        ratio = self._soft_ratio if reading.soft else self._stiff_ratio
        steps = positions - self._positions
        error = reading.goals - positions + steps / 2
        terms = self._terms
        terms[1] = terms[0]
        terms[0] = reading.goals - self._goals
        terms[2] = steps
        terms[3] = np.minimum(np.maximum(steps / (1.5 * AX_TICK), -1.0), 1.0)
        terms[4] = steps - self._steps
        terms[5] = levers
        terms[2:] *= ratio
        load = (error - self.costs @ terms) / ratio
        # However far it falls behind, a motor has less to give the faster it turns.
        spent = self._prior[2] * steps
        load = np.minimum(np.maximum(load, -self._most_push - spent), self._most_push - spent)
        if any(reading.airborne.tolist()):
            free = reading.airborne.repeat(self._joints_a_leg) & reading.fresh & self._was_fresh
            self._fit(
                free
                & (np.abs(steps) < 0.55 * self._top_step)
                & (np.abs(error) < 1.5 * self._most_push * ratio),
                error,
                load,
                ratio,
            )
        self._load = np.where(reading.fresh, load, self._load)
        self._goals, self._positions, self._steps = reading.goals, positions, steps
        self._was_fresh = reading.fresh
        torques: Floats = -self.stiffness * self._load
        return torques

    def _fit(self, usable: Flags, error: Floats, residual: Floats, ratio: Floats) -> None:
        weighted = self._terms * (usable / (1.0 + (residual / _OUTLIER) ** 2) / ratio)
        self._normal = _MEMORY * self._normal + weighted @ self._terms.T
        self._moment = _MEMORY * self._moment + weighted @ error
        costs = np.linalg.solve(
            self._normal + self._prior_weight, self._moment + self._prior_weight @ self._prior
        )
        costs[2] = max(costs[2], self._prior[2] / 4)
        self.costs = costs
