"""How far the seen heights have drifted from odometry's, as each footfall shows."""

import numpy as np

from hexapod_control.ground.relief import Relief
from hexapod_control.ground.sighting import Points
from hexapod_control.signals import Floats

_ANOTHER_SURFACE = 0.02  # m; a foot that misses by so much more than the others is beside an edge
_STIFFNESS = 8.0  # cells: the spread of the feet at which half of a tilt is believed


class Drift:
    """A plane through what each leg's latest footfall missed the seen height by.

    It tilts, since the ground under the hind feet was seen longer ago than that in front.
    """

    def __init__(self, relief: Relief) -> None:
        self._relief = relief
        self._misses: dict[int, tuple[complex, float]] = {}  # by leg: where, and by how much
        self._centre, self._rise, self._slope = 0j, 0.0, 0j

    def rise(self, points: Points) -> Floats:
        """Metres to add to the relief's heights at these points."""
        rise: Floats = self._rise + ((points - self._centre) * self._slope.conjugate()).real
        return rise

    def footfall(self, leg: int, xy: complex, z: float) -> None:
        """A foot has come to bear a load at this place in `odom`."""
        self._misses.pop(leg, None)
        if np.isfinite(miss := z - self._relief.height[self._relief.cells(np.array([xy]))[0]]):
            self._misses[leg] = xy, float(miss)
        if not self._misses:
            self._rise, self._slope = 0.0, 0j
            return
        places, misses = (np.array(column) for column in zip(*self._misses.values(), strict=True))
        # What was believed so far counts as one more foot, so that a lone stray one is outvoted.
        agree = abs(misses - np.median([*misses, self._rise])) < _ANOTHER_SURFACE
        if agree.any():
            places, misses = places[agree], misses[agree]
            self._centre, self._rise = complex(places.mean()), float(misses.mean())
            arms = places - self._centre
            spread = (abs(arms) ** 2).sum() / 2 + (_STIFFNESS * self._relief.cell) ** 2
            self._slope = complex(arms @ (misses - self._rise) / spread)
