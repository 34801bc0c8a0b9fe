"""Latency, CPU, memory and start-up of the walking graph, beside plain rclpy nodes."""

import argparse
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, ExitStack
from functools import partial
from typing import NamedTuple

import numpy as np
import psutil

from benchmarks.helpers.walking_graph import Walk, add_beside, cpu_seconds, layouts, running

BARE_NODE = sys.executable, "-m", "benchmarks.helpers.bare_node"
HOPS = 5  # servos, estimator, gait, posture, kinematics and back
SETTLING = 1.5  # s for discovery


class Cost(NamedTuple):
    latencies: Sequence[float]  # s
    cpu: float  # cores
    memory: float  # bytes resident
    processes: float
    start_up: float = 0.0  # processor seconds


def measure(processes: Sequence[psutil.Process], work: Callable[[], Sequence[float]]) -> Cost:
    before, began = cpu_seconds(processes), time.monotonic()
    latencies = work()
    cpu = (cpu_seconds(processes) - before) / (time.monotonic() - began)
    memory = sum(process.memory_info().rss for process in processes)
    return Cost(latencies, cpu, memory, len(processes))


def bare_chain(seconds: float) -> Cost:
    with ExitStack() as stack:
        commands = [(*BARE_NODE, str(index), str(HOPS)) for index in range(HOPS)]
        nodes = [
            stack.enter_context(running(*c, stdout=subprocess.PIPE, patience=1.0)) for c in commands
        ]
        for node in nodes:
            node.stdout.readline()
        start_up = cpu_seconds(nodes)

        def watch(span: float) -> list[float]:
            end, latencies = time.monotonic() + span, []
            while time.monotonic() < end:
                latencies.append(float(nodes[0].stdout.readline()))
            return latencies

        watch(SETTLING)
        return measure(nodes, lambda: watch(seconds))._replace(start_up=start_up)


def graph(walking: Callable[[], AbstractContextManager[Walk]], seconds: float) -> Cost:
    with walking() as walk:
        walk.go_on(SETTLING)
        # Reporting the latency is work that the graph does only for this script.
        cost = measure(walk.processes, lambda: walk.go_on(seconds) or ())
        latencies = walk.timing(seconds)[:, 2].tolist()
        if walk.modes[-1] != "walking":
            sys.exit(f"the robot stopped walking; its modes were {walk.modes}")
        return cost._replace(latencies=latencies, start_up=walk.start_up)


def pooled(costs: Sequence[Cost]) -> Cost:
    latencies, *figures = zip(*costs, strict=True)
    return Cost([each for run in latencies for each in run], *map(np.mean, figures))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=6.0, help="of each measurement")
    parser.add_argument("--rounds", type=int, default=1, help="in which the rows take turns")
    add_beside(parser)
    arguments = parser.parse_args()
    cases = {f"Bare chain of {HOPS} nodes": bare_chain}
    cases |= {name: partial(graph, way) for name, way in layouts(arguments.beside).items()}
    rounds = [[case(arguments.seconds) for case in cases.values()] for _ in range(arguments.rounds)]
    rows = dict(zip(cases, map(pooled, zip(*rounds, strict=True)), strict=True))
    print("| | Processes | Read to write, median | p99 | CPU, of a core | Memory | Start-up |")
    print("|---|---|---|---|---|---|---|")
    for name, (latencies, cpu, memory, processes, start_up) in rows.items():
        median, p99 = np.percentile(latencies, (50, 99))
        print(
            f"| {name} | {processes:.0f} | {1e3 * median:.2f} ms | {1e3 * p99:.2f} ms"
            f" | {cpu:.1%} | {memory / 1e6:.0f} MB | {start_up:.2f} s |"
        )


if __name__ == "__main__":
    main()
