"""What every kind of leg can do, in the leg's own frame: x outwards, z up.

Legs work on plain floats, which for one leg is several times faster than numpy.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from hexapod_control.robot.links import Linkage
from hexapod_control.robot.links import Vector as Vector
from hexapod_control.robot.model import LegSpec

DOWN: Vector = (0.0, 0.0, -1.0)


class Leg(ABC):
    """One leg's geometry. Positions are in metres; joints in radians, or metres if they slide."""

    def __init__(self, spec: LegSpec) -> None:
        self.spec = spec
        self.limits = tuple((joint.lower, joint.upper) for joint in spec.joints.values())

    @abstractmethod
    def forward(self, joints: Sequence[float]) -> Vector:
        """The tip of the foot."""

    @abstractmethod
    def inverse(self, foot: Vector, down: Vector = DOWN) -> tuple[tuple[float, ...], bool]:
        """Joints within their limits that bring the tip nearest `foot`, and whether it is there.

        A leg with a spare joint keeps its plane along the unit vector `down`.
        """

    @abstractmethod
    def jacobian(self, joints: Sequence[float]) -> tuple[Vector, ...]:
        """For each joint, the tip's velocity at unit joint speed."""

    @abstractmethod
    def foot_axis(self, joints: Sequence[float]) -> Vector:
        """The unit vector along the last link, pointing away from the tip."""

    @abstractmethod
    def linkage(self) -> Linkage:
        """The rigid links, for the URDF and the simulator."""

    def link_positions(self, joints: Sequence[float]) -> tuple[float, ...]:
        """The position of every link's joint, those without a motor too."""
        return tuple(joints)
