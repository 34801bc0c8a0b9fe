"""Choosing among a search's leaders, and judging the winner on robots that had no part in that."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from hexapod_control.errors import OptionError
from hexapod_control.sim.workers.base import Workers
from hexapod_control.tuner.population import CHECK_SEEDS, FINAL_SEEDS, MOST_RUNS
from hexapod_control.tuner.scoring import Scoring, Walk
from hexapod_control.tuner.space import Values, with_values
from hexapod_control.tuner.task import Task

Watcher = Callable[[Iterable[Walk], str, int], Iterable[Walk]]
"""Passes walks on as they come, given a label and their number; `tqdm` is one."""
Walks = list[list[Walk]]
"""For each worn robot, its walk on each terrain."""

_FINALISTS = 3
_FINAL_RUNS = 2  # times those of a candidate; the finalists differ by less than candidates do
_FEWEST_CHECKS = 6  # five that all agree still do so by chance once in 16 times
_CONFIDENCE = 0.95
_SUBSETS = 4000


@dataclass(frozen=True)
class Comparison:
    """The same robots on the same fields, before and after."""

    values: Values
    before: list[Walk]
    after: list[Walk]
    counted: int  # robots on which the change rests: all, or those that failed in no walk
    change: float  # of the mean cost
    interval: tuple[float, float]  # of that change

    @property
    def is_less_safe(self) -> bool:
        """Whether the new values fell, or failed in any way, more often."""
        return is_less_safe(self.before, self.after)

    @property
    def is_better(self) -> bool:
        """Whether the new values are, on the ground that they were searched for."""
        return self.interval[1] < 0 and not self.is_less_safe


def is_less_safe(before: Sequence[Walk], after: Sequence[Walk]) -> bool:
    """Whether more of the walks `after` ended in a fall, or in a failure of any kind."""
    more_falls = sum(walk.fell for walk in after) > sum(walk.fell for walk in before)
    return more_falls or sum(walk.failed for walk in after) > sum(walk.failed for walk in before)


def check_run_count(runs: int) -> None:
    """Raise `OptionError` unless so many robots can give an interval."""
    if not _FEWEST_CHECKS <= runs <= MOST_RUNS:
        raise OptionError(
            f"check runs {runs} is out of range; give {_FEWEST_CHECKS} to {MOST_RUNS}"
        )


def choose(task: Task, leaders: Sequence[Values], workers: Workers, watch: Watcher) -> Values:
    """The best of the first few on new robots, since the search's very best was partly lucky."""
    finalists = leaders[:_FINALISTS]
    if len(finalists) == 1:
        return finalists[0]
    seeds = task.population.seeds(FINAL_SEEDS, _FINAL_RUNS * task.runs)
    results = _walk(task, finalists, seeds, workers, watch, "Final")
    return finalists[int(np.argmin([task.scoring.cost(_all(walks)) for walks in results]))]


def compare(task: Task, values: Values, runs: int, workers: Workers, watch: Watcher) -> Comparison:
    """The robot's own values beside these, on `runs` robots that no search has seen."""
    seeds = task.population.seeds(CHECK_SEEDS, runs)
    before, after = _walk(task, [{}, values], seeds, workers, watch, "Check")
    return set_beside(task.scoring, values, before, after)


def set_beside(scoring: Scoring, values: Values, before: Walks, after: Walks) -> Comparison:
    """From the walks of the same robots, with their own values and with these."""
    cost = scoring.cost
    changes = [cost(new) - cost(old) for old, new in zip(before, after, strict=True)]
    # One failure on either side would hide any other gain. `is_less_safe` counts those instead.
    failed = [
        any(walk.failed for walk in old + new) for old, new in zip(before, after, strict=True)
    ]
    clean = [change for change, left_out in zip(changes, failed, strict=True) if not left_out]
    if len(clean) >= _FEWEST_CHECKS and interval(changes)[1] >= 0:
        changes = clean
    mean = float(np.mean(changes))
    return Comparison(values, _all(before), _all(after), len(changes), mean, interval(changes))


def interval(changes: Sequence[float]) -> tuple[float, float]:
    """A 95% interval for the centre of paired differences, from the means of random subsets.

    It inverts the test that flips signs, so it needs no bell curve, which rare falls would spoil.
    """
    chosen = np.random.default_rng(0).integers(0, 2, (_SUBSETS, len(changes)))
    chosen = chosen[chosen.any(axis=1)]
    means, tail = chosen @ np.array(changes) / chosen.sum(axis=1), (1 - _CONFIDENCE) / 2
    # The empty subset counts too, as lying beyond both ends; that matters with few runs.
    tail = max(tail - 0.5 ** len(changes), 0.0)
    low, high = np.quantile(means, (tail, 1 - tail))
    return float(low), float(high)


def _walk(
    task: Task,
    candidates: Sequence[Values],
    seeds: Sequence[int],
    workers: Workers,
    watch: Watcher,
    label: str,
) -> list[Walks]:
    robots = [with_values(task.robot, values) for values in candidates]
    jobs = [job for robot in robots for seed in seeds for job in task.jobs(robot, seed)]
    walks = iter(list(watch(workers.in_order(jobs), label, len(jobs))))
    terrains = len(task.population.terrains)
    return [[list(islice(walks, terrains)) for _ in seeds] for _ in robots]


def _all(walks: Walks) -> list[Walk]:
    return [walk for robot in walks for walk in robot]
