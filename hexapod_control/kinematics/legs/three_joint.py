"""The usual hexapod leg: a coxa about the vertical, then a femur and a tibia in one plane."""

from collections.abc import Sequence
from math import acos, atan2, cos, hypot, pi, sin

from hexapod_control.kinematics.legs.base import DOWN, Leg, Vector
from hexapod_control.robot.links import Frame, Link, Linkage
from hexapod_control.robot.model import LegSpec


class ThreeJointLeg(Leg):
    """At zero the leg is straight and level. The femur and the tibia are positive upwards."""

    def __init__(self, spec: LegSpec) -> None:
        super().__init__(spec)
        self._coxa, self._femur, self._tibia = (spec.lengths[n] for n in ("coxa", "femur", "tibia"))

    def forward(self, joints: Sequence[float]) -> Vector:
        yaw, hip, knee = joints
        out = self._coxa + self._femur * cos(hip) + self._tibia * cos(hip + knee)
        up = self._femur * sin(hip) + self._tibia * sin(hip + knee)
        return out * cos(yaw), out * sin(yaw), up

    def inverse(self, foot: Vector, down: Vector = DOWN) -> tuple[tuple[float, ...], bool]:
        x, y, z = foot
        femur, tibia = self._femur, self._tibia
        (yaw_low, yaw_high), (hip_low, hip_high), (knee_low, knee_high) = self.limits
        heading = atan2(y, x)
        yaw = min(max(heading, yaw_low), yaw_high)
        out = hypot(x, y) * cos(heading - yaw) - self._coxa
        bend = (out * out + z * z - femur * femur - tibia * tibia) / (2 * femur * tibia)
        free_knee = -acos(min(max(bend, -1.0), 1.0))
        knee = min(max(free_knee, knee_low), knee_high)
        free_hip = atan2(z, out) - atan2(tibia * sin(knee), femur + tibia * cos(knee))
        hip = min(max(free_hip, hip_low), hip_high)
        if hip != free_hip:
            # With the femur at its stop, the nearest point has the tibia aimed at the target.
            aim = atan2(z - femur * sin(hip), out - femur * cos(hip))
            knee = min(max(aim - hip, knee_low), knee_high)
        reached = yaw == heading and knee == free_knee and hip == free_hip and abs(bend) <= 1.0
        return (yaw, hip, knee), reached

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

    def foot_axis(self, joints: Sequence[float]) -> Vector:
        yaw, hip, knee = joints
        out = -cos(hip + knee)
        return out * cos(yaw), out * sin(yaw), -sin(hip + knee)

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
