"""The kinematics stage: foot targets in, joint commands out."""

from functools import cache, partial
from math import isfinite

import numpy as np

from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.collision import CollisionCheck
from hexapod_control.kinematics.tuck import tucked_joints
from hexapod_control.robot.model import Robot
from hexapod_control.signals import Flags, Floats, JointCommand, Targets


class JointSolver:
    """Its commands are always finite, and inside the joint limits once the blend is complete."""

    def __init__(self, robot: Robot) -> None:
        self.body = BodyKinematics(robot)
        self._collisions = CollisionCheck(robot)
        self._lower = np.array([joint.lower for joint in robot.joint_specs])
        self._upper = np.array([joint.upper for joint in robot.joint_specs])
        self._tucked = cache(partial(tucked_joints, robot))
        self._start: Floats | None = None
        self._last = np.array([joint.centre for joint in robot.joint_specs])

    def step(self, targets: Targets) -> JointCommand:
        """Solve one tick."""
        if targets.blend <= 0.0 or self._start is None:
            self._start = self._last = targets.joints
        if targets.blend <= 0.0:
            return JointCommand(targets.stamp, targets.joints)
        x, y, z = targets.down.tolist()
        joints, clamped = self.body.inverse(targets.feet, (x, y, z))
        if any(targets.loads.tolist()):
            joints = self._preloaded(joints, targets)
        if any(targets.slack.tolist()):
            joints = self.within(joints + targets.slack)
        for leg, tuck in enumerate(targets.tuck.tolist()):
            if tuck:
                row = joints.reshape(6, -1)[leg]
                row += tuck * (self._tucked(leg) - row)
        if targets.blend < 1.0:
            joints = self._start + targets.blend * (joints - self._start)
        if not isfinite(sum(joints.tolist())):
            joints, clamped = self._last, np.ones(6, bool)
        joints, colliding = self.kept_apart(joints)
        return JointCommand(targets.stamp, joints, clamped, colliding)

    def within(self, joints: Floats) -> Floats:
        """The nearest joints inside their limits."""
        limited: Floats = np.minimum(np.maximum(joints, self._lower), self._upper)
        return limited

    def kept_apart(self, joints: Floats) -> tuple[Floats, Flags]:
        """This tick's command for these joints, and the legs that would have collided."""
        colliding = self._collisions.colliding(joints)
        if any(colliding.tolist()):
            joints = self._held_back(joints, colliding)
        self._last = joints
        return joints, colliding

    def _held_back(self, joints: Floats, colliding: Flags) -> Floats:
        """Stop the legs that would collide. Legs that already touch stay free to move apart."""
        held = colliding & ~self._collisions.colliding(self._last)
        return np.where(np.repeat(held, len(joints) // 6), self._last, joints)

    def _preloaded(self, joints: Floats, targets: Targets) -> Floats:
        """Aim each servo past its angle by as much as the foot's load will push it back."""
        u, v, w = targets.down.tolist()
        legs = zip(self.body.jacobians(joints), targets.loads.tolist(), strict=True)
        torques = [load * (x * u + y * v + z * w) for columns, load in legs for x, y, z in columns]
        return self.within(joints + targets.compliance * torques)
