"""The IMU's part of the sensor latch: its newest sample, and whether to believe it."""

from collections.abc import Callable, Sequence
from math import cos, degrees, hypot

import numpy as np

from hexapod_control.estimation.imu.gravity import Gravity, tilt_of
from hexapod_control.estimation.imu.gyro import GyroWatch
from hexapod_control.estimation.imu.heading import HeadingWatch
from hexapod_control.estimation.imu.leg_turn import LegTurn
from hexapod_control.estimation.imu.orientation import OrientationWatch
from hexapod_control.estimation.imu.sample import Sample, unseen_turn
from hexapod_control.estimation.imu.source import OrientationSource
from hexapod_control.estimation.judge.mounting import MountingWatch
from hexapod_control.estimation.sensors.stuck import ImuWatch
from hexapod_control.kinematics.rotation import rotation_matrix
from hexapod_control.robot.hardware import ImuSpec
from hexapod_control.robot.links import ZERO, Vector
from hexapod_control.robot.model import Robot
from hexapod_control.signals import Flags, Floats, Mode, Reading, Sensors

_ABSURD = 1e6  # beyond the range of any IMU, even in raw counts
_LONGEST_QUATERNION = 2.0**32  # a driver may leave it in the chip's fixed point
_INQUIRY_TICKS = 15  # for gravity to tell a gyro of the wrong sign from an IMU that faces backwards
_LONGEST_STEP = 0.25  # s; over a longer gap the gyro cannot tell how far the body turned
_CONSTANT = "the IMU's orientation stays the same while its gyro and the legs move"


class ImuLatch:
    """Runs the checks of this folder once a tick."""

    def __init__(self, robot: Robot) -> None:
        self._mounting = (robot.imu or ImuSpec()).mounting
        self._was_turned = True
        self._source = OrientationSource()
        self._values: tuple[float, ...] = ()  # the rate, then the acceleration
        self._limp = True
        self._sampled_at = 0.0
        self._checked: Sample | None = None
        self._has_gyro = self._is_constant = self._was_fused = False
        self._whole_watch, self._angles_watch = ImuWatch(), ImuWatch()
        self._gravity, self._least_upright = Gravity(), cos(robot.safety.max_tilt)
        self._orientation, self._gyro = OrientationWatch(False), GyroWatch(False)
        self._heading, self._yaw = HeadingWatch(), 0.0
        self._legs, self._legs_turn = LegTurn(robot), 0.0
        self._placement, self._backwards_ticks = MountingWatch(robot), 0

    def put(
        self,
        quaternion: Sequence[float] | None,
        rate: Sequence[float],
        acceleration: Sequence[float],
        now_s: float,
        turned: bool,
        stamp_s: float,
    ) -> bool:
        """Take a sample as `SensorLatch.put_imu` does. False if it holds an impossible number."""
        if quaternion is not None and not any(quaternion):
            quaternion = None
        if quaternion is not None and not hypot(*quaternion) < _LONGEST_QUATERNION:
            return False
        if not hypot(*rate, *acceleration) < _ABSURD:
            return False
        vectors = np.array(rate, float), self._gravity.take(np.array(acceleration, float), now_s)
        self._source.take(quaternion, *vectors, stamp_s, now_s, self._limp)
        self._values, self._sampled_at, self._was_turned = (*rate, *acceleration), now_s, turned
        self._has_gyro = self._has_gyro or any(rate)
        return True

    def is_stuck(self, reading: Reading, now_s: float) -> bool:
        """Whether the whole sample keeps one value while the legs move. Ask once a tick."""
        moved = reading.mode, reading.positions, now_s
        self._is_constant = self._angles_watch.is_stuck(self._source.given, *moved)
        return self._whole_watch.is_stuck((self._source.given, self._values), *moved)

    def latch(self, sensors: Sensors, reading: Reading, is_alive: bool, is_late: bool) -> None:
        """Add the IMU to the feet in `sensors`, unless it lies, is late, or is silent or stuck.

        Whatever else is wrong with it, an accelerometer that says "overturned" is believed.
        """
        self._limp = reading.mode == Mode.LIMP
        lifted = reading.airborne | (sensors.touch_ok & ~sensors.touching)
        self._legs_turn += self._legs.step(reading, lifted)
        attitude = self._own_attitude(reading, lifted, is_alive and not is_late)
        if (up := self._gravity.up) is not None and is_alive:
            self._placement.see_gravity(up)
            if attitude is None or not reading.mode.is_up:
                attitude = self._by_gravity(up, attitude)
        elif attitude is not None and not self._gravity.is_felt:
            self._placement.see_gravity(rotation_matrix(*attitude)[2])
        if attitude is not None:
            sensors.imu_ok, sensors.attitude[:], self._yaw = True, attitude, attitude[2]
            sensors.rate, sensors.acceleration = self._source.rate, self._source.acceleration

    def lie(self) -> str:
        """Why an IMU that is alive is not believed; empty if it is."""
        if lack := self._lack_of_orientation():
            return f"the IMU gives no orientation, and none is worked out: {lack}"
        if trouble := self._false_orientation():
            return trouble
        if self._source.is_fused and 0 < self._backwards_ticks < _INQUIRY_TICKS:
            return "the IMU's tilt went against the legs'"
        return self._with_mounting(self._placement.trouble) if self._placement.is_wrong else ""

    def overturning(self) -> str:
        """What to do about an IMU that has never read upright; empty for any other."""
        if self._orientation.trouble:  # no mounting would make its two parts agree
            return ""
        return self._with_mounting(self._placement.overturning)

    def flaw(self) -> str:
        """What is wrong with an IMU that is used all the same; empty if nothing."""
        if self._source.is_fused and self._is_constant and self._source.given is not None:
            return (
                f"{_CONSTANT}, so one is worked out from the gyro and the accelerometer; its driver"
                " should set orientation_covariance[0] to -1"
            )
        return ""

    def figures(self) -> dict[str, str]:
        """For `diagnostics`."""
        figures = {
            "orientation": "fused here" if self._source.is_fused else "the IMU's own",
            "false turns rejected": f"{degrees(self._heading.rejected):.1f}°",
        }
        if self._gravity.scale != 1.0:
            figures["acceleration multiplied by"] = f"{self._gravity.scale:.2g}"
        if (fusion := self._source.fusion) and fusion.bias.rate is not None:
            figures["gyro bias"] = "{:.2f}, {:.2f}, {:.2f} °/s".format(
                *np.degrees(fusion.bias.rate)
            )
        return figures

    def _own_attitude(self, reading: Reading, lifted: Flags, is_alive: bool) -> Vector | None:
        source, attitude = self._source, None
        if is_alive and source.angles is not None and not self._lack_of_orientation():
            rotation = rotation_matrix(*source.angles)
            self._check(Sample(self._sampled_at, rotation, source.rate, source.acceleration))
            if not self._false_orientation():
                attitude = *source.angles[:2], self._heading.corrected(source.angles[2])
        self._placement.compare(rotation_matrix(*attitude) if attitude else None, reading, lifted)
        self._backwards_ticks = self._backwards_ticks + 1 if self._placement.is_backwards else 0
        if self._backwards_ticks and self._gyro.takes_the_blame():
            self._placement.acquit()
            return None
        return None if self._placement.is_wrong else attitude

    def _by_gravity(self, up: Floats, attitude: Vector | None) -> Vector | None:
        """The accelerometer has the last word on whether the robot lies overturned."""
        if up[2] < self._least_upright:
            return *tilt_of(up), self._yaw
        if attitude and self._limp and rotation_matrix(*attitude)[2, 2] < self._least_upright:
            return None
        return attitude

    def _lack_of_orientation(self) -> str:
        if not (self._source.is_fused and (fusion := self._source.fusion)):
            return ""
        if not self._gravity.is_felt:
            return "its accelerometer feels no gravity; its driver must leave gravity in"
        if not self._has_gyro:
            return "its gyro gives only zeros"
        return fusion.bias.trouble or (fusion.obstacle if fusion.angles is None else "")

    def _with_mounting(self, advice: Callable[[Vector], str]) -> str:
        if self._was_turned:
            return advice(self._mounting)
        return (words := advice(ZERO)) and f"{words}, and its driver's frame must not be base_link"

    def _false_orientation(self) -> str:
        if self._is_constant and not self._source.is_fused:
            return _CONSTANT
        if self._source.is_fused:
            return self._gyro.trouble or self._orientation.trouble
        return self._orientation.trouble or self._gyro.trouble

    def _check(self, sample: Sample) -> None:
        before, self._checked = self._checked, sample
        if before is not None and sample.time == before.time:
            return
        legs, self._legs_turn = self._legs_turn, 0.0
        if self._was_fused != (fused := self._source.is_fused):
            # The other source's record does not count.
            self._was_fused = fused
            self._orientation, self._gyro = OrientationWatch(fused), GyroWatch(fused)
        if before is not None and 0.0 < sample.time - before.time < _LONGEST_STEP:
            if self._has_gyro:
                self._gyro.take(before, sample, legs, self._gravity)
            unseen = unseen_turn(before, sample)
            self._heading.take(unseen, self._has_gyro, self._gyro.is_outvoted)
            self._orientation.take(sample, unseen.interval, self._gravity.is_felt)
