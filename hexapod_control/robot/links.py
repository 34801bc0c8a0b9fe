"""A leg as rigid links, from which the URDF and the MuJoCo model are both written."""

from dataclasses import dataclass
from math import atan2, hypot, pi

Vector = tuple[float, float, float]
ZERO: Vector = (0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Frame:
    """A place on the link named `parent`, or in the leg's frame if that is None."""

    parent: str | None
    origin: Vector = ZERO
    rpy: Vector = ZERO


@dataclass(frozen=True)
class Link:
    """A rod from its joint to `end`, in its own frame, and the joint that moves it.

    A joint whose name is not in the robot file has no motor. `gear` is the motor's turn, in
    radians, for a unit of the joint's travel. No load can turn a `locking` joint.
    """

    name: str
    frame: Frame
    axis: Vector
    end: Vector
    radius: float
    mass: float
    gear: float = 1.0
    sliding: bool = False
    locking: bool = False

    @property
    def length(self) -> float:
        """Of the rod, in metres. A link without length is a stub as long as it is thick."""
        return max(hypot(*self.end), 2 * self.radius)

    @property
    def middle(self) -> Vector:
        """The centre of mass."""
        return self.end[0] / 2, self.end[1] / 2, self.end[2] / 2

    def rod(self, short: float) -> tuple[Vector, float]:
        """The centre and length of the rod's outline, if it stops `short` metres before `end`."""
        share = max(1 - short / self.length, 0.1)
        x, y, z = self.middle
        return (x * share, y * share, z * share), self.length * share

    @property
    def rod_rpy(self) -> Vector:
        """The rotation that lays z along the rod."""
        x, y, z = self.end
        return 0.0, pi / 2 - atan2(z, hypot(x, y)), atan2(y, x)

    @property
    def inertia(self) -> Vector:
        """Principal moments of the rod as a solid cylinder along z, in kg m²."""
        across = self.mass * (3 * self.radius**2 + self.length**2) / 12
        return across, across, self.mass * self.radius**2 / 2


@dataclass(frozen=True)
class Linkage:
    """One leg's links, each after its parent.

    `foot` is the tip, with z pointing back along the last link. Each of `pins` is two places that
    are held together, which closes a loop.
    """

    links: tuple[Link, ...]
    foot: Frame
    pins: tuple[tuple[Frame, Frame], ...] = ()


def box_inertia(mass: float, size: Vector) -> Vector:
    """Principal moments of a solid box, in kg m²."""
    x, y, z = (side * side for side in size)
    return mass * (y + z) / 12, mass * (x + z) / 12, mass * (x + y) / 12
