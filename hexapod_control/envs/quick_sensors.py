"""The emulated sensors' errors without their bytes, sampled once a tick."""

from collections.abc import Collection, Sequence
from math import atan2, hypot

import numpy as np

from hexapod_control.control.settings import with_sensors
from hexapod_control.extend.observation import Senses
from hexapod_control.kinematics.rotation import rotated, rotation_rows
from hexapod_control.robot.hardware import ImuSpec
from hexapod_control.robot.model import GRAVITY
from hexapod_control.signals import Floats
from hexapod_control.sim.emulators.sensors.inertial import InertialModel
from hexapod_control.sim.emulators.sensors.touch import Feet
from hexapod_control.sim.world import World

# Of a force sensor, as standard deviations; about those of the emulated OptoForce after its tare.
_GAIN_ERROR, _FORCE_NOISE = 0.012, 0.01  # a share, and N


class QuickSensors:
    """One that is not among `sensors` reads zero."""

    def __init__(self, world: World, sensors: Collection[str], seed: int) -> None:
        robot = with_sensors(world.robot, sensors)
        self._world, self._random = world, np.random.default_rng((seed, 0x5E))
        self._imu = InertialModel(world, self._random) if "imu" in sensors else None
        self._mounting = rotation_rows(*(robot.imu or ImuSpec()).mounting)
        self._switches = Feet(world, robot.touch, seed) if robot.touch else None
        if self._switches:  # or they would be bouncing at the first reading
            self._switches.advance(world.time)
        self._gains = (self._random.normal(1.0, _GAIN_ERROR, 6) / (robot.mass * GRAVITY)).tolist()
        self._has_forces = "force" in sensors

    def read(self, joints: Floats) -> Senses:
        """With these measured joints."""
        noise = self._random.standard_normal(InertialModel.NOISE_CHANNELS + 6).tolist()
        return Senses(*self._attitude(noise[6:]), self._loads(noise[:6]), joints)

    def _attitude(self, noise: list[float]) -> tuple[Sequence[float], Sequence[float]]:
        """Roll and pitch, and the three rates."""
        if self._imu is None:
            return (0.0, 0.0), (0.0, 0.0, 0.0)
        self._imu.sense(self._world.time)
        values = self._imu.measure(noise)
        (x, y, z), rate = rotated(self._mounting, (values[8::3], values[3:6]))  # down, and the rate
        return (atan2(-y, -z), atan2(x, hypot(y, z))), rate

    def _loads(self, noise: list[float]) -> Sequence[float]:
        if self._has_forces:
            feet = zip(self._world.foot_forces().tolist(), self._gains, noise, strict=True)
            return [gain * abs(hypot(*force) + _FORCE_NOISE * n) for force, gain, n in feet]
        if self._switches is None:
            return [0.0] * 6
        self._switches.advance(self._world.time)
        return self._switches.touching()
