"""How regularly the walking graph writes its goals, on an idle machine and with every core busy."""

import argparse
import os
import sys
from contextlib import ExitStack

import numpy as np

from benchmarks.helpers.walking_graph import running, walking
from hexapod_control.robot.model import TICK

LATE = 1.5 * TICK


def row(name: str, busy_cores: int, seconds: float) -> str:
    with walking() as walk, ExitStack() as stack:
        for _ in range(busy_cores):
            stack.enter_context(running(sys.executable, "-c", "while True: pass"))
        period, read, chain = walk.timing(seconds).T
        faults = walk.modes.count("fault")
    between_writes = period[1:] + np.diff(read + chain)
    mean, p99, worst = between_writes.mean(), *np.percentile(between_writes, (99, 100))
    late = np.count_nonzero(between_writes > LATE)
    return (
        f"| {name} | {len(between_writes)} | {1e3 * mean:.2f} ms | {1e3 * p99:.1f} ms"
        f" | {1e3 * worst:.1f} ms | {late} ({late / len(between_writes):.2%}) | {faults} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=10.0, help="of each of the two walks")
    seconds = 60 * parser.parse_args().minutes
    print(f"| Machine | Goal writes | Mean gap | p99 | Worst | Over {1e3 * LATE:g} ms | Faults |")
    print("|---|---|---|---|---|---|---|")
    print(row("Idle", 0, seconds), flush=True)
    print(row("Every core busy", len(os.sched_getaffinity(0)), seconds))


if __name__ == "__main__":
    main()
