"""The estimator stage: servo readings and latched sensors in, the robot's state out."""

from math import hypot

import numpy as np

from hexapod_control.estimation.balance import Balance
from hexapod_control.estimation.by_height import lowest_feet
from hexapod_control.estimation.judge.blockage import Blockage
from hexapod_control.estimation.judge.hazards import HazardWatch
from hexapod_control.estimation.loads import FootLoads, LoadEstimator
from hexapod_control.estimation.odometry import LegOdometry
from hexapod_control.estimation.sensors.zeros import SoleZeros
from hexapod_control.estimation.servo_figures import servo_figures
from hexapod_control.estimation.servo_sense import Felt, ServoSense
from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.distribution import distribute, moment_of
from hexapod_control.kinematics.rotation import rotated, rotation_rows
from hexapod_control.kinematics.support import stability_margin
from hexapod_control.robot.links import Vector
from hexapod_control.robot.model import Robot
from hexapod_control.signals import Body, Flags, Mode, PostureMode, Reading, Sensors, State
from hexapod_control.status import Status

_GAP = 0.12  # s between two readings, in which a foot can leave the ground and come back
_FIRM = 0.06  # of the weight; a lighter foot may slide freely, so odometry leaves it out


class Estimator:
    """Uses whichever sensors work in each tick."""

    def __init__(self, robot: Robot) -> None:
        self._robot = robot
        self._body = BodyKinematics(robot)
        self._servos = ServoSense(robot)
        self._loads, self._zeros = LoadEstimator(robot), SoleZeros(robot)
        self._odometry = LegOdometry()
        self._balance = Balance()
        self._blockage = Blockage()
        standing = self._body.stance_feet(robot.stances["normal"])[0, 2]
        self._hazards = HazardWatch(robot.safety.max_tilt, -standing)
        self._belly_clear = (standing - robot.body.size[2] / 2) / 2

    def statuses(self) -> list[Status]:
        """What has been learnt about the servos."""
        return servo_figures(self._servos.traits())

    def step(self, reading: Reading, sensors: Sensors) -> State:
        """Estimate one tick."""
        if reading.mode == Mode.LIMP:
            self._servos.reset()
            self._loads.reset()
            self._balance = Balance()
        if not (up := reading.mode.is_up):
            self._blockage = Blockage()
        sensors = self._zeros.correct(sensors, reading)
        # What a leg feels counts until it has failed, or is out and off the ground.
        idle = reading.failing | (reading.out & reading.airborne)
        joints, sensed = self._servos.model.positions(reading), all(sensors.forces_ok | idle)
        tips, shins = self._body.shins(joints)
        roll, pitch, _ = sensors.attitude.tolist() if sensors.imu_ok else (0.0, 0.0, 0.0)
        levelling = rotation_rows(roll, pitch, 0.0)
        ux, uy, uz = levelling[2]
        upright = [x * ux + y * uy + z * uz for x, y, z in shins]
        by_servos, effort = None, np.zeros(len(joints))
        if self._robot.servos.feels_load and reading.mode != Mode.LIMP:
            jacobians = self._body.jacobians(joints)
            by_servos = self._servos.feel(reading, joints, jacobians, levelling[2])
            effort = ((reading.goals - joints) / self._servos.model.ramp(reading.soft)).clip(-1, 1)
        felt = self._feel(reading, sensors, by_servos, tips, upright, idle)
        weight = self._loads.weight
        support = [load / weight for load in felt.loads]
        firm = [share if share > _FIRM else 0.0 for share in support]
        soles, blockage = self._soles(tips, upright, levelling[2]), self._blockage
        rising = reading.mode == Mode.RISING
        if up and (reading.interval > _GAP or not reading.fresh.any()):
            self._odometry.miss()
        odometry, slipping = self._odometry.step(
            soles, firm, sensors, self._balance.lean, blockage.way, blockage.is_sure, rising
        )
        goals = self._body.forward(reading.goals)
        if up and by_servos:
            blockage.step(
                by_servos.forces * ~idle[:, None] / weight, goals, self._odometry.velocity
            )
        carried = felt.carried if sensed or not reading.slow_bus else None  # servos only guess
        down = [leg for leg in range(6) if felt.contact[leg]]
        standing = rotated(levelling, [tips[leg] for leg in down])
        height = -sum([z for _, _, z in standing]) / len(down) if down else 0.0
        hazard = self._hazards.step(
            reading.mode,
            complex(roll, pitch),
            carried,
            sum(support),
            goals[:, 2].sum() / 6,
            height,
            soft=reading.soft and not sensed,
            by_servos=not sensed,
        )
        if up and len(down) >= 3:
            if sensors.imu_ok:
                self._balance.see(levelling[2])
            elif by_servos:
                self._balance.feel(by_servos.forces[down].sum(axis=0))
            self._find_the_centre(felt, tips, height)
        feet = np.array(tips)
        balance = self._balance.centre.real, self._balance.centre.imag
        body = Body(
            best_posture=_best_posture(sensors.imu_ok, sensed and not reading.slow_bus),
            tilt=np.array((roll, pitch)),
            rate=sensors.rate if sensors.imu_ok else np.zeros(3),
            height=height,
            weight=weight,
            compliance=self._servos.compliance(reading.soft),
            balance=np.array(balance),
            joints=joints,
            effort=effort,
            feet=feet,
            loads=np.array(felt.loads),
            contact=np.array(felt.contact),
            pressed=np.array([hypot(*force) for force in sensors.forces.tolist()]),
            give=by_servos.give if by_servos else np.zeros(6),
            slow_bus=reading.slow_bus,
            out=reading.out,
            failing=reading.failing,
        )
        return State(
            stamp=reading.stamp,
            mode=reading.mode,
            hazard=hazard,
            held=bool(blockage.way),
            blocked=blockage.blocked,
            body=body,
            fresh=np.array([all(leg) for leg in reading.fresh.reshape(6, -1).tolist()]),
            sensed=sensors.forces_ok | sensors.touch_ok | (idle & sensed),
            deflection=feet - goals,
            servo_forces=by_servos.forces if by_servos else np.zeros((6, 3)),
            support=np.array(support),
            touch_ticks=np.array(felt.touch_ticks, float),
            snagged=np.array(felt.snagged),
            slipping=slipping,
            margin=stability_margin(standing, (0.0, 0.0) if sensors.imu_ok else balance),
            odometry=odometry,
            servos=self._servos.traits(),
        )

    def _find_the_centre(self, felt: FootLoads, tips: list[Vector], height: float) -> None:
        pressure_centre, carried = None, sum(felt.loads)
        if self._loads.on_soles and carried > self._loads.weight / 2:
            pressure_centre = moment_of([complex(x, y) for x, y, _ in tips], felt.loads) / carried
        self._balance.locate(height, pressure_centre)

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
        by_servos: Felt | None,
        tips: list[Vector],
        upright: list[float],
        idle: Flags,
    ) -> FootLoads:
        airborne, loads = (reading.airborne | idle).tolist(), self._loads
        with_soles = sensors.forces_ok | sensors.touch_ok | idle
        if not (self._robot.servos.feels_load or with_soles.all()):
            return _by_height_alone(tips, airborne, loads.weight, bool(self._robot.sight))
        felt = loads.step(sensors, by_servos, upright, airborne, idle.tolist())
        # A robot can be weighed from the moment that its belly is well off the ground.
        highest = max((tip[2] for tip, off in zip(tips, idle, strict=True) if not off), default=0.0)
        on_its_feet = reading.mode.is_up or (
            reading.mode == Mode.RISING and highest < self._belly_clear
        )
        if on_its_feet:
            loads.weigh(felt.loads)
        if by_servos and not self._blockage.way:  # or a wall would be learnt as friction
            self._servos.model.learn(loads.ticks_in_the_air)
        if by_servos and on_its_feet:
            down = [not (n or off) for n, off in zip(loads.ticks_in_the_air, idle, strict=True)]
            true = np.array(felt.loads) if loads.on_soles else None
            if true is None and sum(down) == 3 and felt.contact == down:
                # On three feet, statics alone shares the weight out.
                places = [complex(x, y) for x, y, _ in tips]
                true = np.array(
                    distribute(places, down, loads.weight, loads.weight * self._balance.centre)
                )
            self._servos.weigh(by_servos, down, true, loads.weight)
        return felt


def _by_height_alone(
    tips: list[Vector], airborne: list[bool], weight: float, sees: bool
) -> FootLoads:
    """All that a robot without any sense of load knows. One that `sees` stands at any height."""
    contact = ((lowest_feet(np.array(tips)[:, 2]) | sees) & ~np.array(airborne)).tolist()
    loads = [down * weight / max(sum(contact), 1) for down in contact]
    return FootLoads(loads, contact, [0] * 6, [False] * 6, 1.0)


def _best_posture(has_imu: bool, has_forces: bool) -> PostureMode:
    if not has_imu:
        return PostureMode.OFF
    return PostureMode.VMC if has_forces else PostureMode.LEVEL
