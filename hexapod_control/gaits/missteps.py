"""Noticing that a timed gait has stepped on nothing, so that a feeling gait can make sure."""

from math import hypot, radians

from hexapod_control.gaits.feeling.probe import Probe
from hexapod_control.gaits.stepping.foot import Foot
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.robot.model import TICK
from hexapod_control.signals import Hazard, State

# Seconds that a foot may hang. On uneven ground the body must have time to tip onto it.
_ON_A_FLOOR, _OVER_A_HOLLOW = 0.11, 0.33
# Of the weight. Among four feet or more one often bears less than its due, which only a sole tells.
_DUE, _LIGHTLY_DUE, _LIGHT_EVIDENCE = 0.26, 0.17, 0.35
_TIPPING = radians(3)  # towards a hanging foot, which leaves no doubt on a floor
_LEAST_LOOK = 0.7  # s for which the feeling gait has the feet
_PUSHED = 0.2  # of the weight, sideways; a foot that is jammed against something does not hang
# A body that stays tipped over a drop for so many seconds only works itself further over it.
_ASKEW, _LONGEST_ASKEW = radians(8), 4.0


class Missteps:
    """A robot that can feel nothing never doubts."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper = stepper
        self._hung_for, self._tilts, self._looked_for = [0.0] * 6, [0j] * 6, 0.0
        self._floor_tilt: complex | None = None
        self._askew_for = 0.0
        self.in_doubt = False

    @property
    def hazard(self) -> Hazard:
        """`STRANDED` once it has stepped off a floor and has failed to get back on to it."""
        return Hazard.STRANDED if self._askew_for > _LONGEST_ASKEW else Hazard.NONE

    def step(self, state: State, backs_away: bool) -> None:
        """Take a tick in which a timed gait is chosen."""
        stepper = self._stepper
        self.in_doubt |= (unsure := stepper.ground.is_unsure_of_a_drop)
        if self.in_doubt:
            self._looked_for += TICK
            probes = [foot.swing for foot in stepper.feet if isinstance(foot.swing, Probe)]
            searching = any(probe.bears_load or probe.tries for probe in probes)
            self.in_doubt = searching or unsure or backs_away or self._looked_for < _LEAST_LOOK
            if self._floor_tilt is not None and stepper.ground.suspects_a_drop():
                self._askew_for += TICK * (abs(_downhill(state) - self._floor_tilt) > _ASKEW)
            return
        self._floor_tilt, self._askew_for = None, 0.0
        # After a feeling gait the feet are at odd heights, and may hang until they have settled.
        if any(foot.z != foot.rest_z for foot in stepper.walkers if not foot.swing):
            self._hung_for = [0.0] * 6
            return
        missed = [foot for foot in stepper.walkers if self._has_missed(foot, state)]
        if missed:
            self.in_doubt, self._hung_for, self._looked_for = True, [0.0] * 6, 0.0
            self._floor_tilt = self._tilts[missed[0].leg] if stepper.ground.is_even else None
            for foot in stepper.walkers:
                if foot.swing:
                    foot.swing.put_down()
            for foot in missed:
                foot.swing = Probe.seeking(stepper, foot)

    def _has_missed(self, foot: Foot, state: State) -> bool:
        stepper, leg, contact = self._stepper, foot.leg, state.body.contact
        downhill = _downhill(state)
        if foot.swing or contact[leg] or not (stepper.swinging and contact.any()):
            self._hung_for[leg], self._tilts[leg] = 0.0, downhill
            return False
        if not self._hung_for[leg] and stepper.ground.unproved_by(foot.xy) <= 0.0:
            return False
        if hypot(*state.servo_forces[leg, :2].tolist()) > _PUSHED * state.body.weight:
            return False
        lightly = state.sensed[leg] and stepper.could_feel(foot, state, _LIGHTLY_DUE)
        felt = 1.0 if stepper.could_feel(foot, state, _DUE) else _LIGHT_EVIDENCE * lightly
        self._hung_for[leg] += TICK * state.fresh[leg] * felt
        if self._hung_for[leg] < 2 * TICK or not stepper.ground.is_even:
            return self._hung_for[leg] > _OVER_A_HOLLOW
        tipped = ((downhill - self._tilts[leg]) * foot.xy.conjugate()).real / abs(foot.xy)
        # Servos alone often miss a load, so the body must also have come down on a lifted foot.
        is_sure = state.sensed[leg] or state.snagged.any()
        return tipped > _TIPPING or (bool(is_sure) and self._hung_for[leg] > _ON_A_FLOOR)


def _downhill(state: State) -> complex:
    roll, pitch = state.body.tilt.tolist()
    return complex(pitch, -roll)
