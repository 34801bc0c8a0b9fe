"""How far the seen ground has drifted from odometry, as each footfall shows."""

import numpy as np

from hexapod_control.ground.relief import Relief
from hexapod_control.ground.sighting import Points
from hexapod_control.signals import Floats

_STEPS = np.linspace(-0.09, 0.09, 7)
_SLIPS: Points = (_STEPS[:, None] + 1j * _STEPS).ravel()  # metres, for each metre walked
_UNLIKELINESS = (abs(_SLIPS) / 0.04) ** 2
_REMEMBERED = 0.95  # of the evidence on the slip, at each footfall
_NOISE = 0.008  # m between a foot and the height seen under it
_ANOTHER_SURFACE = 0.02  # m; a foot that misses by more than the others is beside an edge
_STIFFNESS = 8.0  # cells: the spread of the feet at which half of a tilt is believed


class Drift:
    """Odometry slips, so a cell is out of place by a share of the way walked since it was seen.

    Only a foot near an edge tells that. Every foot tells how far the heights are out.
    """

    def __init__(self, relief: Relief) -> None:
        self._relief = relief
        self._evidence = np.zeros(len(_SLIPS))
        self.slip = 0j
        self._misses: dict[int, tuple[complex, float]] = {}  # by leg: where, and by how much
        self._centre, self._rise, self._slope = 0j, 0.0, 0j

    def on_the_map(self, points: Points) -> Points:
        """Where the relief has the ground that is now at these points of `odom`."""
        if not self.slip:
            return points
        return points + self.slip * self._relief.ages(self._relief.cells(points))

    def rise(self, points: Points) -> Floats:
        """Metres to add to the relief's heights at these points."""
        rise: Floats = self._rise + ((points - self._centre) * self._slope.conjugate()).real
        return rise

    def footfall(self, leg: int, xy: complex, z: float) -> None:
        """A foot has come to bear a load at this place in `odom`."""
        relief, place = self._relief, np.array([xy])
        candidates = xy + _SLIPS * relief.ages(relief.cells(place))
        misses = z - relief.height[relief.cells(candidates)]
        if not np.isnan(misses).all():
            surprise = np.fmin(abs(misses - self.rise(place)), _ANOTHER_SURFACE) / _NOISE
            surprise[np.isnan(misses)] = surprise[~np.isnan(misses)].mean()
            self._evidence = _REMEMBERED * self._evidence + surprise**2
            odds = self._evidence + _UNLIKELINESS
            likelihood = np.exp((odds.min() - odds) / 2)
            self.slip = complex(likelihood @ _SLIPS / likelihood.sum())
        self._misses.pop(leg, None)
        if np.isfinite(miss := z - relief.height[relief.cells(self.on_the_map(place))[0]]):
            self._misses[leg] = xy, float(miss)
        self._fit()

    def _fit(self) -> None:
        if not self._misses:
            self._rise, self._slope = 0.0, 0j
            return
        places, misses = (np.array(column) for column in zip(*self._misses.values(), strict=True))
        # Odometry's own word counts as one more foot, so that a lone stray one is outvoted.
        agree = abs(misses - np.median([*misses, self._rise])) < _ANOTHER_SURFACE
        if agree.any():
            places, misses = places[agree], misses[agree]
            self._centre, self._rise = complex(places.mean()), float(misses.mean())
            arms = places - self._centre
            spread = (abs(arms) ** 2).sum() / 2 + (_STIFFNESS * self._relief.cell) ** 2
            self._slope = complex(arms @ (misses - self._rise) / spread)
