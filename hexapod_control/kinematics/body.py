"""Six legs on one body: kinematics in `base_link`."""

from math import atan2, cos, sin

import numpy as np

from hexapod_control.kinematics.legs import make_leg
from hexapod_control.kinematics.legs.base import DOWN, Vector
from hexapod_control.robot.model import LEG_NAMES, Robot, Stance
from hexapod_control.signals import Flags, Floats


class BodyKinematics:
    """Feet are (6, 3) arrays in metres; joints are flat arrays in `Robot.joint_names` order."""

    def __init__(self, robot: Robot) -> None:
        mounts = [robot.legs[name] for name in LEG_NAMES]
        self.legs = [make_leg(robot.leg) for _ in mounts]
        self.mounts = [(*mount.position, cos(mount.yaw), sin(mount.yaw)) for mount in mounts]
        self._rotations = np.array(
            [[[c, s, 0.0], [-s, c, 0.0], [0.0, 0.0, 1.0]] for *_, c, s in self.mounts]
        )
        home = self.stance_feet(robot.stances["normal"])
        self.ring = tuple(sorted(range(6), key=lambda leg: atan2(home[leg, 1], home[leg, 0])))
        """The legs counter-clockwise round the body."""

    def to_leg(self, leg: int, point: Vector) -> Vector:
        """A point of `base_link` in a leg's frame."""
        x, y, z, c, s = self.mounts[leg]
        dx, dy = point[0] - x, point[1] - y
        return c * dx + s * dy, c * dy - s * dx, point[2] - z

    def to_body(self, leg: int, point: Vector) -> Vector:
        """A point of a leg's frame in `base_link`."""
        x, y, z, c, s = self.mounts[leg]
        return x + c * point[0] - s * point[1], y + s * point[0] + c * point[1], z + point[2]

    def stance_feet(self, stance: Stance) -> Floats:
        """Where the feet rest in a stance."""
        return np.array([self.to_body(leg, (stance.reach, 0.0, -stance.depth)) for leg in range(6)])

    def forward(self, joints: Floats) -> Floats:
        """The tips of the feet."""
        rows = joints.reshape(6, -1).tolist()
        return np.array([self.to_body(i, leg.forward(rows[i])) for i, leg in enumerate(self.legs)])

    def inverse(self, feet: Floats, down: Vector = DOWN) -> tuple[Floats, Flags]:
        """Joints within their limits, and for each leg whether its foot had to be clamped."""
        joints: list[float] = []
        clamped = []
        for i, foot in enumerate(feet.tolist()):
            *_, c, s = self.mounts[i]
            leg_down = (c * down[0] + s * down[1], c * down[1] - s * down[0], down[2])
            solution, reached = self.legs[i].inverse(self.to_leg(i, foot), leg_down)
            joints += solution
            clamped.append(not reached)
        return np.array(joints), np.array(clamped)

    def jacobians(self, joints: Floats) -> Floats:
        """(6, joints a leg, 3): each foot's velocity at unit speed of each of its joints."""
        rows = joints.reshape(6, -1).tolist()
        local = np.array([leg.jacobian(row) for leg, row in zip(self.legs, rows, strict=True)])
        jacobians: Floats = local @ self._rotations
        return jacobians

    def foot_axes(self, joints: Floats) -> Floats:
        """(6, 3): unit vectors along the last links, pointing away from the tips."""
        rows = joints.reshape(6, -1).tolist()
        local = np.array([[leg.foot_axis(row)] for leg, row in zip(self.legs, rows, strict=True)])
        axes: Floats = (local @ self._rotations)[:, 0]
        return axes
