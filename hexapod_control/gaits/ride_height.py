"""The body's height over uneven footholds, and the lean that gives a short leg more reach."""

from hexapod_control.gaits.probe import ProbeSwing, Stage, ceiling
from hexapod_control.gaits.stepper import Foot, Stepper
from hexapod_control.robot.model import TICK
from hexapod_control.smoothing import approach, clip, shorten

_GAIN = 1.5  # 1/s, towards the stance's height
_URGENT_GAIN = 5.0  # 1/s, to keep a foot within reach
_SPARE = 0.012  # m of reach kept for the posture controller
_LOOK_AHEAD = 0.3  # s
_CROUCH = 0.5  # metres lower for each metre that the weight is off centre, as on a slope
_LEANING, _RIGHTING = 0.2, 0.04  # rad/s
_MOST_LEAN = 0.15  # rad
_ROOM = 0.9  # of the probing lift that the highest foot should be able to rise
_LONG_HANGING = 8  # ticks
_BELLY_ROOM = 0.02  # m between the belly and the highest foothold


class RideHeight:
    """Holds the stance's height over the mean foothold, unless a leg would run out of reach."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper = stepper
        self._highest = -stepper.robot.body.size[2] / 2 - _BELLY_ROOM
        self._roomy = ceiling(stepper, 0) - _ROOM * stepper.tuning.probe_lift
        self._speed = 0.0
        self.lean = 0j
        """The slope that the body should add to its posture: x + iy, towards its higher side."""

    def step(self, raised: float, hanging: list[int]) -> None:
        """Raise or lower the body for a tick. It should ride `raised` metres above the stance.

        `hanging` is the ticks for which each standing foot has borne nothing.
        """
        stepper, footholds = self._stepper, [foot.ground_z for foot in self._stepper.feet]
        least, most = -1.0, self._highest - max(footholds)
        short_legs = []
        for foot in stepper.feet:
            swing = foot.swing
            if swing is None:
                for xy in (foot.xy, stepper.velocity.carry(foot.xy, _LOOK_AHEAD)):
                    low, high = stepper.workspace.heights(foot.leg, xy)
                    least, most = (
                        max(least, low + _SPARE - foot.true_z),
                        min(most, high - _SPARE - foot.true_z),
                    )
                short_legs += [foot] if hanging[foot.leg] > _LONG_HANGING else []
            elif isinstance(swing, ProbeSwing) and swing.stage == Stage.LOWER:
                low = stepper.workspace.heights(foot.leg, swing.goal)[0] + swing.legroom / 2
                least = max(
                    least, min(low + _SPARE - foot.true_z, 0.0) + 0.02 * bool(swing.at_floor_for)
                )
                short_legs += [foot] if swing.at_floor_for else []
        error = sum(foot.rest_z - z for foot, z in zip(stepper.feet, footholds, strict=True)) / 6
        error += _CROUCH * stepper.off_centre
        error = min(error, self._roomy - max(footholds) + max(raised, 0.0)) - raised
        self._lean_towards(short_legs if least > most else [])
        if least > most:
            least = most = min((least + most) / 2, most + _SPARE)
        wanted = clip(_GAIN * error, _URGENT_GAIN * least, _URGENT_GAIN * most)
        fastest = 0.35 * stepper.tuning.lift_speed
        self._speed = approach(self._speed, clip(wanted, -fastest, fastest), fastest * TICK / 0.15)
        stepper.lower_body(self._speed * TICK)

    def _lean_towards(self, feet: list[Foot]) -> None:
        way = sum(foot.xy for foot in feet)
        if not way:
            self.lean -= shorten(self.lean, _RIGHTING * TICK)
        elif abs(self.lean) < _MOST_LEAN:
            self.lean -= way / abs(way) * _LEANING * TICK
            for foot in feet:
                if isinstance(foot.swing, ProbeSwing):
                    foot.swing.search_on()
