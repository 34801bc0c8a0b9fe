"""Many seeded starts on all cores, and Markdown tables of what they gave."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import numpy as np
from tqdm import tqdm

from hexapod_control.sim.trial import TrialResult, TrialSpec, run_trial


def in_parallel(function: Callable, jobs: Sequence, label: str) -> list:
    """`function` of each job, in order, with a progress bar."""
    with ProcessPoolExecutor() as pool:
        done = pool.map(function, jobs)
        return list(tqdm(done, label, len(jobs), leave=False, disable=None))


def seeded(spec: TrialSpec, runs: int) -> list[TrialSpec]:
    """One spec a seed. `blocks:SEED` gives each start a field of its own."""
    return [
        replace(spec, seed=seed, terrain=spec.terrain.replace("SEED", str(100 + seed)))
        for seed in range(runs)
    ]


def starts(spec: TrialSpec, runs: int) -> list[TrialResult]:
    """The results of `runs` starts."""
    return in_parallel(run_trial, seeded(spec, runs), f"{spec.settings.gait} on {spec.terrain}")


def mean(results: Iterable[TrialResult], key: str) -> float:
    """Over all starts, whether they ended well or not."""
    return float(np.mean([getattr(result, key) for result in results]))


def completed(results: Sequence[TrialResult]) -> str:
    """Such as `19 of 20`, with the falls."""
    falls = sum(result.fell for result in results)
    count = f"{sum(result.completed for result in results)} of {len(results)}"
    return f"{count}, {falls} fell" if falls else count


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Markdown."""
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)
