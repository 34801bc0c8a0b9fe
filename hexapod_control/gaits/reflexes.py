"""What a feeling foot does when it touches, hits or loses something."""

from hexapod_control.gaits.probe import LEGROOM, ProbeSwing, Stage
from hexapod_control.gaits.stepper import Foot, Stepper
from hexapod_control.robot.model import TICK
from hexapod_control.signals import State
from hexapod_control.smoothing import clip

# Shares of the robot's weight.
_SENSOR_TOUCH = 0.035
_SERVO_TOUCH = 0.09
_SHIN_TOUCH = 0.3  # the servos feel this much while the foot's sensor feels nothing
_BUMP = 0.25

_STEP_HIGHER = 0.45  # of the probing lift
_STALLED = 0.4  # of the gait's top speed
_BACK_OFF = 0.008  # m
_MOST_BUMPS = 3
_SEARCH_TICKS = 35


def touch_down(swing: ProbeSwing, state: State) -> bool:
    """Whether a lowering foot has met the ground."""
    foot, weight = swing.foot, state.body.weight
    pushed = state.servo_forces[foot.leg, 2] / weight if state.fresh[foot.leg] else 0.0
    if state.sensed[foot.leg]:
        touched = state.support[foot.leg] > _SENSOR_TOUCH or pushed > _SHIN_TOUCH
    else:
        touched = pushed > (_SHIN_TOUCH if swing.turning else _SERVO_TOUCH)
    return bool(touched)


class Reflexes:
    """Watches every foot of a gait whose swings are probes."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper = stepper
        self._places = [foot.xy for foot in stepper.feet]
        self._bearing = [True] * 6
        self.hanging = [0] * 6
        """Ticks for which each standing foot has borne nothing."""
        self.bumps = [0] * 6
        """What each foot has hit since it last got to its goal."""

    def step(self, state: State) -> None:
        """React for one tick."""
        contact, fresh = state.body.contact.tolist(), state.fresh.tolist()
        before, self._places = self._places, [complex(x, y) for x, y, _ in state.body.feet.tolist()]
        for foot in self._stepper.feet:
            leg = foot.leg
            if isinstance(foot.swing, ProbeSwing) and fresh[leg]:
                self._step_over(foot.swing, state, self._places[leg] - before[leg])
            on_shin = state.servo_forces[leg, 2] > _SERVO_TOUCH * state.body.weight
            bore, self._bearing[leg] = self._bearing[leg], contact[leg] or on_shin
            if foot.swing or foot.bearing < 1.0:
                self.hanging[leg] = 0
            elif self._bearing[leg]:
                # One tick of noise must not end a long search.
                if bore or self.hanging[leg] < 4:
                    self.hanging[leg] = 0
            elif fresh[leg]:
                self.hanging[leg] += 1
                self._seek_ground(foot)

    def lost(self, foot: Foot) -> bool:
        """Whether a standing foot has sought the ground for long, and found nothing."""
        return self.hanging[foot.leg] > _SEARCH_TICKS

    def walled_in(self, foot: Foot) -> bool:
        """Whether a foot keeps hitting something too high to step onto."""
        return self.bumps[foot.leg] >= 2 * _MOST_BUMPS

    def _seek_ground(self, foot: Foot) -> None:
        """Gently at first, since the ground is usually only a hair away."""
        stepper = self._stepper
        speed = stepper.tuning.probe_speed * clip(0.1 * (self.hanging[foot.leg] - 2), 0.0, 0.6)
        lowest = stepper.workspace.heights(foot.leg, foot.xy)[0] - foot.offset
        lowest += LEGROOM * stepper.tuning.stroke / 2
        foot.z = max(foot.z - speed * TICK, min(lowest, foot.z))

    def _step_over(self, swing: ProbeSwing, state: State, moved: complex) -> None:
        leg, way = swing.foot.leg, swing.goal - swing.xy
        if swing.travel == 1.0 and not swing.gave_up:
            self.bumps[leg] = 0
        if swing.stage == Stage.UNLOAD or not 0.25 < swing.travel < 1.0 or abs(way) < 0.003:
            return
        way /= abs(way)
        x, y, _ = state.servo_forces[leg].tolist()
        if -(x * way.real + y * way.imag) < _BUMP * state.body.weight:
            return
        # A leg that is merely outrun by its goal feels the same, but it moves fast.
        if (moved * way.conjugate()).real > _STALLED * self._stepper.tuning.max_speed * TICK:
            return
        x, y, _ = state.deflection[leg].tolist()
        swing.xy = swing.foot.xy + complex(x, y) - _BACK_OFF * way
        self.bumps[leg] += 1
        if self.bumps[leg] % _MOST_BUMPS == 0:
            swing.lower_here()
        else:
            higher = swing.foot.true_z + _STEP_HIGHER * self._stepper.tuning.probe_lift
            swing.restart(max(higher, swing.apex))
