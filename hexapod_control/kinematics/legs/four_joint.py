"""The roll-yaw-pitch-pitch leg of HAntR (Zoula 2019, section 3.2)."""

from collections.abc import Sequence
from math import asin, atan2, copysign, cos, hypot, pi, sin

from hexapod_control.errors import RobotFileError
from hexapod_control.kinematics.legs.base import DOWN, Leg, Solution, Vector
from hexapod_control.kinematics.legs.jacobians import swept
from hexapod_control.kinematics.legs.planar import TwoLinks
from hexapod_control.robot.links import ZERO, Frame, Link, Linkage
from hexapod_control.robot.model import LegSpec


class FourJointLeg(Leg):
    """The first two joints aim the plane in which the femur and the tibia move.

    The signs and zeros are Zoula's. Roll is about x, and yaw is clockwise from above. The femur's
    axis is `trochanter` out and `rise` up from where those two cross. At zero the knee is
    `knee_drop` below that axis and the tibia hangs straight down; both are positive upwards.
    """

    JOINTS = ("roll", "yaw", "femur", "tibia")
    LENGTHS = ("femur", "tibia")
    OFFSETS = ("trochanter", "rise", "knee_drop")

    def __init__(self, spec: LegSpec) -> None:
        super().__init__(spec)
        self._femur, self._tibia = (spec.lengths[name] for name in self.LENGTHS)
        self._out, self._rise, drop = (spec.lengths[name] for name in self.OFFSETS)
        if abs(drop) > self._femur:
            raise RobotFileError("leg.lengths.knee_drop: it cannot be more than the femur's length")
        self._hip_zero = -asin(drop / self._femur)
        self._knee_zero = -pi / 2 - self._hip_zero
        (hip_low, hip_high), (knee_low, knee_high) = self.limits[2:]
        self._plane = TwoLinks(
            self._femur,
            self._tibia,
            (hip_low + self._hip_zero, hip_high + self._hip_zero),
            (knee_low + self._knee_zero, knee_high + self._knee_zero),
        )
        self._blend_width = 0.2 * (self._femur + self._tibia)

    def skeleton(self, joints: Sequence[float]) -> tuple[Vector, ...]:
        roll, yaw, hip, knee = joints
        (ox, oy, oz), (_, uy, uz) = _plane_axes(roll, yaw)
        femur, tibia = hip + self._hip_zero, hip + knee - pi / 2
        knee_out = self._out + self._femur * cos(femur)
        knee_up = self._rise + self._femur * sin(femur)
        tip = knee_out + self._tibia * cos(tibia), knee_up + self._tibia * sin(tibia)
        points = (self._out, self._rise), (knee_out, knee_up), tip
        return tuple([(out * ox, out * oy + up * uy, out * oz + up * uz) for out, up in points])

    def _solve(self, foot: Vector, down: Vector) -> Solution:
        x, y, z = foot
        (roll_low, roll_high), (yaw_low, yaw_high), hip_range, knee_range = self.limits
        nx, ny, nz = self._normal(foot, down if abs(sum(down)) < 2 else DOWN)
        roll, yaw = atan2(nz, ny), atan2(nx, hypot(ny, nz))
        if not roll_low <= roll <= roll_high:
            # Give up the wanted direction before giving up the foothold.
            roll = min(max(roll, roll_low), roll_high)
            yaw = atan2(-copysign(1.0, x) * (y * cos(roll) + z * sin(roll)), abs(x))
        in_plane = yaw_low <= yaw <= yaw_high
        yaw = min(max(yaw, yaw_low), yaw_high)
        (ox, oy, oz), (_, uy, uz) = _plane_axes(roll, yaw)
        out, up = x * ox + y * oy + z * oz - self._out, y * uy + z * uz - self._rise
        hip, knee, reached = self._plane.solve(out, up)
        hip = min(max(hip - self._hip_zero, hip_range[0]), hip_range[1])
        knee = min(max(knee - self._knee_zero, knee_range[0]), knee_range[1])
        return (roll, yaw, hip, knee), reached and in_plane

    def _normal(self, foot: Vector, down: Vector) -> Vector:
        """The normal of the leg's plane, at any scale.

        Zoula's is foot x down. It vanishes with the foot along `down`, and has to be flipped as the
        foot passes under the hip. Multiplied by its own part along the normal of the plane that
        needs no yaw, it no longer flips; and where that part is small, that normal takes over.
        Both are square to `foot`, so the foot stays in the plane throughout.
        """
        (x, y, z), (dx, dy, dz) = foot, down
        cx, cy, cz = y * dz - z * dy, z * dx - x * dz, x * dy - y * dx
        # The y axis, less its part along the foot: it stays defined with the foot at hip height.
        sx, sy, sz = -x * y, x * x + z * z, -z * y
        size = hypot(sx, sy, sz)
        if size < 1e-12:
            return 0.0, 0.0, 1.0
        side = (cx * sx + cy * sy + cz * sz) / size
        width = self._blend_width
        blend = max(width - side * side / width, 0.0) ** 2 / size
        return side * cx + blend * sx, side * cy + blend * sy, side * cz + blend * sz

    def jacobian(self, joints: Sequence[float]) -> tuple[Vector, ...]:
        hip, knee, tip = self.skeleton(joints)
        outwards, upwards = _plane_axes(joints[0], joints[1])
        pitch = swept(outwards, ZERO, upwards)
        return (
            (0.0, -tip[2], tip[1]),
            swept(tip, ZERO, upwards),
            swept(pitch, hip, tip),
            swept(pitch, knee, tip),
        )

    def linkage(self) -> Linkage:
        (roll, yaw, femur, tibia), specs = self.spec.joints, self.spec.joints
        radius, upwards = self.spec.foot_radius, (0.0, -1.0, 0.0)
        hip, tip = (self._out, 0.0, self._rise), (0.0, 0.0, -self._tibia)
        knee = self._femur * cos(self._hip_zero), 0.0, self._femur * sin(self._hip_zero)
        links = (
            Link(roll, Frame(None), (1.0, 0.0, 0.0), ZERO, 2 * radius, specs[roll].mass),
            Link(yaw, Frame(roll), (0.0, 0.0, -1.0), hip, 1.5 * radius, specs[yaw].mass),
            Link(femur, Frame(yaw, hip), upwards, knee, 1.2 * radius, specs[femur].mass),
            Link(tibia, Frame(femur, knee), upwards, tip, 0.8 * radius, specs[tibia].mass),
        )
        return Linkage(links, Frame(tibia, tip))


def _plane_axes(roll: float, yaw: float) -> tuple[Vector, Vector]:
    """The unit vectors outwards and upwards in the leg's plane."""
    c, s, sideways = cos(roll), sin(roll), -sin(yaw)
    return (cos(yaw), sideways * c, sideways * s), (0.0, -s, c)
