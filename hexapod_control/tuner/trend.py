"""What all the walks of a search say together about each value.

Where a foot happens to land decides more of one walk's cost than any value does, so the best
candidate is mostly the luckiest. A curve for each value, fitted to every walk, averages luck away.
"""

from collections.abc import Mapping, Sequence
from math import sqrt
from typing import NamedTuple

import numpy as np

from hexapod_control.signals import Floats
from hexapod_control.tuner.scoring import Scoring, Walk
from hexapod_control.tuner.space import Knob, Values

# What is believed beforehand, as shares of the standard deviation of all costs; they are those of
# worn PhantomXs on blocks. The last is shared among the values.
_LUCK, _ROBOTS, _VALUES = 0.7, 0.6, 1.0
_LEAST_SPREAD = 1e-6  # of costs that are all the same
_LEAST_BEND = 0.5  # of the expected one: a curve that seems straight is not trusted far
# Of a failure's cost. In full, the few that chance causes would drown all else; the pruner, the
# final and the check do count them in full.
_FAILURE_SHARE = 0.06


class Visit(NamedTuple):
    """One candidate on one worn robot."""

    values: Values
    seed: int
    walks: Sequence[Walk]  # one on each terrain


class Trend:
    """Cost is taken to be a parabola in each value's logarithm, plus a term for the robot.

    The fit is Bayesian. It expects the robot's own values to be the best, and leaves them only as
    far as the walks show cause.
    """

    def __init__(
        self, space: Mapping[str, Knob], scoring: Scoring, visits: Sequence[Visit]
    ) -> None:
        self._space, count = space, len(space)
        self._slopes, self._bends = np.zeros(count), np.ones(count)
        self._hardness: dict[int, float] = {}
        if not visits:
            return
        costs, seeds = _surprises(scoring, visits), sorted({visit.seed for visit in visits})
        values = np.array([[visit.values[key] for key in space] for visit in visits])
        places = np.column_stack(
            [knob.place(column) for knob, column in zip(space.values(), values.T, strict=True)]
        )
        robots = np.equal.outer([visit.seed for visit in visits], seeds)
        terms = np.column_stack((places, places**2, robots))
        terms -= terms.mean(axis=0)
        spread, effect = max(float(costs.std()), _LEAST_SPREAD), _VALUES / sqrt(count)
        prior = spread * np.repeat((0.0, effect, 0.0), (count, count, len(seeds)))
        trust = (_LUCK / np.repeat((effect, _ROBOTS), (2 * count, len(seeds)))) ** 2
        fit = np.linalg.solve(terms.T @ terms + np.diag(trust), terms.T @ costs + trust * prior)
        self._slopes, bends, hardness = np.split(fit, (count, 2 * count))
        self._bends = np.maximum(bends, _LEAST_BEND * effect * spread)
        self._hardness = dict(zip(seeds, hardness.tolist(), strict=True))

    def hardness(self, seed: int) -> float:
        """How much more than the others this robot and its field cost; 0 if it is new."""
        return self._hardness.get(seed, 0.0)

    def best(self) -> Values:
        """The lowest point of every parabola, within the search's ends."""
        places = zip(self._space.items(), (-self._slopes / (2 * self._bends)).tolist(), strict=True)
        return {key: knob.value_at(place) for (key, knob), place in places}


def _surprises(scoring: Scoring, visits: Sequence[Visit]) -> Floats:
    """Each visit's cost beyond what is usual on its terrains."""
    costs = np.array([[scoring.cost([walk]) for walk in visit.walks] for visit in visits])
    failed = np.array([[walk.failed for walk in visit.walks] for visit in visits])
    usual = (costs * ~failed).sum(axis=0) / np.maximum((~failed).sum(axis=0), 1)
    surprises: Floats = np.where(failed, _FAILURE_SHARE * costs, costs - usual).mean(axis=1)
    return surprises
