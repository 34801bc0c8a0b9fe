"""How much of each servo's drive meets a load, and how much only moves the servo and its leg.

A servo drives in proportion to its error. Averaged between two reads, that drive pays for the
motor's speed, friction, inertia, the leg's own weight, the goal's delay and the gears' play; what
is spare meets the load. This is the moving threshold that Zoula (2019, section 4.2) proposes.
The costs start from the data sheet, and are fitted to each servo whenever its foot is in the air.
"""

from collections import deque
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from hexapod_control.robot.model import GRAVITY, TICK, Robot
from hexapod_control.signals import Flags, Floats, Reading


class Cost(IntEnum):
    """The columns of `ServoModel.costs`."""

    SPEED = 0  # duty at the data sheet's no-load speed
    FRICTION = 1  # duty
    INERTIA = 2  # over the servo model's
    LEG_WEIGHT = 3  # share of the leg's mass that seems to hang at its foot
    DELAY = 4  # s from a write to the motion that a reading shows
    LATE_DELAY = 5  # s: the part of a long delay that spills into the next tick
    PLAY = 6  # rad that the motor turns for nothing when it reverses


# What is believed before any motion: each cost, its doubt for the robot, and for one servo beside
# the others.
_PRIOR, _ROBOT_DOUBT, _SERVO_DOUBT = np.array(
    [
        (1.0, 0.4, 0.2),
        (0.03, 0.03, 0.03),
        (0.7, 0.7, 0.3),
        (0.6, 0.2, 0.15),
        (0.006, 0.008, 0.003),
        (0.0, 0.004, 0.002),
        (0.005, 0.01, 0.02),
    ]
).T
_FIT_NOISE = 0.025  # duty; more than a sample's own, since neighbouring samples share their errors
_FIRST_NOISE, _FIRST_NOISE_WEIGHT = 0.0375, 6.0  # N m, and as how many samples that guess counts
_LEAST_NOISE = 0.005  # duty
# A speed from two readings of unsure age is rough, and a fit to it would come out too low. So all
# is smoothed: a tick counts for this much at rest, and for this much in fast motion.
_LEAST_SMOOTHING, _MOST_SMOOTHING = 0.65, 0.3
_MEMORY = 1.0 - 1 / 600  # about half a minute in the air
_OUTLIER = 3.0  # standard deviations; a larger residual is more likely a bump than a bad fit
_NOISIEST = 1.3  # times the middle one of the six servos of its kind
_HINDSIGHT = 3  # ticks after which it is known whether a foot had touched
_CREEPING, _CREEP_GAIN = 0.1, 0.4  # the same for a speed that is smoothed by so much a tick
_MOVING = 0.3  # rad/s at which friction has its full size; a count a tick is half of that
# The model errs more the faster a servo turns, and the more its speed changes. At these shares of
# the no-load speed, and of that speed a tick, the error is as large as the noise at rest.
_FAST, _SUDDEN = 0.1, 0.06
_USUAL_GOAL_AGE = 0.75  # of a tick, for a reading that does not say


class Drive(NamedTuple):
    """One item a joint."""

    spare: Floats  # duty that meets a load
    noise: Floats  # its standard deviation
    turning: Floats  # from -1 to 1: which way, and how surely, a standing leg's joint creeps
    goal_steps: Floats  # rad by which the goal last moved
    steps: Floats  # and the joint


class _Sample(NamedTuple):
    terms: Floats
    duty: Floats
    roughness: Floats
    usable: Flags


class ServoModel:
    """Follows all joints: one `step` a tick, and then one `learn`."""

    def __init__(self, robot: Robot) -> None:
        servos = robot.actuators
        self.stall = np.array([servo.stall_torque * servo.mechanics.strength for servo in servos])
        self._inertia = np.array([servo.inertia for servo in servos])
        self._top_speed = np.array([servo.no_load_speed for servo in servos])
        self._sluggish = np.array([servo.sluggishness for servo in servos])  # so harder to foretell
        self._usual_ramp = np.array([servo.loop.full_error for servo in servos])
        self._soft_ramp = np.array([servo.soft_loop.full_error for servo in servos])
        self._hanging = sum(joint.mass for joint in list(robot.leg.joints.values())[1:]) * GRAVITY
        self._joints_a_leg = len(robot.leg.joints)
        self.reset()

    def reset(self) -> None:
        """Forget the past and what was fitted."""
        count, size = len(self.stall), len(Cost)
        self.costs: Floats = np.tile(_PRIOR, (count, 1))
        self.samples = np.zeros(count)
        """How many each servo's fit rests on."""
        self._normal, self._moment = np.zeros((count, size, size)), np.zeros((count, size))
        self._noise: Floats = _FIRST_NOISE / self.stall
        self._squares = _FIRST_NOISE_WEIGHT * self._noise**2
        self._recent: deque[_Sample] = deque(maxlen=_HINDSIGHT)
        self._goals: Floats | None = None
        self._positions = self._speeds = self._spare = self._late = self._turning = np.zeros(count)
        self._side = self._creep = np.zeros(count)
        self._smoothed = np.zeros((count, size + 2))
        self._was_fresh: Flags = np.zeros(count, bool)
        self._was_soft = False

    def ramp(self, soft: bool) -> Floats:
        """The radians of error at which each servo's drive is full, by its data sheet."""
        return self._soft_ramp if soft else self._usual_ramp

    def positions(self, reading: Reading) -> Floats:
        """The joints, with a bad reading replaced by where the servo should have got to."""
        if self._goals is None or reading.fresh.all():
            return reading.positions
        ramp, (interval, age) = self.ramp(reading.soft), _times(reading)
        goals = self._goals + (reading.goals - self._goals) * age / interval
        lag = self.costs[:, Cost.SPEED] * ramp / self._top_speed + self.costs[:, Cost.DELAY]
        free_error = goals - self._positions - self._spare * ramp
        guess = self._positions + free_error * interval / (lag + interval / 2)
        return np.where(reading.fresh, reading.positions, guess)

    def step(self, reading: Reading, positions: Floats, levers: Floats, full: float) -> Drive:
        """`levers` is how far each joint lifts its foot, in m/rad; drive saturates at `full`."""
        if self._goals is None:
            self._goals, self._positions = reading.goals, positions
        interval, age = _times(reading)
        steps, fresh_share = positions - self._positions, age / interval
        # The drive halfway to the write, on both sides of it, and twice after it.
        stale_share = 1.0 - fresh_share
        moments = stale_share + fresh_share * np.array((0.0, 0.0, 0.0, 0.25, 0.75))
        moments[0] = stale_share / 2
        goals = np.array((self._goals, self._goals, reading.goals, reading.goals, reading.goals))
        errors = goals - self._positions - moments[:, None] * steps
        # A change of compliance is written with the goals.
        before, after = self.ramp(self._was_soft), self.ramp(reading.soft)
        drives = (errors / np.array((before, before, after, after, after))).clip(-full, full)
        duty = np.array((stale_share, 0.0, 0.0, fresh_share / 2, fresh_share / 2)) @ drives
        speeds, late = steps / interval, (drives[2] - drives[1]) / interval
        change, turning = speeds - self._speeds, (speeds / _MOVING).clip(-1.0, 1.0)
        # Which flank of the teeth the motor pushes on; it stays there while the joint rests.
        side = self._side + abs(turning) * (np.sign(turning) - self._side)
        terms = np.array(
            (
                speeds / self._top_speed,
                turning,
                change * (self._inertia / interval) / self.stall,
                levers * self._hanging / self.stall,
                late,
                self._late,
                (side - self._side) / (2 * interval) / self._top_speed,
            )
        ).T
        rough = (
            (speeds / _FAST) ** 2 + (change * self._sluggish / _SUDDEN) ** 2
        ) / self._top_speed**2
        rough = np.sqrt(1.0 + rough)
        share = np.maximum(_LEAST_SMOOTHING / np.sqrt(self._smoothed[:, -1] + 1.0), _MOST_SMOOTHING)
        table = np.column_stack((terms, duty, rough - 1.0))
        smooth = self._smoothed = self._smoothed + share[:, None] * (table - self._smoothed)
        terms, duty, roughness = smooth[:, :-2], smooth[:, -2], np.sqrt(smooth[:, -1] + 1.0)
        spare = duty - (terms * self.costs).sum(axis=1)
        self._recent.append(_Sample(terms, duty, roughness, reading.fresh & self._was_fresh))
        self._spare = np.where(reading.fresh, spare, self._spare)
        self._creep = self._creep + _CREEP_GAIN * (speeds - self._creep)
        creeping = (self._creep / _CREEPING).clip(-1.0, 1.0)
        goal_steps = reading.goals - self._goals
        drive = Drive(self._spare, self._noise * roughness, creeping, goal_steps, steps)
        self._goals, self._positions, self._speeds = reading.goals, positions, speeds
        self._late, self._side, self._was_fresh = late, side, reading.fresh
        self._was_soft = reading.soft
        return drive

    def learn(self, ticks_in_the_air: list[int]) -> None:
        """Take for how long each foot has touched nothing."""
        if max(ticks_in_the_air) < _HINDSIGHT or len(self._recent) < _HINDSIGHT:
            return
        terms, duty, roughness, usable = self._recent[0]
        free = usable & np.repeat(np.array(ticks_in_the_air) >= _HINDSIGHT, self._joints_a_leg)
        misses = ((duty - (terms * self.costs).sum(axis=1)) / roughness) ** 2
        # By its own noise alone, a leg that stays hooked would learn ever more of it, and go numb.
        noises = self._noise.reshape(6, -1)
        believed = np.minimum(noises, _NOISIEST * np.sort(noises, axis=0)[len(noises) // 2])
        worst = (_OUTLIER * believed.ravel()) ** 2
        kept = np.where(free, _MEMORY, 1.0)
        self.samples = kept * self.samples + free
        self._squares = kept * self._squares + free * np.minimum(misses, worst)
        variance = self._squares / (self.samples + _FIRST_NOISE_WEIGHT)
        self._noise = np.maximum(np.sqrt(variance), _LEAST_NOISE)
        weighted = terms * (free / (1.0 + misses / worst) / (roughness * _FIT_NOISE) ** 2)[:, None]
        self._normal = kept[:, None, None] * self._normal + weighted[:, :, None] * terms[:, None]
        self._moment = kept[:, None] * self._moment + weighted * duty[:, None]
        self._fit()

    def _fit(self) -> None:
        """All servos together first; then each alone, starting from that."""
        trust = _ROBOT_DOUBT**-2
        common = np.linalg.solve(
            self._normal.sum(axis=0) + np.diag(trust), self._moment.sum(axis=0) + trust * _PRIOR
        )
        trust = _SERVO_DOUBT**-2
        moments = (self._moment + trust * common)[:, :, None]
        self.costs = np.linalg.solve(self._normal + np.diag(trust), moments)[:, :, 0]


def _times(reading: Reading) -> tuple[float, float]:
    """Seconds since the last read, and how many of them the servos have had the present goals."""
    interval = min(max(reading.interval or TICK, TICK / 4), 4 * TICK)
    return interval, min(max(reading.goal_age or _USUAL_GOAL_AGE * TICK, 0.0), interval)
