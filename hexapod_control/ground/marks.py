"""What single beams have found. Places are x + iy in `odom`, in metres."""

from cmath import rect
from dataclasses import dataclass
from math import radians

from hexapod_control.ground.barriers import Limits
from hexapod_control.ground.sighting import MM, REACH, Records, places_of

_MARK_LIFETIME, _MARK_WIDTH = 110, 4  # cells walked, and cells
_OUTWALKED = 20  # cells without a word from a beam, after which the robot is as if blind
_LEAST_MARK = 2.0  # cells above or below the floor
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
