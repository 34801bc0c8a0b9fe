"""Leg odometry: the body has moved opposite to the feet that stayed on the ground."""

from cmath import rect
from collections.abc import Sequence
from math import atan2, cos, dist, hypot, remainder, sin, tau
from operator import add, sub

import numpy as np

from hexapod_control.kinematics.plane import fit_plane
from hexapod_control.kinematics.rotation import rotated, rotation_rows
from hexapod_control.robot.links import ZERO, Vector
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Flags, Odometry, Sensors
from hexapod_control.smoothing import lag_gain, shorten

_SLIP = 0.0025  # m in a tick that a foot may disagree with the rest; rounding makes up to 1 mm
_FLAT = 0.007  # m between feet that stand on one floor
_FLOOR_GAIN = lag_gain(0.3)
_UNSURE_TICKS = round(1.0 / TICK)  # after a gap in the readings: about a stride
_NEARLY_LEVEL = 0.06  # rad
_LEVEL_GAIN, _LEAN_GAIN = lag_gain(0.7), lag_gain(1.0)
_WIDE = 0.3  # twice a triangle's area, over three times its mean radius squared; 0.87 if equal
_SPEED_GAIN = lag_gain(0.1)
# Standard deviations, set to cover the errors that the benchmark `worn` finds.
_SCALE_ERROR = 0.02  # of the distance walked
_IMU_ANGLE_ERROR = 0.01  # rad
_LEG_ANGLE_DRIFT = 0.03  # rad for each metre walked without an IMU
_LEG_TURN_ERROR = 0.05  # of the angle turned without an IMU
_SPEED_NOISE = 0.01  # m/s
_RATE_NOISE = 0.03  # rad/s

Feet = Sequence[Sequence[float]]


class LegOdometry:
    """Attitude comes from the IMU while it works, and from the feet when it does not."""

    def __init__(self) -> None:
        self._position, self._twist = [0.0] * 3, [0.0] * 6
        self._angles = ZERO
        self._imu_yaw: float | None = None
        self._feet: Feet = ()
        self._placed: list[Vector] = []
        self._weights: Sequence[float] = [0.0] * 6
        self._floor, self._unsure_for = 0.0, 0
        self.velocity = 0j
        """Of `base_link` in the last tick, as x + iy in m/s, if the feet did not slide."""
        self._room, self._withheld = 0.0, 0j
        self._position_error = self._heading_error = self._tilt_error = 0.0

    def step(
        self,
        feet: Feet,
        weights: Sequence[float],
        sensors: Sensors,
        lean: complex | None = None,
        barred: complex = 0j,
        surely: bool = False,
        rising: bool = False,
    ) -> tuple[Odometry, Flags]:
        """The odometry and the feet that slip. `weights` is each foot's load, or 0 in the air.

        `lean` is the horizontal part of the vertical in `base_link`, as the servos feel it.
        `barred` is the unit vector along which something seems to hold the robot, or `surely` does.
        A `rising` body goes straight up, while its feet slide or are set down afresh.
        """
        pairs = enumerate(map(min, weights, self._weights))
        # A foot slides about as far as its load is small, so this weighs by inverse variance.
        held = {leg: weight**2 for leg, weight in pairs if weight > 0.0}
        if rising:  # servos that have learnt nothing yet may feel a lifted foot bear most
            held = dict.fromkeys(held, 1.0)
        angles = self._attitude(feet, held, sensors, lean, rising)
        rotation = rotation_rows(*angles)
        placed = rotated(rotation, feet)
        moves = {leg: tuple(map(sub, self._placed[leg], placed[leg])) for leg in held}
        (x, y, z), slipping, doubt = _agree(moves, held)
        heading = rect(1.0, angles[2])
        self.velocity = complex(x, y) / heading / TICK
        move = self._up_to_the_obstacle(complex(x, y), barred * heading, surely)
        x, y = move.real, move.imag
        measured = [(x * a + y * b + z * c) / TICK for a, b, c in zip(*rotation, strict=True)]
        if sensors.imu_ok:
            measured += sensors.rate.tolist()
        else:
            measured += [remainder(turn, tau) / TICK for turn in map(sub, angles, self._angles)]
        self._twist = [
            old + _SPEED_GAIN * (new - old) for old, new in zip(self._twist, measured, strict=True)
        ]
        self._position = list(map(add, self._position, (x, y, z)))
        self._keep_to_the_floor([placed[leg][2] for leg in held])
        self._feet, self._placed, self._weights, self._angles = feet, placed, weights, angles
        return self._report(doubt, sensors.imu_ok), np.array(slipping)

    def miss(self) -> None:
        """There was a gap in the readings, in which feet may have stepped unseen."""
        self._unsure_for = _UNSURE_TICKS

    def _up_to_the_obstacle(self, move: complex, barred: complex, surely: bool) -> complex:
        """What counts of a move. After a mere stumble, the rest is made up for without a jump."""
        if not barred:
            made_up = shorten(self._withheld, abs(move))
            self._room, self._withheld = 0.0, self._withheld - made_up
            return move + made_up
        room = self._room - (move / barred).real
        self._room, beyond = max(room, 0.0), max(-room, 0.0) * barred
        self._withheld = 0j if surely else self._withheld + beyond
        counted = move - beyond
        # Feet that scrabble say nothing of a slide along the obstacle either.
        return (counted / barred).real * barred if surely else counted

    def _keep_to_the_floor(self, heights: list[float]) -> None:
        """Feet give a little at every step, which would add up; but a flat floor has one height.

        A step that was missed would count as a climb, so after a gap the ground stays as high.
        """
        self._unsure_for = max(self._unsure_for - 1, 0)
        if self._unsure_for and heights:
            self._position[2] = self._floor - sum(heights) / len(heights)
        elif len(heights) >= 3:
            floor = self._position[2] + sum(heights) / len(heights)
            if max(heights) - min(heights) < _FLAT and abs(floor - self._floor) < _FLAT:
                self._position[2] -= _FLOOR_GAIN * (floor - self._floor)
            else:
                self._floor = floor

    def _attitude(
        self,
        feet: Feet,
        held: dict[int, float],
        sensors: Sensors,
        lean: complex | None,
        rising: bool,
    ) -> Vector:
        roll, pitch, yaw = self._angles
        if sensors.imu_ok:
            roll, pitch, imu_yaw = sensors.attitude.tolist()
            # Only changes of heading count, so `odom` starts at zero and survives a dropout.
            yaw += 0.0 if self._imu_yaw is None else imu_yaw - self._imu_yaw
            self._imu_yaw = imu_yaw
            return roll, pitch, remainder(yaw, tau)
        self._imu_yaw = None
        about_x, about_y, about_z = ZERO
        if len(held) >= 3:
            sure = _surest(feet, held)
            standing = [feet[leg] for leg in sure]
            if not rising:
                about_x, about_y, about_z = _turn([self._feet[leg] for leg in sure], standing)
            if lean is not None:
                roll += _LEAN_GAIN * (lean.imag - sin(roll))
                pitch -= _LEAN_GAIN * (lean.real + sin(pitch))
            # The servos feel gravity only to a few degrees: ground that seems nearly level is so.
            level = rotated(rotation_rows(roll, pitch, 0.0), standing)
            slope = fit_plane(_places(level), [z for _, _, z in level]).slope
            if abs(slope) < _NEARLY_LEVEL:
                roll, pitch = roll - _LEVEL_GAIN * slope.imag, pitch + _LEVEL_GAIN * slope.real
        swing = about_y * sin(roll) + about_z * cos(roll)
        flatness = max(cos(pitch), 0.1)
        return (
            roll + about_x + swing * sin(pitch) / flatness,
            pitch + about_y * cos(roll) - about_z * sin(roll),
            remainder(yaw + swing / flatness, tau),
        )

    def _report(self, doubt: float, imu_ok: bool) -> Odometry:
        vx, vy, vz, _, _, wz = self._twist
        speed = hypot(vx, vy, vz)
        walked = speed * TICK
        if imu_ok:
            self._tilt_error = 0.0
        else:
            self._tilt_error += _LEG_ANGLE_DRIFT * walked
            self._heading_error += _LEG_ANGLE_DRIFT * walked + _LEG_TURN_ERROR * abs(wz) * TICK
        # These errors are mostly bias, so they add up as they are and not as squares.
        self._position_error += walked * (_SCALE_ERROR + self._heading_error) + doubt
        place = 0.002**2 + self._position_error**2
        tilt = _IMU_ANGLE_ERROR**2 + self._tilt_error**2
        heading = _IMU_ANGLE_ERROR**2 + self._heading_error**2
        linear = _SPEED_NOISE**2 + (_SCALE_ERROR * speed) ** 2 + (doubt / TICK) ** 2
        return Odometry(
            np.array((*self._position, *self._angles)),
            np.array((place, place, place, tilt, tilt, heading)),
            np.array(self._twist),
            np.array((linear,) * 3 + (_RATE_NOISE**2,) * 3),
        )


def _agree(
    moves: dict[int, tuple[float, ...]], held: dict[int, float]
) -> tuple[Vector, list[bool], float]:
    """The body's move by the feet that agree, those that do not, and the doubt left in metres."""
    slipping, weights = [False] * 6, dict(held)
    while weights:
        total, x, y, z = sum(weights.values()), 0.0, 0.0, 0.0
        for leg, weight in weights.items():
            (u, v, w), share = moves[leg], weight / total
            x, y, z = x + share * u, y + share * v, z + share * w
        miss, worst = max([(dist(moves[leg], (x, y, z)), leg) for leg in weights])
        if miss < _SLIP or len(weights) <= 2:
            return (x, y, z), slipping, 0.0 if miss < _SLIP else miss
        slipping[worst] = True
        del weights[worst]
    return ZERO, slipping, 0.0


def _surest(feet: Feet, held: dict[int, float]) -> list[int]:
    """The three feet that bear most, unless they are in a row; then all that bear.

    A fourth foot is often leaving or landing, and would tip the estimate at every step.
    """
    heaviest = sorted(held, key=held.__getitem__)[-3:]
    a, b, c = _places([feet[leg] for leg in heaviest])
    wide = abs(((b - a) * (c - a).conjugate()).imag) > _WIDE * (abs(a) + abs(b) + abs(c)) ** 2 / 3
    return [leg for leg, weight in held.items() if not wide or weight >= held[heaviest[0]]]


def _turn(before: Feet, after: Feet) -> Vector:
    """The small turn of the body about its own axes that moved three or more feet."""
    old, new = _places(before), _places(after)
    slope = fit_plane(new, [b[2] - a[2] for a, b in zip(before, after, strict=True)]).slope
    old_centre, new_centre = sum(old) / len(old), sum(new) / len(new)
    twist = sum(
        (a - old_centre) * (b - new_centre).conjugate() for a, b in zip(old, new, strict=True)
    )
    return -slope.imag, slope.real, atan2(twist.imag, twist.real)


def _places(feet: Feet) -> list[complex]:
    return [complex(x, y) for x, y, _ in feet]
