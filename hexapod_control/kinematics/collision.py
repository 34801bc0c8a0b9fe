"""Whether a pose puts a leg into another leg or into the body."""

from collections.abc import Sequence
from itertools import pairwise
from math import atan2, cos, hypot, remainder, sin, tau

import numpy as np

from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.legs.base import Vector
from hexapod_control.robot.model import Robot
from hexapod_control.signals import Flags, Floats


class CollisionCheck:
    """Legs are rods as thick as their feet; the body is the prism between the six leg mounts.

    Each leg has a wedge of space of its own outside the body. One that stays in it can touch
    neither the body nor any leg that does the same, so most poses need no distances at all.
    """

    def __init__(self, robot: Robot) -> None:
        self._body = body = BodyKinematics(robot)
        self._radius = robot.leg.foot_radius
        feet = body.stance_feet(robot.stances["normal"]).tolist()
        self._bearings = [atan2(y, x) for x, y, _ in feet]
        self._wedges = [self._wedge(leg) for leg in range(6)]
        top = robot.body.size[2] / 2 + self._radius
        self._faces = [(0.0, 0.0, 1.0, top), (0.0, 0.0, -1.0, top)]
        corners = [body.mounts[leg][:2] for leg in (*body.ring, body.ring[0])]
        for (ax, ay), (bx, by) in pairwise(corners):
            if length := hypot(bx - ax, by - ay):
                nx, ny = (by - ay) / length, (ax - bx) / length
                furthest = max(nx * x + ny * y for x, y in corners)
                self._faces.append((nx, ny, 0.0, furthest + self._radius))

    def colliding(self, joints: Floats) -> Flags:
        """For each leg, whether it touches the body or another leg."""
        body, flags = self._body, np.zeros(6, bool)
        rows = joints.reshape(6, -1).tolist()
        lines = [leg.skeleton(row) for leg, row in zip(body.legs, rows, strict=True)]
        strays = [leg for leg in range(6) if self._strays(leg, lines[leg])]
        if not strays:
            return flags
        lines = [tuple(body.to_body(leg, point) for point in lines[leg]) for leg in range(6)]
        for leg in strays:
            # A hip without much of a coxa lies within the body's outline, where it was built.
            hip = lines[leg][0]
            outer = lines[leg][self._enters_body(hip, hip) :]
            flags[leg] |= any(self._enters_body(a, b) for a, b in pairwise(outer))
            for other in range(6):
                unchecked = other > leg or other not in strays
                if unchecked and _touch(lines[leg], lines[other], 2 * self._radius):
                    flags[leg] = flags[other] = True
        return flags

    def _wedge(self, leg: int) -> tuple[float, ...]:
        """In the leg's frame: the least x, then a and b and the least ax + by for each side."""
        body = self._body
        x, y, _, c, s = body.mounts[leg]
        behind = max(body.to_leg(leg, (mount[0], mount[1], 0.0))[0] for mount in body.mounts)
        wedge = [behind + 2 * self._radius]
        for turn in (1, -1):
            neighbour = body.ring[(body.ring.index(leg) + turn) % 6]
            own = self._bearings[leg]
            border = own + remainder(self._bearings[neighbour] - own, tau) / 2
            nx, ny = turn * sin(border), -turn * cos(border)
            wedge += [c * nx + s * ny, c * ny - s * nx, self._radius - nx * x - ny * y]
        return tuple(wedge)

    def _strays(self, leg: int, line: Sequence[Vector]) -> bool:
        least_x, left_a, left_b, left, right_a, right_b, right = self._wedges[leg]
        for x, y, _ in line:
            if x < least_x or left_a * x + left_b * y < left or right_a * x + right_b * y < right:
                return True
        return False

    def _enters_body(self, a: Vector, b: Vector) -> bool:
        """Clip the segment by each face, and see whether any of it is left."""
        enter, leave = 0.0, 1.0
        for nx, ny, nz, offset in self._faces:
            start = nx * a[0] + ny * a[1] + nz * a[2] - offset
            end = nx * b[0] + ny * b[1] + nz * b[2] - offset
            if start > 0 and end > 0:
                return False
            if start > 0:
                enter = max(enter, start / (start - end))
            elif end > 0:
                leave = min(leave, start / (start - end))
        return enter <= leave


def _touch(one: Sequence[Vector], other: Sequence[Vector], gap: float) -> bool:
    for mine, theirs in zip(zip(*one, strict=True), zip(*other, strict=True), strict=True):
        if min(mine) > max(theirs) + gap or min(theirs) > max(mine) + gap:
            return False
    return any(segment_distance(*a, *b) < gap for a in pairwise(one) for b in pairwise(other))


def segment_distance(a: Vector, a_end: Vector, b: Vector, b_end: Vector) -> float:
    """The least distance between two segments."""
    ux, uy, uz = a_end[0] - a[0], a_end[1] - a[1], a_end[2] - a[2]
    vx, vy, vz = b_end[0] - b[0], b_end[1] - b[1], b_end[2] - b[2]
    wx, wy, wz = a[0] - b[0], a[1] - b[1], a[2] - b[2]
    # The small term lets a segment have no length, and two segments be parallel.
    uu, vv = ux * ux + uy * uy + uz * uz + 1e-12, vx * vx + vy * vy + vz * vz + 1e-12
    uv = ux * vx + uy * vy + uz * vz
    uw, vw = ux * wx + uy * wy + uz * wz, vx * wx + vy * wy + vz * wz
    s = min(max((uv * vw - vv * uw) / (uu * vv - uv * uv), 0.0), 1.0)
    t = min(max((uv * s + vw) / vv, 0.0), 1.0)
    s = min(max((uv * t - uw) / uu, 0.0), 1.0)
    return hypot(wx + s * ux - t * vx, wy + s * uy - t * vy, wz + s * uz - t * vz)
