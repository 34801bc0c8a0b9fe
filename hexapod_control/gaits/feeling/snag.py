"""Telling that a swinging foot has run into something."""

from hexapod_control.gaits.stepping.foot import Foot
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.robot.model import TICK
from hexapod_control.signals import State

MOST_STRAIN = 0.35  # of the stroke between a foot and its goal; servos are then near to stalling
_STALLED = 0.15  # of the top speed
_FLAT_OUT = 0.9  # of their no-load speed, at which servos lag as if something held them
_PRESSED = 0.04  # of the weight: well above a force sensor's drift


class SnagSense:
    """The two signs of a snag, for one swing of one foot."""

    def __init__(self, stepper: Stepper, foot: Foot) -> None:
        self._tuning, self._leg, self._seen_at = stepper.tuning, foot.leg, foot.xy

    def is_felt(self, state: State, servo_speed: float) -> bool:
        """Whether a felt snag can be believed, at this share of the servos' no-load speed."""
        leg, body = self._leg, state.body
        # Servos that are flat out seem to touch something too, so a force sensor has the last word.
        on_the_sole = body.pressed[leg] > _PRESSED * body.weight or not body.pressed.any()
        sure = servo_speed < _FLAT_OUT or (body.contact[leg] and on_the_sole)
        return bool(state.snagged[leg] and sure)

    def is_held(self, state: State) -> bool:
        """Far from its goal and not coming: stalled, though no snag was felt. Ask once a tick."""
        tuning, leg = self._tuning, self._leg
        was, self._seen_at = self._seen_at, complex(*state.body.feet[leg, :2].tolist())
        behind = complex(*state.deflection[leg, :2].tolist())
        if abs(behind) < MOST_STRAIN * tuning.stroke:
            return False
        coming = -((self._seen_at - was) * behind.conjugate()).real / abs(behind)
        return coming < _STALLED * tuning.max_speed * TICK
