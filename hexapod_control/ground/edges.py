"""Where the ground may end, as far as a few voids and the footholds before them can tell.

A foot finds one point, but a table's edge or a wall runs on to both sides of it. Any straight line
between that point and the footholds may be the edge; ground beyond the point rules them all out.
"""

from collections.abc import Sequence
from math import cos, radians

import numpy as np
from numpy.typing import NDArray

from hexapod_control.ground.map import DRIFT, HOLE, GroundMap, Kind, Place
from hexapod_control.signals import Floats

Points = NDArray[np.complex128]

WAYS: Points = np.exp(1j * np.radians(np.arange(0, 360, 10)))
_WIDEST = cos(radians(70))  # between an edge's normal and the way that the foot met it
_TELLING = 0.15  # any fainter is only a poor foothold
_SURE_BY_SLIPS = 2.0  # if no foot has searched deep, since feet slip off a stair too
_SURE = 1.4  # of places' weights; one void may be a hole, and one snag a stone


def extents(points: Points) -> Floats:
    """How far each point lies along each of `WAYS`, one row a point."""
    along: Floats = (points[:, None] * WAYS.conjugate()).real
    return along


class Edges:
    """Lines, each of which counts within `span` metres of the place that suggests it.

    Once an edge is sure, a gait that feels is kept from its likeliest line. A `blind` one has
    nothing else to save it, so it is kept from every line that a drop could follow.
    """

    def __init__(self, ground: GroundMap, span: float, blind: bool) -> None:
        self._ground, self._span = ground, span
        footholds = [place for place in ground.places if place.kind is Kind.FOOTHOLD]
        ends = [p for p in ground.places if p.kind is not Kind.FOOTHOLD and (blind or p.by_feeling)]
        ends = [end for end in ends if end.weight > _TELLING]
        self.newest = ends[-1] if ends else None
        """The last place that tells of an edge."""
        proved = [self._proved(place, footholds) for place in ends]
        possible = [
            (extents(np.array([end.xy]))[0] > reach) & ((WAYS / end.facing).real > _WIDEST)
            for end, reach in zip(ends, proved, strict=True)
        ]
        self.suspects = [end for end, ways in zip(ends, possible, strict=True) if ways.any()]
        """The places beyond which no ground has been found."""
        self.places: list[Place] = []
        """The one behind each line."""
        normals, limits = [], []
        for end, reach, ways in zip(ends, proved, possible, strict=True):
            for way in self._lines(end, ways, ends, possible, blind):
                self.places.append(end)
                normals.append(WAYS[way])
                limits.append(reach[way])
        self._normals, self._limits = np.array(normals, complex), np.array(limits)
        self._centres = np.array([place.xy for place in self.places], complex)
        self._found_at = np.array([place.walked for place in self.places])

    def clearances(self, points: Sequence[complex]) -> Floats:
        """Metres from each point (a row) to each line (a column), less the doubt in that."""
        at = np.array(points)[:, None]
        before = self._limits - (at * self._normals.conjugate()).real
        doubts = DRIFT * (self._ground.walked - self._found_at)
        clearances: Floats = np.maximum(before, abs(at - self._centres) - self._span) - doubts
        return clearances

    def normal(self, line: int) -> complex:
        """The unit vector from the ground across a line."""
        return complex(self._normals[line])

    def _proved(self, end: Place, footholds: Sequence[Place]) -> Floats:
        """How far, along each way, the footholds around a place show that there is ground."""
        near = [place for place in footholds if abs(place.xy - end.xy) < self._span]
        if not near:
            return np.full(len(WAYS), np.inf)
        doubts = DRIFT * abs(np.array([place.walked for place in near]) - end.walked)
        reach: Floats = (extents(np.array([place.xy for place in near])) - doubts[:, None]).max(0)
        return reach

    def _lines(
        self,
        end: Place,
        ways: NDArray[np.bool_],
        ends: Sequence[Place],
        possible: Sequence[NDArray[np.bool_]],
        blind: bool,
    ) -> list[int]:
        """The ways that count for a place. The likeliest explains most of the others too."""
        fellows = [
            (other.weight, ways & theirs)
            for other, theirs in zip(ends, possible, strict=True)
            if other.kind is end.kind and abs(other.xy - end.xy) < self._span
        ]
        votes = sum(weight * agrees for weight, agrees in fellows) * ways
        is_shallow = not any(weight > HOLE and agrees.any() for weight, agrees in fellows)
        if votes.max() <= (_SURE_BY_SLIPS if end.kind is Kind.VOID and is_shallow else _SURE):
            return []
        if blind and end.kind is Kind.VOID:
            return [int(way) for way in np.flatnonzero(ways)]
        likeliest = WAYS[votes == votes.max()].sum()
        return [int(np.argmax(ways * (2.0 + (WAYS / likeliest).real * abs(likeliest))))]
