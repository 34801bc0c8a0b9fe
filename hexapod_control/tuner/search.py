"""The search: Optuna proposes candidates, workers walk them, and the hopeless are dropped early.

Candidates start in heats. Those of a heat meet the same robots, which shows how hard each robot is,
and the next heat starts one robot further on, so that no value is fitted to one field.
Only this process talks to Optuna; a worker sees one walk at a time, and keeps nothing.
"""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from dataclasses import astuple, dataclass, field
from math import inf
from statistics import fmean

import numpy as np
import optuna
from optuna.pruners import SuccessiveHalvingPruner
from optuna.samplers import RandomSampler
from optuna.trial import FrozenTrial, TrialState

from hexapod_control.errors import OptionError
from hexapod_control.sim.workers.base import Workers
from hexapod_control.tuner.population import SEARCH_SEEDS
from hexapod_control.tuner.sampler import TrendSampler, distributions
from hexapod_control.tuner.scoring import Walk
from hexapod_control.tuner.space import Values, can_take, rounded, with_values, within_reach
from hexapod_control.tuner.task import Task
from hexapod_control.tuner.trend import Trend, Visit

# Notes on a trial: that it has the robot's own values; the search's age at its end; each robot's
# seed and walks.
_OWN, _SECONDS, _VISITS = "own", "seconds", "visits"
_HEAT = 8  # candidates
_ROBOTS = 50  # that the heats go round; each is one more unknown in the trend
_KEPT = 4  # one candidate in so many goes on after its first robot, and again after its fourth


@dataclass(frozen=True)
class Budget:
    """No candidate is begun beyond either. Both count what earlier runs of the study did."""

    trials: float = inf
    minutes: float = inf

    def __post_init__(self) -> None:
        for name, value in (("trials", self.trials), ("minutes", self.minutes)):
            if not value > 0:
                raise OptionError(f"{name} {value} is out of range; give more than 0")


@dataclass(frozen=True)
class Progress:
    """Of the whole study. A cost is infinite until it is known."""

    trials: int
    pruned: int
    walks: int
    seconds: float
    own_cost: float
    best_cost: float


@dataclass
class _Candidate:
    trial: optuna.Trial
    seeds: list[int]
    jobs: Iterator[Callable[[], Walk]]
    walks: list[Walk] = field(default_factory=list)  # on the present robot
    visits: list[Visit] = field(default_factory=list)


class Search:
    """Goes on from whatever `stored` holds, and adds each finished candidate to it.

    Without `follows_trend` candidates are drawn blindly; the trend still says how hard a robot is.
    """

    def __init__(self, task: Task, stored: optuna.Study, follows_trend: bool = True) -> None:
        self._task, self._stored, self._follows_trend = task, stored, follows_trend
        self._seeds = task.population.seeds(SEARCH_SEEDS, max(_ROBOTS, task.runs))
        self._ranges = distributions(task)
        self._finished = [(trial, _visits(trial)) for trial in stored.get_trials()]
        pruner = SuccessiveHalvingPruner(min_resource=1, reduction_factor=_KEPT)
        # Unfinished trials live only in this copy: left in the file, they would sway the pruner.
        self._study = optuna.create_study(pruner=pruner)
        self._study.add_trials(trial for trial, _ in self._finished)
        if not any(_OWN in trial.user_attrs for trial, _ in self._finished):
            own = {key: knob.own for key, knob in task.space.items()}
            self._study.enqueue_trial(own, {_OWN: True})
        self._begun = len(self._finished)
        self._fit_the_trend()

    def run(self, workers: Workers, budget: Budget) -> Iterator[Progress]:
        """Yields at the start, and whenever a candidate has finished."""
        self._born = time.monotonic() - self.progress.seconds
        running: dict[Future[Walk], _Candidate] = {}
        yield self.progress
        while running or self._may_begin(budget):
            if self._may_begin(budget) and len(running) < workers.capacity():
                if candidate := self._begin():
                    running[workers.submit(next(candidate.jobs))] = candidate
                else:
                    yield self.progress
                continue
            for future in workers.finished(running):
                candidate = running.pop(future)
                candidate.walks.append(workers.result(future))
                if self._goes_on(candidate):
                    running[workers.submit(next(candidate.jobs))] = candidate
                else:
                    yield self.progress

    @property
    def progress(self) -> Progress:
        """How far the study has got."""
        trials, ranking = [trial for trial, _ in self._finished], self._ranking()
        return Progress(
            trials=len(trials),
            pruned=sum(trial.state == TrialState.PRUNED for trial in trials),
            walks=sum(len(visit.walks) for _, visits in self._finished for visit in visits),
            seconds=max((trial.user_attrs[_SECONDS] for trial in trials), default=0.0),
            own_cost=next((cost for cost, trial in ranking if _OWN in trial.user_attrs), inf),
            best_cost=ranking[0][0] if ranking else inf,
        )

    def leaders(self) -> list[Values]:
        """The trend's best, and then the candidates that beat the robot's own values, in order."""
        own_cost, best = self.progress.own_cost, self._best_by_the_trend()
        better = [trial.params for cost, trial in self._ranking() if cost < own_cost]
        return [rounded(values) for values in (best, *better) if values]

    def _ranking(self) -> list[tuple[float, FrozenTrial]]:
        """The candidates that were not pruned, by their costs as they now seem."""
        complete = ((t, visits) for t, visits in self._finished if t.state == TrialState.COMPLETE)
        return sorted(((self._cost(visits), t) for t, visits in complete), key=lambda row: row[0])

    def _cost(self, visits: list[Visit]) -> float:
        """As if on robots that are neither hard nor easy."""
        cost, hardness = self._task.scoring.cost, self._trend.hardness
        return fmean(cost(visit.walks) - hardness(visit.seed) for visit in visits)

    def _fit_the_trend(self) -> None:
        visits = [visit for _, visits in self._finished for visit in visits]
        self._trend = Trend(self._task.space, self._task.scoring, visits)

    def _best_by_the_trend(self) -> Values:
        """As much of it as the legs can take. Empty until there is a candidate for each value."""
        if not self._follows_trend or len(self._finished) <= len(self._ranges):
            return {}
        best = within_reach(self._task.robot, self._task.space, self._trend.best())
        return best if can_take(self._task.robot, best) else {}

    def _may_begin(self, budget: Budget) -> bool:
        in_time = time.monotonic() - self._born < 60 * budget.minutes
        return in_time and self._begun < budget.trials

    def _begin(self) -> _Candidate | None:
        """None if the legs cannot take what was proposed."""
        task = self._task
        # A sampler's state is not stored. Seeded afresh each time, it proposes after a break just
        # what it would have without one.
        entropy = task.population.seed, self._begun, len(self._finished)
        seed = int(np.random.SeedSequence(entropy).generate_state(1)[0])
        self._study.sampler = (
            TrendSampler(task, self._trend, seed) if self._follows_trend else RandomSampler(seed)
        )
        heat = self._begun // _HEAT
        trial = self._study.ask(self._ranges)
        self._begun += 1
        values = {} if _OWN in trial.user_attrs else trial.params
        if not can_take(task.robot, values):
            self._finish(trial, [])
            return None
        robot = with_values(task.robot, rounded(values))
        seeds = [self._seeds[(heat + run) % len(self._seeds)] for run in range(task.runs)]
        jobs = (job for seed in seeds for job in task.jobs(robot, seed, brief=True))
        return _Candidate(trial, seeds, jobs)

    def _goes_on(self, candidate: _Candidate) -> bool:
        trial, visits = candidate.trial, candidate.visits
        if len(candidate.walks) < len(self._task.population.terrains):
            return True
        visits.append(Visit(trial.params, candidate.seeds[len(visits)], candidate.walks))
        candidate.walks, cost = [], self._cost(visits)
        trial.report(cost, len(visits))
        if len(visits) == len(candidate.seeds):
            self._finish(trial, visits, cost)
        # Asking enters a trial in the pruner's tables, where the robot's own values belong too.
        elif trial.should_prune() and _OWN not in trial.user_attrs:
            self._finish(trial, visits)
        else:
            return True
        return False

    def _finish(self, trial: optuna.Trial, visits: list[Visit], cost: float | None = None) -> None:
        trial.set_user_attr(_VISITS, [(v.seed, list(map(astuple, v.walks))) for v in visits])
        trial.set_user_attr(_SECONDS, time.monotonic() - self._born)
        state = TrialState.PRUNED if cost is None else TrialState.COMPLETE
        finished = self._study.tell(trial, cost, state)
        self._stored.add_trial(finished)
        self._finished.append((finished, visits))
        self._fit_the_trend()


def _visits(trial: FrozenTrial) -> list[Visit]:
    return [
        Visit(trial.params, seed, [Walk(*figures) for figures in walks])
        for seed, walks in trial.user_attrs[_VISITS]
    ]
