"""The end of a feeling step: the foot lets up to a light press, and draws back from a brink."""

from hexapod_control.gaits.stepping.foot import Foot
from hexapod_control.robot.model import TICK
from hexapod_control.signals import State
from hexapod_control.smoothing import clip, shorten

_SLIDING, _LETTING_UP = 0.8, 2.4  # of the top speed; the second only undoes a servo's error
_THERE = 0.002  # m
_KEPT_LOAD = 1 / 12  # of the weight: half of a foot's even share
_SEEKERS_LOAD = 1 / 3  # for a foot that was missed, and has to hold up its corner at once
# Of the way back: the first hop, how much higher it goes in each tick, and what counts as coming.
_HOP, _RISING, _FOLLOWED = 0.12, 0.15, 0.55
_STUCK, _STUCK_TICKS = 0.36, 3  # of the weight; a floor holds a foot so hard only for a moment
_LAG = 4 * TICK  # after which a free foot has come half of the way


class Landing:
    """A round foot rolls forwards as the body passes, and would roll off a brink.

    It has pushed on since it `touched_at` a z, and lets up to there but for a light press. It goes
    `back` by x + iy. A foot that has landed on a lip is held by it, so one that `hops` lifts until
    it comes free. Lengths are metres.
    """

    def __init__(
        self, foot: Foot, state: State, speed: float, touched_at: float, back: complex, hops: bool
    ) -> None:
        if back:  # it may have touched short of its goal
            lag = (complex(*state.deflection[foot.leg, :2].tolist()) / back).real
            back *= 1.0 + clip(lag, 0.0, 1.0)
        load = state.body.weight * (_KEPT_LOAD + foot.bearing * (_SEEKERS_LOAD - _KEPT_LOAD))
        rise = max(touched_at - float(state.body.give[foot.leg]) * load - foot.true_z, 0.0)
        self._foot, self._step, self._back = foot, speed * TICK, back
        self._to_rise, self._to_slide, self._is_held = rise, back, hops and bool(back)
        self._elapsed = self._hop = 0.0
        self._stuck_for = 0

    @property
    def is_stuck(self) -> bool:
        """Whether it pulls at an edge. The body gives way to that, so only the force tells."""
        return self._stuck_for >= _STUCK_TICKS

    @property
    def is_done(self) -> bool:
        """Whether the foot is where it will stand."""
        return abs(self._to_slide) < _THERE and not (self._to_rise or self._is_held)

    def step(self, state: State) -> complex:
        """Move the foot's z for a tick, and return its move along the ground."""
        rise = clip(self._to_rise, -_LETTING_UP * self._step, _LETTING_UP * self._step)
        self._foot.z, self._to_rise = self._foot.z + rise, self._to_rise - rise
        if self._back:
            force = complex(*state.servo_forces[self._foot.leg, :2].tolist())
            against = -(force / self._back).real * abs(self._back)
            self._stuck_for = (self._stuck_for + 1) * (against > _STUCK * state.body.weight)
        if self._is_held:
            self._hop_free(state)
        move = shorten(self._to_slide, _SLIDING * self._step)
        self._to_slide -= move
        return move

    def _hop_free(self, state: State) -> None:
        length, before = abs(self._back), self._hop
        self._elapsed += TICK
        behind = self._to_slide - complex(*state.deflection[self._foot.leg, :2].tolist())
        self._hop = max(self._hop + (self._elapsed > _LAG) * _RISING * length, _HOP * length)
        has_come = self._elapsed > _LAG / 2 and (behind / self._back).real < 1.0 - _FOLLOWED
        if has_come or self._hop > length:  # what still holds it is no lip
            self._is_held, self._hop = False, 0.0
        self._to_rise += self._hop - before
