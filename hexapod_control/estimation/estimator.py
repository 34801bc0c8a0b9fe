"""The estimator stage: servo readings and latched sensors in, the robot's state out."""

import numpy as np

from hexapod_control.estimation.hazards import HazardWatch
from hexapod_control.estimation.loads import FootLoads, LoadEstimator
from hexapod_control.estimation.odometry import LegOdometry
from hexapod_control.estimation.servo_lag import ServoLag
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.rotation import rotation_matrix
from hexapod_control.kinematics.support import stability_margin
from hexapod_control.robot.model import Robot
from hexapod_control.signals import Body, Flags, Floats, Mode, PostureMode, Reading, Sensors, State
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
        self._balance = np.zeros(2)

    def step(self, reading: Reading, sensors: Sensors) -> State:
        """Estimate one tick."""
        if reading.mode == Mode.LIMP:
            self._lag.reset()
            self._loads.reset()
            self._balance = np.zeros(2)
        up = reading.mode.is_up
        joints = self._lag.positions(reading)
        feet = self._body.forward(joints)
        tilt = sensors.attitude[:2] if sensors.imu_ok else np.zeros(2)
        levelling = rotation_matrix(tilt[0], tilt[1], 0.0)
        upright = self._body.foot_axes(joints) @ levelling[2]
        felt = self._feel(reading, sensors, joints, feet, upright)
        support = felt.loads / self._loads.weight
        fresh = np.asarray(reading.fresh.reshape(6, -1).all(axis=1))
        # A round foot rolls: it touches below its centre, not with its tip.
        soles = feet + np.outer(self._robot.leg.foot_radius * (upright - 1.0), levelling[2])
        odometry, slipping = self._odometry.step(soles, support * (support > _FIRM), sensors)
        standing = feet[felt.contact] @ levelling.T
        if up and len(standing) >= 3:
            loads = felt.loads * felt.contact
            pressure_centre = loads @ feet[:, :2] / loads.sum()
            self._balance = self._balance + _BALANCE_GAIN * (pressure_centre - self._balance)
        sag = self._loads.softness / self._lag.stiffness
        body = Body(
            best_posture=_best_posture(sensors),
            tilt=tilt,
            rate=sensors.rate if sensors.imu_ok else np.zeros(3),
            height=-float(standing[:, 2].sum()) / len(standing) if len(standing) else 0.0,
            weight=self._loads.weight,
            sag=sag,
            balance=self._balance,
            joints=joints,
            feet=feet,
            loads=felt.loads,
            contact=felt.contact,
            pressed=np.sqrt((sensors.forces * sensors.forces).sum(axis=1)),
            give=sag * felt.levers,
        )
        return State(
            stamp=reading.stamp,
            mode=reading.mode,
            hazard=self._hazards.step(levelling[2, 2], felt.carried, up),
            body=body,
            fresh=fresh,
            sensed=sensors.forces_ok,
            deflection=feet - self._body.forward(reading.goals),
            servo_forces=felt.servo_forces,
            support=support,
            slipping=slipping,
            margin=stability_margin(
                standing[:, :2], (0.0, 0.0) if sensors.imu_ok else self._balance
            ),
            odometry=odometry,
        )

    def _feel(
        self,
        reading: Reading,
        sensors: Sensors,
        joints: Floats,
        feet: Floats,
        upright: Floats,
    ) -> FootLoads:
        feels_load = self._robot.servos.feels_load
        if not feels_load and not sensors.forces_ok.all():
            lowest = _lowest_feet(feet) & ~reading.airborne
            loads = np.where(lowest, self._loads.weight / max(int(lowest.sum()), 1), 0.0)
            return FootLoads(loads, lowest, np.zeros((6, 3)), 1.0, np.zeros(6))
        jacobians = self._body.jacobians(joints)
        torques = np.zeros_like(joints)
        if feels_load and reading.mode != Mode.LIMP:
            torques = self._lag.step(reading, joints, jacobians[:, :, 2].ravel())
        up = reading.mode.is_up
        return self._loads.step(sensors, torques, jacobians, upright, reading.airborne, up)


def _lowest_feet(feet: Floats) -> Flags:
    """All that a robot without any sense of load knows about contact."""
    lowest: Flags = feet[:, 2] < np.sort(feet[:, 2])[2] + _GROUND_BAND
    return lowest


def _best_posture(sensors: Sensors) -> PostureMode:
    if not sensors.imu_ok:
        return PostureMode.OFF
    return PostureMode.VMC if sensors.forces_ok.all() else PostureMode.LEVEL
