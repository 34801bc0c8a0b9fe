"""The drops and walls in what has been seen. Places are x + iy in `odom`, in metres."""

from typing import NamedTuple

import numpy as np

from hexapod_control.ground.relief import Cells, Relief
from hexapod_control.ground.sighting import REACH, Points
from hexapod_control.signals import Flags, Floats

_BEARINGS: Points = np.exp(2j * np.pi * np.arange(120) / 120)
_RADII = np.arange(4, REACH)
_FAN: Points = np.outer(_BEARINGS, _RADII).astype(complex)
_ALONG, _ROWS = np.arange(len(_RADII)), np.arange(len(_BEARINGS))[:, None]
_UNDERFOOT = 14  # cells from the body; the robot has already got over what is nearer
_FACE = 2  # cells over which a step's face may be smeared
_UNSEEN_SLOPE = 0.45  # that ground may have had where it was not seen
_DRIFTING = 0.3  # m of height for each metre walked, at worst, without an IMU
_ONE_LOOK = 6  # cells walked; a frame does not reach every cell
_SHADOW = 4  # cells beyond a lip, in which rays are not yet clearly below it
_TRENCH, _OFTEN = np.arange(-8, 9), 0.4  # bearings, and the share of them that must show it
_DARK_RUN = 9  # cells; fewer are a stain
_ACROSS = np.outer(np.exp(2j * np.pi * np.arange(16) / 16), np.linspace(0.2, 1.0, 5))
_SUNKEN = 2.0  # cells below its lip, somewhere in a gap


class Limits(NamedTuple):
    """The highest step `up`, the deepest step `down` and the widest `gap` that a gait can take."""

    up: float
    down: float
    gap: float
    feels: bool  # so it may go on where nothing returns


class Barriers(NamedTuple):
    """The lip of each drop or the foot of each wall, on the nearer ground."""

    places: Points
    heights: Floats
    is_wall: Flags
    clear: Points  # on every bearing, the furthest seen ground before any barrier


def find_barriers(relief: Relief, centre: complex, floor: float, limits: Limits) -> Barriers:
    """The first barrier on each bearing from the body, which stands on ground at `floor`."""
    fan = _Fan(relief, centre, floor)
    walls = fan.walls(limits)
    ends = walls | fan.drops(limits)
    if not limits.gap:
        ends |= fan.holes()
    if not limits.feels:
        ends |= fan.count_since(fan.dark > 0, fan.last) >= _DARK_RUN
    ends &= _RADII >= _UNDERFOOT
    found = np.flatnonzero(ends.any(axis=1))
    first = ends[found].argmax(axis=1)
    is_wall, level = walls[found, first], fan.level[found, first]
    lip = fan.lips(found, first, is_wall)
    places = fan.places[found, lip]
    bars = is_wall | ~_is_a_gap(relief, places, level, limits)
    clear = fan.last[:, -1].copy()
    clear[found[bars]] = (lip[bars] - _SHADOW).clip(0)
    clear_to = fan.places[_ROWS[:, 0], clear][clear > 0]
    return Barriers(places[bars], level[bars], is_wall[bars], clear_to)


class _Fan:
    """The relief along rays from the body: a row for each bearing, and a column for each cell."""

    def __init__(self, relief: Relief, centre: complex, floor: float) -> None:
        self._cell, self.places = relief.cell, centre + _FAN * relief.cell
        cells = relief.cells(self.places)
        self._heights = heights = relief.height[cells]
        self._ceilings, self.dark = relief.ceiling[cells], relief.dark[cells]
        heights[:, 0] = np.where(np.isnan(heights[:, 0]), floor, heights[:, 0])
        self._upper = np.fmin(heights, self._ceilings)
        self.last = np.maximum.accumulate(np.where(np.isnan(heights), 0, _ALONG), axis=1)
        """The last column so far that has a height."""
        before = self.last[:, np.maximum(_ALONG - 1 - _FACE, 0)]
        self.level = heights[_ROWS, before]
        """The height from which a foot would come to each cell."""
        unseen = (self.count_since(np.isnan(self._upper), before) - _SHADOW).clip(0)
        # Odometry may have drifted between two looks, and a true step is seen in one.
        ages = relief.ages(cells) / relief.cell
        apart = (abs(ages - ages[_ROWS, before]) - _ONE_LOOK).clip(0.0)
        self._leeway = (_UNSEEN_SLOPE * unseen + _DRIFTING * apart) * relief.cell

    def count_since(self, flags: Flags, columns: Cells) -> Cells:
        counts = np.cumsum(flags, axis=1)
        since: Cells = counts - counts[_ROWS, columns]
        return since

    def walls(self, limits: Limits) -> Flags:
        rim = self.level.copy()  # a foot steps over a pit, and climbs from the ground before it
        for back in range(2, round(limits.gap / self._cell) + 3, 2):
            np.maximum(rim[:, back:], self.level[:, :-back], out=rim[:, back:])
        walls: Flags = self._heights - rim > limits.up + self._leeway
        return walls

    def drops(self, limits: Limits) -> Flags:
        drops: Flags = self.level - self._upper > limits.down + self._leeway
        return drops

    def holes(self) -> Flags:
        """Long hollows with ground beyond. How deep one is would show too late to stop for it."""
        beyond = self._heights.copy()
        for ahead in (1, 2, 4):  # the highest of the next seven cells
            beyond[:, :-ahead] = np.fmax(beyond[:, :-ahead], beyond[:, ahead:])
        holes: Flags = (self._ceilings < self.level) & (beyond > self.level - self._cell)
        holes &= _ALONG - self.last >= _FACE
        holes &= np.cumsum(holes, axis=1) == 1
        where, beside = np.where(holes.any(axis=1), holes.argmax(axis=1), np.nan), _ROWS + _TRENCH
        in_line = abs(where.take(beside, mode="wrap") - where[:, None]) <= 2 + abs(_TRENCH)
        holes[in_line.sum(axis=1) < _OFTEN * len(_TRENCH)] = False
        return holes

    def lips(self, rows: Cells, ends: Cells, is_wall: Flags) -> Cells:
        """The last ground at the level before each end, or a little before the first sign of it."""
        rises = self._heights[rows] - self.level[rows, ends][:, None]
        at_level = (ends[:, None] > _ALONG) & (abs(rises) < _SUNKEN * self._cell)
        lips = np.where(at_level, _ALONG, 0).max(axis=1)
        signs = (lips[:, None] < _ALONG) & ~np.isnan(np.fmin(self._upper[rows], self.dark[rows]))
        found: Cells = np.maximum(lips, signs.argmax(axis=1) - np.where(is_wall, 1, _SHADOW))
        return found


def _is_a_gap(relief: Relief, lips: Points, levels: Floats, limits: Limits) -> Flags:
    """Whether some way from each lip leads over a hollow to ground that a foot can reach."""
    if not (limits.gap and len(lips)):
        return np.zeros(len(lips), bool)
    cells = relief.cells(lips[:, None, None] + _ACROSS * (limits.gap + 3 * relief.cell))
    rises = relief.height[cells] - levels[:, None, None]
    hollow = np.fmin(rises, relief.ceiling[cells] - levels[:, None, None]) < -_SUNKEN * relief.cell
    lands = (rises < limits.up) & (rises > -limits.down)
    gaps: Flags = (np.logical_or.accumulate(hollow, 2)[..., :-1] & lands[..., 1:]).any(axis=(1, 2))
    return gaps
