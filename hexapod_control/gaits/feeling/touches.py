"""Telling a foot on lower ground from a shin on an edge, which feels the same to the servos."""

from collections import deque
from math import inf

from hexapod_control.gaits.stepping.foot import Foot
from hexapod_control.gaits.stepping.stepper import Stepper
from hexapod_control.signals import State
from hexapod_control.smoothing import shorten

_FURTHER_IN = 0.3  # of the stroke, from one touch to the next
# Of that way, which a worn leg does not go in full. On a floor, what stops it short is likelier
# the face of a drop than of a stair.
_CAME_IN, _CAME_IN_ON_A_FLOOR = 0.55, 0.8
_AS_HIGH = 0.008  # m between two touches on one step
_HOP = 0.024  # m: more than a loaded leg's play and flex
_MOST = 3  # touches
_LASTING = 4  # ticks
_REMEMBERED_TICKS = 8  # more than a touch goes unnoticed


class Touches:
    """A low touch is made again, further in. Ground is as high there, and a shin's edge is not.

    One serves one foothold. Heights are z in `base_link`, and all lengths are metres.
    """

    def __init__(self, stepper: Stepper, foot: Foot) -> None:
        self._stepper, self._foot, self._hip = stepper, foot, stepper.workspace.origins[foot.leg]
        self._further_in = _FURTHER_IN * stepper.tuning.stroke
        self.doubts_below = -inf
        self.doubted = 0
        """The touches so far that were not believed."""
        self.felt_for = self.late = 0
        """Ticks for which the present touch has been known, and since it began."""
        self.found_an_edge = False
        """Whether it gives up: on a floor if the second touch is unlike the first, else later."""
        self._heights: deque[float] = deque(maxlen=_REMEMBERED_TICKS)
        self._height, self._place = -inf, 0j  # of the last such touch, and from the hip

    @property
    def next_try(self) -> tuple[complex, float]:
        """Where to touch again, and the z to go over: just free at first, then above the edge."""
        place = self._hip + self._place - shorten(self._place, self._further_in)
        return place, (self._height if self.doubted == 1 else self.doubts_below) + _HOP

    def follow(self, state: State) -> None:
        """Note the foot's measured height, once a tick."""
        self._heights.appendleft(self._foot.z + float(state.deflection[self._foot.leg, 2]))

    def is_felt(self, state: State, surprising_above: float) -> bool:
        """Whether a lowering foot touches. Servos feel things in mid-air too, but not for long."""
        leg = self._foot.leg
        self.felt_for = (self.felt_for + 1) * bool(state.body.contact[leg])
        self.late = int(state.touch_ticks[leg]) if self.felt_for == 1 else self.late + 1
        by_a_sole = state.sensed[leg] and not state.touch_ticks[leg]
        is_odd = self.height() > surprising_above and not by_a_sole
        return self.felt_for >= (_LASTING if is_odd else 1)

    def shift(self, rise: float) -> None:
        """The ground has risen by this much."""
        self._height += rise
        self._heights = deque((z + rise for z in self._heights), _REMEMBERED_TICKS)

    def height(self, ticks_ago: int = 0) -> float:
        """The foot's measured z, or the oldest that is remembered."""
        if not self._heights:
            return self._foot.true_z
        return self._heights[min(ticks_ago, len(self._heights) - 1)] + self._foot.offset

    def believes(self, height: float, state: State, on_a_floor: bool) -> bool:
        """Take a touch at this height."""
        stepper = self._stepper
        place = complex(*state.body.feet[self._foot.leg, :2].tolist()) - self._hip
        came = (abs(self._place) - abs(place)) / self._further_in
        # The ground may be level, or lie as the body does.
        downhill = complex(*state.body.balance.tolist()) / stepper.stance.depth
        rise = (downhill * (place - self._place).conjugate()).real
        as_high = min(rise, 0.0) - _AS_HIGH < height - self._height < max(rise, 0.0) + _AS_HIGH
        # Even a second touch as high as the floor may be that of a foot that clings to its lip.
        has_failed = on_a_floor and self.doubted > 0 and self.doubts_below > -inf
        is_high = height >= self.doubts_below and not has_failed
        if is_high or (as_high and came > (_CAME_IN_ON_A_FLOOR if on_a_floor else _CAME_IN)):
            return True
        self.felt_for = 0
        self._height, self._place, self.doubted = height, place, self.doubted + 1
        self.found_an_edge = has_failed or self.doubted >= _MOST
        return False
