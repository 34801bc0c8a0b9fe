"""Mrva's blind-tread gait (2014, chapter 5): one leg at a time, by servo positions alone.

A leg goes up, forwards, then down until its soft servos feel the ground. A plane is then fitted
through the six measured feet, and the body moves over their centre, parallel to it.
"""

from hexapod_control.gaits.feeling.gait import FeelingGait
from hexapod_control.gaits.kinds.blind_tread.levelling_step import LevellingStep
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.stepping.twist import STILL, Twist
from hexapod_control.robot.model import LEG_NAMES, TICK
from hexapod_control.signals import State

ORDER = tuple(LEG_NAMES.index(name) for name in ("lf", "rr", "lm", "rf", "lr", "rm"))

_STEPS_AHEAD = 3.5  # the body advances 2/7 S0 a step (equation 27)
# Of the stroke that the ground allows, of which a foot then uses 12/7: on a floor, and elsewhere.
_LONGEST_S0, _ROUGH_S0 = 0.7, 0.57
_BLOCKING = 0.75  # a foot meets a wall only once in six steps, so two such must do
_LOW = 0.25  # of the deepest step
_CARE = 0.9  # of `probe_speed`; soft servos push for longer before they feel, but more gently
_TIMING_GAIN = 0.3  # of each step's surprise that the next expects


class BlindTread(FeelingGait):
    """The command sets S0, the distance from a leg's home to its next foothold."""

    soft = True
    least_felt = 0.23  # among five or six feet, an even share is lost in the gears' friction
    fits_plane = True
    """Mrva's experiment in 6.1 turns this off, and the body then drifts."""

    def __init__(self, stepper: Stepper) -> None:
        super().__init__(stepper)
        self._steps = 0
        self._step_time = 1.0
        self._began_at = stepper.tick
        self._stepping = False
        self.levelling: LevellingStep | None = None
        self._pace = STILL

    @property
    def busy(self) -> bool:
        return super().busy or self._stepping or self.levelling is not None

    @property
    def top_speed(self) -> float:
        tuning = self.stepper.tuning
        longest = _ROUGH_S0 * tuning.feel.rough_stroke * tuning.stroke
        lift = tuning.feel.clearance * tuning.probe_lift
        up_and_down = lift / tuning.lift_speed + lift / (_CARE * tuning.probe_speed)
        return longest / (_STEPS_AHEAD * (up_and_down + 2 * longest / tuning.max_speed))

    @property
    def wants_soft_servos(self) -> bool:
        """Not to tell a stair from a drop: at full stretch a soft leg pushes too little to feel."""
        low = (p.is_lowering and self.footholds.depth(p.foot) > _LOW for p in self.probes)
        in_doubt = any(low) or any(probe.is_trying_again for probe in self.probes)
        missed_a_stair = self.stepper.ground.suspects_a_drop() and self.footholds.is_climbing
        return not (in_doubt or missed_a_stair)

    @property
    def _ramp(self) -> float:
        """The share of S0 in the first six steps (equation 30)."""
        return min(self._steps / 6, 1.0)

    def walk(self, command: Twist, state: State) -> None:
        stepper = self.stepper
        if self._stepping and not stepper.swinging:
            self._stepping = False
            turn = self._pace.angular * self._step_time * self._ramp
            slope = self.footholds.plane.slope + self.tilted if self.fits_plane else 0j
            self.levelling = LevellingStep(stepper, turn, slope)
        if self.levelling:
            self.levelling = None if self.levelling.step() else self.levelling
            return
        # Only a gait that this one replaced leaves the body moving.
        (stepper.move if self._steps else stepper.drive)(STILL)
        if command == STILL:
            self._steps = 0
        elif not stepper.swinging and stepper.velocity == STILL:
            self._lift_next(command)

    def _lift_next(self, command: Twist) -> None:
        stepper, tuning = self.stepper, self.stepper.tuning
        if self._steps:
            took = (stepper.tick - self._began_at) * TICK
            self._step_time += _TIMING_GAIN * (took - self._step_time)
        self._began_at, self._steps, self._stepping = stepper.tick, self._steps + 1, True
        foot = min((stepper.feet[leg] for leg in ORDER), key=lambda f: (not f.parked, f.lifted_at))
        feel, smooth = tuning.feel, self.footholds.is_smooth
        longest = _LONGEST_S0 * feel.smooth_stroke if smooth else _ROUGH_S0 * feel.rough_stroke
        longest = longest * tuning.stroke - stepper.off_centre / 2
        lead = _STEPS_AHEAD * self._step_time  # s in which the body travels S0
        self._pace = stepper.limit(command, longest / lead)
        goal = self._pace.carry(foot.home, -lead * self._ramp)
        probe = self.lift(foot, goal, tuning.feel.clearance * tuning.probe_lift, command)
        probe.blocking = _BLOCKING
        probe.plunger.probe_speed = _CARE * tuning.probe_speed
