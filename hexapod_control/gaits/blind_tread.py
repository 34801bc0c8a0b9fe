"""Mrva's blind-tread gait (2014, chapter 5): one leg at a time, by servo positions alone.

A leg goes up, forwards, then down until its soft servos fall behind their goals. A plane is then
fitted through the six feet, and the body moves over their centre, parallel to it.
"""

from cmath import phase
from math import ceil

from hexapod_control.gaits.base import Gait
from hexapod_control.gaits.probe import ProbeSwing, Stage
from hexapod_control.gaits.stepper import Stepper
from hexapod_control.gaits.twist import STILL, Twist
from hexapod_control.kinematics.plane import Plane, fit_plane
from hexapod_control.robot.model import LEG_NAMES, TICK
from hexapod_control.signals import Notice, State
from hexapod_control.smoothing import shorten, smoothstep

ORDER = tuple(LEG_NAMES.index(name) for name in ("lf", "rr", "lm", "rf", "lr", "rm"))

_CONTACT = 0.6  # of a standing foot's even share of the weight
_LONGEST_S0 = 0.7  # of the stroke
_STEPS_AHEAD = 3.5  # the body advances 2/7 S0 a step (equation 27)
_LEVELLING_SPEED = 0.35  # of the gait's top speed


class BlindTread(Gait):
    """The command sets S0, the distance from a leg's home to its next foothold."""

    feels_ground = True
    soft = True
    fits_plane = True
    """Mrva's experiment in 6.1 turns this off, and the body then drifts."""

    def __init__(self, stepper: Stepper) -> None:
        super().__init__(stepper)
        oldest = min(ORDER, key=lambda leg: stepper.feet[leg].lifted_at)
        self._turn = ORDER.index(oldest)
        self._steps = 0
        self._step_time = 1.1
        self._swing: ProbeSwing | None = None
        self._levelling: list[tuple[Twist, Plane]] = []
        self._began_at = stepper.tick

    @property
    def busy(self) -> bool:
        return super().busy or bool(self._levelling) or self._swing is not None

    def step(self, command: Twist, state: State) -> None:
        stepper = self.stepper
        command = self.unless_blocked(command)
        if self._swing and self._swing.foot.swing is None:
            self._swing = None
            self._plan_levelling(state)
        if self._levelling:
            self._level(*self._levelling.pop())
            return
        stepper.drive(STILL)
        if self._swing:
            self._give_up_if_groundless(self._swing, command)
        elif command == STILL:
            self._steps = 0
        elif not stepper.swinging and stepper.velocity == STILL:
            self._lift_next(command)

    def _lift_next(self, command: Twist) -> None:
        stepper, tuning = self.stepper, self.stepper.tuning
        if self._steps:
            self._step_time += 0.3 * ((stepper.tick - self._began_at) * TICK - self._step_time)
        foot = stepper.feet[ORDER[self._turn]]
        self._turn, self._steps = (self._turn + 1) % 6, self._steps + 1
        self._began_at = stepper.tick
        lead = _STEPS_AHEAD * self._step_time
        command = stepper.limit(command, _LONGEST_S0 * tuning.stroke / lead)
        ramp = min(self._steps / 6, 1.0)  # equation 30
        self._swing = ProbeSwing(stepper, foot, foot.rest_z + tuning.probe_lift, _touched)
        self._swing.goal = command.carry(foot.home, -lead * ramp)
        stepper.lift(self._swing)

    def _give_up_if_groundless(self, swing: ProbeSwing, command: Twist) -> None:
        if swing.stage == Stage.LOWER and swing.at_floor_for > 8:
            if swing.goal == swing.origin:
                swing.foot.swing = None
            swing.goal = swing.origin
            swing.restart(swing.origin_z + self.stepper.tuning.probe_lift / 2)
            self.block(Notice.NO_GROUND, command)

    def _plan_levelling(self, state: State) -> None:
        stepper, feet = self.stepper, self.stepper.feet
        # On a slope the weight falls downhill of the body, so the feet gather there.
        offset = shorten(complex(*state.body.balance.tolist()), 0.4 * stepper.tuning.stroke)
        offset -= shorten(offset, 0.1 * stepper.tuning.stroke)
        for foot, home in zip(feet, stepper.homes, strict=True):
            foot.home = home + offset
        centre, home_centre = sum(f.xy for f in feet) / 6, sum(f.home for f in feet) / 6
        turn = phase(sum((f.xy - centre) * (f.home - home_centre).conjugate() for f in feet))
        move = Twist(centre - home_centre, turn)
        plane = fit_plane([f.xy for f in feet], [f.z - f.rest_z for f in feet])
        if not self.fits_plane:
            plane = Plane(plane.height, 0j)
        furthest = max(move.fastest(stepper.homes), *(abs(plane.at(f.xy)) for f in feet))
        ticks = max(ceil(furthest / (_LEVELLING_SPEED * stepper.tuning.max_speed * TICK)), 3)
        parts = [smoothstep((i + 1) / ticks) - smoothstep(i / ticks) for i in range(ticks)]
        self._levelling = [
            (move.scaled(part / TICK), Plane(plane.height * part, plane.slope * part))
            for part in parts
        ]

    def _level(self, velocity: Twist, plane: Plane) -> None:
        self.stepper.move(velocity.scaled(self.stepper.room_for(velocity)))
        for foot in self.stepper.feet:
            foot.xy += plane.slope * (foot.z - foot.rest_z)
            foot.z -= plane.at(foot.xy)


def _touched(swing: ProbeSwing, state: State) -> bool:
    """The servo forces are scaled by the robot's own standing load, so the threshold is too."""
    leg = swing.foot.leg
    return bool(state.fresh[leg] and state.servo_forces[leg, 2] > _CONTACT * state.body.weight / 6)
