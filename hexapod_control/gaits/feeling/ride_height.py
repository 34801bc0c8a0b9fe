"""The body's height over uneven footholds."""

from math import isnan
from statistics import fmean

from hexapod_control.gaits.feeling.probe import Probe, foreseen
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.robot.model import TICK
from hexapod_control.smoothing import approach, clip

_URGENT_GAIN = 5.0  # 1/s, to keep a foot within reach
_SPARE = 0.1  # of the stroke, kept of each leg's reach for the posture stage
_STEP_DOWN = 0.7  # of the probing lift, that a leg keeps for the hollows of rough ground
_LOOK_AHEAD = 0.1  # s
_BELLY_ROOM = 0.02  # m between the belly and the highest foothold
_SPEED, _SPEEDING_UP = 0.4, 0.15  # of the lift speed; s


class RideHeight:
    """On a floor the stance's height; elsewhere nearly that of the `rough` stance."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper, stances = stepper, stepper.robot.stances
        self._highest = -stepper.robot.body.size[2] / 2 - _BELLY_ROOM
        extra = stances["rough"].depth - stances["normal"].depth
        depth = stances["normal"].depth + stepper.tuning.feel.stilts * extra
        reach = min(foot.rest_z - stepper.lowest(foot) for foot in stepper.feet)
        step_down = _STEP_DOWN * stepper.tuning.probe_lift
        self._rough_rise = min(depth - stepper.stance.depth, reach - step_down)
        self._speed = 0.0
        (length, width, _), parts = stepper.robot.body.size, (-0.6, -0.3, 0.0, 0.3, 0.6)
        self._belly = [complex(x * length, y * width) for x in parts for y in parts]

    def step(self, raised: float, smooth: bool) -> None:
        """Raise or lower the body for a tick. The operator has `raised` it by so many metres."""
        stepper, tuning = self._stepper, self._stepper.tuning
        raised += (0.0 if smooth else self._rough_rise) - tuning.feel.crouch * stepper.off_centre
        too_high = fmean([f.rest_z - foreseen(f, f.ground_z) for f in stepper.walkers]) - raised
        for_probes, least, most = self._limits()
        wanted = max(tuning.feel.height_gain * too_high, _URGENT_GAIN * for_probes)
        if least > most:
            least = most = (least + most) / 2
        wanted = clip(wanted, _URGENT_GAIN * least, _URGENT_GAIN * most)
        fastest = _SPEED * tuning.lift_speed
        wanted = clip(wanted, -fastest, fastest)
        self._speed = approach(self._speed, wanted, fastest * TICK / _SPEEDING_UP)
        stepper.lower_body(self._speed * TICK)

    def _limits(self) -> tuple[float, float, float]:
        """Metres to sink: what searching feet ask for, and the least and most that others allow."""
        stepper, spare = self._stepper, _SPARE * self._stepper.tuning.stroke
        for_probes = least = -1.0
        most = 1.0
        for foot in stepper.walkers:
            if isinstance(foot.swing, Probe) and foot.swing.is_lowering:
                # A foot that had to come in to go lower would bring its shin onto an edge.
                low, _ = stepper.workspace.heights(foot.leg, foot.swing.goal)
                low = max(low, foot.swing.plunger.floor + spare)
                for_probes = max(for_probes, low + spare - foot.true_z)
            elif foot.stands:
                for xy in (foot.xy, stepper.velocity.carry(foot.xy, _LOOK_AHEAD)):
                    low, high = stepper.workspace.heights(foot.leg, xy)
                    least = max(least, low + spare - foot.true_z)
                    most = min(most, high - spare - foot.true_z)
        # The highest foothold may be nowhere near the belly, so a leg's reach counts for more.
        grounds = [foot.ground_z for foot in stepper.walkers]
        if stepper.ground.seen:
            grounds += [z for z in stepper.ground.seen_heights(self._belly)[0] if not isnan(z)]
        for_belly = self._highest - max(grounds)
        return for_probes, least, min(most, max(for_belly, least, for_probes))
