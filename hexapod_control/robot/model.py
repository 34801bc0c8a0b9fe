"""The robot as frozen dataclasses, in metres, radians, seconds, kilograms and newtons.

The fields mirror the keys of the robot file. Arrays over legs follow `LEG_NAMES`; arrays over
joints go leg by leg, and within a leg from the body to the foot.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from math import pi
from typing import Literal

from hexapod_control.robot.actuators import Actuator, make_actuator
from hexapod_control.robot.fields import quantity
from hexapod_control.robot.hardware import ForceSpec, ImuSpec, SafetySpec, ServoBusSpec, TouchSpec
from hexapod_control.robot.sight import FrameSpec, SightSpec
from hexapod_control.robot.tuning import GaitTuning, PostureTuning

FORMAT = 1
"""The newest version of the robot file."""
LEG_NAMES = ("lf", "lm", "lr", "rf", "rm", "rr")
TICK = 0.033
GRAVITY = 9.80665


@dataclass(frozen=True)
class BodySpec:
    """The torso: a box centred on `base_link`."""

    size: tuple[float, float, float] = quantity(0.005, 2.0, "m", "Length, width and height")
    mass: float = quantity(0.01, 100.0, "kg", "Mass without the legs")


@dataclass(frozen=True)
class DhRow:
    """One row of a Denavit-Hartenberg table: turn about z, move along z and x, turn about x."""

    theta: float = quantity(-pi, pi, "rad", "Turn about z when the joint is at zero", 0.0)
    d: float = quantity(-1.0, 1.0, "m", "Distance along z", 0.0)
    a: float = quantity(-1.0, 1.0, "m", "Distance along the new x", 0.0)
    alpha: float = quantity(-pi, pi, "rad", "Turn about the new x", 0.0)


@dataclass(frozen=True)
class ChainRow:
    """One joint of a `chain` leg, in the leg's frame with every joint at zero."""

    axis: tuple[float, float, float] = quantity(-1.0, 1.0, "", "What it turns about, right-handed")
    link: tuple[float, float, float] = quantity(-1.0, 1.0, "m", "Way to the next joint or the foot")


@dataclass(frozen=True)
class JointSpec:
    """One joint of the leg design, with the link that it moves."""

    lower: float = quantity(-pi, pi, "rad", "Lowest position (metres for a sliding joint)")
    upper: float = quantity(-pi, pi, "rad", "Highest position (metres for a sliding joint)")
    mass: float = quantity(0.001, 20.0, "kg", "Mass of the link after the joint")
    centre: float = quantity(-pi, pi, "rad", "Position when the servo is at its centre", 0.0)
    dh: DhRow | None = None
    model: str | None = None  # of this joint's six servos, if not `servos.model`
    chain: ChainRow | None = None


@dataclass(frozen=True)
class LegSpec:
    """The design that all six legs share. `kind` names the class that reads `lengths`."""

    kind: str
    joints: dict[str, JointSpec]
    lengths: dict[str, float] = quantity(-1.0, 1.0, "m", "Dimensions, named by the leg's kind", {})
    foot_radius: float = quantity(0.001, 0.1, "m", "Radius of the foot's tip", 0.01)
    dh_base: tuple[float, float, float] = quantity(
        -pi, pi, "rad", "Roll, pitch and yaw of the `dh` table's first frame", (0.0, 0.0, 0.0)
    )


@dataclass(frozen=True)
class ServoSpec:
    """How one joint is wired: joint = centre + offset + sign * servo angle."""

    id: int = quantity(0, 252, "", "ID on a bus, or a board's output")
    sign: Literal[-1, 1] = 1
    offset: float = quantity(-0.8, 0.8, "rad", "This servo's own error at its centre", 0.0)
    model: str | None = None  # of this one servo, if not its joint's
    centre: float | None = quantity(-pi, pi, "rad", "Its own centre, if not its joint's", None)
    pulse_gain: float | None = quantity(100, 2000, "µs/rad", "If not `servos.pulse_gain`", None)
    pulse_range: tuple[int, int] | None = quantity(
        500, 2500, "µs", "If not `servos.pulse_range`", None
    )


@dataclass(frozen=True)
class Mount:
    """Where a leg's frame sits on the body. Its x points outwards and its z up."""

    position: tuple[float, float, float] = quantity(-1.0, 1.0, "m", "Origin in `base_link`")
    yaw: float = quantity(-2 * pi, 2 * pi, "rad", "Direction in which the leg points")
    servos: dict[str, ServoSpec] = field(default_factory=dict)
    chain: dict[str, ChainRow] = field(default_factory=dict)  # rows that differ from the design's


@dataclass(frozen=True)
class Stance:
    """Where a foot rests, in its leg's frame."""

    reach: float = quantity(0.0, 1.0, "m", "Distance out from the leg's origin")
    depth: float = quantity(-1.0, 1.0, "m", "Distance below the leg's origin")
    lift: float = quantity(0.0, 0.5, "m", "Height of a step", 0.0)


@dataclass(frozen=True)
class Robot:
    """Everything a robot file says. `stances` has at least `normal`, `rough` and `sit`."""

    name: str
    body: BodySpec
    leg: LegSpec
    legs: dict[str, Mount]
    stances: dict[str, Stance]
    servos: ServoBusSpec
    imu: ImuSpec | None = None
    force: ForceSpec | None = None
    gait: GaitTuning = field(default_factory=GaitTuning)
    posture: PostureTuning = field(default_factory=PostureTuning)
    safety: SafetySpec = field(default_factory=SafetySpec)
    touch: TouchSpec | None = None
    sight: dict[str, SightSpec] = field(default_factory=dict)
    frames: dict[str, FrameSpec] = field(default_factory=dict)

    def leg_of(self, name: str) -> LegSpec:
        """The design, with the rows of `chain` that are this leg's own."""
        own = self.legs[name].chain
        joints = {n: replace(j, chain=own.get(n, j.chain)) for n, j in self.leg.joints.items()}
        return replace(self.leg, joints=joints)

    @cached_property
    def joint_names(self) -> tuple[str, ...]:
        """`lf_coxa`, `lf_femur` and so on."""
        return tuple(f"{leg}_{joint}" for leg in LEG_NAMES for joint in self.leg.joints)

    @cached_property
    def outside_joint_names(self) -> tuple[str, ...]:
        """`joint_names` as somebody else's driver has them."""
        return tuple(self.servos.topics.joint_names.get(name, name) for name in self.joint_names)

    @cached_property
    def joint_specs(self) -> tuple[JointSpec, ...]:
        """Limits and centres, in the order of `joint_names`."""
        specs = []
        for leg in LEG_NAMES:
            for name, joint in self.leg.joints.items():
                servo = self.legs[leg].servos.get(name)
                own = servo.centre if servo else None
                specs.append(joint if own is None else replace(joint, centre=own))
        return tuple(specs)

    @cached_property
    def servo_specs(self) -> tuple[ServoSpec, ...]:
        """Wiring, in the order of `joint_names`."""
        return tuple(self.legs[leg].servos[joint] for leg in LEG_NAMES for joint in self.leg.joints)

    @cached_property
    def actuators(self) -> tuple[Actuator, ...]:
        """Each joint's servo, in the order of `joint_names`."""
        actuators = []
        for leg in LEG_NAMES:
            for name, joint in self.leg.joints.items():
                servo = self.legs[leg].servos.get(name)
                own_model = servo.model if servo and servo.model else joint.model
                actuators.append(make_actuator(self.servos, name, own_model))
        return tuple(actuators)

    @cached_property
    def mass(self) -> float:
        """Mass of the whole robot, in kilograms."""
        return self.body.mass + sum(joint.mass for joint in self.joint_specs)

    @property
    def limit_margin(self) -> float:
        """Radians that goals keep clear of the joint limits; none unless the servos give way."""
        return self.safety.limit_margin if self.servos.feels_load else 0.0
