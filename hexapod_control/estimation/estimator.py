"""The estimator stage: servo readings and latched sensors in, the robot's state out."""

from math import hypot

import numpy as np

from hexapod_control.estimation.hazards import HazardWatch
from hexapod_control.estimation.loads import FootLoads, LoadEstimator
from hexapod_control.estimation.odometry import LegOdometry
from hexapod_control.estimation.servo_lag import ServoLag
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.rotation import rotated, rotation_rows
from hexapod_control.kinematics.support import stability_margin
from hexapod_control.robot.links import Vector
from hexapod_control.robot.model import Robot
from hexapod_control.signals import Body, Floats, Mode, PostureMode, Reading, Sensors, State
from hexapod_control.smoothing import lag_gain

_BALANCE_GAIN = lag_gain(0.8)
_FIRM = 0.06  # of the weight; a lighter foot may slide freely, so odometry leaves it out
_GROUND_BAND = 0.003  # m above the third lowest foot in which a foot is taken to stand


class Estimator:
    """Uses whichever sensors work in each tick."""

    def __init__(self, robot: Robot) -> None:
        self._robot = robot
        self._body = BodyKinematics(robot)
        self._lag = ServoLag(robot)
        self._loads = LoadEstimator(robot)
        self._hazards = HazardWatch(robot.safety.max_tilt)
        self._odometry = LegOdometry()
        self._balance = 0j

    def step(self, reading: Reading, sensors: Sensors) -> State:
        """Estimate one tick."""
        if reading.mode == Mode.LIMP:
            self._lag.reset()
            self._loads.reset()
            self._balance = 0j
        up = reading.mode.is_up
        joints, sensed = self._lag.positions(reading), all(sensors.forces_ok.tolist())
        tips, shins = self._body.shins(joints)
        roll, pitch, _ = sensors.attitude.tolist() if sensors.imu_ok else (0.0, 0.0, 0.0)
        levelling = rotation_rows(roll, pitch, 0.0)
        ux, uy, uz = levelling[2]
        upright = [x * ux + y * uy + z * uz for x, y, z in shins]
        felt = self._feel(reading, sensors, sensed, joints, tips, upright)
        weight = self._loads.weight
        support = [load / weight for load in felt.loads]
        firm = [share if share > _FIRM else 0.0 for share in support]
        odometry, slipping = self._odometry.step(
            self._soles(tips, upright, levelling[2]), firm, sensors
        )
        down = [leg for leg in range(6) if felt.contact[leg]]
        standing = rotated(levelling, [tips[leg] for leg in down])
        if up and len(down) >= 3:
            moment = sum([felt.loads[leg] * complex(*tips[leg][:2]) for leg in down])
            pressure_centre = moment / sum([felt.loads[leg] for leg in down])
            self._balance += _BALANCE_GAIN * (pressure_centre - self._balance)
        sag, feet = self._loads.softness / self._lag.stiffness, np.array(tips)
        balance = self._balance.real, self._balance.imag
        body = Body(
            best_posture=_best_posture(sensors.imu_ok, sensed),
            tilt=np.array((roll, pitch)),
            rate=sensors.rate if sensors.imu_ok else np.zeros(3),
            height=-sum([z for _, _, z in standing]) / len(down) if down else 0.0,
            weight=weight,
            sag=sag,
            balance=np.array(balance),
            joints=joints,
            feet=feet,
            loads=np.array(felt.loads),
            contact=np.array(felt.contact),
            pressed=np.array([hypot(*force) for force in sensors.forces.tolist()]),
            give=np.array([sag * lever for lever in felt.levers]),
        )
        return State(
            stamp=reading.stamp,
            mode=reading.mode,
            hazard=self._hazards.step(uz, felt.carried, up),
            body=body,
            fresh=np.array([all(leg) for leg in reading.fresh.reshape(6, -1).tolist()]),
            sensed=sensors.forces_ok,
            deflection=feet - self._body.forward(reading.goals),
            servo_forces=np.array(felt.servo_forces),
            support=np.array(support),
            slipping=slipping,
            margin=stability_margin(standing, (0.0, 0.0) if sensors.imu_ok else balance),
            odometry=odometry,
        )

    def _soles(self, tips: list[Vector], upright: list[float], vertical: Vector) -> list[Vector]:
        """A round foot rolls: it touches below its centre, not with its tip."""
        ux, uy, uz = vertical
        rises = [self._robot.leg.foot_radius * (cosine - 1.0) for cosine in upright]
        return [
            (x + rise * ux, y + rise * uy, z + rise * uz)
            for (x, y, z), rise in zip(tips, rises, strict=True)
        ]

    def _feel(
        self,
        reading: Reading,
        sensors: Sensors,
        sensed: bool,
        joints: Floats,
        tips: list[Vector],
        upright: list[float],
    ) -> FootLoads:
        feels_load, airborne = self._robot.servos.feels_load, reading.airborne.tolist()
        if not (feels_load or sensed):
            return _by_height_alone(tips, airborne, self._loads.weight)
        jacobians = self._body.jacobians(joints)
        if feels_load and reading.mode != Mode.LIMP:
            torques = self._lag.step(reading, joints, [z for leg in jacobians for _, _, z in leg])
        else:
            torques = np.zeros_like(joints)
        return self._loads.step(sensors, torques, jacobians, upright, airborne, reading.mode.is_up)


def _by_height_alone(tips: list[Vector], airborne: list[bool], weight: float) -> FootLoads:
    """All that a robot without any sense of load knows about contact."""
    ground = sorted(z for _, _, z in tips)[2] + _GROUND_BAND
    contact = [z < ground and not lifted for (_, _, z), lifted in zip(tips, airborne, strict=True)]
    loads = [down * weight / max(sum(contact), 1) for down in contact]
    return FootLoads(loads, contact, [(0.0, 0.0, 0.0)] * 6, 1.0, [0.0] * 6)


def _best_posture(has_imu: bool, has_forces: bool) -> PostureMode:
    if not has_imu:
        return PostureMode.OFF
    return PostureMode.VMC if has_forces else PostureMode.LEVEL
