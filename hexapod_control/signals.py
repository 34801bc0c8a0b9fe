"""What passes between the stages in one tick.

    servos -Reading-> estimator -State-> gait -Plan-> posture -Targets-> kinematics -JointCommand->

`Sensors` and `Command` are what the estimator and the gait latched from inputs that arrive at their
own pace. `Progress` goes back from the gait to the servos. Units are SI and vectors are in
`base_link` unless a field says otherwise. A stage never changes an array that it was given or has
given out.
"""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hexapod_control.robot.model import LEG_NAMES

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

GAITS = {
    "tripod": "timed",
    "ripple": "timed",
    "wave": "timed",
    "blind_tread": "feeling",
    "free": "timed",
    "adaptive": "feeling",
}
"""The table of gaits. Bags store a gait's place in it, so a new one goes last."""
GAIT_NAMES = tuple(GAITS)
FEELING_GAITS = tuple(name for name, kind in GAITS.items() if kind == "feeling")
"""These find the height of each foothold themselves, so they need a sense of touch."""
STAND_INS = {"tripod": "ripple", "wave": "ripple", "free": "ripple", "blind_tread": "adaptive"}
"""The gaits that need all six legs, and the one that walks in each one's place with legs out."""

JOINTS: tuple[str, ...] = ()
"""Stands for the robot's own joint names in an array's axes."""
XYZ = ("x", "y", "z")
RPY = ("roll", "pitch", "yaw")


def floats(*axes: tuple[str, ...]) -> Any:
    """Declare an array of numbers by the labels of its axes; it defaults to zeros."""
    return _array(axes, float)


def flags(*axes: tuple[str, ...]) -> Any:
    """Declare an array of booleans by the labels of its axes; it defaults to false."""
    return _array(axes, bool)


def _array(axes: tuple[tuple[str, ...], ...], dtype: type) -> Any:
    shape = tuple(len(axis) for axis in axes)
    return field(
        default_factory=lambda: np.zeros(shape, dtype), metadata={"axes": axes, "dtype": dtype}
    )


class Mode(IntEnum):
    """What may move. The lower-case name is what the `mode` topic carries."""

    LIMP = 0
    RISING = 1
    STANDING = 2
    WALKING = 3
    SITTING = 4
    STOPPED = 5
    FAULT = 6

    @property
    def is_up(self) -> bool:
        """Whether the robot stands or walks."""
        return self in (Mode.STANDING, Mode.WALKING)


class Activity(IntEnum):
    """What the gait stage is doing about the mode."""

    IDLE = 0
    TUCKING = 1  # ramping from the measured pose to the sitting pose
    FEET_CLEAR = 2  # on its belly with the feet in the air: the time to tare
    RAISING = 3
    STANDING = 4
    WALKING = 5
    LOWERING = 6
    SEATED = 7
    EASING = 8  # on its feet, and setting them down afresh

    @property
    def is_up(self) -> bool:
        """Whether a gait has the feet."""
        return self in (Activity.STANDING, Activity.WALKING, Activity.EASING)


class Notice(IntEnum):
    """Why the gait is not doing as it was told."""

    NONE = 0
    NO_GROUND = 1
    OBSTRUCTED = 2
    OLD_COMMAND = 3
    SLOW_BUS = 4
    BLOCKED = 5  # the body got nowhere; for `OBSTRUCTED` it is the feet that could not get over


class Errand(IntEnum):
    """Why a robot that is walking does not get on. Unlike a `Notice`, it is not the end."""

    NONE = 0
    DOUBTING = 1  # a foot has found nothing, and it feels whether that is a drop
    BACKING = 2  # away from a drop
    STUCK = 3  # it has been told to go for seconds, and has got nowhere


class Hazard(IntEnum):
    """A state of the body that must stop all motion."""

    NONE = 0
    TIPPED_OVER = 1
    PICKED_UP = 2
    STRANDED = 3  # its feet have lost the ground, and it may well be where it was
    GAIT_FAILED = 4  # an outside gait raised, or gave no usable action


class Task(IntEnum):
    """What an `Aim` asks for."""

    NONE = 0  # feet that were moved go back
    WALK = 1  # to its `goal`
    PLACE = 2  # the feet that it has `moved`; the other feet and the body stay as they are
    POSE = 3  # those feet and the `body`; the other feet stand


class Frame(IntEnum):
    """What an `Aim` measures from."""

    ODOM = 0
    BASE_LINK = 1
    BASE_FOOTPRINT = 2  # x and y from the middle of the stance, and z from the ground
    FOOTHOLD = 3  # each foot from where it stood


class Outcome(IntEnum):
    """How an `Aim` has ended. `tasks/requests.py` has the words."""

    PENDING = 0
    DONE = 1
    NO_GROUND = 2
    OBSTRUCTED = 3
    BLOCKED = 4
    STALLED = 5
    FOOT_BLOCKED = 6
    OUT_OF_REACH = 7
    COLLISION = 8
    UNDER_GROUND = 9
    UNBALANCED = 10
    LEG_OUT = 11
    TIPPING = 12
    INTERRUPTED = 13


class PostureMode(IntEnum):
    """The posture controller at work, from least to most sensors."""

    OFF = 0
    LEVEL = 1
    VMC = 2


@dataclass
class Reading:
    """One read of the servo bus."""

    stamp: int = 0  # ns; names the tick
    mode: Mode = Mode.LIMP
    positions: Floats = floats(JOINTS)  # the last good value where `fresh` is false
    fresh: Flags = flags(JOINTS)
    goals: Floats = floats(JOINTS)  # as last written, after limits and rounding
    soft: bool = False  # the servos have `servos.soft_compliance`
    airborne: Flags = flags(LEG_NAMES)  # from the newest `Progress`
    interval: float = 0.0  # s since the read before; zero if that is not known
    goal_age: float = 0.0  # s for which the servos have had `goals`; zero if that is not known
    slow_bus: bool = False  # too few servos are read each tick for the feeling gaits and VMC
    touch_read: Flags = flags(LEG_NAMES)  # the servos' board has just read this foot's switch
    touching: Flags = flags(LEG_NAMES)  # as it read them; the stages use `Sensors.touching`
    out: Flags = flags(LEG_NAMES)  # legs to do without; none comes back before the next rise
    failing: Flags = flags(LEG_NAMES)  # a servo of the leg is dead, or seems so


@dataclass
class Sensors:
    """The IMU and the feet as latched for one tick. A silent or stuck sensor is not ok."""

    stamp: int = 0
    imu_ok: bool = False
    attitude: Floats = floats(RPY)  # of `base_link` in an east-north-up world
    rate: Floats = floats(XYZ)
    acceleration: Floats = floats(XYZ)  # +g on z when level and at rest
    forces_ok: Flags = flags(LEG_NAMES)
    forces: Floats = floats(LEG_NAMES, XYZ)  # in each sensor's frame; compression is +z
    touch_ok: Flags = flags(LEG_NAMES)  # the foot has a working switch or force-sensing resistor
    touching: Flags = flags(LEG_NAMES)  # never true where `touch_ok` is false


@dataclass
class Aim:
    """A goal that the gait stage follows by itself, for as long as the commands carry it."""

    number: int = 0  # another number is a new aim
    task: Task = Task.NONE
    frame: Frame = Frame.ODOM
    goal: Floats = floats(("x", "y", "yaw"))
    turns: bool = False  # if not, the robot keeps its heading
    speed: float = 0.0
    moved: Flags = flags(LEG_NAMES)
    feet: Floats = floats(LEG_NAMES, XYZ)
    body: Floats = floats(XYZ + RPY)  # added to the operator's body pose
    seconds: float = 0.0  # the least that the move takes


@dataclass
class Command:
    """What the operator asks for, as latched for one tick."""

    stamp: int = 0
    velocity: Floats = floats(("x", "y", "yaw"))
    body_pose: Floats = floats(XYZ + RPY)  # an offset from the stance
    gait: int = 0  # its `gait_number`, which for ours is the index into GAIT_NAMES
    withheld: Notice = Notice.NONE  # why a velocity that is being sent was taken as zero
    by_pad: bool = False  # the pad overrides the topics
    stance: int = 0  # its `stance_number`
    step_height: float = 0.0  # zero is the stance's own
    aim: Aim = field(default_factory=Aim)


@dataclass
class Odometry:
    """Where `base_link` is in `odom`, and how it moves in its own frame."""

    pose: Floats = floats(XYZ + RPY)
    pose_variance: Floats = floats(XYZ + RPY)
    twist: Floats = floats(XYZ + RPY)
    twist_variance: Floats = floats(XYZ + RPY)


@dataclass
class Body:
    """The part of the estimate that the posture stage needs too."""

    best_posture: PostureMode = PostureMode.OFF  # the most that the working sensors allow
    tilt: Floats = floats(("roll", "pitch"))  # zero without an IMU
    rate: Floats = floats(XYZ)
    height: float = 0.0  # of `base_link` above the feet in contact
    weight: float = 0.0  # as measured
    compliance: Floats = floats(JOINTS)  # rad that each joint gives per N m; zero until known
    balance: Floats = floats(("x", "y"))  # the centre of pressure, smoothed
    joints: Floats = floats(JOINTS)
    effort: Floats = floats(JOINTS)  # each servo's drive, from -1 to 1; zero if it is not known
    feet: Floats = floats(LEG_NAMES, XYZ)
    loads: Floats = floats(LEG_NAMES)  # upward force on each foot, from the best sense there is
    contact: Flags = flags(LEG_NAMES)
    pressed: Floats = floats(LEG_NAMES)  # the size of each sensor's force, whatever its direction
    give: Floats = floats(LEG_NAMES)  # m that each foot yields per N of load; zero if not known
    slow_bus: bool = False  # as in `Reading`, like the next two
    out: Flags = flags(LEG_NAMES)
    failing: Flags = flags(LEG_NAMES)


@dataclass
class Servos:
    """What the estimator has learnt of each servo since the robot was last limp."""

    samples: Floats = floats(JOINTS)  # ticks in the air that the figures rest on
    strength: Floats = floats(JOINTS)  # torque for its error, over the data sheet's
    slowness: Floats = floats(JOINTS)  # drive needed for a speed, over the data sheet's
    friction: Floats = floats(JOINTS)  # N m without load
    play: Floats = floats(JOINTS)  # rad
    delay: Floats = floats(JOINTS)  # s from a write to the motion that a reading shows
    load_friction: float = 0.0  # as a share of the torque passed on, for all servos together


@dataclass
class State:
    """The estimator's output."""

    stamp: int = 0
    mode: Mode = Mode.LIMP
    hazard: Hazard = Hazard.NONE
    held: bool = False  # something seems to hold it back, and may be why a foot is idle
    blocked: bool = False  # it is pushing at that, and has got nowhere for seconds
    body: Body = field(default_factory=Body)
    fresh: Flags = flags(LEG_NAMES)  # every servo of the leg was read well
    sensed: Flags = flags(LEG_NAMES)  # the foot's contact comes from a sensor of its own
    deflection: Floats = floats(LEG_NAMES, XYZ)  # measured foot minus the foot of the goals
    servo_forces: Floats = floats(LEG_NAMES, XYZ)  # on each foot, from servo error less its lag
    support: Floats = floats(LEG_NAMES)  # each foot's load as a share of the weight
    touch_ticks: Floats = floats(LEG_NAMES)  # for how long a new contact had gone unnoticed
    snagged: Flags = flags(LEG_NAMES)  # the foot or its leg has hit something in mid-air
    slipping: Flags = flags(LEG_NAMES)
    margin: float = 0.0  # from the centre of mass to the support polygon's edge; negative outside
    odometry: Odometry = field(default_factory=Odometry)
    servos: Servos = field(default_factory=Servos)


@dataclass
class Progress:
    """The gait's word to the mode machine and the drivers. It is sent when it changes."""

    stamp: int = 0
    activity: Activity = Activity.IDLE
    notice: Notice = Notice.NONE
    hazard: Hazard = Hazard.NONE
    soft: bool = False  # asks for `servos.soft_compliance`
    airborne: Flags = flags(LEG_NAMES)  # feet that are surely clear of the ground
    lame: Flags = flags(LEG_NAMES)  # legs that, step after step, have borne none of their share
    strained: bool = False  # easing has not helped
    posing: bool = False  # the operator is changing the body's pose
    errand: Errand = Errand.NONE
    aim: int = 0  # the number of the aim that `outcome` speaks of
    outcome: Outcome = Outcome.PENDING
    placing: bool = False  # a task has the feet
    restancing: bool = False  # the body is on its way to the height of another stance


@dataclass
class Plan:
    """The gait's output: feet for a body that is level and at the stance's height."""

    stamp: int = 0
    activity: Activity = Activity.IDLE
    gait: int = 0  # the `gait_number` of the gait at work
    blend: float = 0.0  # 0 holds the measured joints, 1 follows the feet
    feels_ground: bool = False  # the gait finds the height of each foothold itself
    levels_body: bool = False  # the gait levels the body itself, so the posture stage does not
    velocity: Floats = floats(("x", "y", "yaw"))  # after limits
    feet: Floats = floats(LEG_NAMES, XYZ)
    stance: Flags = flags(LEG_NAMES)
    bearing: Floats = floats(LEG_NAMES)  # 0 to 1: how far each foot should take its share
    tuck: Floats = floats(LEG_NAMES)  # 0 follows the foot, 1 holds the leg up and out of the way
    bend: Floats = floats(JOINTS)  # rad that a policy adds to each joint's goal
    placing: bool = False  # a task has the feet, so the posture stage keeps its offsets as they are
    depth: float = 0.0  # the stance's
    body_pose: Floats = floats(XYZ + RPY)
    body: Body = field(default_factory=Body)


@dataclass
class Targets:
    """The posture stage's output."""

    stamp: int = 0
    posture: PostureMode = PostureMode.OFF
    setpoint: Floats = floats(("height", "roll", "pitch"))
    blend: float = 0.0
    joints: Floats = floats(JOINTS)  # measured
    feet: Floats = floats(LEG_NAMES, XYZ)
    down: Floats = floats(XYZ)  # the direction that a leg with a spare joint lines up with
    loads: Floats = floats(LEG_NAMES)  # that each foot is expected to bear
    compliance: Floats = floats(JOINTS)  # as in `Body`
    tuck: Floats = floats(LEG_NAMES)  # as in `Plan`
    slack: Floats = floats(JOINTS)  # rad added to each goal, to rest its servo or as `Plan.bend`


@dataclass
class JointCommand:
    """The kinematics stage's output."""

    stamp: int = 0
    positions: Floats = floats(JOINTS)
    clamped: Flags = flags(LEG_NAMES)  # the foot's target was out of reach
    colliding: Flags = flags(LEG_NAMES)  # the leg was held back from a neighbour or the body
