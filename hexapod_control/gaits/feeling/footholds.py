"""The lie of the ground under the feet as they now stand."""

from math import inf
from statistics import median

from hexapod_control.gaits.feeling.probe import Probe, foreseen
from hexapod_control.gaits.stepping.foot import Foot
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.kinematics.plane import Plane, fit_plane
from hexapod_control.robot.model import TICK

_WARY_FOR = 3.0  # strokes walked after the ground was last uneven
_STEPPED = 0.14  # of the probing lift: more than worn legs differ by on a floor
_NO_FLOOR = 0.22  # likewise: more than they ever do, even with a foot that landed on nothing
_CLIMBING = 0.08  # of the stroke, by which the homes have moved to keep under the weight
_SLOPE_KINK = 0.12  # rad between the body and its footholds; it would be more on a step


class Footholds:
    """Heights are true z in `base_link`, in metres. Call `survey` once a tick."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper = stepper
        self._wary_for = self._stepped_for = 0.0  # m still to walk
        self.plane = Plane(self.level, 0j)
        self.is_climbing = False
        """Whether they are on a slope or on several levels, leaving out one that may be false."""

    @property
    def level(self) -> float:
        """The height of the middle foothold, which one foot in a hole does not change."""
        return median(foot.ground_z for foot in self._stepper.walkers)

    @property
    def is_smooth(self) -> bool:
        """Whether the footholds have lately lain so near to a plane that it foretells the next."""
        return self._wary_for <= 0.0

    @property
    def is_a_floor(self) -> bool:
        """Whether a brink is the likeliest cause of anything odd."""
        return self._stepped_for <= 0.0

    @property
    def may_end(self) -> bool:
        """Whether it is a floor, or a foot has found nothing and none has yet got beyond."""
        return self.is_a_floor or self._stepper.ground.suspects_a_drop()

    def _kink(self) -> float:
        """Metres that the proved footholds lie off a plane, but for the lowest: it may be false."""
        ground = self._stepper.ground
        feet = [f for f in self._stepper.walkers if not f.stands or ground.has_borne(f.leg)]
        places = [(f.swing.origin if f.swing else f.xy, f.ground_z) for f in feet]
        if len(places) <= 4:  # the three that would be left always lie in a plane
            return 0.0
        places.remove(min(places, key=lambda place: place[1] - self.plane.at(place[0])))
        plane = fit_plane([xy for xy, _ in places], [z for _, z in places])
        return max(abs(plane.at(xy) - z) for xy, z in places)

    def survey(self) -> None:
        """Take in the feet as they are."""
        stepper, tuning = self._stepper, self._stepper.tuning
        places = [foot.swing.origin if foot.swing else foot.xy for foot in stepper.walkers]
        heights = [foot.ground_z for foot in stepper.walkers]
        plane = self.plane = fit_plane(places, heights)
        miss = max(abs(plane.at(xy) - z) for xy, z in zip(places, heights, strict=True))
        uneven = miss > tuning.feel.unevenness * tuning.probe_lift or abs(plane.slope) > _SLOPE_KINK
        probes = [foot.swing for foot in stepper.walkers if isinstance(foot.swing, Probe)]
        uneven |= any(probe.snags for probe in probes)
        kink, leaning = self._kink(), stepper.off_centre > _CLIMBING * tuning.stroke
        self.is_climbing = leaning or kink > _STEPPED * tuning.probe_lift
        walked = stepper.velocity.fastest(stepper.homes) * TICK
        stepped = kink > _NO_FLOOR * tuning.probe_lift or stepper.ground.has_steps
        stepped |= leaning and kink > _STEPPED * tuning.probe_lift  # stairs lie near a plane
        stepped |= any(probe.has_found_a_step for probe in probes)
        self._stepped_for = _WARY_FOR * tuning.stroke if stepped else self._stepped_for - walked
        self._wary_for -= walked
        if uneven:
            self._wary_for = _WARY_FOR * tuning.stroke

    def expected(self, foot: Foot) -> float:
        """The lowest that the ground under a foot should be, by what the others have found."""
        stepper = self._stepper
        others = [other for other in stepper.walkers if other is not foot]
        ground = fit_plane([other.xy for other in others], [other.ground_z for other in others])
        # Going down stairs, a neighbour on the step between shows that this is no drop.
        return min(ground.at(foot.xy), self._beside(foot))

    def depth(self, foot: Foot, less: float = 0.0) -> float:
        """How far a foot is below that, `less` so many metres, as a share of the deepest step."""
        if foot.true_z >= self._beside(foot):
            return 0.0
        tuning = self._stepper.tuning
        return (self.expected(foot) - foot.true_z - less) / (
            tuning.feel.deepest_step * tuning.probe_lift
        )

    def _beside(self, foot: Foot) -> float:
        feet, neighbours = self._stepper.feet, self._stepper.neighbours[foot.leg]
        return min(foreseen(foot, inf), *(feet[leg].ground_z for leg in neighbours))

    def apex(self, foot: Foot, goal: complex, lift: float) -> float:
        """How high a foot must go on its way to a goal, to clear by `lift` what is known."""
        ahead = self.plane.at((goal + foot.home) / 2)
        return max(self.plane.height + lift, ahead + lift, foot.true_z + lift / 2)
