"""The drops and walls in what has been seen. Places are x + iy in `odom`, in metres."""

from cmath import rect
from dataclasses import dataclass
from math import radians
from typing import NamedTuple

import numpy as np

from hexapod_control.ground.relief import Relief
from hexapod_control.ground.sighting import MM, REACH, Points, Records, places_of
from hexapod_control.signals import Flags, Floats

_BEARINGS: Points = np.exp(2j * np.pi * np.arange(120) / 120)
_RADII = np.arange(4, REACH)
_FAN: Points = np.outer(_BEARINGS, _RADII)
_ALONG, _ROWS = np.arange(len(_RADII)), np.arange(len(_BEARINGS))
_UNDERFOOT = 14  # cells from the body; the robot has already got over what is nearer
_FACE = 2  # cells over which a step's face may be smeared
_UNSEEN_SLOPE = 0.45  # that ground may have had where it was not seen
_SHADOW = 4  # cells beyond a lip, in which rays are not yet clearly below it
_DARK_RUN = 9  # cells; fewer are a stain
_ACROSS: Points = np.exp(2j * np.pi * np.arange(16) / 16)[:, None] * np.linspace(0.2, 1.0, 5)
_SUNKEN = 2.0  # cells below its lip, somewhere in a gap
_MARK_LIFETIME, _MARK_WIDTH = 110, 4  # cells walked, and cells
_OUTWALKED = 20  # cells without a word from a beam, after which the robot is as if blind
_LEAST_MARK = 2.0  # cells above or below the floor
_DISPROOFS = 5  # beams in a row that must find floor at a mark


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
    fan = centre + _FAN * relief.cell
    cells = relief.cells(fan)
    heights, ceilings = relief.height[cells], relief.ceiling[cells]
    heights[:, 0] = np.where(np.isnan(heights[:, 0]), floor, heights[:, 0])
    last = np.maximum.accumulate(np.where(np.isnan(heights), 0, _ALONG), axis=1)
    before = last[:, np.maximum(_ALONG - 1 - _FACE, 0)]
    level, rows = np.take_along_axis(heights, before, 1), _ROWS[:, None]
    upper = np.fmin(heights, ceilings)
    unseen = np.cumsum(np.isnan(upper), axis=1)
    leeway = _UNSEEN_SLOPE * relief.cell * (unseen - unseen[rows, before] - _SHADOW).clip(0)
    rim = level.copy()  # a foot steps over a pit, and climbs from the ground before it
    for back in range(2, round(limits.gap / relief.cell) + 3, 2):
        np.maximum(rim[:, back:], level[:, :-back], out=rim[:, back:])
    walls = heights - rim > limits.up + leeway
    ends = walls | (level - upper > limits.down + leeway)
    if not limits.feels:
        dark = np.cumsum(relief.dark[cells] > 0, axis=1)
        ends |= dark - dark[rows, last] >= _DARK_RUN
    ends &= _RADII >= _UNDERFOOT
    found = np.flatnonzero(ends.any(axis=1))
    first = ends[found].argmax(axis=1)
    is_wall, level = walls[found, first], level[found, first]
    # The lip is the last ground at that level, or else a little before the first sign of the drop.
    earlier = first[:, None] > _ALONG
    at_level = earlier & (abs(heights[found] - level[:, None]) < _SUNKEN * relief.cell)
    lip = np.where(at_level, _ALONG, 0).max(axis=1)
    signs = (lip[:, None] < _ALONG) & ~np.isnan(np.fmin(upper[found], relief.dark[cells[found]]))
    lip = np.maximum(lip, signs.argmax(axis=1) - np.where(is_wall, 1, _SHADOW))
    places = fan[found, lip]
    bars = is_wall | ~_is_a_gap(relief, places, level, limits)
    clear = last[:, -1].copy()
    clear[found[bars]] = (lip[bars] - _SHADOW).clip(0)
    return Barriers(places[bars], level[bars], is_wall[bars], fan[_ROWS, clear][clear > 0])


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


@dataclass
class Mark:
    """Where a single beam met something above the floor, or missed the floor."""

    xy: complex
    facing: complex
    rise: float  # m above the floor
    walked: float
    disproofs: int = 0


class Marks:
    """A beam is too coarse for the relief: it finds one point of an edge, and not how that runs."""

    def __init__(self, cell: float) -> None:
        self._cell = cell
        self._marks: list[Mark] = []
        self.newest: Mark | None = None
        """The latest beam's end, also if that was on the floor."""

    def lookout(self, walked: float) -> Mark | None:
        """`newest`, unless the robot has walked on since, as when the sensor has failed."""
        fresh = self.newest and walked - self.newest.walked < _OUTWALKED * self._cell
        return self.newest if fresh else None

    def beyond(self, limits: Limits) -> list[Mark]:
        """Those that a gait cannot take."""
        return [mark for mark in self._marks if not -limits.down < mark.rise < limits.up]

    def take(self, records: Records, walked: float) -> None:
        """Add the beams' ends. The floor, found again where a mark is, takes that away."""
        width = _MARK_WIDTH * self._cell
        rises, facings = (records["z_mm"] * MM).tolist(), records["facing_deg"].tolist()
        for xy, rise, degrees in zip(places_of(records).tolist(), rises, facings, strict=True):
            facing, is_floor = rect(1.0, radians(degrees)), abs(rise) < _LEAST_MARK * self._cell
            known = False
            for mark in self._marks:
                past = (xy - mark.xy) / facing
                if abs(past.imag) < width and -width / 2 < past.real < REACH * self._cell:
                    gone = is_floor or (mark.rise > 0.0 and past.real > width)
                    mark.disproofs = mark.disproofs + 1 if gone else 0
                    if abs(past) < width / 2 and rise * mark.rise > 0.0 and not is_floor:
                        known, mark.rise = True, max(rise, mark.rise, key=abs)
            self._marks = [
                mark
                for mark in self._marks
                if mark.disproofs < _DISPROOFS
                and walked - mark.walked < _MARK_LIFETIME * self._cell
            ]
            self.newest = Mark(xy, facing, rise, walked)
            if not (is_floor or known):
                self._marks.append(self.newest)
