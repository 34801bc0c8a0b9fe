"""Whether the walking graph holds its tick on one core, which stands in for a small board.

The simulator and this script, which a robot would not run, keep to the other cores.
"""

import argparse
import os
import sys
import time
from contextlib import suppress

import numpy as np
import psutil

from benchmarks.helpers.walking_graph import LATE, Walk, add_beside, cpu_seconds, layouts


def confine(process: psutil.Process, cores: list[int]) -> None:
    for thread in process.threads():
        with suppress(ProcessLookupError):
            os.sched_setaffinity(thread.id, cores)


def row(name: str, walk: Walk, cores: list[int], seconds: float) -> str:
    robot = walk.processes
    for process in (psutil.Process(), *psutil.Process().children(recursive=True)):
        confine(process, cores[:1] if process in robot else cores[1:])
    walk.go_on(1.0)
    before, began = cpu_seconds(robot), time.monotonic()
    period, read, chain = walk.timing(seconds).T
    busy = (cpu_seconds(robot) - before) / (time.monotonic() - began)
    confine(psutil.Process(), cores)
    gaps = period[1:] + np.diff(read + chain)
    return (
        f"| {name} | {busy:.0%} | {1e3 * np.median(chain):.1f} ms | {1e3 * gaps.mean():.2f} ms"
        f" | {1e3 * np.percentile(gaps, 99):.1f} ms | {np.sum(gaps > LATE)} of {len(gaps)}"
        f" | {walk.modes.count('fault')} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=30.0, help="of each walk")
    add_beside(parser)
    arguments, cores = parser.parse_args(), sorted(os.sched_getaffinity(0))
    if len(cores) < 2:
        sys.exit("the simulator needs a second core")
    print(f"| | Core busy | Read to write | Mean gap | p99 | Over {1e3 * LATE:g} ms | Faults |")
    print("|---|---|---|---|---|---|---|")
    for name, walking in layouts(arguments.beside).items():
        with walking() as walk:
            print(row(name, walk, cores, arguments.seconds), flush=True)


if __name__ == "__main__":
    main()
