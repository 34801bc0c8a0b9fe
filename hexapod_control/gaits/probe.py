"""A swing that goes up, forwards, then down until the foot feels the ground."""

from collections.abc import Callable
from enum import Enum, auto
from math import copysign, sqrt

from hexapod_control.gaits.stepper import Foot, Stepper, Swing
from hexapod_control.gaits.twist import Twist
from hexapod_control.robot.model import TICK
from hexapod_control.signals import State
from hexapod_control.smoothing import approach, clip, smoothstep

LEGROOM = 0.1
"""Of the stroke: a feeling leg stays this far from straight, where its servos feel nothing."""
MOST_LAG = 0.025
"""Metres by which a landed foot's target may come back to where the foot is."""

_RISE_SPEED = 1.7  # of the gait's lift speed
_SPEEDING_UP = 0.09  # s to reach that speed
_TRAVEL_SPEED = 1.55  # mean, of the gait's top speed
_GENTLE = 0.3  # of the probing speed
_NEAR = 0.006  # m from the expected ground in which the foot is gentle
_SLOWING = 12.0  # m/s faster for each metre further away
_CLEAR = 0.02  # m above the last foothold from which the foot is surely in the air
_STILL_SINKING = 0.0004  # m a tick by which the body lengthens the search
_SET_OFF = 0.55  # of the rise still to go
_TURNING_TICKS = 3
_SEARCH_TICKS = 8  # at the leg's lowest, before there is said to be no ground

Touch = Callable[["ProbeSwing", State], bool]
"""Says whether a lowering foot has met the ground."""


def ceiling(stepper: Stepper, leg: int, spread: float = 1.15) -> float:
    """The highest z for a foot that may go out to `spread` times the stance's reach."""
    hip = stepper.workspace.origins[leg]
    return stepper.workspace.heights(leg, hip + spread * (stepper.homes[leg] - hip))[1]


class Stage(Enum):
    """The parts of a probing swing, in order."""

    UNLOAD = auto()
    RISE = auto()
    TRAVEL = auto()
    LOWER = auto()


class ProbeSwing(Swing):
    """Heights are z in `base_link`, in metres. `goal` is fixed to the ground; the gait may move it.

    The stepper keeps the foot within reach, so the path slopes as Mrva's does (2014, 4.4): out
    when the foot is high and in when it is low.
    """

    def __init__(self, stepper: Stepper, foot: Foot, apex: float, touched: Touch) -> None:
        super().__init__(foot)
        self._tuning, self._touched = stepper.tuning, touched
        self.legroom = LEGROOM * stepper.tuning.stroke
        self._ceiling = ceiling(stepper, foot.leg)
        self._floor = stepper.workspace.heights(foot.leg, stepper.homes[foot.leg])[0] + self.legroom
        self.apex = apex
        self.haste = 1.0
        """The share of its top speeds at which the foot moves. A slow foot lands gently."""
        self.probe_speed = stepper.tuning.probe_speed
        self.expected_z: float | None = None
        """Where the ground should be, if it is smooth enough to tell. The foot slows there."""
        self.stage = Stage.UNLOAD
        self.has_left = False
        self.held = False
        """For one tick, the gait keeps the foot on the ground or at the top of its swing."""
        self.travel = 0.0
        self.gave_up = False
        self._settled_for = self.at_floor_for = 0
        self._travel_time = 0.0
        self._speed = 0.0
        self._felt = False
        self._start_z = foot.z
        self.origin_z = foot.true_z

    @property
    def groundless(self) -> bool:
        """Whether the foot has gone as low as it can and found nothing."""
        return self.at_floor_for > _SEARCH_TICKS

    @property
    def turning(self) -> bool:
        """Whether the leg is still turning from forwards to down, when its lag is least known."""
        return self._settled_for <= _TURNING_TICKS

    def shift(self, rise: float) -> None:
        super().shift(rise)
        self.apex += rise
        self._start_z += rise
        if rise > _STILL_SINKING:
            self.search_on()

    def search_on(self) -> None:
        """Do not give up yet, because the body is still bringing the foot lower."""
        self.at_floor_for = min(self.at_floor_for, 1)

    def restart(self, apex: float) -> None:
        """Go up from here, then on to the goal."""
        self.apex, self._start_z, self.travel, self.stage = apex, self.foot.z, 0.0, Stage.RISE
        self._settled_for = self.at_floor_for = 0

    def turn_back(self) -> None:
        """Return to the last foothold."""
        self.goal = self.origin
        self.restart(self.foot.true_z if self.has_left else self.origin_z)

    def lower_here(self) -> None:
        """Give up the rest of the way."""
        self.goal, self.travel, self.stage = self.xy, 1.0, Stage.LOWER
        self.gave_up = True

    def step(self, velocity: Twist, state: State) -> bool:
        foot = self.foot
        felt, self._felt = self._felt, self.stage == Stage.LOWER and self._touched(self, state)
        # At its lowest a leg feels least, so one tick is not believed.
        if self._felt and (felt or not self.at_floor_for):
            x, y, z = state.deflection[foot.leg].tolist()
            self._land(complex(x, y), z)
            return True
        apex = min(self.apex, self._ceiling) - foot.offset
        if self.stage == Stage.UNLOAD and foot.bearing == 0.0 and not self.held:
            self.stage = Stage.RISE
        if self.stage == Stage.RISE and self._risen(apex, float(state.deflection[foot.leg, 2])):
            self.stage = Stage.TRAVEL
            time = abs(self.goal - self.xy) / (_TRAVEL_SPEED * self._tuning.max_speed)
            self._travel_time = max(time, 5 * TICK) / sqrt(self.haste)
        if self.stage in (Stage.TRAVEL, Stage.LOWER) and self.travel < 1.0:
            done = smoothstep(self.travel)
            self.travel = min(self.travel + TICK / self._travel_time, 1.0)
            self.xy += (self.goal - self.xy) * (smoothstep(self.travel) - done) / (1.0 - done)
        if self.stage == Stage.TRAVEL and self.travel > 0.7 and not self.held:
            self.stage = Stage.LOWER
        self.held = False
        self.has_left = self.stage != Stage.UNLOAD
        self._move_vertically(apex)
        # Near its inner limit a leg folds faster than its servos can follow.
        self.headroom = max(self.headroom, min(0.6 * (foot.z - self._start_z), _CLEAR))
        high = self.stage != Stage.LOWER or foot.z > apex - _CLEAR
        self.airborne = high and foot.z > self._start_z + _CLEAR
        # A gait that took over this swing may not know that it can fail.
        return self.at_floor_for > 3 * _SEARCH_TICKS

    def _land(self, aside: complex, above: float) -> None:
        """End the swing, with the true foot so many metres from its target."""
        self.xy = self.foot.xy
        self.foot.z += clip(above, 0.0, MOST_LAG)
        self.headroom = self.legroom = 0.0

    def _risen(self, apex: float, lag: float) -> bool:
        """Whether the foot is high enough to set off. `lag` is the true foot's, in metres up."""
        return apex - self.foot.z <= max(_SET_OFF * (apex - self._start_z), 0.002)

    def _move_vertically(self, apex: float) -> None:
        foot = self.foot
        rise_speed = _RISE_SPEED * self._tuning.lift_speed * sqrt(self.haste)
        acceleration = rise_speed / _SPEEDING_UP
        if self.stage == Stage.LOWER:
            self._settled_for += self.travel == 1.0
            wanted = -self._lowering_speed()
        elif self.stage == Stage.UNLOAD:
            wanted = 0.0
        else:
            left = abs(apex - foot.z)
            wanted = copysign(
                min(rise_speed, sqrt(acceleration * left), left / TICK), apex - foot.z
            )
        self._speed = approach(self._speed, wanted, acceleration * TICK)
        z = foot.z + self._speed * TICK
        floor = min(self._floor - foot.offset, foot.z)
        at_floor = self.stage == Stage.LOWER and z <= floor + 0.001
        self.at_floor_for = self.at_floor_for + 1 if at_floor else 0
        foot.z = max(z, floor)

    def _lowering_speed(self) -> float:
        fastest, z = self.probe_speed, self.foot.true_z
        away = z - self._floor
        if self.expected_z is None:
            return min(fastest * self.haste, _GENTLE * fastest + _SLOWING * max(away, 0.0))
        away = min(away, abs(z - self.expected_z) - _NEAR)
        return min(fastest, _GENTLE * fastest + _SLOWING * max(away, 0.0))
