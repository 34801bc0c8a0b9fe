"""What a search gains on unseen block fields, beside random search with the same budget."""

import argparse
import re
import sys
from dataclasses import replace
from functools import partial
from math import log
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import optuna

from benchmarks.helpers.batches import table
from benchmarks.walking.worn import UNSEEN
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.sim.trial import TrialSpec
from hexapod_control.sim.workers.base import Workers
from hexapod_control.sim.workers.local import open_workers
from hexapod_control.tuner.comparison import choose, interval, set_beside
from hexapod_control.tuner.population import Population
from hexapod_control.tuner.scoring import Scoring, Walk
from hexapod_control.tuner.search import Budget, Progress, Search
from hexapod_control.tuner.space import Values, with_values
from hexapod_control.tuner.task import Task

PAGE = Path(__file__).parents[2] / "docs" / "your-own-hexapod.md"
SEARCHES = {"tune": Search, "random": partial(Search, follows_trend=False)}
FIGURES = "Failed", "Worst tilt", "Speed", "Change of tilt", "Change of speed"
HEADER = "Robot", "Search", "Walks", *FIGURES, "Passes the check"


def cases(more: list[str]) -> dict[str, TrialSpec]:
    """The manual's untuned robot, a laden PhantomX, and any others as they are."""
    with TemporaryDirectory() as folder:
        file = Path(folder) / "mine.yaml"
        file.write_text(re.search(r"```yaml\n(.*?)```", PAGE.read_text("utf-8"), re.S)[1], "utf-8")
        mine = load_robot(file)
    specs = {"mine": TrialSpec(mine), "laden": TrialSpec(load_robot("phantomx"), payload=0.5)}
    return {name: specs.get(name) or TrialSpec(load_robot(name)) for name in more or specs}


def tuned(task: Task, kind: str, budget: Budget, workers: Workers) -> tuple[Values, Progress]:
    """The winner of a search, before any check, and how far the search got."""
    search = SEARCHES[kind](task, optuna.create_study())
    *_, end = search.run(workers, budget)
    leaders = search.leaders() or [{}]
    return choose(task, leaders, workers, lambda walks, *_: walks), end


def unseen(task: Task, values: Values, seeds: range, workers: Workers) -> list[Walk]:
    """One walk a seed."""
    robot = with_values(task.robot, values)
    return list(workers.in_order([job for seed in seeds for job in task.jobs(robot, seed)]))


def change(pairs: list[tuple[float, float]]) -> str:
    """The geometric mean of after over before, with its 95% interval."""
    logs = [log(after / before) for before, after in pairs]
    if not any(logs):
        return ""
    mean, low, high = np.expm1((np.mean(logs), *interval(logs)))
    return f"{mean:+.0%} ({low:+.0%} to {high:+.0%})"


def cells(before: list[Walk], after: list[Walk]) -> list[str]:
    """The medians leave out the walks that failed, and the changes the robots that did."""
    good = [(walk.worst_tilt, walk.speed) for walk in after if not walk.failed]
    tilt, speed = np.median(good or [(np.nan, np.nan)], axis=0)
    pairs = [(a, b) for a, b in zip(before, after, strict=True) if not (a.failed or b.failed)]
    return [
        f"{len(after) - len(good)} of {len(after)}",
        f"{tilt:.1f}°",
        f"{speed:.3f} m/s",
        change([(old.worst_tilt, new.worst_tilt) for old, new in pairs]),
        change([(old.speed, new.speed) for old, new in pairs]),
    ]


def verdict(task: Task, before: list[Walk], after: list[Walk]) -> str:
    """Whether `hexapod tune` would write the values, were these the walks of its check."""
    robots = ([[walk] for walk in walks] for walks in (before, after))
    return "Yes" if set_beside(task.scoring, {}, *robots).is_better else "No"


def main() -> None:
    """Print the table, a row at a time."""
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("robots", nargs="*", help="mine, laden, or any robot's name or file; the first two without")
    add("--minutes", type=float, default=17.0, help="of a search; a final and a check take 3 more")
    add("--trials", type=int, help="candidates of each search, in place of its minutes")
    add("--searches", nargs="+", choices=SEARCHES, default=list(SEARCHES))
    add("--runs", type=int, default=Task.runs, help="worn robots for a candidate")
    add("--check-runs", type=int, default=40)
    add("--first-seed", type=int, default=UNSEEN)
    add("--gait", default="adaptive")
    add("--speed", type=float, default=0.125)
    add("--speed-weight", type=float, default=0.75)
    add("--duration", type=float)
    add("--workers", type=int, default=2)
    options = parser.parse_args()
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    seeds = range(options.first_seed, options.first_seed + options.check_runs)
    settings = Settings(options.gait, "auto", "rough")
    budget = Budget(trials=options.trials) if options.trials else Budget(minutes=options.minutes)
    print(table(HEADER, ()))
    with open_workers(options.workers) as workers:
        for name, case in cases(options.robots).items():
            spec = replace(case, settings=settings, speed=options.speed, duration=options.duration)
            task = Task(Population(spec, ("blocks",)), Scoring(options.speed_weight), options.runs)
            task.check()
            before = unseen(task, {}, seeds, workers)
            print(f"| {' | '.join((name, 'None', '', *cells(before, before), ''))} |", flush=True)
            for label in options.searches:
                values, end = tuned(task, label, budget, workers)
                print(values, file=sys.stderr)
                after = unseen(task, values, seeds, workers)
                row = *cells(before, after), verdict(task, before, after)
                print(f"| {' | '.join((name, label, str(end.walks), *row))} |", flush=True)


if __name__ == "__main__":
    main()
