"""What every kind of leg can do, in the leg's own frame: x outwards, z up.

Legs work on plain floats, which for one leg is several times faster than numpy.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from math import dist
from typing import ClassVar

from hexapod_control.errors import RobotFileError
from hexapod_control.kinematics.legs.jacobians import damped_step
from hexapod_control.robot.links import Linkage
from hexapod_control.robot.links import Vector as Vector
from hexapod_control.robot.model import LegSpec

DOWN: Vector = (0.0, 0.0, -1.0)
Solution = tuple[tuple[float, ...], bool]

_ABSURD = 1e6  # m


class Leg(ABC):
    """One leg's geometry. Positions are in metres; joints in radians, or metres if they slide."""

    JOINTS: ClassVar[tuple[str, ...] | None] = None
    """What each joint does, from the body outwards; None for a kind that takes any number."""
    LENGTHS: ClassVar[tuple[str, ...]] = ()
    """The keys of `leg.lengths` that must be above zero."""
    OFFSETS: ClassVar[tuple[str, ...]] = ()
    """The keys of `leg.lengths` that may have either sign."""

    def __init__(self, spec: LegSpec) -> None:
        self._check(spec)
        self.spec = spec
        self.limits = tuple((joint.lower, joint.upper) for joint in spec.joints.values())
        self.rest = tuple(
            min(max(joint.centre, joint.lower), joint.upper) for joint in spec.joints.values()
        )
        """The joints with every servo at its centre."""

    @abstractmethod
    def skeleton(self, joints: Sequence[float]) -> tuple[Vector, ...]:
        """The line of the leg: from where it leaves its hip, through each knee, to the tip."""

    def forward(self, joints: Sequence[float]) -> Vector:
        """The tip of the foot."""
        return self.skeleton(joints)[-1]

    def inverse(self, foot: Vector, down: Vector = DOWN) -> Solution:
        """Joints within their limits that bring the tip to `foot`, and whether it is there.

        A target out of reach gives a pose at the edge of the workspace near it, and one that is
        not a number gives `rest`. A leg with a spare roll joint keeps its plane along the unit
        vector `down`.
        """
        if abs(foot[0]) + abs(foot[1]) + abs(foot[2]) < _ABSURD:
            return self._solve(foot, down)
        return self.rest, False

    @abstractmethod
    def _solve(self, foot: Vector, down: Vector) -> Solution:
        """`inverse`, for a finite target."""

    @abstractmethod
    def jacobian(self, joints: Sequence[float]) -> tuple[Vector, ...]:
        """For each joint, the tip's velocity at unit joint speed."""

    def joint_velocities(self, joints: Sequence[float], velocity: Vector) -> tuple[float, ...]:
        """The least joint speeds that give the tip this velocity; finite at a singularity."""
        return damped_step(self.jacobian(joints), velocity, 1e-10)

    def shin(self, joints: Sequence[float]) -> tuple[Vector, Vector]:
        """The tip, and the unit vector from it along the last link."""
        knee, tip = self.skeleton(joints)[-2:]
        (x, y, z), length = tip, dist(knee, tip)
        return tip, ((knee[0] - x) / length, (knee[1] - y) / length, (knee[2] - z) / length)

    @abstractmethod
    def linkage(self) -> Linkage:
        """The rigid links, for the URDF and the simulator."""

    def link_positions(self, joints: Sequence[float]) -> tuple[float, ...]:
        """The position of every link's joint, those without a motor too."""
        return tuple(joints)

    def _check(self, spec: LegSpec) -> None:
        if self.JOINTS is not None and len(spec.joints) != len(self.JOINTS):
            raise RobotFileError(
                f"leg.joints: a {spec.kind} leg has {len(self.JOINTS)} joints, not"
                f" {len(spec.joints)}; list its {', '.join(self.JOINTS)}, in that order"
            )
        needed = self.LENGTHS + self.OFFSETS
        if set(spec.lengths) != set(needed):
            raise RobotFileError(
                f"leg.lengths: a {spec.kind} leg needs {', '.join(needed) or 'none'};"
                f" this file gives {', '.join(spec.lengths) or 'none'}"
            )
        for name in self.LENGTHS:
            if spec.lengths[name] <= 0:
                raise RobotFileError(f"leg.lengths.{name}: give a length above zero, in metres")
