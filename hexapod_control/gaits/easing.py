"""Giving way and setting the feet down afresh, so that standing legs do not fight each other."""

from math import pi, sin

from hexapod_control.gaits.stepping.foot import Foot, Swing
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.stepping.twist import Twist
from hexapod_control.kinematics.support import inside_by
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Activity, Mode, State
from hexapod_control.smoothing import clip, lag_gain, shorten

_STRAINED = 0.45  # of the full drive; a servo that holds more overheats within minutes
_PATIENCE = 2.5  # s at twice the heat of that; flat out it is a quarter as long
_LAST_PATIENCE = 8.0  # once it has given way: the posture must settle before any slack is given
_FORGIVEN = 2.0  # s without strain, after which new strain has a new cause
_GIVING_WAY, _GIVE = 0.5, lag_gain(0.2)  # s before the feet lift, and how fast a leg then yields
_FURTHEST = 0.3  # of the stroke in that time; legs that bear too much would yield without end
_MARGIN = 0.25  # of the stroke, by which the other feet must hold the weight
_SWINGS = 1.4  # times the quickest, for a foot to leave the ground, spring back and land


class _Reseat(Swing):
    """Straight up and down. In the air the foot springs to its goal."""

    def __init__(self, stepper: Stepper, foot: Foot) -> None:
        super().__init__(foot)
        self._lift, self._progress = stepper.stance.lift, 0.0
        self._step = TICK / (_SWINGS * stepper.quickest_swing)
        self.headroom = max(-foot.offset, 0.0)  # the posture stage lets go of a lifted foot

    def put_down(self) -> None:
        self._progress = max(self._progress, 1.0 - self._progress)

    def step(self, velocity: Twist, state: State) -> bool:
        self._progress = progress = min(self._progress + self._step, 1.0)
        self.foot.z = self.origin_z + self._lift * sin(pi * progress) ** 2 * (progress < 1.0)
        self.airborne, self.bears_load = 0.35 < progress < 0.62, progress > 0.85
        return progress == 1.0


class Easing:
    """Rising wedges the feet, since they slide in under load; so they are all due at first."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper = stepper
        self._due: list[int] = []
        self._has_begun = False
        self._strain = self._yields_for = 0.0
        self._calm_for = _FORGIVEN  # since the legs last gave way, which must be tried first
        self.has_failed = False
        """Whether the strain stays on all legs, or is back after the feet were set down afresh."""

    def step(self, state: State, activity: Activity, going: bool) -> bool:
        """Whether easing has the feet in this tick. It ends if the robot is `going` elsewhere."""
        if state.mode == Mode.RISING and not self._has_begun:
            self._due, self._has_begun = list(self._stepper.ring), True
        # On a slow bus most joints are only guessed, and so is their effort.
        if activity == Activity.STANDING and not state.body.slow_bus:
            self._watch(float(abs(state.body.effort).max(initial=0.0)))
        if going or activity == Activity.WALKING:
            self._due, self._yields_for = [], 0.0
        if going:  # steps that nobody asked for, as after giving way, make no fresh start
            self._strain, self._calm_for = 0.0, _FORGIVEN
        if self._yields_for > 0.0:
            self._give_way(state)
            return True
        if self._due and not self._stepper.swinging:
            self._lift_the_next(state)
        return any(isinstance(foot.swing, _Reseat) for foot in self._stepper.feet)

    def _watch(self, effort: float) -> None:
        self._strain = max(self._strain + TICK * ((effort / _STRAINED) ** 2 - 1.0), 0.0)
        self._calm_for += TICK * (not self._strain)
        has_tried = self._calm_for < _FORGIVEN
        if self._strain > (_LAST_PATIENCE if has_tried else _PATIENCE):
            self.has_failed = has_tried
            if not self.has_failed:
                self._due, self._yields_for = list(self._stepper.ring), _GIVING_WAY
            self._strain = self._calm_for = 0.0

    def _give_way(self, state: State) -> None:
        """A leg that is too long for its ground props the body up, and so could not be spared."""
        self._yields_for -= TICK
        efforts = abs(state.body.effort).reshape(6, -1).max(axis=1)
        most = _FURTHEST * self._stepper.tuning.stroke * TICK / _GIVING_WAY
        if self._yields_for <= 0.0 and efforts[list(self._stepper.ring)].min() > _STRAINED:
            self.has_failed, self._due = True, []  # no leg was relieved, so it is the weight
        for foot in self._stepper.walkers:
            if efforts[foot.leg] > _STRAINED and state.fresh[foot.leg]:
                x, y, z = (_GIVE * state.deflection[foot.leg]).tolist()
                foot.xy += shorten(complex(x, y), most)
                foot.z += clip(z, -most, most)

    def _lift_the_next(self, state: State) -> None:
        """Opposite legs go together if they can. One that is needed is left where it is."""
        stepper, ring = self._stepper, self._stepper.ring
        pairs = [[leg, ring[ring.index(leg) - len(ring) // 2]] for leg in self._due]
        choices = [pair for pair in pairs if pair[1] in self._due] + [[leg] for leg in self._due]
        lifted = next((legs for legs in choices if self._can_spare(legs, state)), [])
        self._due = [leg for leg in self._due if lifted and leg not in lifted]
        for leg in lifted:
            stepper.lift(_Reseat(stepper, stepper.feet[leg]))

    def _can_spare(self, legs: list[int], state: State) -> bool:
        stepper, body = self._stepper, state.body
        others = [leg for leg in stepper.ring if leg not in legs and body.contact[leg]]
        centre = complex(*body.balance.tolist())
        margin = inside_by([stepper.feet[leg].xy for leg in others], centre)
        return margin > _MARGIN * stepper.tuning.stroke and stepper.can_spare(legs)
