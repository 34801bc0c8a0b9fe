"""The graph as a description for `ros2 launch`."""

import atexit
import shutil
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction, Shutdown
from launch_ros.actions import Node

from hexapod_control.errors import HexapodError
from hexapod_control.nodes.graph.description import Process, describe
from hexapod_control.nodes.graph.discovery import discovery_variables
from hexapod_control.nodes.graph.names import nested_namespace
from hexapod_control.nodes.graph.options import SIT_LIMIT, GraphOptions, options_of, parse_option
from hexapod_control.nodes.processes.children import child_environment
from hexapod_control.nodes.processes.stopping import REFUSED


def launch_description(kind: str) -> Any:
    """The graph `robot`, `sim` or `replay`, with its options as launch arguments."""
    arguments = [
        DeclareLaunchArgument(
            option.name,
            default_value=str(option.default).lower(),
            description=option.metadata["description"],
        )
        for option in options_of(kind)
    ]
    given: set[str] = set()
    # Once an argument is declared, a value that was given looks just like its default.
    note_given = OpaqueFunction(
        function=lambda context: given.update(context.launch_configurations)
    )
    start = OpaqueFunction(function=_actions, args=[kind, given])
    return LaunchDescription([note_given, *arguments, start])


def _actions(context: Any, kind: str, given: set[str]) -> list[Any]:
    texts = context.launch_configurations
    values = {option.name: parse_option(option, texts[option.name]) for option in options_of(kind)}
    values["namespace"] = nested_namespace(texts.get("ros_namespace") or "", values["namespace"])
    scratch = tempfile.mkdtemp(prefix="hexapod-")
    atexit.register(shutil.rmtree, scratch, ignore_errors=True)
    graph = describe(
        kind, GraphOptions(**values, given=frozenset(given & values.keys())), Path(scratch)
    )
    # For each process, so that the other nodes of a file that includes ours are left as they are.
    discovery = discovery_variables(values["network"])
    ours = [
        Node(
            package="hexapod_control",
            executable=process.name,
            arguments=list(process.nodes) if process.name == "nodes" else [],
            ros_arguments=graph.arguments,
            additional_env=child_environment() | discovery,
            output="screen",
            sigterm_timeout=str(SIT_LIMIT + 5),
            on_exit=partial(_after, process),
        )
        for process in graph.processes
    ]
    return ours + [
        Node(
            package=node.package,
            executable=node.executable.name,
            ros_arguments=node.arguments,
            additional_env=discovery,
        )
        for node in graph.companions
    ]


def _after(process: Process, event: Any, context: Any) -> list[Any]:
    if context.is_shutdown or not (process.essential or event.returncode == REFUSED):
        return []
    if event.returncode:
        raise HexapodError(f"{process.name} could not go on; its reason is above")
    return [Shutdown(reason=f"{process.name} has finished")]
