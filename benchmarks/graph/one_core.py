"""Whether the walking graph holds its tick on one core, which stands in for a small board.

The simulator and this script, which a robot would not run, keep to the other cores.
"""

import argparse
import os
import sys
import time
from contextlib import suppress
from tempfile import TemporaryDirectory
from unittest.mock import patch

import numpy as np
import psutil

from benchmarks.graph.late_ticks import LATE
from benchmarks.helpers.walking_graph import walking


def confine(process: psutil.Process, cores: list[int]) -> None:
    for thread in process.threads():
        with suppress(ProcessLookupError):
            os.sched_setaffinity(thread.id, cores)


def row(name: str, cores: list[int], seconds: float, *options: str) -> str:
    with walking(*options) as walk:
        robot = walk.processes
        for process in (psutil.Process(), *psutil.Process().children(recursive=True)):
            confine(process, cores[:1] if process in robot else cores[1:])
        walk.go_on(1.0)
        before, began = sum(sum(p.cpu_times()[:2]) for p in robot), time.monotonic()
        period, read, chain = walk.timing(seconds).T
        busy = (sum(sum(p.cpu_times()[:2]) for p in robot) - before) / (time.monotonic() - began)
        faults = walk.modes.count("fault")
    confine(psutil.Process(), cores)
    gaps = period[1:] + np.diff(read + chain)
    return (
        f"| {name} | {busy:.0%} | {1e3 * np.median(chain):.1f} ms | {1e3 * gaps.mean():.2f} ms"
        f" | {1e3 * np.percentile(gaps, 99):.1f} ms | {np.mean(gaps > LATE):.2%} | {faults} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=15.0, help="of each walk")
    seconds, cores = parser.parse_args().seconds, sorted(os.sched_getaffinity(0))
    if len(cores) < 2:
        sys.exit("the simulator needs a second core")
    print(f"| | Core busy | Read to write | Mean gap | p99 | Over {1e3 * LATE:g} ms | Faults |")
    print("|---|---|---|---|---|---|---|")
    print(row("The graph", cores, seconds), flush=True)
    with patch.dict(os.environ, HEXAPOD_EXECUTOR="stock"):
        print(row("In rclpy's own executor", cores, seconds), flush=True)
    print(row("With `--one-process`", cores, seconds, "--one-process"), flush=True)
    with TemporaryDirectory() as folder:
        print(row("With `--record`", cores, seconds, "--record", f"{folder}/bag"))


if __name__ == "__main__":
    main()
