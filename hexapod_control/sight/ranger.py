"""A sensor of one beam, which tells the floor from a drop or a wall and no more."""

from collections import deque
from math import asin, atan2, cos, degrees, inf, isnan, log, radians, sin, tan
from statistics import median_low

import numpy as np

from hexapod_control.ground.marks import LEAST_MARK
from hexapod_control.ground.sighting import REACH, RECORD, Records, Sign, cell_size, make_records
from hexapod_control.kinematics.rotation import rotation_matrix
from hexapod_control.robot.model import Robot
from hexapod_control.robot.sight import SightSpec
from hexapod_control.sight.frames import Beam
from hexapod_control.sight.level import REMOUNT
from hexapod_control.sight.poses import Pose, Poses
from hexapod_control.status import Reason

_NOTHING = np.zeros(0, RECORD)
_LEEWAY = 0.25  # of the angle at which it meets the floor; any further off is other ground
_ASKEW = radians(2.5)  # outside its cone
_FEWEST_LOOKS, _MOST_LOOKS = 10, 150
_CHANCE = log(1e-4)  # that so many readings in a row are lost on such a floor
_DARKEST = 0.7  # of the readings, that a floor may lose
_RECENT = 3  # cells of travel, within which readings are of the same ground
_OUTVOTED = 1.5  # times the median, beyond which a reading is not of the same ground
_NOISY = 2.5  # deviations
_HISTORY = 40  # readings
_FLOORLESS = 40  # cells of travel, in which a beam that should meet the floor has not


class Ranger:
    """Some report the nearest point of their cone and some its middle, so it learns which."""

    period = 0.0
    """Seconds between the frames that it uses."""

    def __init__(self, robot: Robot, spec: SightSpec, poses: Poses) -> None:
        self._poses, self._cell = poses, cell_size(robot)
        self._position, self._axis = np.array(spec.position), rotation_matrix(*spec.rpy)[:, 0]
        self._dips: deque[float] = deque(maxlen=_MOST_LOOKS)
        self._dip = self._half_cone = 0.0  # rad below its axis at which it meets the floor
        self._ranges: deque[tuple[float, float]] = deque(maxlen=3)  # the travel, and the range
        self._returns: deque[bool] = deque(maxlen=_HISTORY)
        self._lost, self._floor_at = 0, 0.0
        self.returned: float | None = None
        """The share of the latest readings that had a distance; None if none is expected."""

    def complaint(self) -> str:
        """What is wrong with its mounting, if anything."""
        if self._poses.travel - self._floor_at > _FLOORLESS * self._cell:
            return Reason(
                "does not find the floor where the robot file says, as if knocked", REMOUNT
            )
        off = self._dip - min(max(self._dip, 0.0), self._half_cone)
        if len(self._dips) == _MOST_LOOKS and abs(off) > _ASKEW:  # fewer are too noisy to tell
            way = f"{degrees(abs(off)):.1f}° further {'down' if off > 0 else 'up'}"
            return Reason(f"looks {way} than the robot file says, as if knocked", REMOUNT)
        return ""

    def see(self, beam: Beam, pose: Pose) -> Records:
        """The records of a reading that was taken at this pose, if it tells anything."""
        eye, axis = pose.position + pose.rotation @ self._position, pose.rotation @ self._axis
        height, facing = float(pose.above_the_floor(eye)), atan2(axis[1], axis[0])
        pitch = asin(min(max(height - float(pose.above_the_floor(eye + axis)), -1.0), 1.0))
        self._half_cone = min(beam.field_of_view, 1.0) / 2 if beam.field_of_view > 0 else 0.0
        reach = min(beam.max_range or inf, REACH * self._cell)
        looks_down = height < min(beam.max_range or inf, 2 * reach) * sin(pitch)
        if not looks_down:
            self._floor_at = self._poses.travel
        if (distance := self._distance(beam, looks_down)) is None or height <= 0.0:
            return _NOTHING
        if beam.min_range == beam.max_range and beam.range == -inf and looks_down:
            distance = height / sin(pitch)  # a switch, which says only that the floor is there
        if looks_down:
            rise, ahead = self._on_the_floor(min(distance, 2 * reach), height, pitch, pose)
        else:
            grazes = distance * sin(pitch + self._half_cone) > (1.0 - _LEEWAY) * height
            rise, ahead = 0.0 if grazes else height - distance * sin(pitch), distance * cos(pitch)
        if rise > self._cell:
            ray, ranges = self._axis[None], np.array([distance])
            if self._poses.past_a_leg(self._position, ray, ranges, pose)[0]:
                return _NOTHING
        if not ahead < reach:
            rise, ahead = min(rise, 0.0) if looks_down else 0.0, reach
        start, way = complex(eye[0], eye[1]), complex(cos(facing), sin(facing))
        records = [make_records(Sign.BEAM, start + ahead * way, rise, facing=facing)]
        # The first reading over a drop is outvoted by the two before it, but proves nothing.
        if looks_down and rise > -LEAST_MARK * self._cell and beam.range < _OUTVOTED * distance:
            proved = start + min(self._rim(height, pitch), reach) * way
            records.append(make_records(Sign.FOOTING, proved, 0.0, facing=facing))
        return np.concatenate(records)

    def _on_the_floor(
        self, distance: float, height: float, pitch: float, pose: Pose
    ) -> tuple[float, float]:
        """How far above the floor a beam that is aimed at it ends, and how far ahead."""
        dip = asin(min(height / distance, 1.0)) - pitch
        # Until it has learnt better, whatever part of the cone could be on the floor is.
        learnt = len(self._dips) >= _FEWEST_LOOKS
        angle = pitch + (self._dip if learnt else min(max(dip, 0.0), self._half_cone))
        if abs(pitch + dip - angle) < _LEEWAY * angle:
            self._floor_at = self._poses.travel
            if pose.is_on_a_floor:
                self._dips.append(dip)
                self._dip = median_low(self._dips) if len(self._dips) >= _FEWEST_LOOKS else 0.0
        if (rise := height - distance * sin(angle)) >= self._cell:
            return rise, distance * cos(angle)
        if learnt and rise < 0.0:  # noise alone must not make a drop
            rise = min(rise + _NOISY * float(np.std(self._dips)) * height / angle, 0.0)
        return rise, self._rim(height, pitch)

    def _rim(self, height: float, pitch: float) -> float:
        """The floor may have ended anywhere in the cone, so only its near rim is proved."""
        return height / tan(pitch + max(self._half_cone, self._dip))

    def _distance(self, beam: Beam, looks_down: bool) -> float | None:
        """The median of three. A dark floor loses readings too, so it takes a run to be a drop."""
        distance = beam.range
        if distance == -inf:
            distance = max(beam.min_range, self._cell)
        elif distance >= beam.max_range > 0.0:  # older drivers send the limit itself
            distance = inf
        elif isnan(distance) or distance < beam.min_range or distance <= 0.0:
            distance = 0.0
        loss = min((self._returns.count(False) + 1) / (len(self._returns) + 2), _DARKEST)
        if 0.0 < distance < inf:
            # A run that was taken for a drop says nothing of how dark the floor is.
            self._returns.extend([False] * self._lost * (self._lost * log(loss) > _CHANCE) + [True])
            self._lost = 0
        else:
            self._lost = min(self._lost + 1, _HISTORY)
        lately = [*self._returns, *[False] * self._lost][-_HISTORY:]
        self.returned = sum(lately) / len(lately) if looks_down else None
        if distance == inf and (self._lost * log(loss) < _CHANCE or not looks_down):
            return inf
        if not 0.0 < distance < inf:
            return None
        self._ranges.append((now := self._poses.travel, distance))
        return median_low(far for then, far in self._ranges if now - then < _RECENT * self._cell)
