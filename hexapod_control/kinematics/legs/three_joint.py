"""The usual hexapod leg: a coxa about the vertical, then a femur and a tibia in one plane."""

from collections.abc import Sequence
from math import atan2, cos, hypot, pi, sin

from hexapod_control.kinematics.legs.base import Leg, Solution, Vector
from hexapod_control.kinematics.legs.planar import TwoLinks
from hexapod_control.robot.links import Frame, Link, Linkage
from hexapod_control.robot.model import LegSpec


class ThreeJointLeg(Leg):
    """At zero the leg is straight and level. The femur and the tibia are positive upwards."""

    JOINTS = ("coxa", "femur", "tibia")
    LENGTHS = ("femur", "tibia")
    OFFSETS = ("coxa",)

    def __init__(self, spec: LegSpec) -> None:
        super().__init__(spec)
        self._coxa, self._femur, self._tibia = (spec.lengths[name] for name in self.JOINTS)
        self._plane = TwoLinks(self._femur, self._tibia, self.limits[1], self.limits[2])

    def skeleton(self, joints: Sequence[float]) -> tuple[Vector, ...]:
        yaw, hip, knee = joints
        c, s, coxa = cos(yaw), sin(yaw), self._coxa
        knee_out, knee_up = coxa + self._femur * cos(hip), self._femur * sin(hip)
        out, up = knee_out + self._tibia * cos(hip + knee), knee_up + self._tibia * sin(hip + knee)
        return (
            (coxa * c, coxa * s, 0.0),
            (knee_out * c, knee_out * s, knee_up),
            (out * c, out * s, up),
        )

    def _solve(self, foot: Vector, down: Vector) -> Solution:
        x, y, z = foot
        low, high = self.limits[0]
        heading = atan2(y, x)
        if low <= heading <= high:
            hip, knee, reached = self._plane.solve(hypot(x, y) - self._coxa, z)
            return (heading, hip, knee), reached
        yaw = min(max(heading, low), high)
        hip, knee, _ = self._plane.solve(x * cos(yaw) + y * sin(yaw) - self._coxa, z)
        return (yaw, hip, knee), False

    def jacobian(self, joints: Sequence[float]) -> tuple[Vector, ...]:
        yaw, hip, knee = joints
        c, s = cos(yaw), sin(yaw)
        shin_out, shin_up = self._tibia * cos(hip + knee), self._tibia * sin(hip + knee)
        out, up = self._femur * cos(hip) + shin_out, self._femur * sin(hip) + shin_up
        radius = self._coxa + out
        return (
            (-radius * s, radius * c, 0.0),
            (-up * c, -up * s, out),
            (-shin_up * c, -shin_up * s, shin_out),
        )

    def linkage(self) -> Linkage:
        (coxa, femur, tibia), specs = self.spec.joints, self.spec.joints
        radius, upwards = self.spec.foot_radius, (0.0, -1.0, 0.0)
        hip, knee, tip = ((length, 0.0, 0.0) for length in (self._coxa, self._femur, self._tibia))
        links = (
            Link(coxa, Frame(None), (0.0, 0.0, 1.0), hip, 1.5 * radius, specs[coxa].mass),
            Link(femur, Frame(coxa, hip), upwards, knee, radius, specs[femur].mass),
            Link(tibia, Frame(femur, knee), upwards, tip, 0.7 * radius, specs[tibia].mass),
        )
        return Linkage(links, Frame(tibia, tip, (0.0, -pi / 2, 0.0)))
