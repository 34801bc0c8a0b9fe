"""The position loop inside each servo: the compliance curve of a Dynamixel AX."""

import mujoco
import numpy as np

from hexapod_control.robot.hardware import AX_TICK, ServoBusSpec
from hexapod_control.signals import Floats
from hexapod_control.sim.mjcf import CURVE_PIECES, STEP

_SHEER = 1e8  # duty for a unit of error, so steep that the punch comes as a step


class Motors:
    """One item a joint in each array, in joint units. Emulators write them in place.

    There is no output within `margin` of the goal. Beyond it the output steps to `punch`, then
    climbs to `torque_limit` over a further error of `slope`. That curve is the sum of four clamped
    lines, a step and a ramp to each side. Each is a MuJoCo actuator, so no step needs Python.
    """

    def __init__(
        self, model: mujoco.MjModel, data: mujoco.MjData, spec: ServoBusSpec, stiffness_scale: float
    ) -> None:
        self._model, self._data, self._stiffness_scale = model, data, stiffness_scale
        self._gears = model.actuator_gear[:, 0].reshape(CURVE_PIECES, -1)[0].copy()
        count, turns = len(self._gears), self._gears / spec.stall_torque
        self._addresses = model.jnt_qposadr[model.actuator_trnid[:count, 0]].astype(np.intp)
        self._setpoints = data.ctrl.reshape(CURVE_PIECES, count)
        self._outputs = data.actuator_force.reshape(CURVE_PIECES, count)
        self._settings, self._applied, self._ramping = np.zeros((5, count)), b"", False
        self.goal = np.zeros(count)
        # `torque_limit` and `punch` are shares of the stall torque; a limit of 0 is limp.
        # A `speed_limit` of 0 is none.
        self.torque_limit, self.margin, self.slope, self.punch, self.speed_limit = self._settings
        self.margin[:] = spec.compliance.margin * AX_TICK / turns
        self.slope[:] = spec.compliance.slope * AX_TICK / turns
        self.punch[:] = spec.compliance.punch / 1023
        self._limp = np.ones(count, bool)

    @property
    def duty(self) -> Floats:
        """The output in the last step, from -1 to 1 of the stall torque."""
        duty: Floats = np.add.reduce(self._outputs)
        return duty

    def step(self, steps: int) -> None:
        """Step the physics, with the arrays as they now are."""
        if (settings := self._settings.tobytes()) != self._applied:
            self._applied = settings
            self._apply()
        if not self._ramping:
            self._setpoints[:] = self.goal
            mujoco.mj_step(self._model, self._data, steps)
            return
        travel = np.where(self.speed_limit > 0, self.speed_limit * STEP, np.inf)
        for _ in range(steps):
            last = self._ramp_start()
            self._setpoints[:] = np.minimum(np.maximum(self.goal, last - travel), last + travel)
            mujoco.mj_step(self._model, self._data)

    def _ramp_start(self) -> Floats:
        """A limp servo has no set-point, so it will start from wherever it is."""
        start: Floats = np.where(self._limp, self._data.qpos[self._addresses], self._setpoints[0])
        return start

    def _apply(self) -> None:
        self._setpoints[:] = self._ramp_start()
        self._limp, self._ramping = self.torque_limit == 0, bool(self.speed_limit.any())
        punch = np.minimum(self.punch, self.torque_limit)
        rest = self.torque_limit - punch
        sheer, ramp = np.full_like(rest, _SHEER), rest * self._stiffness_scale / self.slope
        gains = np.array((sheer, ramp, sheer, ramp))
        sides = np.array(((1.0,), (1.0,), (-1.0,), (-1.0,)))
        ends = (sides * (punch, rest, punch, rest)).ravel()
        # An actuator's output is gain * set-point + bias[0] + bias[1] * gear * position.
        model = self._model
        model.actuator_gainprm[:, 0] = gains.ravel()
        model.actuator_biasprm[:, 0] = (-sides * gains * self.margin).ravel()
        model.actuator_biasprm[:, 1] = (-gains / self._gears).ravel()
        model.actuator_forcerange[:, 0] = np.minimum(ends, 0.0)
        model.actuator_forcerange[:, 1] = np.maximum(ends, 0.0)
