"""What single beams have found. Places are x + iy in `odom`, in metres."""

from cmath import rect
from dataclasses import dataclass
from math import radians

from hexapod_control.ground.barriers import Limits
from hexapod_control.ground.sighting import MM, REACH, Records, Sign, places_of

LEAST_MARK = 2.0
"""Cells above or below the floor, within which a beam has found the floor."""
_MARK_LIFETIME, _MARK_WIDTH = 110, 4  # cells walked, and cells
_OUTWALKED = 20  # cells without a word from a beam, after which the robot is as if blind
_SAME_WAY = 0.35  # rad between two readings of one beam
_DISPROOFS = 5  # beams in a row that must find floor at a mark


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
        self._footings: list[Mark] = []
        self.newest: Mark | None = None
        """The latest beam's end, also if that was on the floor."""

    def footings(self, walked: float) -> list[Mark]:
        """How far each beam has proved the floor, unless the robot has long walked on since."""
        return [end for end in self._footings if walked - end.walked < _OUTWALKED * self._cell]

    def beyond(self, limits: Limits) -> list[Mark]:
        """Those that a gait cannot take."""
        return [mark for mark in self._marks if not -limits.down < mark.rise < limits.up]

    def take(self, records: Records, walked: float) -> None:
        """Add what beams have found."""
        for xy, record in zip(places_of(records).tolist(), records, strict=True):
            facing = rect(1.0, radians(record["facing_deg"]))
            end = Mark(xy, facing, int(record["z_mm"]) * MM, walked)
            if record["sign"] == Sign.FOOTING:
                others = (old for old in self.footings(walked) if not self._in_line(old, end))
                self._footings = [*others, end]
            else:
                self._take_an_end(end)

    def _in_line(self, old: Mark, new: Mark) -> bool:
        aside = ((new.xy - old.xy) / new.facing).imag
        return abs(aside) < _MARK_WIDTH * self._cell and abs(new.facing - old.facing) < _SAME_WAY

    def _take_an_end(self, end: Mark) -> None:
        """The floor, found again where a mark is, takes that away."""
        width, known = _MARK_WIDTH * self._cell, False
        is_floor = abs(end.rise) < LEAST_MARK * self._cell
        for mark in self._marks:
            past = (end.xy - mark.xy) / end.facing
            if abs(past.imag) < width and -width / 2 < past.real < REACH * self._cell:
                # A drop is marked a little beyond its lip, so there is floor just before it.
                gone = is_floor and (mark.rise > 0.0 or past.real > 0.0)
                gone |= mark.rise > 0.0 and past.real > width
                mark.disproofs = mark.disproofs + 1 if gone else 0
                if abs(past) < width / 2 and end.rise * mark.rise > 0.0 and not is_floor:
                    known, mark.rise = True, max(end.rise, mark.rise, key=abs)
        self._marks = [
            mark
            for mark in self._marks
            if mark.disproofs < _DISPROOFS
            and end.walked - mark.walked < _MARK_LIFETIME * self._cell
        ]
        self.newest = end
        if not (is_floor or known):
            self._marks.append(end)
