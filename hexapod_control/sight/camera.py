"""A sensor of many rays: a depth camera, or a multi-zone time-of-flight sensor."""

from collections import deque
from math import degrees, radians, sqrt

import numpy as np

from hexapod_control.ground.sighting import REACH, RECORD, Points, Records, cell_size
from hexapod_control.kinematics.rotation import rotation_matrix
from hexapod_control.robot.model import Robot
from hexapod_control.robot.sight import SightSpec
from hexapod_control.sight.cells import Cells
from hexapod_control.sight.frames import Cloud
from hexapod_control.sight.level import COARSE, REMOUNT, find_near_floor
from hexapod_control.sight.poses import LEVEL, Pose, Poses
from hexapod_control.signals import Flags, Floats
from hexapod_control.status import Reason

_PATCH = (np.linspace(-0.5, 0.5, 5)[:, None] + 1j * np.linspace(-0.5, 0.5, 5)).ravel()
_HEADROOM = 4  # cells above the sensor or the body
_TOO_NEAR = 0.3  # m, within which many cameras return nothing whatever the floor
_LOOMS, _CROWDING = 0.8, 0.02  # of its height below the sensor, and of the points
_SAME_HEIGHT = 0.12  # of the sensor's; a floor at another height is a ramp or a step
_FEWEST_LOOKS, _MOST_LOOKS = 3, 25
_ASKEW, _KNOCKED = radians(1.8), radians(12)


class Camera:
    """On a floor it learns how it is really pitched and rolled, and allows for that."""

    period = 0.2
    """Seconds between the frames that it uses."""

    def __init__(self, robot: Robot, spec: SightSpec, poses: Poses) -> None:
        self._poses, self._cell = poses, cell_size(robot)
        self._position, self._mounting = np.array(spec.position), rotation_matrix(*spec.rpy)
        self._top = max(spec.position[2], robot.body.size[2] / 2) + _HEADROOM * self._cell
        self._half_body = np.array(robot.body.size) / 2
        self._errors: deque[Floats] = deque(maxlen=_MOST_LOOKS)
        self._error = np.zeros(3)  # a rotation vector in the sensor's frame
        self._rays, self._most_rays = np.zeros((0, 3)), 1
        self.returned: float | None = None
        """The share of the latest frame's rays at the floor that came back."""

    @property
    def _laxity(self) -> float:
        """A multi-zone sensor reads centimetres long, which bends the floor by degrees."""
        return 1.0 if self._most_rays > COARSE else 2.2

    def complaint(self) -> str:
        """What is wrong with its mounting, if anything."""
        if (angle := float(np.linalg.norm(self._error))) < _ASKEW * self._laxity:
            return ""
        ahead, pitch, aside = self._error.tolist()
        how = f"looks {degrees(abs(pitch)):.1f}° further {'down' if pitch > 0 else 'up'} than"
        if abs(pitch) < abs(complex(ahead, aside)):
            how = f"is rolled {degrees(angle):.1f}° from what"
        meanwhile = "it is ignored" if angle > _KNOCKED else "that is allowed for"
        return Reason(f"{how} the robot file says, as if knocked, and {meanwhile}", REMOUNT)

    def see(self, cloud: Cloud, pose: Pose) -> Records:
        """The records of a frame that was taken at this pose."""
        # A zone without a return has no direction, but it had one when it last returned.
        rays = cloud.rays / np.linalg.norm(cloud.rays, axis=1)[:, None]
        self._most_rays = max(self._most_rays, len(rays))
        same = self._rays.shape == rays.shape
        self._rays = rays = np.where(np.isnan(rays), self._rays, rays) if same else rays
        turn, ranges = self._mounting @ _turn_by(self._error), np.linalg.norm(cloud.points, axis=1)
        ends = self._position + cloud.points @ turn.T
        free = ~self._poses.past_a_leg(self._position, rays @ turn.T, ranges, pose)
        free &= ~(abs(ends) < self._half_body).all(axis=1)
        returned = ~np.isnan(ranges[free])
        points, eye = cloud.points[free][returned], pose.position + pose.rotation @ self._position
        height = float(pose.above_the_floor(eye))
        if pose.is_on_a_floor:
            self._learn_the_mounting(points, pose, height)
        turn = pose.rotation @ self._mounting @ _turn_by(self._error)
        placed = eye + points @ turn.T
        blanks = self._blanks(rays[free] @ turn.T, returned, eye, height, pose)
        looming = (ranges[free][returned] < _TOO_NEAR) & (placed[:, 2] > eye[2] - _LOOMS * height)
        if looming.sum() > _CROWDING * len(points) or abs(pose.floor.slope) > LEVEL:
            # What is too near returns nothing either, and on stairs much is.
            self.returned = None
        if np.linalg.norm(self._error) > _KNOCKED or not len(points):
            return np.zeros(0, RECORD)
        xy, z = placed[:, 0] + 1j * placed[:, 1], placed[:, 2]
        if not (fine := self._most_rays > COARSE):
            xy, blanks = (self._patches(places, eye) for places in (xy, blanks))
            z = z.repeat(len(_PATCH))
        cells = Cells(self._cell, eye, complex(*pose.position[:2].tolist()), eye[2] - height)
        return cells.records(xy, z, blanks, pose.position[2] + self._top, fine)

    def _blanks(
        self, rays: Floats, returned: Flags, eye: Floats, height: float, pose: Pose
    ) -> Points:
        """Where the rays that returned nothing should have met the floor."""
        sinking = height - pose.above_the_floor(eye + rays)
        ranges = height / np.where(sinking > 0.0, sinking, np.nan)
        near = ranges < REACH * self._cell
        telling = near & (ranges > _TOO_NEAR)
        counted = returned[telling] if telling.any() and np.isfinite(rays).all() else returned
        sent = len(self._rays) / self._most_rays  # some drivers leave the lost rays out
        self.returned = float(counted.mean()) * sent if len(counted) else 0.0
        ends = eye + rays[near & ~returned] * ranges[near & ~returned, None]
        blanks: Points = ends[:, 0] + 1j * ends[:, 1]
        return blanks

    def _patches(self, xy: Points, eye: Floats) -> Points:
        rays = self._rays[~np.isnan(self._rays[:, 0])]
        spacing = np.ptp(rays[:, 1]) / max(sqrt(self._most_rays) - 1, 1.0)
        arms = (xy - complex(*eye[:2].tolist()))[:, None]
        patches: Points = (xy[:, None] + min(spacing, 0.2) * arms * _PATCH).ravel()
        return patches

    def _learn_the_mounting(self, points: Floats, pose: Pose, height: float) -> None:
        slope = pose.floor.slope
        up = np.array((-slope.real, -slope.imag, 1.0)) / sqrt(1.0 + abs(slope) ** 2)
        floor = find_near_floor(points, REACH * self._cell)
        if floor and abs(floor.height - height * up[2]) < _SAME_HEIGHT * self._laxity * height:
            expected = up @ pose.rotation @ self._mounting
            axis = np.cross(floor.up, expected)
            sine = float(np.linalg.norm(axis))
            self._errors.append(axis / (sine + 1e-12) * np.arctan2(sine, floor.up @ expected))
            if len(self._errors) >= _FEWEST_LOOKS:
                self._error = np.median(self._errors, axis=0)


def _turn_by(vector: Floats) -> Floats:
    """The matrix of a rotation vector."""
    angle = float(np.linalg.norm(vector)) + 1e-12
    cross = np.cross(np.eye(3), vector / angle)
    turn: Floats = np.eye(3) + np.sin(angle) * cross + (1 - np.cos(angle)) * cross @ cross
    return turn
