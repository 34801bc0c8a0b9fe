"""Mrva's levelling step (2014, 5.4): the body moves over the feet, parallel to their plane."""

from cmath import phase
from math import ceil

from hexapod_control.gaits.stepper import Stepper
from hexapod_control.gaits.twist import Twist
from hexapod_control.kinematics.plane import Plane, fit_plane
from hexapod_control.robot.model import TICK
from hexapod_control.smoothing import smoothstep

_SPEED = 0.6  # of the gait's top speed
_STEERING = 0.15  # of the heading's error that a step corrects


class LevellingStep:
    """One such move, planned while all six feet stand.

    `sags` is how far each true foot is above its target; starting from the true feet evens out how
    hard the legs push. The body ends `rise` metres above the stance, and turns by about `turn` rad.
    """

    def __init__(
        self, stepper: Stepper, sags: list[float], rise: float, turn: float, fits_plane: bool
    ) -> None:
        self._stepper, feet = stepper, stepper.feet
        centre, home_centre = sum(f.xy for f in feet) / 6, sum(f.home for f in feet) / 6
        skew = phase(sum((f.xy - centre) * (f.home - home_centre).conjugate() for f in feet))
        # Each single step skews the feet a little; following that in full would wag the body.
        self._move = Twist(centre - home_centre, turn + _STEERING * (skew - turn))
        heights = [f.z + sag - f.rest_z + rise for f, sag in zip(feet, sags, strict=True)]
        plane = fit_plane([foot.xy for foot in feet], heights)
        if not fits_plane:
            plane = Plane(sum(heights) / 6, 0j)
        misses = [height - plane.at(foot.xy) for foot, height in zip(feet, heights, strict=True)]
        self.roughness = max(misses) - min(misses)
        """Metres between the feet furthest above and below the plane."""
        self._corrections = [
            (plane.slope * height, sag - plane.at(foot.xy))
            for foot, sag, height in zip(feet, sags, heights, strict=True)
        ]
        furthest = max(self._move.fastest(stepper.homes), *(abs(z) for _, z in self._corrections))
        ticks = max(ceil(furthest / (_SPEED * stepper.tuning.max_speed * TICK)), 3)
        self._parts = [smoothstep((i + 1) / ticks) - smoothstep(i / ticks) for i in range(ticks)]

    def step(self) -> bool:
        """Move for a tick, and say whether the move is over."""
        stepper, part = self._stepper, self._parts.pop()
        velocity = self._move.scaled(part / TICK)
        stepper.move(velocity.scaled(stepper.room_for(velocity)))
        for foot, (xy, z) in zip(stepper.feet, self._corrections, strict=True):
            foot.xy += part * xy
            foot.z += part * z
        return not self._parts
