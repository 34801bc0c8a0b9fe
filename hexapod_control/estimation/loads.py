"""The load on each foot, from its force sensor or its servos, and the weight they add up to."""

from dataclasses import dataclass

import numpy as np

from hexapod_control.robot.model import GRAVITY, Robot
from hexapod_control.signals import Flags, Floats, Sensors
from hexapod_control.smoothing import lag_gain

_SENSOR_CONTACT = 0.5  # N (Tikam 2018, section 7.2.1)
_SERVO_CONTACT = 0.06  # of the weight; below this is the servos' friction and rounding
_SHIN_LOAD = 0.09  # of the weight, felt by the servos of a leg whose foot feels nothing
_SHIN_TICKS = 3
_WEIGHING_TIME = 1.5  # s
_DAMPING = np.eye(3) * 1e-4  # m²; keeps the force finite where a leg is nearly straight


@dataclass
class FootLoads:
    """Newtons, for one tick."""

    loads: Floats
    contact: Flags
    servo_forces: Floats
    carried: float  # the most of the weight that either sense finds on the feet, 0 to about 1
    levers: Floats  # m²: a gripping foot's vertical give, over that of one of its joints


class _Scale:
    """A running mean of the total load, over the ticks in which the feet carry the robot."""

    def __init__(self, expected: float) -> None:
        self.weight, self.samples, self._least = expected, 0, 0.3 * expected

    def weigh(self, total: float) -> None:
        if total > self._least:
            self.samples += 1
            self.weight += max(1 / self.samples, lag_gain(_WEIGHING_TIME)) * (total - self.weight)


class LoadEstimator:
    """Servo forces are scaled so that they add up to the weight, whatever the true stiffness."""

    def __init__(self, robot: Robot) -> None:
        self._expected = robot.mass * GRAVITY
        self._feels_load = robot.servos.feels_load
        self.reset()

    def reset(self) -> None:
        """Forget the weighings."""
        self._by_sensors, self._by_servos = _Scale(self._expected), _Scale(self._expected)
        self._on_shin = np.zeros(6, int)

    @property
    def weight(self) -> float:
        """In newtons: measured where there are force sensors, else the robot file's."""
        return self._by_sensors.weight

    @property
    def softness(self) -> float:
        """How much more the servos give than their data sheet says; 0 until it is measured."""
        return self._by_servos.weight / self.weight if self._by_servos.samples else 0.0

    def step(
        self,
        sensors: Sensors,
        torques: Floats,
        jacobians: Floats,
        upright: Floats,
        airborne: Flags,
        up: bool,
    ) -> FootLoads:
        """`upright` is the cosine of each last link from the vertical; `up` says it is standing."""
        transposed = jacobians.transpose(0, 2, 1)
        rigidity = np.linalg.inv(transposed @ jacobians + _DAMPING)
        forces: Floats = (rigidity @ (transposed @ torques.reshape(6, -1, 1)))[:, :, 0]
        total = float(np.maximum(forces[:, 2], 0.0) @ ~airborne)
        if up and self._feels_load:
            self._by_servos.weigh(total)
        forces *= self.weight / self._by_servos.weight
        loads, carried = forces[:, 2], total / self._by_servos.weight
        contact = loads > _SERVO_CONTACT * self.weight
        if sensors.forces_ok.any():
            felt = _vertical(sensors.forces, upright)
            shin = (felt < _SENSOR_CONTACT) & (loads > _SHIN_LOAD * self.weight) & ~airborne
            self._on_shin = (self._on_shin + 1) * shin
            felt = np.where(self._on_shin >= _SHIN_TICKS, loads, felt)
            loads = np.where(sensors.forces_ok, felt, loads)
            contact = np.where(sensors.forces_ok, felt > _SENSOR_CONTACT, contact)
            total = float(loads.sum())
            if up and sensors.forces_ok.all():
                self._by_sensors.weigh(total)
            carried = max(carried, total / self.weight)
        return FootLoads(loads, contact, forces, carried, 1.0 / rigidity[:, 2, 2])


def _vertical(forces: Floats, upright: Floats) -> Floats:
    """Exact for a vertical force, however each sensor is turned about its link."""
    across = np.hypot(forces[:, 0], forces[:, 1])
    leaning = np.sqrt(np.maximum(1.0 - upright * upright, 0.0))
    vertical: Floats = forces[:, 2] * upright + across * leaning
    return vertical
