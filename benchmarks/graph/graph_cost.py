"""Latency, CPU and memory of the walking graph, beside plain rclpy nodes in the same run."""

import argparse
import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from tempfile import TemporaryDirectory
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
import psutil

from benchmarks.helpers.walking_graph import running, walking

BARE_NODE = sys.executable, "-m", "benchmarks.helpers.bare_node"
HOPS = 5  # servos, estimator, gait, posture, kinematics and back
SETTLING = 1.5  # s for discovery


class Cost(NamedTuple):
    latencies: Sequence[float]  # s
    cpu: float  # cores
    memory: float  # bytes resident


def measure(processes: Sequence[psutil.Process], work: Callable[[], Sequence[float]]) -> Cost:
    def cpu_seconds() -> float:
        return sum(sum(process.cpu_times()[:2]) for process in processes)

    before, began = cpu_seconds(), time.monotonic()
    latencies = work()
    cpu = (cpu_seconds() - before) / (time.monotonic() - began)
    return Cost(latencies, cpu, sum(process.memory_info().rss for process in processes))


def bare_chain(seconds: float) -> Cost:
    with ExitStack() as stack:
        commands = [(*BARE_NODE, str(index), str(HOPS)) for index in range(HOPS)]
        nodes = [
            stack.enter_context(running(*c, stdout=subprocess.PIPE, patience=1.0)) for c in commands
        ]
        for node in nodes:
            node.stdout.readline()

        def watch(span: float) -> list[float]:
            end, latencies = time.monotonic() + span, []
            while time.monotonic() < end:
                latencies.append(float(nodes[0].stdout.readline()))
            return latencies

        watch(SETTLING)
        return measure(nodes, lambda: watch(seconds))


def graph(seconds: float, *options: str) -> Cost:
    with walking(*options) as walk:
        walk.go_on(SETTLING)
        # Reporting the latency is work that the graph does only for this script.
        cost = measure(walk.processes, lambda: walk.go_on(seconds) or ())
        latencies = walk.timing(seconds)[:, 2].tolist()
        if walk.modes[-1] != "walking":
            sys.exit(f"the robot stopped walking; its modes were {walk.modes}")
        return cost._replace(latencies=latencies)


def stock_graph(seconds: float) -> Cost:
    with patch.dict(os.environ, HEXAPOD_EXECUTOR="stock"):
        return graph(seconds)


def recorded_graph(seconds: float) -> Cost:
    with TemporaryDirectory() as folder:
        return graph(seconds, "--record", f"{folder}/bag")


def pooled(costs: Sequence[Cost]) -> Cost:
    latencies, cpu, memory = zip(*costs, strict=True)
    return Cost([each for run in latencies for each in run], np.mean(cpu), np.mean(memory))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=6.0, help="of each measurement")
    parser.add_argument("--rounds", type=int, default=1, help="in which the rows take turns")
    arguments = parser.parse_args()
    cases = {
        f"Bare chain of {HOPS} nodes": bare_chain,
        "The graph": graph,
        "The graph in rclpy's own executor": stock_graph,
        "The graph with `--one-process`": lambda seconds: graph(seconds, "--one-process"),
        "The graph with `--record`, a ninth node": recorded_graph,
    }
    rounds = [[case(arguments.seconds) for case in cases.values()] for _ in range(arguments.rounds)]
    rows = dict(zip(cases, map(pooled, zip(*rounds, strict=True)), strict=True))
    bare = np.median(next(iter(rows.values())).latencies)
    print("| | Read to write, median | Times the bare chain | p99 | CPU, of a core | Memory |")
    print("|---|---|---|---|---|---|")
    for name, (latencies, cpu, memory) in rows.items():
        median, p99 = np.percentile(latencies, (50, 99))
        print(
            f"| {name} | {1e3 * median:.2f} ms | {median / bare:.2f} | {1e3 * p99:.2f} ms"
            f" | {cpu:.1%} | {memory / 1e6:.0f} MB |"
        )


if __name__ == "__main__":
    main()
