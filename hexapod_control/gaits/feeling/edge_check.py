"""Telling a foot on the ground from a shin on an edge, which feels the same to the servos."""

from math import inf

from hexapod_control.robot.model import TICK
from hexapod_control.signals import State

_GEAR_FRICTION = 0.1  # of the weight, as a force at the foot
_LIFT = 0.016  # m: more than a loaded leg's play and flex, and less than a shin's overlap
_LENGTH = 0.22  # of the stroke
_RESISTED = 0.5  # of that length, which the foot fails to follow
_CAME_IN = 0.75  # of that length
_AS_HIGH = 0.008  # m between two touches on one step
_LIFTED, _DRAWN_IN = 0.09, 0.28  # s into a test, with the servos' lag


class EdgeCheck:
    """Lifted by a hair, a foot on the ground can be drawn in, and a shin on an edge cannot.

    Under the thin top of a table it can. So below a floor the foot touches again, further in:
    it must get there, and find ground that is as high, or else the floor itself.

    One serves one descent of a foot. Heights are z in `base_link`, and all lengths are metres.
    """

    def __init__(self, leg: int, stroke: float) -> None:
        self._leg = leg
        self.length = _LENGTH * stroke
        """How far the foot is drawn in."""
        self.doubts_below = -inf
        self.is_done = self.found_an_edge = False
        self._height, self._elapsed = -inf, 0.0
        self._first_reach: float | None = None

    @property
    def has_lifted(self) -> bool:
        """Whether the foot has had the time to leave the ground."""
        return self._elapsed > _LIFTED

    @property
    def has_drawn_in(self) -> bool:
        """Whether a free foot would have followed by now."""
        return self._elapsed > _DRAWN_IN

    def shift(self, rise: float) -> None:
        """The ground has risen by this much."""
        self._height += rise

    def take_touch(self, height: float, reach: float) -> bool:
        """Note a touch at this height and distance from the hip, and say whether it is in doubt."""
        if self._first_reach is not None:
            came_in = self._first_reach - reach > _CAME_IN * self.length
            agrees = abs(height - self._height) < _AS_HIGH or height > self.doubts_below
            self.is_done, self.found_an_edge = True, not (came_in and agrees)
            return False
        # A test that was passed well above this touch was of nothing but the air.
        self.is_done &= height > self._height - _LIFT
        return height < self.doubts_below and not self.is_done

    def begin(self, height: float) -> None:
        """Start to test the touch at this height."""
        self._height, self._elapsed = height, 0.0

    def repeat(self, height: float, reach: float) -> float:
        """Test this touch by another. Returns the z that the foot should go over on its way."""
        self._height, self._first_reach = height, reach
        return height + 1.5 * _LIFT

    def lifted_from(self, z: float, state: State) -> float:
        """The z to command, so that a foot which touched at `z` is just free."""
        return z + _LIFT + self._slack(state)

    def tick(self) -> None:
        """Count a tick of the test."""
        self._elapsed += TICK

    def conclude(self, outwards: complex, barred: complex, state: State) -> float:
        """Judge the test, and return how far the foot lags outwards, beyond its gears' friction.

        `barred` is the part of the way that was out of the leg's reach, and so proves nothing.
        """
        x, y, _ = state.deflection[self._leg].tolist()
        lag = ((complex(x, y) + barred) * outwards.conjugate()).real / abs(outwards)
        held_back = lag - self._slack(state)
        self.is_done, self.found_an_edge = True, held_back > _RESISTED * self.length
        return held_back

    def _slack(self, state: State) -> float:
        """Metres by which the friction in its gears can hold a foot from its goal."""
        return float(state.body.give[self._leg]) * _GEAR_FRICTION * state.body.weight
