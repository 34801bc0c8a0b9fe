"""The position loop inside each servo: the compliance curve of a Dynamixel AX."""

from collections.abc import Callable

import numpy as np

from hexapod_control.robot.hardware import AX_TICK, Compliance
from hexapod_control.signals import Floats
from hexapod_control.sim.mjcf import STEP


class Motors:
    """One item a joint in each array, in joint units. Emulators write them in place.

    There is no output within `margin` of the goal. Beyond it the output steps to `punch`, then
    climbs to `torque_limit` over a further error of `slope`.
    """

    def __init__(
        self, compliance: Compliance, gears: Floats, duty: Floats, stiffness_scale: float
    ) -> None:
        self.goal = np.zeros_like(gears)
        self.torque_limit = np.zeros_like(gears)  # 0 to 1 of stall; 0 is limp
        self.margin = compliance.margin * AX_TICK / gears
        self.slope = compliance.slope * AX_TICK / gears
        self.punch = np.full_like(gears, compliance.punch / 1023)
        self.speed_limit = np.zeros_like(gears)  # 0 is none
        self.duty = duty  # -1 to 1: the output, which MuJoCo multiplies by the stall torque
        self._stiffness_scale = stiffness_scale
        self._setpoint = np.zeros_like(gears)

    def loop(self, positions: Floats) -> Callable[[Floats], None]:
        """The function that sets `duty` from the positions, once a step, until an array changes."""
        limit, margin, duty, goal = self.torque_limit, self.margin, self.duty, self.goal
        punch = np.minimum(self.punch, limit)
        gain = (limit - punch) * self._stiffness_scale / self.slope
        intercept = punch - gain * margin
        setpoint, travel = self._setpoint, None
        if self.speed_limit.any():
            np.copyto(setpoint, positions, where=limit == 0)
            travel = np.where(self.speed_limit > 0, self.speed_limit * STEP, np.inf)
        else:
            np.copyto(setpoint, np.where(limit == 0, positions, goal))

        def drive(positions: Floats) -> None:
            if travel is not None:
                np.minimum(np.maximum(goal, setpoint - travel), setpoint + travel, out=setpoint)
            error = setpoint - positions
            size = np.abs(error)
            output = np.minimum(size * gain + intercept, limit)
            np.copysign(output * (size > margin), error, out=duty)

        return drive
