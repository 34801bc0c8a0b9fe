"""The adaptive gait: a tripod whose feet feel for the ground while the body keeps moving.

It is Zoula's seamless tripod (2019, 4.2.2), with contact from whatever senses there are. The
posture stage keeps the body level, or without an IMU parallel to the footholds, as Mrva does.
"""

from hexapod_control.gaits.feeling.gait import FeelingGait
from hexapod_control.gaits.feeling.manner import manner
from hexapod_control.gaits.feeling.probe import Probe
from hexapod_control.gaits.stepping.foot import Foot, stroke_left
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.gaits.stepping.twist import STILL, Twist
from hexapod_control.robot.model import TICK
from hexapod_control.signals import State
from hexapod_control.smoothing import clip

_UNHURRIED, _HURRIED = 0.42, 0.58  # of the top speed; careful steps manage the first on a floor
_ACROSS = 1.6  # strokes that a lifted foot goes over the ground, while the body also moves
_DELAYS = 4 * TICK  # to leave the ground, and to know that it is touched
_SLOWNESS = 0.7, 1.5  # the least and most that steps are expected to take, of their plan
_HASTE_POWER = 0.75  # a step's time goes as its haste to this power: between a probe's ½ and 1
_EASY = 0.8  # of the stroke that a step plans to use, so that a late foot does not stop the body
_CATCHING_UP, _MADE_UP = 0.4, 0.3  # of the command at the most; of the stroke that may be made up
_LEAST_HASTE = 0.45
_SEEN = 0.6  # of a blind step's lift, that one over seen ground is expected to need
_SOON = 0.8  # of the expected time to landing that a foot aims for, lest it land out of reach
_TIMING_GAIN = 0.4  # of each step's surprise that the next expects
_LEAVING = 1.1  # times the stroke, for feet that are already giving up their load
_BRAKING = 0.2  # s before the end of a stroke in which the body slows
_CAREFUL = 0.8  # of the stroke, on a floor
_WARY = 0.6  # of the stroke, where a foot has found nothing and none has yet got beyond
_GIVING_ROOM = 0.5  # of the command, backwards, while a foot is squeezed against an obstacle
_OVERDUE = 0.5  # of the deepest step; the body waits for a foot that is searching below this
_OVERDUE_ON_A_FLOOR = 0.25  # sooner, since its long strokes leave little balance to spare


class Adaptive(FeelingGait):
    """It steps no faster than the command needs, and lower on a floor if that is too slow."""

    def __init__(self, stepper: Stepper) -> None:
        super().__init__(stepper)
        self._stepping: list[Probe] = []
        self._haste, self._slowness, self._left_at = 1.0, 1.0, 0
        self._behind = 0.0  # from 0 to 1, by the way that it has lost in waiting for its feet
        self._planned = self._swing_time(stepper.tuning.probe_lift, stepper.tuning.probe_speed)

    @property
    def top_speed(self) -> float:
        stepper, tuning, overlap = self.stepper, self.stepper.tuning, self.manner.overlap
        lift, care = tuning.feel.clearance * tuning.probe_lift, tuning.feel.servo_care
        step_time = self._swing_time(lift, care * tuning.probe_speed) + overlap
        stroke = _CAREFUL * tuning.feel.smooth_stroke * stepper.formation.stroke
        return stroke / ((len(stepper.turns) - 1) * step_time + overlap)

    @property
    def _sees_its_way(self) -> bool:
        """Whether every foot of the latest step had its foothold seen."""
        return bool(self._stepping) and all(probe.outlook for probe in self._stepping)

    def step(self, command: Twist, state: State) -> None:
        super().step(command, state)
        stepper = self.stepper
        asked, made = (twist.fastest(stepper.homes) for twist in (command, stepper.velocity))
        lost = (asked - made) * TICK / (_MADE_UP * stepper.tuning.stroke)
        self._behind = clip(self._behind + lost, 0.0, 1.0) * (command != STILL)

    def walk(self, command: Twist, state: State) -> None:
        stepper, tuning = self.stepper, self.stepper.tuning
        smooth, feel, groups = self.footholds.is_smooth, tuning.feel, len(stepper.turns)
        # A floor may end at any step, so the weight stays back, unless the way has been seen.
        hurry = feel.hurry * all(state.sensed)
        careful = self.footholds.is_a_floor and not (self._sees_its_way or hurry)
        share = feel.smooth_stroke if smooth else feel.rough_stroke
        stroke = (_CAREFUL * feel.smooth_stroke if careful else share) * stepper.formation.stroke
        stroke -= stepper.off_centre
        stroke *= _WARY if stepper.ground.suspects_a_drop() else 1.0
        probe_speed = tuning.probe_speed * (
            feel.sole_haste if all(state.sensed) else feel.servo_care
        )
        if command != STILL:
            self._lift_the_next(command, stroke, probe_speed, hurry * smooth)
        elif not stepper.swinging:
            self._stepping = []
        step_time = self._slowness * self._planned + self.manner.overlap
        if not all(probe.has_left for probe in self._stepping):
            self._left_at = stepper.tick
        landing_in = max(self._planned - (stepper.tick - self._left_at) * TICK, 0.0)
        probes = [probe for probe in self._stepping if probe.foot.swing is probe]
        stance_time = (groups - 1) * step_time + self.manner.overlap
        steady = stepper.limit(command, stroke / stance_time)
        most = stroke / stance_time if careful else tuning.max_speed
        room = self._drive(command, most, stroke, probes, landing_in + (groups - 2) * step_time)
        for probe in probes:
            plunger = probe.plunger
            plunger.haste, plunger.probe_speed = 1.0 if self.stumbling else self._haste, probe_speed
            plunger.expected_z = self._expected_z(probe)
            place = steady.carry(probe.foot.home, -stance_time / 2)
            self.aim(probe, place, stepper.limit(command, most), _SOON * min(landing_in, room))

    def _drive(
        self, command: Twist, most: float, stroke: float, probes: list[Probe], seconds: float
    ) -> float:
        """Go at `most` m/s, so that the stroke lasts so long. Returns how long it would last."""
        stepper, stepping = self.stepper, [probe.foot for probe in probes]
        room = stroke_left([f for f in stepper.walkers if f not in stepping], command, stroke)
        leaving = [probe.foot for probe in probes if not probe.has_left]
        pace = min(
            room / max(seconds, _BRAKING),
            stroke_left(leaving, command, _LEAVING * stroke) / _BRAKING,
            self._safe_pace() * (1.0 + _CATCHING_UP * self._behind),
        )
        if any(p.is_wedged or (p.is_squeezed and p.foot.leads(command)) for p in self.probes):
            pace = -_GIVING_ROOM
        stepper.drive(stepper.limit(command.scaled(pace), most))
        return room

    def _expected_z(self, probe: Probe) -> float | None:
        if probe.outlook:
            return probe.outlook.ground
        foretells = self.footholds.is_smooth or self.stepper.is_numb
        return self.footholds.plane.at(probe.xy) if foretells else None

    def _swing_time(self, lift: float, probe_speed: float) -> float:
        """Seconds in the air at full haste, on ground as high as the last."""
        tuning, how = self.stepper.tuning, self.manner
        across = _ACROSS * tuning.stroke / (how.travel_speed * tuning.max_speed)
        up = lift / (tuning.feel.rise_speed * tuning.lift_speed)
        return how.set_off * up + how.come_down * across + lift / probe_speed + _DELAYS

    def _lift_the_next(
        self, command: Twist, stroke: float, probe_speed: float, most_hurry: float
    ) -> None:
        stepper, tuning = self.stepper, self.stepper.tuning
        legs = self._next_legs(command)
        # A foot that is about to leave need not find the ground first.
        if any(f.swing and (f.swing.has_left or f.leg not in legs) for f in stepper.feet):
            return
        if self._stepping:
            took = (stepper.tick - self._stepping[0].foot.lifted_at) * TICK - self.manner.overlap
            surprise = clip(took / self._planned, *_SLOWNESS) - self._slowness
            self._slowness += _TIMING_GAIN * surprise
        speed, lift = command.fastest(stepper.homes), tuning.feel.clearance * tuning.probe_lift
        hurry = clip((speed / tuning.max_speed - _UNHURRIED) / (_HURRIED - _UNHURRIED), 0.0, 1.0)
        self.manner = manner(tuning.feel, hurry * most_hurry)
        if self.footholds.is_smooth:
            excess = self._swing_time(lift, probe_speed) - self._time_for(stroke, speed)
            lowest = min(stepper.robot.stances["normal"].lift, lift)
            lift = clip(lift - excess * probe_speed, lowest, lift)
        quickest = self._swing_time(_SEEN * lift if self._sees_its_way else lift, probe_speed)
        allowed = max(self._time_for(_EASY * min(stroke, stepper.formation.stroke), speed), TICK)
        haste = max((quickest / allowed) ** (1 / _HASTE_POWER), self._behind)
        self._haste = clip(haste, _LEAST_HASTE, 1.0)
        self._planned = quickest / self._haste**_HASTE_POWER
        feet = [stepper.feet[leg] for leg in legs]
        self._stepping = [self.lift(foot, foot.home, lift, command) for foot in feet]

    def _time_for(self, stroke: float, speed: float) -> float:
        """The seconds that a step may be planned to take, while the others use this stroke."""
        overlap, others = self.manner.overlap, len(self.stepper.turns) - 1
        return ((stroke / speed - overlap) / others - overlap) / self._slowness

    def _next_legs(self, command: Twist) -> tuple[int, ...]:
        """The groups take turns; but from rest the one with least stroke left goes first."""
        feet, order = self.stepper.feet, self.stepper.turns.order(command)
        if hanging := [legs for legs in order if any(feet[leg].parked for leg in legs)]:
            return hanging[0]
        if not self._stepping:
            return min(order, key=lambda legs: _ahead([feet[leg] for leg in legs], command))
        last = max(order, key=lambda legs: min(feet[leg].lifted_at for leg in legs))
        return order[(order.index(last) + 1) % len(order)]

    def _safe_pace(self) -> float:
        """The share of the command that is safe while feet are overdue, or hooked."""
        pace, overdue = 1.0, _OVERDUE_ON_A_FLOOR if self.footholds.is_smooth else _OVERDUE
        for probe in self.probes:
            if probe.is_coming_free:
                pace = 0.0
            elif probe.is_lowering:
                pace = min(pace, 2.0 - 2.0 * self.footholds.depth(probe.foot) / overdue)
        return 0.0 if self.stumbling else clip(pace, 0.0, 1.0)


def _ahead(feet: list[Foot], command: Twist) -> float:
    """A measure of how far the hindmost of these feet is ahead of its home."""
    return min(((f.xy - f.home) * command.at(f.home).conjugate()).real for f in feet)
