"""An Optuna sampler for costs that are mostly luck.

Optuna's own look for the best candidates so far, and on rough ground those are the lucky ones.
"""

from typing import Any

import numpy as np
from optuna import Study
from optuna.distributions import BaseDistribution, FloatDistribution
from optuna.samplers import BaseSampler
from optuna.trial import FrozenTrial

from hexapod_control.tuner.space import within_reach
from hexapod_control.tuner.task import Task
from hexapod_control.tuner.trend import Trend


def distributions(task: Task) -> dict[str, BaseDistribution]:
    """The values to search, in Optuna's terms."""
    return {key: FloatDistribution(k.low, k.high, log=True) for key, k in task.space.items()}


class TrendSampler(BaseSampler):
    """Thompson sampling: a value that is in doubt varies widely, and a known one less."""

    def __init__(self, task: Task, trend: Trend, seed: int) -> None:
        self._task, self._trend, self._dice = task, trend, np.random.default_rng(seed)

    def infer_relative_search_space(
        self, study: Study, trial: FrozenTrial
    ) -> dict[str, BaseDistribution]:
        return distributions(self._task)

    def sample_relative(
        self, study: Study, trial: FrozenTrial, search_space: dict[str, BaseDistribution]
    ) -> dict[str, Any]:
        guesses = {key: self._trend.guess(key, self._dice) for key in search_space}
        # The trend knows nothing of reach, and may lie wholly beyond it.
        return dict(within_reach(self._task.robot, self._task.space, guesses))

    def sample_independent(
        self,
        study: Study,
        trial: FrozenTrial,
        param_name: str,
        param_distribution: BaseDistribution,
    ) -> float:
        return self._trend.guess(param_name, self._dice)
