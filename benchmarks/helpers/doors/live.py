"""The doors of the ROS graph. Each node is measured in a process of its own, beside its floor."""

import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import psutil

from benchmarks.graph.sight_cost import IMAGE
from benchmarks.helpers.doors import floors, programs
from benchmarks.helpers.doors.meter import Cost, Row, call, command_for, peak_megabytes
from benchmarks.helpers.walking_graph import NAMESPACE, Walk, running, walking

SECONDS = 3, 30
_START = 4.0  # s for a node to start, and to find the others
_PAGES_STAY = 10  # s


def client(_: Path) -> Iterator[Row]:
    with walking(), ThreadPoolExecutor() as threads:
        for seconds in SECONDS:
            scripts = programs.connected_script, floors.steer
            both = threads.map(partial(_script, seconds), scripts)
            yield Row("`Hexapod.connect`", f"{seconds} s of driving", *both)


def sight(_: Path) -> Iterator[Row]:
    camera = sys.executable, "-m", "benchmarks", "sight_cost", "--camera", NAMESPACE
    with (
        walking() as walk,
        running(*camera, patience=3.0),
        running(*_node("sight", NAMESPACE, "robot:=phantomx_camera")) as ours,
        running(*command_for(floors.hear_images, NAMESPACE, IMAGE)) as bare,
    ):
        walk.go_on(_START)
        for seconds in SECONDS:
            costs = _costs((ours, bare), partial(walk.go_on, seconds))
            yield Row("The node `sight`", f"{30 * seconds} images", *costs)


def cockpit(_: Path) -> Iterator[Row]:
    with walking() as walk, running(*_node("cockpit", NAMESPACE), stdout=subprocess.PIPE) as ours:
        address = ours.stdout.readline().split()[-1]
        frame = _visit(walk, [address], 1, 2.0)
        floor = command_for(floors.serve_frames, NAMESPACE, frame)
        with running(*floor, stdout=subprocess.PIPE) as bare:
            addresses = address, bare.stdout.readline().strip()
            walk.go_on(_START)
            for pages in (1, 10):
                costs = _costs((ours, bare), partial(_visit, walk, addresses, pages, _PAGES_STAY))
                yield Row("The cockpit", f"{pages} open for {_PAGES_STAY} s", *costs)


def services(_: Path) -> Iterator[Row]:
    if not find_spec("hexapod_interfaces"):
        sys.exit("The kinematics services are not built; run `make services`.")
    spaces = NAMESPACE, f"{NAMESPACE}_bare"
    with (
        running(*_node("kinematics", spaces[0])) as ours,
        running(*command_for(floors.offer_joints, spaces[1])) as bare,
    ):
        for space in spaces:
            call(programs.ask_for_joints, space, 1)
        for calls in (500, 5000):
            costs = [
                _costs([server], partial(call, programs.ask_for_joints, space, calls))[0]
                for server, space in zip((ours, bare), spaces, strict=True)
            ]
            yield Row("`inverse_kinematics`", f"{calls} calls", *costs)


def _node(name: str, namespace: str, *parameters: str) -> list[str]:
    options = ["-r", f"__ns:=/{namespace}", *(word for p in parameters for word in ("-p", p))]
    return [sys.executable, "-m", "hexapod_control.nodes", name, "--ros-args", *options]


def _script(seconds: float, script: Callable[[str, float], float]) -> Cost:
    spent, process = call(script, NAMESPACE, seconds)
    return Cost(spent, process.megabytes)


def _visit(walk: Walk, addresses: Sequence[str], pages: int, seconds: float) -> str:
    """Keep pages open at each address while the robot walks. Returns a frame."""
    with ThreadPoolExecutor() as threads:
        visits = [threads.submit(call, programs.open_pages, a, pages, seconds) for a in addresses]
        while not all(visit.done() for visit in visits):
            walk.go_on(0.1)
    frames, counts = zip(*(visit.result()[0] for visit in visits), strict=True)
    assert min(counts) > 12 * pages * seconds, "the pages missed frames; the computer is too busy"
    return frames[0]


def _costs(processes: Sequence[psutil.Process], work: Callable[[], Any]) -> list[Cost]:
    """What each process spends while `work` lasts."""
    before = [sum(process.cpu_times()[:2]) for process in processes]
    work()
    return [
        Cost(sum(process.cpu_times()[:2]) - spent, peak_megabytes(process.pid))
        for process, spent in zip(processes, before, strict=True)
    ]
