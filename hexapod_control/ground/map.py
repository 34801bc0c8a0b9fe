"""What the feet have found, in `odom`. Horizontal points and directions are x + iy, in metres."""

from collections import deque
from dataclasses import dataclass
from enum import IntEnum

DRIFT = 0.02
"""Metres of doubt in a place for each metre walked since it was found."""
HOLE = 0.5
"""The weight above which a void is more than a poor foothold."""
PUSHED_AT = 2.0
"""The weight of an obstacle that has stopped the whole robot; no foot finds one so sure."""
_MOST_PLACES = 400
_LIFETIMES = (6.0, 6.0, 0.4)  # m walked, by kind; what was in the way may have been moved


class Kind(IntEnum):
    """What is known of a place. Bags and the `ground` topic carry these numbers."""

    FOOTHOLD = 0  # it bore a foot
    VOID = 1  # nothing was found there, or it gave way
    OBSTACLE = 2  # something kept a foot from getting there


@dataclass(frozen=True)
class Place:
    """`z` is a foothold's height, the lowest that a void was searched, or the highest try."""

    kind: Kind
    xy: complex
    z: float
    walked: float  # m that the robot had gone when it was found
    facing: complex = 0j  # the unit vector along which the foot met it
    weight: float = 1.0  # how surely the way ends here; 1 for a void that was searched in full
    by_feeling: bool = True  # a feeling gait found it; one may climb what stops a timed gait
    leg: int | None = None  # that found a void

    @property
    def stopped_the_robot(self) -> bool:
        """Whether the whole robot pushed at it, and not one foot."""
        return self.weight >= PUSHED_AT


class GroundMap:
    """It outlives gaits and modes. Old places are forgotten as their doubt outgrows them."""

    def __init__(self) -> None:
        self.places: deque[Place] = deque(maxlen=_MOST_PLACES)
        self.walked = 0.0
        """Metres, by the feet."""
        self.revision = 0
        """Counts the changes to `places`."""

    def add(self, place: Place, berth: float = 0.0) -> None:
        """A void proves wrong any foothold within `berth` metres, and a wall any that is beyond."""
        kept = [old for old in self.places if self._still_holds(old, place, berth)]
        self.places = deque([*kept, place], _MOST_PLACES)
        self.revision += 1

    def forget(self, leg: int) -> None:
        """What a broken leg found is no part of the ground."""
        self.places = deque((old for old in self.places if old.leg != leg), _MOST_PLACES)
        self.revision += 1

    def clear(self) -> None:
        """The robot has been moved by hand, so it no longer knows where it is."""
        self.revision += bool(self.places)
        self.places.clear()

    def _still_holds(self, old: Place, new: Place, berth: float) -> bool:
        if self.walked - old.walked > _LIFETIMES[old.kind]:
            return False
        if old.kind is not Kind.FOOTHOLD:
            return True
        if new.stopped_the_robot:  # odometry had gone on while the feet slid
            return ((old.xy - new.xy) / new.facing).real < -berth
        return new.kind is not Kind.VOID or abs(old.xy - new.xy) >= berth
