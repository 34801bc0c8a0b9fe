"""What is inside each servo: its position loop, its motor and gears, and its position sensor."""

import mujoco
import numpy as np

from hexapod_control.kinematics.legs import make_leg
from hexapod_control.robot.model import Robot
from hexapod_control.signals import Floats
from hexapod_control.sim.physics.mjcf import STEP, rotor_name
from hexapod_control.sim.physics.servo_fit import LIMP_DRAG, motor_of
from hexapod_control.sim.physics.wear import Wear

_REMEMBERED_STEPS = 8  # more than the oldest reading, and than any loop's delay
_UNCOUPLED_FRICTION = 0.1  # of the gears' and the motor's, which the bearing keeps; an estimate
# `Wear.supply` takes 4 V a lithium cell as 1. Some data sheets take 3.7 V for the same battery.
_BATTERY_SHARES = {11.1: 4 / 3.7, 7.4: 4 / 3.7}


class Motors:
    """One item a joint in each array, in joint units. Emulators write them in place.

    There is no output within `margin` of the goal. Beyond it the output steps to `punch`, then
    climbs to `torque_limit` over a further error of `slope`. The loop watches the output shaft,
    and drives the motor on the other side of the gears' play.
    """

    def __init__(
        self,
        model: mujoco.MjModel,
        data: mujoco.MjData,
        robot: Robot,
        wear: Wear,
        stiffness_scale: float,
        seed: int,
    ) -> None:
        self._model, self._data, self._stiffness_scale = model, data, stiffness_scale
        self._wear, self._random = wear, np.random.default_rng(seed)
        gears = {link.name: link.gear for link in make_leg(robot.leg).linkage().links}
        turns, servos = np.tile([gears[name] for name in robot.leg.joints], 6), robot.actuators
        self.turns: Floats = turns
        """Radians of each servo for a unit of its joint."""
        names, count = robot.joint_names, len(robot.joint_names)
        shafts = [model.joint(name).id for name in names]
        rotors = [model.joint(rotor_name(name, wear)).id for name in names]
        self._shafts, self._rotors = (
            model.jnt_qposadr[j].astype(np.intp) for j in (shafts, rotors)
        )
        self._dofs = model.jnt_dofadr[rotors].astype(np.intp)
        self._qpos, self._torques, self._friction = data.qpos, data.ctrl, model.dof_frictionloss
        self._qvel, self._dry_friction = data.qvel, self._friction[self._dofs]
        self._coupled_friction = self._dry_friction.copy()
        self._drag, self._driven_drag = model.dof_damping, model.dof_damping[self._dofs]
        self._limp_drag = LIMP_DRAG * self._driven_drag
        # With play the rotors are bodies of their own, one after another in MuJoCo's arrays.
        self._gear_torques = data.sensordata[-count:] if wear.play.any() else None
        self._rotor_friction = self._friction[self._dofs[0] :][:count]
        motors = [motor_of(servo) for servo in servos]
        self._stall = np.array([motor.torque for motor in motors]) * turns * wear.strength
        self._top_speed = np.array([motor.top_speed for motor in motors]) / turns
        self._horn_errors = wear.horn_errors / turns
        self._history, self._steps = np.zeros((_REMEMBERED_STEPS, count)), 0
        self._joints, self._ages = np.arange(count), wear.reading_ages / STEP
        self._lags = bool(self._ages.any())
        # For each row of the history, where in it each loop finds the position that it acts on.
        delays = np.array([round(motor.delay / STEP) for motor in motors])
        rows = (np.arange(_REMEMBERED_STEPS)[:, None] - delays) % _REMEMBERED_STEPS
        self._seen, self._recalled = list(rows * count + self._joints), self._history.ravel()
        self.goal, self._setpoint = np.zeros(count), np.zeros(count)
        # `torque_limit` and `punch` are shares of the stall torque; a limit of 0 is limp.
        # A `speed_limit` of 0 is none. `damping` is what the loop takes off its output for each
        # rad/s of the motor, as a D term does.
        self._settings, self._adopted = np.zeros((6, count)), b""
        self.torque_limit, self.speed_limit, self.damping = self._settings[:3]
        self.margin, self.slope, self.punch = self._settings[3:]
        self.margin[:] = [servo.loop.dead_band for servo in servos] / turns
        self.slope[:] = [servo.loop.ramp for servo in servos] / turns
        self.punch[:] = [servo.loop.least_duty for servo in servos]
        self.duty = np.zeros(count)
        """The output in the last step, from -1 to 1 of the stall torque."""
        self.supply = wear.supply * _BATTERY_SHARES.get(servos[0].rated_voltage, 1.0)
        """The battery without load, over the servos' rated voltage."""

    @property
    def currents(self) -> Floats:
        """What each motor draws, as a share of its stall current."""
        back_emf = self._qvel[self._dofs] / self._top_speed
        currents: Floats = abs(self.duty * self.supply - back_emf) * np.sign(self.torque_limit)
        return currents

    @property
    def voltage(self) -> float:
        """The supply under its present load, over the servos' rated voltage."""
        return max(self.supply - self._wear.supply_sag * float(np.add.reduce(self.currents)), 0.0)

    def read_positions(self) -> Floats:
        """What the servos would report: each as it last looked, and blind to its horn's error."""
        if self._lags:
            # A servo samples at its own pace, so a reading's age varies by a step to either side.
            ages = self._ages + self._random.uniform(-1.5, 0.5, len(self._ages))
            rows = (self._steps - 1 - ages.astype(np.intp)) % _REMEMBERED_STEPS
            positions = self._history[rows, self._joints]
        else:
            positions = self._qpos[self._shafts]
        readings: Floats = positions - self._horn_errors
        return readings

    def follow_the_joints(self) -> None:
        """The joints have been put somewhere by hand: turn the motors with them."""
        self._history[:] = self._qpos[self._rotors] = self._qpos[self._shafts]
        self._qvel[self._dofs] = 0.0

    def couple(self, joint: int, coupled: bool) -> None:
        """A joint that has come off its gears is rid of most of their friction."""
        friction = self._coupled_friction[joint] * (1.0 if coupled else _UNCOUPLED_FRICTION)
        self._friction[self._dofs[joint]] = self._dry_friction[joint] = friction

    def step(self, steps: int, next_goal: Floats | None = None, after: int = 0) -> None:
        """Step the physics with the arrays as they now are, and a `next_goal` after so many."""
        if self._settings.tobytes() != self._adopted:  # seldom, and this runs five times a tick
            self._adopt_settings()
        model, data, limit, duty = self._model, self._data, self.torque_limit, self.duty
        goal, stall = self.goal + self._horn_errors, self._stall * self.voltage
        start, ramp, margin, travel = self._start, self._ramp, self.margin, self._travel
        setpoint = goal if travel is None else self._setpoint
        qpos, history, shafts, gears = self._qpos, self._history, self._shafts, self._gear_torques
        load_friction = self._wear.load_friction
        for step in range(steps):
            if next_goal is not None and step == after:
                self.goal[:], goal[:] = next_goal, next_goal + self._horn_errors
            row = self._steps % _REMEMBERED_STEPS
            history[row] = qpos[shafts]
            self._steps += 1
            if travel is not None:
                setpoint = np.minimum(np.maximum(goal, setpoint - travel), setpoint + travel)
            error = setpoint - self._recalled[self._seen[row]]
            size = abs(error)
            pull = start + ramp * size
            pull[size <= margin] = 0.0
            if self._damped:
                duty = np.copysign(pull, error) - self.damping * self._qvel[self._dofs]
                duty = np.minimum(np.maximum(duty, -limit), limit)
            else:
                duty = np.copysign(np.minimum(pull, limit), error)
            np.multiply(duty, stall, self._torques)
            if gears is not None:
                np.add(self._dry_friction, load_friction * gears, self._rotor_friction)
            mujoco.mj_step(model, data)
        # A limp servo has no set-point, so it will start from wherever it is.
        self._setpoint = np.where(self._driven, setpoint, qpos[shafts])
        self.duty = duty

    def _adopt_settings(self) -> None:
        """Work out all that follows from the loops' settings alone."""
        self._adopted, limit = self._settings.tobytes(), self.torque_limit
        self._driven, self._damped = limit > 0, bool(self.damping.any())
        self._drag[self._dofs] = np.where(self._driven, self._driven_drag, self._limp_drag)
        punch = np.minimum(self.punch, limit)
        self._ramp = (limit - punch) * self._stiffness_scale / self.slope
        self._start = punch - self._ramp * self.margin
        travel = np.where(self.speed_limit > 0, self.speed_limit * STEP, np.inf)
        self._travel = travel if self.speed_limit.any() else None
