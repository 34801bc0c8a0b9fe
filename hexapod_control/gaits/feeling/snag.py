"""Telling that something holds a swinging foot: a snag, a face, a wedge or a squeeze."""

from math import hypot

from hexapod_control.gaits.stepping.foot import Foot
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.robot.model import TICK
from hexapod_control.signals import State
from hexapod_control.smoothing import shorten

MOST_STRAIN = 0.35  # of the stroke between a foot and its goal; servos are then near to stalling
_STALLED, _STALLED_TICKS = 0.3, 2  # of the top speed; a heavy motor takes a tick to get going
_ASIDE, _DOWN = 0.38, 0.15  # of the weight
_REST = 0.4  # s
LONGEST_WAIT = 1.5  # s for the body to give a held leg room
BACK_OFF = 0.008  # m from what it hit, so that the foot does not rub on its way up
_FREE = 0.008  # m from its goal
_LEANING = 0.08  # of the stroke from its goal
_PUSHED_BACK = 1 / 12  # of the weight
_PRESSED = 0.04  # of the weight: well above a force sensor's drift


class SnagSense:
    """For one swing of one foot. Servos that work hard seem to feel one, so the foot must stall."""

    def __init__(self, stepper: Stepper, foot: Foot) -> None:
        self._tuning, self._leg, self._seen_at = stepper.tuning, foot.leg, foot.xy
        self._hip, self._stalled_for = stepper.workspace.origins[foot.leg], 0
        self._levered_for, self._rests_for, self._rested_for = 0, 0.0, 0.0
        self.is_pushed_in = False
        """Whether what it ran into still holds it nearer to the hip than its goal."""

    @property
    def is_wedged(self) -> bool:
        """Whether the leg has lately been levering on something, and should rest."""
        return self._rests_for > 0.0 and self._rested_for < LONGEST_WAIT

    def rest(self) -> None:
        """A wedged leg has been let be for a tick."""
        self._rested_for += TICK

    def is_pushed_back(self, state: State, way: complex) -> bool:
        """Whether a touch pushes the foot back along its way, as a face does, more than up."""
        x, y, z = state.servo_forces[self._leg].tolist()
        return -(complex(x, y) / way).real * abs(way) > max(z, _PUSHED_BACK * state.body.weight)

    def way_out(self, state: State) -> complex:
        """The move that frees a leg that leans on something. It would hook, and lever the body."""
        held = complex(*state.deflection[self._leg, :2].tolist())
        return held + shorten(held, BACK_OFF) if abs(held) > _LEANING * self._tuning.stroke else 0j

    def is_snagged(self, state: State, airborne: bool) -> bool:
        """Ask once a tick. Only a foot that is surely `airborne` can be trusted to feel."""
        tuning, leg, body = self._tuning, self._leg, state.body
        was, self._seen_at = self._seen_at, complex(*body.feet[leg, :2].tolist())
        behind = complex(*state.deflection[leg, :2].tolist())
        felt = airborne and bool(state.snagged[leg])
        coming = -((self._seen_at - was) * behind.conjugate()).real
        stalled = coming <= _STALLED * tuning.max_speed * TICK * abs(behind)
        resisted = felt or abs(behind) > MOST_STRAIN * tuning.stroke
        self._stalled_for = self._stalled_for + 1 if stalled and resisted else 0
        on_the_sole = felt and body.pressed[leg] > _PRESSED * body.weight
        snagged = bool(on_the_sole or self._stalled_for >= _STALLED_TICKS)
        # A wedged leg does not stall, since the body gives way; but it is held down and aside.
        x, y, z = (state.servo_forces[leg] / body.weight).tolist()
        levers = (hypot(x, y) > _ASIDE and z < -_DOWN) or body.pressed[leg] > body.weight
        self._levered_for = self._levered_for + 1 if levers else 0
        self._rests_for = _REST if self._levered_for >= _STALLED_TICKS else self._rests_for - TICK
        outwards = self._seen_at - self._hip
        is_nearer = abs(outwards) < abs(outwards - behind) - _FREE
        self.is_pushed_in = is_nearer and (self.is_pushed_in or snagged)
        return snagged
