"""Checking the gyro against whatever else has seen the body turn.

A driver's mistake may be in the unit, the sign or the axes, or it may send something else in place
of rates. All show alike: over the last seconds, the gyro's turn is not that of the other witnesses.
"""

from math import cos, exp, hypot, radians

import numpy as np

from hexapod_control.estimation.imu.gravity import Gravity
from hexapod_control.estimation.imu.sample import Sample
from hexapod_control.estimation.imu.verdict import Verdict
from hexapod_control.signals import Floats

RATES = "its driver must give rates of turn in rad/s, about the accelerometer's axes"

_MEMORY, _MEMORY_IF_FUSED = 1.0, 3.0  # s
# Twice the most that a sound IMU shows in a stumble; gravity and the legs are rougher witnesses.
_MOST_APART, _MOST_APART_IF_FUSED = radians(10), radians(20)
_ALIKE = 0.3  # of the larger turn
_TELLING_TURN = radians(5)
_TELLING_DISPUTE = radians(1)
_LEAST_GRIP = 0.25  # of the legs' turn, that the body makes even on a slippery floor
_ONE_AXIS = cos(radians(35))
_TUMBLED = cos(radians(30))


class GyroWatch:
    """The witness is the IMU's own orientation, or if it has none, gravity and the legs."""

    def __init__(self, is_fused: bool) -> None:
        self._is_fused = is_fused
        self._verdict, self._conviction = Verdict(), ""
        self._by_gyro, self._by_witness = np.zeros(3), np.zeros(3)  # rad, in `base_link`
        self._by_legs = 0.0
        self._up: Floats | None = None
        self._accord = 0.0  # the sum of the products of the gyro's tilt and gravity's

    @property
    def trouble(self) -> str:
        """What is wrong, in words; empty if nothing."""
        return self._conviction or self._verdict.trouble

    @property
    def is_outvoted(self) -> bool:
        """Whether the gyro and the IMU's own heading differ, and the legs side with the heading."""
        gyro, heading = float(self._by_gyro[2]), float(self._by_witness[2])
        nearer = abs(heading - self._by_legs) < abs(gyro - self._by_legs)
        return nearer and abs(gyro - heading) > _TELLING_DISPUTE

    def take(self, before: Sample, after: Sample, legs: float, gravity: Gravity) -> None:
        """Judge one step, in which the legs turned the body by `legs` radians."""
        interval = after.time - before.time
        kept = exp(-interval / (_MEMORY_IF_FUSED if self._is_fused else _MEMORY))
        self._by_gyro = kept * self._by_gyro + (before.rate + after.rate) * (interval / 2)
        self._by_witness = kept * self._by_witness + self._witnessed(before, after, legs, gravity)
        self._by_legs = kept * self._by_legs + legs
        # A tumble outruns the gyro, and a robot that lies on its side must still be known to.
        up = gravity.up
        if gravity.is_felt and (up is None or min(up[2], after.rotation[2, 2]) < _TUMBLED):
            self._by_gyro, self._by_witness, self._by_legs = np.zeros(3), np.zeros(3), 0.0
        witness = self._by_witness.copy()
        if self._is_fused:
            self._accord = kept * self._accord + float(self._by_gyro[:2] @ witness[:2])
            if _LEAST_GRIP * witness[2] ** 2 < self._by_gyro[2] * witness[2] < witness[2] ** 2:
                witness[2] = self._by_gyro[2]
        elif not self.is_outvoted:  # then it is the compass that errs, which `HeadingWatch` mends
            witness[2] = self._by_gyro[2]
        self._judge(self._by_gyro, witness, after.time)

    def takes_the_blame(self) -> bool:
        """Asked when the fused tilt has gone against the legs': whether gravity sides with them."""
        if self._accord < 0.0:
            self._conviction = self._finding(_mistake(-1.0))
        return bool(self._conviction)

    def _witnessed(self, before: Sample, after: Sample, legs: float, gravity: Gravity) -> Floats:
        if not self._is_fused:
            (_, xy, xz), (yx, _, yz), (zx, zy, _) = (before.rotation.T @ after.rotation).tolist()
            return np.array(((zy - yz) / 2, (xz - zx) / 2, (yx - xy) / 2))
        was, self._up = self._up, gravity.up
        x, y, _ = (0, 0, 0) if was is None or self._up is None else (self._up - was).tolist()
        # Legs that wave in the air, or stand on a turntable, know nothing of the body's turn.
        walks = legs != 0.0 and gravity.is_shaken
        return np.array((y, -x, legs if walks else after.rate[2] * (after.time - before.time)))

    def _judge(self, gyro: Floats, witness: Floats, now_s: float) -> None:
        seen, shown, apart = (hypot(*turn.tolist()) for turn in (gyro, witness, gyro - witness))
        alike = apart <= _ALIKE * max(seen, shown)
        if alike or apart < (_MOST_APART_IF_FUSED if self._is_fused else _MOST_APART):
            self._verdict.take("", now_s)
            if alike and shown > _TELLING_TURN:
                self._conviction = ""
            return
        along = float(gyro @ witness)
        on_one_axis = abs(along) > _ONE_AXIS * seen * shown or seen < _ALIKE * shown
        gain = along / shown**2 if on_one_axis and shown > _TELLING_DISPUTE else None
        self._verdict.take(self._finding(_mistake(gain)), now_s)
        # Such a gyro agrees with any body at rest, so only a true turn can clear it.
        if gain is not None and not -0.5 < gain < 1.5:
            self._conviction = self._verdict.trouble or self._conviction

    def _finding(self, mistake: str) -> str:
        who = "the robot" if self._is_fused else "the IMU's orientation"
        return f"{who} does not turn as its gyro does: {mistake}; {RATES}"


def _mistake(gain: float | None) -> str:
    if gain is None or gain < -2:
        return "angular_velocity may hold angles, degrees a second or swapped axes"
    if gain < -_ALIKE:
        return "angular_velocity has the wrong sign"
    if gain < _ALIKE:
        return "angular_velocity shows little or none of the turn"
    if 30 < gain < 100:
        return "angular_velocity seems to be in degrees a second"
    return "angular_velocity has the wrong scale, or holds angles"
