"""Where the robot was, and how it stood, at any moment of the last second or so."""

from collections import deque
from dataclasses import dataclass
from itertools import pairwise
from math import inf

import numpy as np

from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.plane import Plane, fit_plane
from hexapod_control.kinematics.rotation import rotation_matrix
from hexapod_control.robot.model import TICK, Robot
from hexapod_control.signals import Flags, Floats, State

MEMORY = 1.0
"""Seconds."""
LEVEL = 0.08
"""The steepest slope of a floor; feet on stairs lie in a plane too."""
_FLAT = 0.05  # of the legs' reach, by which feet on one floor may lie off a plane
_SETTLING = 3.0  # times that reach, to walk after rough ground
_LEG_GIRTH = 0.22  # of the legs' reach: the radius about a leg's line that holds its servos too
_BEADS = np.linspace(0.25, 1.0, 4)[:, None, None, None]  # shares of each link
_FEW = 37  # one ray in so many finds the legs that are in view
_SERVO_LAG = 3  # ticks by which a leg may be behind the joints that a hobby servo was sent


@dataclass(frozen=True)
class Pose:
    """`floor` is the plane through each leg's latest foothold, in `odom`."""

    position: Floats
    rotation: Floats
    floor: Plane
    is_on_a_floor: bool  # the footholds do lie in that plane, which is about level
    joints: tuple[Floats, ...]  # each is where the legs may be

    def above_the_floor(self, points: Floats) -> Floats:
        """Metres, for points of `odom` along the last axis."""
        height, slope = self.floor
        above: Floats = points @ np.array((-slope.real, -slope.imag, 1.0)) - height
        return above


class Poses:
    """Takes every tick's state."""

    def __init__(self, robot: Robot) -> None:
        self._body, self._robot = BodyKinematics(robot), robot
        self._reach = robot.stances["normal"].reach
        self._states: deque[tuple[State, Floats]] = deque(maxlen=round(MEMORY / TICK) + _SERVO_LAG)
        self._rough_at = -inf
        self.travel = 0.0
        """Metres that the body, or a point at the legs' reach from it, has moved in all."""

    @property
    def newest(self) -> int | None:
        """The stamp of the newest tick, in nanoseconds."""
        return self._states[-1][0].stamp if self._states else None

    def add(self, state: State) -> None:
        """Take a tick. A clock that was set back starts the memory afresh."""
        pose = state.odometry.pose
        feet = pose[:3] + state.body.feet @ rotation_matrix(*pose[3:].tolist()).T
        if self._states and state.stamp <= self._states[-1][0].stamp:
            self._states.clear()
        if self._states and state.mode.is_up:
            feet = np.where(state.body.contact[:, None], feet, self._states[-1][1])
            vx, vy, _, _, _, wz = state.odometry.twist.tolist()
            self.travel += (abs(complex(vx, vy)) + abs(wz) * self._reach) * TICK
        self._states.append((state, feet))

    def at(self, stamp: int) -> Pose | None:
        """The pose between two ticks; None if the robot was not up then, or that is forgotten."""
        for index, ((old, _), (new, feet)) in enumerate(pairwise(self._states)):
            if old.stamp <= stamp <= new.stamp and old.mode.is_up and new.mode.is_up:
                share = (stamp - old.stamp) / (new.stamp - old.stamp)
                change = new.odometry.pose - old.odometry.pose
                change[3:] = (change[3:] + np.pi) % (2 * np.pi) - np.pi
                pose = old.odometry.pose + share * change
                joints = [old.body.joints + share * (new.body.joints - old.body.joints)]
                if not self._robot.servos.feels_load:
                    joints.append(self._states[max(index + 1 - _SERVO_LAG, 0)][0].body.joints)
                rotation = rotation_matrix(*pose[3:].tolist())
                return Pose(pose[:3], rotation, *self._floor(feet[~new.body.out]), tuple(joints))
        return None

    def past_a_leg(self, eye: Floats, rays: Floats, ranges: Floats, pose: Pose) -> Flags:
        """Which unit rays from a point of `base_link` come to a leg, or graze it, in their range.

        A camera smears a leg's outline over the ground behind it, so all of such a ray is lost.
        """
        body, girth = self._body, _LEG_GIRTH * self._reach
        lines = np.array(
            [
                [body.to_body(leg, knot) for knot in body.legs[leg].skeleton(row)]
                for joints in pose.joints
                for leg, row in enumerate(joints.reshape(6, -1).tolist())
            ]
        )
        beads = (lines[:, :-1] + _BEADS * np.diff(lines, axis=1)).reshape(-1, 3) - eye
        distances = np.linalg.norm(beads, axis=1)
        tangents = np.sqrt(np.maximum(distances**2 - girth**2, 0.0))
        # A sensor may well be mounted beside a hip, which it then does not see.
        in_view = (beads @ np.nan_to_num(rays[::_FEW]).T).max(
            axis=1, initial=0.0
        ) > tangents - girth
        in_view &= tangents > girth
        meets = rays @ beads[in_view].T > tangents[in_view]
        past: Flags = (meets & ~(ranges[:, None] < distances[in_view] - girth)).any(axis=1)
        return past

    def _floor(self, feet: Floats) -> tuple[Plane, bool]:
        places, heights = [complex(x, y) for x, y, _ in feet.tolist()], feet[:, 2].tolist()
        plane = fit_plane(places, heights)
        off = max(abs(plane.at(xy) - z) for xy, z in zip(places, heights, strict=True))
        if off > 2 * _FLAT * self._reach:
            self._rough_at = self.travel
        # Just after rough ground, feet on different levels may lie in a plane by chance.
        settled = self.travel - self._rough_at > _SETTLING * self._reach
        return plane, settled and off < _FLAT * self._reach and abs(plane.slope) < LEVEL
