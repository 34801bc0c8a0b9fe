"""Running a graph without `ros2 launch`."""

import os
import sys
import time
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

from hexapod_control.errors import HexapodError
from hexapod_control.nodes.graph.description import describe
from hexapod_control.nodes.graph.discovery import set_discovery
from hexapod_control.nodes.graph.options import GraphOptions
from hexapod_control.nodes.processes.children import Children
from hexapod_control.nodes.processes.stopping import Stop


def run_graph(
    options: GraphOptions,
    kind: str = "replay",
    ros_arguments: Sequence[str] = (),
    demo: bool = False,
) -> int:
    """Run the graph `robot`, `sim` or `replay` to its end. Raises `HexapodError` if it fails."""
    set_discovery(options.network)
    with TemporaryDirectory(prefix="hexapod-") as scratch:
        console = kind != "replay" and options.part != "drivers" and _has_terminal()
        more = ["demo"] if demo else ["console"] if console else []
        graph = describe(kind, options, Path(scratch), more)
        arguments = ["--ros-args", *graph.arguments, *ros_arguments]
        # Otherwise this process has no node, so that the robot can still sit when it is killed.
        hosted = graph.processes[0] if options.one_process else None
        # This process leaves DDS after its children, since leaving together can deadlock.
        with Stop() as stop, ExitStack() as afterwards:
            children = Children(stop, hosts_nodes=hosted is not None)
            try:
                for process in graph.processes:
                    if process is not hosted:
                        children.start(process, arguments)
                for companion in graph.companions:
                    children.start_companion(companion)
                if hosted:
                    # Only now, so that a process that only supervises is spared the memory of ROS.
                    from hexapod_control.nodes.processes.spinning import run_nodes

                    run_nodes(hosted.nodes, arguments, stop, afterwards, children.supervise)
                while not stop.requested():
                    children.supervise()
                    if stop.suspension.asked and children.suspended:
                        stop.suspension.suspend()
                    time.sleep(0.1)
            except HexapodError as error:
                if not stop.requested():
                    children.failure = str(error)
            finally:
                children.end()
    if children.failure:
        raise HexapodError(children.failure)
    return 0


def _has_terminal() -> bool:
    """Whether the input is this process's own terminal, be it in the background for now."""
    try:
        os.tcgetpgrp(sys.stdin.fileno())
    except (OSError, ValueError, AttributeError):
        return False
    return True
