"""The load on each foot, from its force sensor or its servos, and the weight they add up to."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import hypot, sqrt

from hexapod_control.kinematics.legs.jacobians import tip_force
from hexapod_control.robot.links import Vector
from hexapod_control.robot.model import GRAVITY, Robot
from hexapod_control.signals import Floats, Sensors
from hexapod_control.smoothing import lag_gain

_SENSOR_CONTACT = 0.5  # N (Tikam 2018, section 7.2.1)
_SERVO_CONTACT = 0.06  # of the weight; below this is the servos' friction and rounding
_SHIN_LOAD = 0.09  # of the weight, felt by the servos of a leg whose foot feels nothing
_SHIN_TICKS = 3
_WEIGHING_TIME = 1.5  # s
_DAMPING = 1e-4  # m²; keeps the force finite where a leg is nearly straight


@dataclass
class FootLoads:
    """Newtons, for one tick."""

    loads: list[float]
    contact: list[bool]
    servo_forces: list[Vector]
    carried: float  # the most of the weight that either sense finds on the feet, 0 to about 1
    levers: Sequence[float]  # m²: a gripping foot's vertical give, over that of one of its joints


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
        self._on_shin = [0] * 6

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
        jacobians: list[list[Vector]],
        upright: list[float],
        airborne: list[bool],
        up: bool,
    ) -> FootLoads:
        """`upright` is the cosine of each last link from the vertical; `up` says it is standing."""
        forces, levers, total = [], [], 0.0
        for leg, row in enumerate(torques.reshape(6, -1).tolist()):
            force, lever = tip_force(jacobians[leg], row, _DAMPING)
            forces.append(force)
            levers.append(lever)
            total += 0.0 if airborne[leg] or force[2] < 0.0 else force[2]
        if up and self._feels_load:
            self._by_servos.weigh(total)
        weight = self.weight
        scale, carried = weight / self._by_servos.weight, total / self._by_servos.weight
        forces = [(scale * x, scale * y, scale * z) for x, y, z in forces]
        loads = [z for _, _, z in forces]
        contact = [load > _SERVO_CONTACT * weight for load in loads]
        if any(working := sensors.forces_ok.tolist()):
            for leg, sensed in enumerate(sensors.forces.tolist()):
                felt = _vertical(sensed, upright[leg])
                shin = felt < _SENSOR_CONTACT and loads[leg] > _SHIN_LOAD * weight
                self._on_shin[leg] = self._on_shin[leg] + 1 if shin and not airborne[leg] else 0
                if working[leg]:
                    loads[leg] = loads[leg] if self._on_shin[leg] >= _SHIN_TICKS else felt
                    contact[leg] = loads[leg] > _SENSOR_CONTACT
            if up and all(working):
                self._by_sensors.weigh(sum(loads))
            carried = max(carried, sum(loads) / self.weight)
        return FootLoads(loads, contact, forces, carried, levers)


def _vertical(force: Sequence[float], upright: float) -> float:
    """Exact for a vertical force, however the sensor is turned about its link."""
    x, y, z = force
    return z * upright + hypot(x, y) * sqrt(max(1.0 - upright * upright, 0.0))
