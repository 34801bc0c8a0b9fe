"""Leg odometry: the body has moved opposite to the feet that stayed on the ground."""

from math import atan2, cos, hypot, remainder, sin, tau

import numpy as np

from hexapod_control.kinematics.plane import fit_plane
from hexapod_control.kinematics.rotation import rotation_matrix
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Flags, Floats, Odometry, Sensors
from hexapod_control.smoothing import lag_gain

_SLIP = 0.0025  # m in a tick that a foot may disagree with the rest; rounding makes up to 1 mm
_FLAT = 0.007  # m between feet that stand on one floor
_FLOOR_GAIN = lag_gain(0.3)
_NEARLY_LEVEL = 0.06  # rad
_LEVEL_GAIN = lag_gain(4.0)
_SPEED_GAIN = lag_gain(0.1)
# Standard deviations, set to cover the errors that benchmarks/odometry.py finds.
_SCALE_ERROR = 0.02  # of the distance walked
_IMU_ANGLE_ERROR = 0.01  # rad
_LEG_ANGLE_DRIFT = 0.03  # rad for each metre walked without an IMU
_LEG_TURN_ERROR = 0.05  # of the angle turned without an IMU
_SPEED_NOISE = 0.01  # m/s
_RATE_NOISE = 0.03  # rad/s


class LegOdometry:
    """Attitude comes from the IMU while it works, and from the feet when it does not."""

    def __init__(self) -> None:
        self._position, self._twist = np.zeros(3), np.zeros(6)
        self._angles = (0.0, 0.0, 0.0)
        self._rotation: Floats = np.eye(3)
        self._imu_yaw: float | None = None
        self._feet: Floats | None = None
        self._weights = np.zeros(6)
        self._floor = 0.0
        self._position_error = self._heading_error = self._tilt_error = 0.0

    def step(self, feet: Floats, weights: Floats, sensors: Sensors) -> tuple[Odometry, Flags]:
        """The odometry and the feet that slip. `weights` is each foot's load, or 0 in the air."""
        before = feet if self._feet is None else self._feet
        held = np.minimum(weights, self._weights)
        angles = self._attitude(before, feet, held, sensors)
        rotation = rotation_matrix(*angles)
        moves = before @ self._rotation.T - feet @ rotation.T
        move, slipping, doubt = _agree(moves, held)
        turns = [remainder(new - old, tau) for new, old in zip(angles, self._angles, strict=True)]
        measured = np.concatenate(
            (move @ rotation, sensors.rate * TICK if sensors.imu_ok else turns)
        )
        self._twist = self._twist + _SPEED_GAIN * (measured / TICK - self._twist)
        self._position = self._position + move
        self._keep_to_the_floor((feet[held > 0.0] @ rotation[2]).tolist())
        self._feet, self._weights, self._angles, self._rotation = feet, weights, angles, rotation
        return self._report(doubt, sensors.imu_ok), slipping

    def _keep_to_the_floor(self, heights: list[float]) -> None:
        """Feet give a little at every step, which would add up; but a flat floor has one height."""
        if len(heights) >= 3:
            floor = float(self._position[2]) + sum(heights) / len(heights)
            if max(heights) - min(heights) < _FLAT and abs(floor - self._floor) < _FLAT:
                self._position[2] -= _FLOOR_GAIN * (floor - self._floor)
            else:
                self._floor = floor

    def _attitude(
        self, before: Floats, feet: Floats, held: Floats, sensors: Sensors
    ) -> tuple[float, float, float]:
        roll, pitch, yaw = self._angles
        if sensors.imu_ok:
            roll, pitch, imu_yaw = sensors.attitude.tolist()
            # Only changes of heading count, so `odom` starts at zero and survives a dropout.
            yaw += 0.0 if self._imu_yaw is None else imu_yaw - self._imu_yaw
            self._imu_yaw = imu_yaw
            return roll, pitch, remainder(yaw, tau)
        self._imu_yaw = None
        sure = _surest(feet, held)
        about_x, about_y, about_z = _turn(before[sure], feet[sure])
        if np.count_nonzero(sure) >= 3:
            # Nothing else stops the tilt from drifting: ground that seems nearly level is so.
            x, y, z = (feet[sure] @ rotation_matrix(roll, pitch, 0.0).T).T
            slope = fit_plane((x + 1j * y).tolist(), z.tolist()).slope
            if abs(slope) < _NEARLY_LEVEL:
                roll, pitch = roll - _LEVEL_GAIN * slope.imag, pitch + _LEVEL_GAIN * slope.real
        swing = about_y * sin(roll) + about_z * cos(roll)
        level = max(cos(pitch), 0.1)
        return (
            roll + about_x + swing * sin(pitch) / level,
            pitch + about_y * cos(roll) - about_z * sin(roll),
            remainder(yaw + swing / level, tau),
        )

    def _report(self, doubt: float, imu_ok: bool) -> Odometry:
        vx, vy, vz, _, _, wz = self._twist.tolist()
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
            np.array((*self._position.tolist(), *self._angles)),
            np.array((place, place, place, tilt, tilt, heading)),
            self._twist,
            np.array((linear,) * 3 + (_RATE_NOISE**2,) * 3),
        )


def _agree(moves: Floats, weights: Floats) -> tuple[Floats, Flags, float]:
    """The body's move by the feet that agree, those that do not, and the doubt left in metres."""
    slipping = np.zeros(6, bool)
    while (total := float(weights.sum())) > 0.0:
        move = weights @ moves / total
        misses = ((moves - move) ** 2).sum(axis=1) * (weights > 0.0)
        worst = int(misses.argmax())
        if misses[worst] < _SLIP**2:
            return move, slipping, 0.0
        if np.count_nonzero(weights) <= 2:
            return move, slipping, float(misses[worst]) ** 0.5
        slipping[worst] = True
        weights = weights * ~slipping
    return np.zeros(3), slipping, 0.0


def _surest(feet: Floats, weights: Floats) -> Flags:
    """The three feet that bear most, unless they are in a row; then all that bear.

    A fourth foot is often leaving or landing, and would tip the estimate at every step.
    """
    heaviest = weights.argsort()[-3:]
    a, b, c = (complex(x, y) for x, y, _ in feet[heaviest].tolist())
    wide = abs(((b - a) * (c - a).conjugate()).imag) > 0.3 * (abs(a) + abs(b) + abs(c)) ** 2 / 3
    return weights > 0.0 if not wide else weights >= max(weights[heaviest[0]], 1e-9)


def _turn(before: Floats, after: Floats) -> tuple[float, float, float]:
    """The small turn of the body about its own axes that moved these feet."""
    if len(before) < 3:
        return 0.0, 0.0, 0.0
    old, new = ([complex(x, y) for x, y, _ in feet.tolist()] for feet in (before, after))
    slope = fit_plane(new, (after[:, 2] - before[:, 2]).tolist()).slope
    old_centre, new_centre = sum(old) / len(old), sum(new) / len(new)
    twist = sum(
        (a - old_centre) * (b - new_centre).conjugate() for a, b in zip(old, new, strict=True)
    )
    return -slope.imag, slope.real, atan2(twist.imag, twist.real)
