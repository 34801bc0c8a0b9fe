"""What all the walks of a search say together about each value.

Where a foot happens to land decides more of one walk's cost than any value does, so the best
candidate is mostly the luckiest. A curve for each value, fitted to every walk, averages luck away.
"""

from collections.abc import Iterator, Mapping, Sequence
from math import sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hexapod_control.signals import Floats
from hexapod_control.tuner.regression import fit
from hexapod_control.tuner.scoring import Scoring, Walk
from hexapod_control.tuner.space import Knob, Values

# Of the slope's doubt. A value then goes to its end only if its slope is twice that doubt, and one
# about which nothing is known is tried all over its range.
_LEAST_BEND = 1.0
_LEAST_DOUBT = 1e-9  # where all walks cost the same
# Of the way to an end. A fit that one unlucky walk has misled would else never be put right.
_LEAST_SPREAD = 0.3
# Of a failure's cost. In full, the few that chance causes would drown all else; the pruner, the
# final and the check do count them in full.
_FAILURE_SHARE = 0.1


class Visit(NamedTuple):
    """One candidate on one worn robot."""

    values: Values
    seed: int
    walks: Sequence[Walk]  # one on each terrain


class Trend:
    """Cost is taken to be a parabola in each value's logarithm, plus a term for the robot.

    Each part of the cost is fitted alone: luck blurs tilt far more than it does speed or current.
    A value leaves the robot's own only as far as the walks show cause.
    """

    def __init__(
        self, space: Mapping[str, Knob], scoring: Scoring, visits: Sequence[Visit]
    ) -> None:
        self._space, seeds = space, sorted({visit.seed for visit in visits})
        slopes, bends, variances = np.zeros((3, len(space)))
        hardness = np.zeros(len(seeds))
        places = np.column_stack(
            [knob.place(np.array([v.values[key] for v in visits])) for key, knob in space.items()]
        )
        robots = np.equal.outer([visit.seed for visit in visits], seeds).astype(float)
        # Bends too slight to show singly still add up, where many values have moved.
        common = np.full((len(space), 1), 1 / sqrt(len(space)))
        kinds = places, places**2, places**2 @ common, robots
        for rows, costs in _parts(scoring, visits):
            slope, bend, common_bend, robot = fit([kind[rows] for kind in kinds], costs)
            slopes += slope.weights
            variances += slope.doubts**2
            bends += bend.weights + common @ common_bend.weights
            hardness += robot.weights
        doubts = np.maximum(np.sqrt(variances), _LEAST_DOUBT)
        bends = np.maximum(bends, _LEAST_BEND * doubts)
        self._best = dict(zip(space, (-slopes / (2 * bends)).tolist(), strict=True))
        self._doubts = dict(zip(space, (doubts / (2 * bends)).tolist(), strict=True))
        self._hardness = dict(zip(seeds, hardness.tolist(), strict=True))

    def hardness(self, seed: int) -> float:
        """How much more than the others this robot and its field cost; 0 if it is new."""
        return self._hardness.get(seed, 0.0)

    def best(self) -> Values:
        """The lowest point of every parabola, within the search's ends."""
        return {key: knob.value_at(self._best[key]) for key, knob in self._space.items()}

    def guess(self, key: str, dice: np.random.Generator) -> float:
        """Where one value's lowest point may lie, drawn by how likely that is."""
        spread = max(self._doubts[key], _LEAST_SPREAD)
        return self._space[key].value_at(dice.normal(self._best[key], spread))


def _parts(scoring: Scoring, visits: Sequence[Visit]) -> Iterator[tuple[NDArray[np.intp], Floats]]:
    """For failure and then each part of the cost: the visits that show it, and its size in each."""
    walks = [(row, *pair) for row, visit in enumerate(visits) for pair in enumerate(visit.walks)]
    failures = [_FAILURE_SHARE * scoring.cost([walk]) if walk.failed else 0.0 for *_, walk in walks]
    yield np.array([row for row, *_ in walks], dtype=np.intp), np.array(failures)
    if sound := [(row, terrain, walk) for row, terrain, walk in walks if not walk.failed]:
        rows, terrains = np.array([(row, terrain) for row, terrain, _ in sound]).T
        parts = np.array([scoring.parts(walk) for *_, walk in sound])
        for terrain in set(terrains.tolist()):
            parts[terrains == terrain] -= parts[terrains == terrain].mean(axis=0)
        yield from ((rows, part) for part in parts.T)
