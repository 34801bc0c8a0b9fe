"""How fast a search walks: in one process, in the local pool, and on Dask workers.

The search is a whole one, with its study file. But every candidate is given the very same walk,
since real ones differ twofold in length, and that would drown the cost of a scheduler.
"""

import argparse
import cProfile
import pstats
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.helpers.batches import table
from benchmarks.helpers.dask_cluster import local_cluster
from hexapod_control.control.loading import load_robot
from hexapod_control.control.settings import Settings
from hexapod_control.sim.trial import TrialSpec
from hexapod_control.sim.workers.base import Workers
from hexapod_control.sim.workers.cluster import open_cluster
from hexapod_control.sim.workers.local import open_workers
from hexapod_control.tuner.population import Population
from hexapod_control.tuner.scoring import Walk, take_walk
from hexapod_control.tuner.search import Budget, Search
from hexapod_control.tuner.study_file import open_study
from hexapod_control.tuner.task import Task

SETUPS = ("Local", 1), ("Dask", 1), ("Local", 2), ("Dask", 2)


def same_walk(walk: TrialSpec, _asked: TrialSpec) -> Walk:
    """A walker that does equal work for any candidate."""
    return take_walk(walk)


@contextmanager
def workers_for(where: str, count: int) -> Iterator[Workers]:
    """A cluster lives only while it is timed, or it would take from the pool's cores."""
    if where == "Local":
        with open_workers(count) as workers:
            yield workers
    else:
        with local_cluster(count) as (address, _), open_cluster(address) as workers:
            yield workers


def walks_a_minute(task: Task, walks: int, workers: Workers) -> float:
    """Over so many `walks` for each worker, after a short one to warm up with."""
    short = replace(task.population.spec, duration=0.1)
    list(workers.in_order([partial(take_walk, short)] * workers.count()))
    with TemporaryDirectory() as folder, open_study(Path(folder) / "study", {}) as study:
        began = time.perf_counter()
        *_, end = Search(task, study).run(workers, Budget(trials=walks * workers.count()))
        return 60 * end.walks / (time.perf_counter() - began)


def brief_beside_whole(task: Task, walks: int) -> str:
    """In this process, the two kinds by turns, so that a change in the machine's pace hits both."""
    seconds = np.zeros((walks, 2))
    for seed, brief in product(range(walks), (False, True)):
        (job,) = task.jobs(task.robot, seed, brief)
        began = time.process_time()
        job()
        seconds[seed, int(brief)] = time.process_time() - began
    whole, short = 60 / seconds.mean(axis=0)
    return (
        f"Walks a minute on one core: {whole:.1f} that come to rest, {short:.1f} that end at the"
        f" finish. Walk by walk the ratio is {spread(seconds[:, 0] / seconds[:, 1], '.2f')}."
    )


def main() -> None:
    """Print the table, or what an option asks for."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--walks", type=int, default=10, help="for each worker in each round")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--profile", action="store_true", help="where one process spends its time")
    parser.add_argument("--brief", action="store_true", help="what ending at the finish saves")
    options = parser.parse_args()
    spec = TrialSpec(load_robot("phantomx"), Settings("adaptive", "vmc", "rough"), speed=0.125)
    population = Population(spec, ("blocks",))
    if options.brief:
        print(brief_beside_whole(Task(population), options.walks))
        return
    task = Task(population, runs=1, walker=partial(same_walk, *population.walks(spec.robot, 0)))
    if options.profile:
        with cProfile.Profile() as profile:
            walks_a_minute(task, options.walks, Workers())
        pstats.Stats(profile).sort_stats("tottime").print_stats(25)
        return
    rates: dict[tuple[str, int], list[float]] = {setup: [] for setup in SETUPS}
    for setup in SETUPS * options.rounds:
        with workers_for(*setup) as workers:
            rates[setup].append(walks_a_minute(task, options.walks, workers))
    rows = ((where, str(count), spread(rates[where, count], ".1f")) for where, count in SETUPS)
    print(table(("Where", "Workers", "Walks a minute"), rows))
    _, one, pool, two = map(np.array, rates.values())
    print(f"\nTwo Dask workers do {spread(two / one, '.2f')} times the walks of one.")
    print(f"Beside the local pool, the scheduler costs {spread(1 - two / pool, '.1%')}.")


def spread(figures, form: str) -> str:
    """The median, with the least and the most."""
    least, middle, most = np.percentile(figures, (0, 50, 100))
    return f"{middle:{form}} ({least:{form}} to {most:{form}})"


if __name__ == "__main__":
    main()
