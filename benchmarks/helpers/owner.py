"""A stand-in for the person who calibrates a robot, with an unsteady hand.

The hand sees the true robot, as a real one would. The calibration sees only the serial ports.
"""

import math
import random
from dataclasses import replace

import numpy as np
from transforms3d.euler import euler2mat, mat2euler

from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.robot.model import LEG_NAMES, Robot
from hexapod_control.sim.wiring.bench import Bench
from hexapod_control.workshop.joint_calibration import SWEEP_TIME
from hexapod_control.workshop.offsets import square_direction
from hexapod_control.workshop.person import Request, Task

_TABLE_SLOPE = math.radians(1.0)  # against gravity, which only the IMU feels
_BOX_SLOPE = math.radians(0.2)  # of the body against the table; one standard deviation
_TIPPING_ROLL = math.radians(0.2)
_REGRIP_CHANCE = 0.1  # that the push, and with it the give of foot and gears, changes at a reading
_SLIP_CHANCE, _SLIP_HEIGHT = 0.05, 0.01  # the foot leaves the table for a reading, by up to this


def misassembled(robot: Robot, largest: float, seed: int) -> Robot:
    """The robot with each servo off by up to `largest` radians, and its IMU too."""
    draw = random.Random(seed).uniform
    legs = {
        leg: replace(
            mount,
            servos={
                joint: replace(servo, offset=servo.offset + draw(-largest, largest))
                for joint, servo in mount.servos.items()
            },
        )
        for leg, mount in robot.legs.items()
    }
    imu = robot.imu
    if imu:
        roll, pitch, yaw = (angle + draw(-largest, largest) for angle in imu.mounting)
        imu = replace(imu, mounting=(roll, pitch, yaw))
    return replace(robot, legs=legs, imu=imu)


class SimulatedOwner:
    """`hand_error` is one standard deviation, in metres, of a ruler reading or a placed foot."""

    def __init__(self, bench: Bench, seed: int = 0, hand_error: float = 0.0005) -> None:
        self.told: list[str] = []
        self._bench, self._robot = bench, bench.world.robot
        self._body = BodyKinematics(self._robot)
        self._random = random.Random(seed)
        self._hand_error = hand_error
        self._height, self._slope = 0.0, (0.0, 0.0)
        self._joints, _ = self._body.inverse(self._body.stance_feet(self._robot.stances["sit"]))
        self._sweep: tuple[int, float] | None = None
        self._give, self._share = 0.0, 1.0

    def tell(self, text: str) -> None:
        self.told.append(text)

    def ask(self, request: Request) -> str:
        self._sweep = None
        if request.task is Task.SWEEP_FOOT:
            self._sweep = LEG_NAMES.index(request.subject), self._bench.time
            for share in np.linspace(1.7, 1.0, 15):  # to a start on the table, within reach
                if self._put_down(self._sweep[0], share, 0.0, 0.0):
                    self._share = share
        elif request.task is Task.SQUARE_LEG:
            self._square(request.subject)
        elif request.task is Task.LIFT_FRONT:
            self._hold(math.pi, -math.radians(30), self._random.gauss(0, _TIPPING_ROLL))
        else:
            if request.height:
                self._height = request.height
                self._slope = self._random.gauss(0, _BOX_SLOPE), self._random.gauss(0, _BOX_SLOPE)
            self._hold(math.pi if request.task is Task.TURN_ROUND else 0.0)
        self.wait(0.1)
        return f"{1000 * (self._height + self._random.gauss(0, self._hand_error)):.1f}"

    def wait(self, seconds: float) -> float:
        self._bench.advance(self._bench.time + seconds)
        if self._sweep:
            self._slide(*self._sweep)
        self._bench.world.place_joints(self._joints)
        return self._bench.time

    def _hold(self, heading: float, pitch: float = 0.0, roll: float = 0.0) -> None:
        # Well clear of the floor: the table is this class's own arithmetic.
        attitude = euler2mat(_TABLE_SLOPE, 0, 0) @ euler2mat(roll, pitch, heading)
        self._bench.world.hold_body((0, 0, 1), mat2euler(attitude))

    def _slide(self, leg: int, began: float) -> None:
        turn = math.tau * (self._bench.time - began) / SWEEP_TIME
        if self._random.random() < _REGRIP_CHANCE:
            self._give = self._random.gauss(0, self._hand_error / 2)
        slips = self._random.random() < _SLIP_CHANCE
        lift = self._random.uniform(0, _SLIP_HEIGHT) if slips else self._give
        share, bearing = 1 + 0.7 * math.sin(3 * turn), 0.6 * math.sin(2 * turn)
        if self._put_down(leg, share, bearing, lift):
            self._share = share
        else:  # it stays at the end of its reach
            self._put_down(leg, self._share, bearing, lift)

    def _put_down(self, leg: int, share: float, bearing: float, lift: float) -> bool:
        reach = share * self._robot.stances["normal"].reach
        x, y, _ = self._body.to_body(leg, (reach * math.cos(bearing), reach * math.sin(bearing), 0))
        return self._place(leg, x, y, lift)

    def _square(self, leg: str) -> None:
        x, y = square_direction(self._robot, leg)
        hip = self._robot.legs[leg].position
        out = 1.3 * self._robot.stances["normal"].reach
        beside = self._random.gauss(0, self._hand_error)
        self._place(
            LEG_NAMES.index(leg), hip[0] + out * x - beside * y, hip[1] + out * y + beside * x
        )

    def _place(self, leg: int, x: float, y: float, lift: float = 0.0) -> bool:
        """Put the ball of a foot on the table, if the leg reaches."""
        body, radius = self._body, self._robot.leg.foot_radius
        table = body.mounts[leg][2] - self._height + self._slope[0] * x + self._slope[1] * y
        centre = np.array(body.to_leg(leg, (x, y, table + radius + lift)))
        axis = np.array([0.0, 0.0, 1.0])
        # A leg with a spare joint flops about it.
        down = (self._random.gauss(0, 0.1), self._random.gauss(0, 0.1), -1.0)
        down_x, down_y, down_z = np.divide(down, math.hypot(*down)).tolist()
        for _ in range(6):
            tip_x, tip_y, tip_z = (centre - radius * axis).tolist()
            joints, reached = body.legs[leg].inverse(
                (tip_x, tip_y, tip_z), (down_x, down_y, down_z)
            )
            axis = np.array(body.legs[leg].shin(joints)[1])
        if reached:
            self._joints.reshape(6, -1)[leg] = joints
        return reached
