"""Noticing that a timed gait has stepped on nothing, so that a feeling gait can make sure."""

from math import radians

from hexapod_control.gaits.feeling.probe import Probe
from hexapod_control.gaits.stepping.foot import Foot
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.robot.model import TICK
from hexapod_control.signals import State

# Seconds that a foot may hang. On a floor a sole is sure at once, and servos are a little later.
# On uneven ground the body must have time to tip onto a foot that is over a hollow.
_BY_A_SOLE, _BY_SERVOS, _OVER_A_HOLLOW = 0.11, 0.22, 0.33
_DUE = 0.26  # of the weight, for servos: among four feet one often bears less than its due
_TIPPING = radians(3)  # towards a hanging foot, which leaves no doubt on a floor
_LEAST_LOOK = 0.7  # s for which the feeling gait has the feet


class Missteps:
    """A robot that can feel nothing never doubts."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper = stepper
        self._hung_for, self._tilts, self._looked_for = [0.0] * 6, [0j] * 6, 0.0
        self.in_doubt = False

    def step(self, state: State, is_barred: bool) -> None:
        """Take a tick under a timed gait. `is_barred` says that the robot stands at an edge."""
        stepper = self._stepper
        if self.in_doubt:
            self._looked_for += TICK
            probes = [foot.swing for foot in stepper.feet if isinstance(foot.swing, Probe)]
            searching = any(probe.bears_load or probe.tries for probe in probes)
            unsettled = searching or (stepper.ground.suspects_a_drop() and not is_barred)
            self.in_doubt = unsettled or self._looked_for < _LEAST_LOOK
            return
        missed = [foot for foot in stepper.walkers if self._has_missed(foot, state)]
        if missed:
            self.in_doubt, self._hung_for, self._looked_for = True, [0.0] * 6, 0.0
            for foot in stepper.walkers:
                if foot.swing:
                    foot.swing.put_down()
            for foot in missed:
                foot.swing = Probe.seeking(stepper, foot)

    def _has_missed(self, foot: Foot, state: State) -> bool:
        stepper, leg, contact = self._stepper, foot.leg, state.body.contact
        roll, pitch = state.body.tilt.tolist()
        downhill = complex(pitch, -roll)
        if foot.swing or contact[leg] or not (stepper.swinging and contact.any()):
            self._hung_for[leg], self._tilts[leg] = 0.0, downhill
            return False
        if not self._hung_for[leg] and stepper.ground.unproved_by(foot.xy) <= 0.0:
            return False
        felt = stepper.could_feel(foot, state, _DUE * (not state.sensed[leg]))
        self._hung_for[leg] += TICK * state.fresh[leg] * felt
        if self._hung_for[leg] < 2 * TICK or not stepper.ground.is_even:
            return self._hung_for[leg] > _OVER_A_HOLLOW
        tipped = ((downhill - self._tilts[leg]) * foot.xy.conjugate()).real / abs(foot.xy)
        patience = _BY_A_SOLE if state.sensed[leg] else _BY_SERVOS
        return tipped > _TIPPING or self._hung_for[leg] > patience
