"""How the legs tilt the body, by their joints alone."""

from hexapod_control.kinematics.body import BodyKinematics
from hexapod_control.kinematics.plane import fit_plane
from hexapod_control.robot.model import Robot
from hexapod_control.signals import Flags, Floats
from hexapod_control.smoothing import lag_gain

_ON_THE_FLOOR = 0.0015  # m above the other feet's plane; two counts of an AX servo
# Hobby servos report their goals, which they reach about this much later. Without that lag the
# first answer of levelling to any jolt would look like legs and IMU tilting opposite ways.
_FOLLOWING = lag_gain(0.08)


class LegTilt:
    """Exact on a flat floor and when standing; a step over rough ground shows as a false tilt."""

    def __init__(self, robot: Robot) -> None:
        self._body = BodyKinematics(robot)
        self._gain = _FOLLOWING if robot.servos.takes_pulses else 1.0
        self._feet: list[list[float]] = []
        self._tilt = 0j

    def forget(self) -> None:
        """The next step is measured from nothing."""
        self._feet, self._tilt = [], 0j

    def step(self, joints: Floats, lifted: Flags) -> complex:
        """The body's tilt since the last step, in radians, as x + iy towards the side that rose."""
        self._tilt += self._gain * (self._by_the_joints(joints, lifted) - self._tilt)
        return self._tilt

    def _by_the_joints(self, joints: Floats, lifted: Flags) -> complex:
        feet = self._body.forward(joints).tolist()
        before, self._feet = self._feet or feet, feet
        places = [complex(x, y) for x, y, _ in feet]
        heights = [(old[2] + new[2]) / 2 for old, new in zip(before, feet, strict=True)]
        standing = [leg for leg, up in enumerate(lifted.tolist()) if not up]
        # `lifted` may leave out the feet that are just leaving or landing.
        while len(standing) > 3:
            floor = fit_plane([places[leg] for leg in standing], [heights[leg] for leg in standing])
            above, highest = max((heights[leg] - floor.at(places[leg]), leg) for leg in standing)
            if above < _ON_THE_FLOOR:
                break
            standing.remove(highest)
        if len(standing) < 3:
            return 0j
        pushes = [before[leg][2] - feet[leg][2] for leg in standing]
        return fit_plane([places[leg] for leg in standing], pushes).slope
