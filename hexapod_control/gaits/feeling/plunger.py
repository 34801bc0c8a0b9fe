"""The up and down of a feeling step. Heights are true z in `base_link`, in metres."""

from math import copysign, inf, sqrt

from hexapod_control.gaits.stepping.foot import Foot
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.robot.model import TICK
from hexapod_control.signals import State
from hexapod_control.smoothing import approach

ARRIVED = 0.002  # m
_SPREAD = 1.3  # of the stance's reach, to which a raised foot may go out
_ABOVE_THE_BODY = 0.2  # of the probing lift; the body could not follow a foot any higher
_SPEEDING_UP = 0.09  # s to full speed; the servos' lag is least known while their speed changes
_SEEKING_UP = 0.2  # s to full speed for a standing foot, whose ground is usually a hair away
_BLOW, _NOTICING = 0.9, 2 * TICK  # of the weight that a stiff leg may push, in the time to notice
_LEAST_PACE = 0.7  # of the probing speed; slower servos stick and slip, which feels like ground
_GENTLE = 0.5  # of the probing speed, near ground that is expected
_SLOWING = 12.0  # m/s faster for each metre further from it
_SEARCH = 0.25  # s at the leg's lowest, before nothing is said to be there


class Plunger:
    """Each tick takes one of `rise`, `sink` and `seek`."""

    def __init__(self, stepper: Stepper, foot: Foot) -> None:
        tuning, heights = stepper.tuning, stepper.workspace.heights
        hip, home = stepper.workspace.origins[foot.leg], stepper.homes[foot.leg]
        self._foot, self._is_numb, self._start_z = foot, stepper.is_numb, foot.true_z
        self._rise_speed = tuning.feel.rise_speed * tuning.lift_speed
        highest = heights(foot.leg, hip + _SPREAD * (home - hip))[1]
        self.ceiling = min(highest, _ABOVE_THE_BODY * tuning.probe_lift)
        self.floor = stepper.lowest(foot)
        self.haste, self.probe_speed = 1.0, tuning.probe_speed
        """A share of the top speeds, and the m/s at which the foot feels."""
        self.expected_z: float | None = None
        self.at_floor_for = self._speed = 0.0

    @property
    def is_exhausted(self) -> bool:
        """Whether the foot has gone as low as it can, and found nothing."""
        return self.at_floor_for > _SEARCH

    def shift(self, rise: float) -> None:
        """The ground has risen by this much."""
        self._start_z += rise
        if rise > ARRIVED * TICK / _SEARCH:  # the body is still bringing the foot lower
            self.at_floor_for = 0.0

    def rise(self, apex: float) -> None:
        """Go to a height, and stay there."""
        fastest, left = self._rise_speed * sqrt(self.haste), apex - self._foot.true_z
        speed = min(fastest, sqrt(fastest / _SPEEDING_UP * abs(left)), abs(left) / TICK)
        self._move(copysign(speed, left), fastest / _SPEEDING_UP, self.floor)

    def sink(self, state: State, gently: bool) -> None:
        """Feel for a new foothold. A foot that cannot feel stops where it expects the ground."""
        fastest, away, floor = self._fastest(state), inf, self.floor
        if gently:
            fastest *= _GENTLE
        elif self.expected_z is None:
            fastest *= self.haste
        else:
            away = abs(self._foot.true_z - self.expected_z)
        if self._is_numb:
            floor = max(floor, self._start_z if self.expected_z is None else self.expected_z)
        self._lower(fastest, away, self._rise_speed * sqrt(self.haste) / _SPEEDING_UP, floor)

    def seek(self, state: State) -> None:
        """Feel for the foothold that a standing foot has lost."""
        away = (self._start_z - self._foot.true_z) / 2
        self._lower(self._fastest(state), away, self.probe_speed / _SEEKING_UP, self.floor)

    def _fastest(self, state: State) -> float:
        leg = self._foot.leg
        give = float(state.body.give[leg]) * (not state.sensed[leg])
        bearable = _BLOW * state.body.weight * give / _NOTICING if give else inf
        return min(self.probe_speed, max(bearable, _LEAST_PACE * self.probe_speed))

    def _lower(self, fastest: float, away: float, acceleration: float, floor: float) -> None:
        room, waited = self._foot.true_z - floor, self.at_floor_for
        speed = min(fastest, _GENTLE * fastest + _SLOWING * max(min(away, room), 0.0))
        self._move(-speed, acceleration, floor)
        self.at_floor_for = waited + TICK if room < ARRIVED else 0.0

    def _move(self, speed: float, acceleration: float, floor: float) -> None:
        self._speed, self.at_floor_for = approach(self._speed, speed, acceleration * TICK), 0.0
        self._foot.z += max(self._speed * TICK, min(floor - self._foot.true_z, 0.0))
