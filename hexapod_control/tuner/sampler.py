"""An Optuna sampler for costs that are mostly luck.

Optuna's own look for the best candidates so far, and on rough ground those are the lucky ones.
"""

from typing import Any

import numpy as np
from optuna import Study
from optuna.distributions import BaseDistribution
from optuna.samplers import BaseSampler
from optuna.trial import FrozenTrial

from hexapod_control.tuner.trend import Trend


class TrendSampler(BaseSampler):
    """Thompson sampling: a value that is in doubt varies widely, and one that is known stays."""

    def __init__(self, trend: Trend, seed: int) -> None:
        self._trend, self._dice = trend, np.random.default_rng(seed)

    def infer_relative_search_space(
        self, study: Study, trial: FrozenTrial
    ) -> dict[str, BaseDistribution]:
        return {}

    def sample_relative(
        self, study: Study, trial: FrozenTrial, search_space: dict[str, BaseDistribution]
    ) -> dict[str, Any]:
        return {}

    def sample_independent(
        self,
        study: Study,
        trial: FrozenTrial,
        param_name: str,
        param_distribution: BaseDistribution,
    ) -> float:
        return self._trend.guess(param_name, self._dice)
