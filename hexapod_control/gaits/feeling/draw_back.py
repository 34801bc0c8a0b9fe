"""Drawing a foot back from where it landed, since a round foot would roll off a brink."""

from hexapod_control.robot.model import TICK
from hexapod_control.signals import State

_HOP, _HIGHEST = 0.12, 1.0  # of the way back
_RISING = 0.15  # of that way in each tick, for a foot that does not come
_LAG = 4 * TICK  # after which a free foot has come half of the way
_FOLLOWED = 0.55  # of the way


class DrawBack:
    """A foot that has landed on a lip is held by it, so it lifts until it comes free.

    Without `checks` it only slides. Lengths are metres, and `way` is x + iy.
    """

    def __init__(self, leg: int, way: complex, checks: bool) -> None:
        self._leg, self._way = leg, way
        self._elapsed = self._hop = 0.0
        self.is_done = not (checks and way)

    def rise(self, left: complex, state: State) -> float:
        """How much higher the foot should go in this tick, with so much of the way `left`."""
        if self.is_done:
            return 0.0
        length, before = abs(self._way), self._hop
        self._elapsed += TICK
        behind = left - complex(*state.deflection[self._leg, :2].tolist())
        late = self._elapsed > _LAG
        self._hop = max(self._hop + late * _RISING * length, _HOP * length)
        has_come = self._elapsed > 2 * TICK and (behind / self._way).real < 1.0 - _FOLLOWED
        if has_come or self._hop > _HIGHEST * length:  # what still holds it is no lip
            self.is_done, self._hop = True, 0.0
        return self._hop - before
