"""Noticing that an IMU is mounted otherwise than the robot file says, and how.

Gravity tells which of its faces is up, unless it is the robot that lies overturned. Nothing tells
those two apart, so both are named. Which way it faces shows once the legs tilt the body: the IMU
then reports the same tilt, but turned by the error. Levelling by such an IMU runs away, and so
provides that tilt within a second. Ground that moves or gives way tilts the body too, but not in
step with the legs, or only by chance; so an IMU that has served for a while gets a second trial.
Better still, the slight rocking of an ordinary walk proves a right mounting before any such ground.
"""

from cmath import phase
from itertools import product
from math import cos, degrees, pi, radians, sqrt

import numpy as np

from hexapod_control.estimation.imu.leg_tilt import LegTilt
from hexapod_control.kinematics.rotation import rotation_matrix
from hexapod_control.robot.links import Vector
from hexapod_control.robot.model import TICK, Robot
from hexapod_control.signals import Flags, Floats, Mode, Reading
from hexapod_control.smoothing import lag_gain

_QUARTER = pi / 2
# Turns that bring each face but the top one up.
_OTHER_FACES = (
    (pi, 0, 0),
    (_QUARTER, 0, 0),
    (-_QUARTER, 0, 0),
    (0, _QUARTER, 0),
    (0, -_QUARTER, 0),
)
_ON_A_FACE = cos(radians(25))

_RECENT = 1.0 - lag_gain(0.12)  # sums a few ticks of tilt, since one is within a servo's count
_MEMORY = 1.0 - lag_gain(0.3)  # about the time in which levelling runs away
_TELLING_TILT = radians(1.5)  # the root of the remembered squares; reached at about 3° of tilt
_IN_STEP = 0.9  # correlation; rough ground and a tilting board reach 0.8
_SIZE_RATIO = 1.6  # by which the two tilts may differ in size
_FACES_FORWARD, _FACES_ELSEWHERE = radians(25), radians(60)
_TELLING_TICKS = 2
_PROVING_TILT, _PROVING, _PROVING_TICKS = radians(1), 0.6, 25  # as above, with nothing forgotten
_TRIAL_TICKS = round(3.0 / TICK)  # levelling by a wrong mounting never lasts this long
_PAUSE_TICKS = round(1.5 / TICK)  # without the IMU, before its second trial


class _Comparison:
    """The IMU's tilts against the legs', both as x + iy."""

    def __init__(self) -> None:
        self._whole_product, self._whole_legs, self._whole_imu, self._ticks = 0j, 0.0, 0.0, 0
        self._legs = self._imu = self._product = 0j
        self._legs_power = self._imu_power = 0.0
        self._telling = 0

    def add(self, legs: complex, imu: complex) -> None:
        self._legs, self._imu = _RECENT * self._legs + legs, _RECENT * self._imu + imu
        product = self._imu * self._legs.conjugate()
        self._product = _MEMORY * self._product + product
        self._legs_power = _MEMORY * self._legs_power + abs(self._legs) ** 2
        self._imu_power = _MEMORY * self._imu_power + abs(self._imu) ** 2
        less, more = sorted((sqrt(self._legs_power), sqrt(self._imu_power)))
        alike = more < _SIZE_RATIO * less and abs(self._product) > _IN_STEP * less * more
        self._telling = self._telling + 1 if alike and less > _TELLING_TILT else 0
        self._whole_product += product
        self._whole_legs += abs(self._legs) ** 2
        self._whole_imu += abs(self._imu) ** 2
        self._ticks += 1

    @property
    def has_agreed(self) -> bool:
        """Whether the two have tilted the same way all along, if only slightly."""
        less, more = sorted((sqrt(self._whole_legs), sqrt(self._whole_imu)))
        enough = less > _PROVING_TILT and self._ticks > _PROVING_TICKS
        in_step = abs(self._whole_product) > _PROVING * less * more
        return enough and in_step and abs(phase(self._whole_product)) < _FACES_FORWARD

    @property
    def sure_turn(self) -> float | None:
        """The angle from the legs' tilt to the IMU's, while they are plainly the same tilt."""
        return phase(self._product) if self._telling >= _TELLING_TICKS else None


class MountingWatch:
    """A verdict stands until the evidence contradicts it."""

    def __init__(self, robot: Robot) -> None:
        self._legs = LegTilt(robot)
        self._comparison = _Comparison()
        self._rotation: Floats | None = None
        self._least_upright = cos(robot.safety.max_tilt)
        self._up: Floats | None = None  # while it has read overturned ever since the start
        self._quarter_turns = self._served = self._pause = 0
        self._was_upright = self._confirmed = self._eases = False

    @property
    def is_wrong(self) -> bool:
        """Whether the IMU must not be used."""
        return self._quarter_turns != 0 or self._pause > 0

    @property
    def is_backwards(self) -> bool:
        """Whether its tilt was found to be the opposite of the legs'."""
        return abs(self._quarter_turns) == 2

    def trouble(self, applied: Vector) -> str:
        """What is wrong and its cure, given the mounting that the samples were turned by."""
        if self._pause:
            return "the IMU's tilt did not match the legs', so it is tried again in a moment"
        correction = rotation_matrix(0.0, 0.0, -self._quarter_turns * _QUARTER)
        seen = f"the IMU's tilt is {90 * abs(self._quarter_turns)}° round from the legs'"
        return f"{seen}: {_advice(correction, applied)}"

    def overturning(self, applied: Vector) -> str:
        """Both causes and cures, if the IMU has never been upright; otherwise empty."""
        if (up := self._up) is None:
            return ""
        faces = [rotation_matrix(*angles) for angles in _OTHER_FACES]
        righting = next((face for face in faces if face[2] @ up > _ON_A_FACE), None)
        advice = "`hexapod calibrate --only imu` measures imu.mounting_deg"
        return (
            f"the IMU has read {'upside down' if up[2] < -0.5 else 'on its side'} from the start:"
            " put the robot on its belly, or if it is upright already,"
            f" {advice if righting is None else _advice(righting, applied)}"
        )

    def see_gravity(self, up: Floats) -> None:
        """Take the vertical in `base_link`, as the IMU has it.

        Only an IMU that has never been upright is doubted: any other lies on a robot that fell.
        """
        self._was_upright = self._was_upright or up[2] > _ON_A_FACE
        self._up = up if up[2] < self._least_upright and not self._was_upright else None

    def acquit(self) -> None:
        """Something else was to blame for the last verdict."""
        self._quarter_turns, self._comparison = 0, _Comparison()

    def compare(self, rotation: Floats | None, reading: Reading, lifted: Flags) -> None:
        """Take one tick. `rotation` is the IMU's, without false turns, or None if it has none."""
        if reading.mode == Mode.LIMP:
            self._confirmed, self._served, self._comparison = False, 0, _Comparison()
        if self._pause:
            self._pause, rotation = self._pause - 1, None
        # A rise ends by setting the feet down afresh, and levelling is already at work then.
        steps = bool((reading.airborne & ~reading.out).any())
        self._eases = reading.mode == Mode.RISING and (self._eases or steps)
        if rotation is None or self._confirmed or not (reading.mode.is_up or self._eases):
            self._rotation = None
            self._legs.forget()
            return
        turn = (rotation if self._rotation is None else self._rotation).T @ rotation
        self._rotation = rotation
        tilt = complex(turn[2, 0] - turn[0, 2], turn[2, 1] - turn[1, 2]) / 2
        self._comparison.add(self._legs.step(reading.positions, lifted), tilt)
        self._served += not self.is_wrong
        self._judge(reading.mode == Mode.WALKING)

    def _judge(self, walks: bool) -> None:
        turn = self._comparison.sure_turn
        proved = walks and self._comparison.has_agreed
        if proved or (turn is not None and abs(turn) < _FACES_FORWARD):
            self._confirmed, self._quarter_turns = True, 0
        elif turn is not None and abs(turn) > _FACES_ELSEWHERE:
            if self._served > _TRIAL_TICKS:
                self._served, self._pause, self._comparison = 0, _PAUSE_TICKS, _Comparison()
            else:
                self._quarter_turns = round(turn / _QUARTER)


def _advice(correction: Floats, applied: Vector) -> str:
    return f"imu.mounting_deg is probably {_angles_deg(correction @ rotation_matrix(*applied))}"


def _angles_deg(mounting: Floats) -> list[int]:
    """The plainest roll, pitch and yaw, in quarter turns, that come nearest to a rotation."""
    angles = (0.0, pi, _QUARTER, -_QUARTER)

    def nearness(rpy: tuple[float, float, float]) -> float:
        return round(float(np.sum(rotation_matrix(*rpy) * mounting)), 6)

    choices = [(r, p, y) for p, y, r in product((0.0, _QUARTER, -_QUARTER), angles, angles)]
    return [round(degrees(angle)) for angle in max(choices, key=nearness)]
