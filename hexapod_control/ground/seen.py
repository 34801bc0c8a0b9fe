"""The seen ground as the gait asks about it.

Points are x + iy in the gait's frame. Heights are above the body, along the vertical, as a foot's
`true_z` is on a level body. Metres.
"""

from collections.abc import Sequence
from math import ceil
from statistics import fmean
from typing import NamedTuple

import numpy as np

from hexapod_control.ground.barriers import Barriers, Limits, find_barriers
from hexapod_control.ground.drift import Drift
from hexapod_control.ground.map import DRIFT
from hexapod_control.ground.marks import Marks
from hexapod_control.ground.relief import Relief
from hexapod_control.ground.sighting import Points, Seen, Sign
from hexapod_control.signals import Floats

_AROUND = 4  # cells within which an edge is looked for
_SQUARE = np.arange(-_AROUND, _AROUND + 1)[:, None] + 1j * np.arange(-_AROUND, _AROUND + 1)
_DISC: Points = _SQUARE[abs(_SQUARE) <= _AROUND]
_NEIGHBOURS: Points = _SQUARE[abs(_SQUARE) < 1.5]
_STEP = 0.6  # cells of height that make an edge, beyond the doubt and the slope
_SLOPE = 0.2
_SHIN = 0.35  # of a rise, by which a shin may lean towards it as the body goes by


class Spot(NamedTuple):
    """The ground's height at a point, and one standard deviation of that."""

    height: float
    doubt: float


class SeenGround:
    """It is false until something has been seen, so that a blind robot pays nothing for it."""

    def __init__(self, cell: float) -> None:
        self.relief, self.marks = Relief(cell), Marks(cell)
        self.drift = Drift(self.relief)
        self.widest_clearance = (_AROUND - 0.5) * cell
        """What `clearances` gives where there is no edge in sight."""
        self._origin, self._axis, self._height = 0j, 1 + 0j, 0.0
        self._floors: dict[int, float] = {}
        self._barriers: tuple[tuple[int, Limits], Barriers] | None = None

    def __bool__(self) -> bool:
        return bool(self.relief.revision)

    @property
    def floor(self) -> float:
        """The mean height of each leg's latest foothold, in `odom`."""
        return fmean(self._floors.values()) if self._floors else self._height

    def take(self, seen: Seen) -> None:
        """Add what the sensors have handed on."""
        beams = seen.records["sign"] >= Sign.BEAM
        if beams.any():
            self.marks.take(seen.records[beams], self.relief.walked)
        if not beams.all():
            self.relief.take(seen.records)

    def follow(self, origin: complex, axis: complex, height: float, walked: float) -> None:
        """Take where the gait's frame is in `odom`, and the metres that the feet have gone."""
        self._origin, self._axis, self._height = origin, axis, height
        self.relief.follow(origin, walked)

    def footfall(self, leg: int, xy: complex, z: float) -> None:
        """A foot has come to bear a load at this place in `odom`."""
        self._floors[leg] = z
        if self:
            self.drift.footfall(leg, xy, z)

    def clear(self) -> None:
        """The robot has been moved by hand."""
        self.relief.clear()
        self.marks, self.drift = Marks(self.relief.cell), Drift(self.relief)

    def at(self, xy: complex) -> Spot | None:
        """The ground at a point; None if it is unseen, or in a hollow whose bottom is."""
        heights, doubts = self.heights([xy])
        return None if np.isnan(heights[0]) else Spot(float(heights[0]), float(doubts[0]))

    def heights(self, points: Sequence[complex] | Points) -> tuple[Floats, Floats]:
        """`at` for many points, as the heights and the doubts; NaN stands for None."""
        relief, at = self.relief, self._in_odom(points)
        cells = relief.cells(at)
        heights = relief.height[cells] + self.drift.rise(at) - self._height
        return heights, relief.doubt[cells] + DRIFT / 2 * relief.ages(cells)

    def highest(self, start: complex, end: complex, margin: float) -> float | None:
        """The top of all that is seen within `margin` of a straight path; None if nothing is."""
        step, length = 0.7 * self.relief.cell, abs(end - start)  # so that no cell is passed over
        along = np.linspace(-margin, length + margin, ceil((length + 2 * margin) / step) + 1)
        across = np.linspace(-margin, margin, ceil(2 * margin / step) + 1)
        way = (end - start) / length if length else 1.0
        strip = np.asarray(start + way * (along[:, None] + 1j * across), complex)
        top = np.fmax.reduce(self.heights(strip)[0], None)
        return None if np.isnan(top) else float(top)

    def clearances(self, points: Sequence[complex] | Points) -> Floats:
        """From each point to the nearest seen step, up or down, or hollow; zero in a hollow.

        A step up counts as nearer the higher it is, since the shin would meet it first.
        Unseen ground has no edges, so ask `heights` whether a point is seen at all.
        """
        relief, at = self.relief, self._in_odom(points)[:, None]
        around = relief.centres(at) + _DISC * relief.cell
        cells, distances = relief.cells(around), abs(around - at)
        heights, own = relief.height[cells], relief.cells(at)
        level = relief.height[own]
        if (unseen := np.isnan(level)).any():  # a pinhole, or the start of a shadow
            beside = relief.height[relief.cells(at + _NEIGHBOURS * relief.cell)]
            level = np.where(unseen, np.fmax.reduce(beside, 1)[:, None], level)
        step = _STEP * relief.cell + relief.doubt[cells] + _SLOPE * distances
        # Rays are not clearly below a lip until some cells beyond it, and those stay unseen.
        by_a_hollow = ~np.isnan(relief.ceiling[cells]).all(axis=1, keepdims=True)
        edges = (abs(heights - level) > step) | (np.isnan(heights) & by_a_hollow)
        distances -= relief.cell / 2 + _SHIN * np.fmax(heights - level, 0.0)
        nearest = np.where(edges, distances, np.inf).min(axis=1)
        clearances: Floats = nearest.clip(0.0, self.widest_clearance)
        return np.where(np.isnan(relief.ceiling[own[:, 0]]), clearances, 0.0)

    def barriers(self, limits: Limits) -> Barriers:
        """The drops and walls around the robot that are beyond these limits, in `odom`."""
        key = self.relief.revision, limits
        if self._barriers is None or self._barriers[0] != key:
            floor = self.floor - float(self.drift.rise(np.array([self._origin]))[0])
            self._barriers = key, find_barriers(self.relief, self._origin, floor, limits)
        return self._barriers[1]

    def _in_odom(self, points: Sequence[complex] | Points) -> Points:
        placed: Points = self._origin + np.asarray(points, complex) * self._axis
        return placed
