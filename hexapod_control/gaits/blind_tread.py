"""Mrva's blind-tread gait (2014, chapter 5): one leg at a time, by servo positions alone.

A leg goes up, forwards, then down until its soft servos fall behind their goals. A plane is then
fitted through the six measured feet, and the body moves over their centre, parallel to it.
"""

from hexapod_control.gaits.base import Gait
from hexapod_control.gaits.levelling_step import LevellingStep
from hexapod_control.gaits.probe import LEGROOM, ProbeSwing
from hexapod_control.gaits.retreat import Retreat
from hexapod_control.gaits.soft_probe import SoftProbeSwing
from hexapod_control.gaits.stepper import Foot, Stepper
from hexapod_control.gaits.twist import STILL, Twist
from hexapod_control.robot.model import LEG_NAMES, TICK
from hexapod_control.signals import Notice, State
from hexapod_control.smoothing import lag_gain, smoothstep

ORDER = tuple(LEG_NAMES.index(name) for name in ("lf", "rr", "lm", "rf", "lr", "rm"))

_STEPS_AHEAD = 3.5  # the body advances 2/7 S0 a step (equation 27)
_OVERSTEP = 1.07  # a soft leg lands further out than it was aimed
_LONGEST_S0 = 0.85  # of the stroke
_CROUCHED = 0.6  # of the normal stance's height, to which the body sinks for a foot in search
_GATHER = 0.5  # of the weight's offset; five standing feet leave a wide margin
_LIFT = 1.3  # of the probing lift, because a soft leg sags and lags

_CONTACT = 0.45  # of a standing foot's even share of the weight
_EARLY = 0.012  # m above the other feet, where only a firm push is believed
_HANGING = 0.035  # of the weight
_LOAD_GAIN = lag_gain(0.3)
_SHORT = 0.35  # of the stroke by which a foot that met a wall lands short
_MOST_SHORT_STEPS = 4

# On uneven ground the next foot may have a step to climb. Heights are shares of the probing lift.
_UNEVEN = 0.35  # between the highest and the lowest foot
_EXTRA_LIFT = 0.3
_STILTS = 0.25  # by which the body rides higher
_PATIENCE = 4  # ticks at the top of a swing
_FORGETTING = 0.12  # of the unevenness, at each step


class BlindTread(Gait):
    """The command sets S0, the distance from a leg's home to its next foothold."""

    soft = True
    fits_plane = True
    """Mrva's experiment in 6.1 turns this off, and the body then drifts."""

    def __init__(self, stepper: Stepper) -> None:
        super().__init__(stepper)
        oldest = min(ORDER, key=lambda leg: stepper.feet[leg].lifted_at)
        self._turn = ORDER.index(oldest)
        self._steps = 0
        self._step_time = 1.0
        self._began_at = stepper.tick
        self._stepping = False
        self._retreat = Retreat(stepper, _touched)
        self._loads = [1 / 6] * 6
        self._checked: set[int] = set()
        self._swing: SoftProbeSwing | None = None
        self._short_steps = [0] * 6
        self.levelling: LevellingStep | None = None
        self._pace = STILL
        self._unevenness = 0.0

    @property
    def busy(self) -> bool:
        return super().busy or self._stepping or self.levelling is not None

    @property
    def _lead(self) -> float:
        """Seconds in which the body travels S0."""
        return _STEPS_AHEAD * self._step_time

    @property
    def _ramp(self) -> float:
        """The share of S0 in the first six steps (equation 30)."""
        return min(self._steps / 6, 1.0)

    def step(self, command: Twist, state: State) -> None:
        stepper = self.stepper
        command = self.unless_blocked(command)
        for foot, load in zip(stepper.feet, state.servo_forces[:, 2].tolist(), strict=True):
            share = 1 / 6 if foot.swing else load / state.body.weight
            self._loads[foot.leg] += _LOAD_GAIN * (share - self._loads[foot.leg])
            if self._retreat.groundless(foot):
                self.block(Notice.NO_GROUND, command)
                self._retreat.take_back(foot)
                self._stepping = False
        self._sink_for_a_short_leg()
        if self._stepping and not stepper.swinging:
            self._stepping = False
            self._watch_for_a_wall(command)
            self._plan_levelling(state)
        if self.levelling:
            self.levelling = None if self.levelling.step() else self.levelling
        elif self._retreat.active:
            self._retreat.step()
        else:
            # Only a gait that this one replaced leaves the body moving.
            (stepper.move if self._steps else stepper.drive)(STILL)
            if command == STILL:
                self._steps = 0
            elif not stepper.swinging and stepper.velocity == STILL:
                self._lift_next(command)
        self._retreat.remember()

    def _lift_next(self, command: Twist) -> None:
        stepper, tuning = self.stepper, self.stepper.tuning
        self._stepping = True
        self._retreat.forgive()
        foot = stepper.feet[ORDER[self._turn]]
        for leg in stepper.neighbours[foot.leg]:
            if self._loads[leg] < _HANGING and leg not in self._checked:
                # It may have slipped off an edge, and the robot is about to lean on it.
                self._checked.add(leg)
                self._lift(stepper.feet[leg], stepper.feet[leg].xy)
                return
        self._checked.clear()
        if self._steps:
            self._step_time += 0.3 * ((stepper.tick - self._began_at) * TICK - self._step_time)
        self._began_at = stepper.tick
        self._turn, self._steps = (self._turn + 1) % 6, self._steps + 1
        longest = _LONGEST_S0 * tuning.stroke - 0.5 * stepper.off_centre
        command = Twist(command.linear / _OVERSTEP, command.angular)
        self._pace = stepper.limit(command, longest / self._lead)
        self._lift(foot, self._pace.carry(foot.home, -self._lead * self._ramp))

    def _lift(self, foot: Foot, goal: complex) -> None:
        level = sum(other.z for other in self.stepper.feet) / 6
        apex = level + (_LIFT + _EXTRA_LIFT * self._unevenness) * self.stepper.tuning.probe_lift
        patience = round(_PATIENCE * self._unevenness)
        swing = SoftProbeSwing(self.stepper, foot, apex, _touched, patience)
        swing.goal = goal
        foot.bearing = 0.0  # a soft leg gives up its load as it rises
        self._swing = swing
        self.stepper.lift(swing)

    def _sink_for_a_short_leg(self) -> None:
        stepper, swing = self.stepper, self._swing
        if swing and swing.foot.swing is swing and swing.at_floor_for:
            lowest_body = -_CROUCHED * stepper.robot.stances["normal"].depth
            if max(foot.z for foot in stepper.feet) < lowest_body:
                stepper.lower_body(0.3 * stepper.tuning.probe_speed * TICK)

    def _watch_for_a_wall(self, command: Twist) -> None:
        if self._swing and self._swing.goal != self._swing.origin:
            leg = self._swing.foot.leg
            short = self._swing.short_by > _SHORT * self.stepper.tuning.stroke
            self._short_steps[leg] = self._short_steps[leg] + 1 if short else 0
            if self._short_steps[leg] == _MOST_SHORT_STEPS:
                self._short_steps = [0] * 6
                self.block(Notice.OBSTRUCTED, command)

    def _plan_levelling(self, state: State) -> None:
        self.gather_under_weight(state, _GATHER)
        sags = (state.deflection[:, 2] * state.fresh).tolist()
        rise = self._rise_within_reach(sum(sags) / 6)
        turn = self._pace.angular * self._step_time * self._ramp
        self.levelling = LevellingStep(self.stepper, sags, rise, turn, self.fits_plane)
        uneven = smoothstep(self.levelling.roughness / (_UNEVEN * self.stepper.tuning.probe_lift))
        self._unevenness = max(uneven, self._unevenness - _FORGETTING)

    def _rise_within_reach(self, sag: float) -> float:
        """Metres above the stance to aim the body: enough for its sag, if the strokes allow."""
        stepper, rise = self.stepper, sag
        for foot in stepper.feet:
            for seconds in (-self._lead, 5 / 7 * self._lead):
                lowest, _ = stepper.workspace.heights(
                    foot.leg, self._pace.carry(foot.home, seconds)
                )
                rise = min(rise, foot.rest_z - lowest - LEGROOM * stepper.tuning.stroke)
        least = 1.08 * stepper.robot.stances["normal"].depth - stepper.stance.depth
        return max(rise, least + _STILTS * stepper.tuning.probe_lift * self._unevenness)


def _touched(swing: ProbeSwing, state: State) -> bool:
    """The servo forces are scaled by the robot's own standing load, so the threshold is too."""
    leg, share = swing.foot.leg, state.body.weight / 6
    heights = state.body.feet[:, 2]
    early = heights[leg] - (heights.sum() - heights[leg]) / 5 > _EARLY
    threshold = (3 if swing.turning else 2 if early else 1) * _CONTACT * share
    return bool(state.fresh[leg] and state.servo_forces[leg, 2] > threshold)
