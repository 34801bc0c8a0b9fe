"""The graph as a description for `ros2 launch`."""

import atexit
import shutil
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, EmitEvent, OpaqueFunction, Shutdown, TimerAction
from launch.events.process import SignalProcess
from launch.logging import get_logger
from launch_ros.actions import Node

from hexapod_control.errors import HexapodError
from hexapod_control.nodes.graph.description import Process, describe
from hexapod_control.nodes.graph.discovery import discovery_variables
from hexapod_control.nodes.graph.names import nested_namespace
from hexapod_control.nodes.graph.options import SIT_LIMIT, GraphOptions, options_of, parse_option
from hexapod_control.nodes.processes.children import GRACE, child_environment
from hexapod_control.nodes.processes.pulse import LAST_GRACE, LOOK_PERIOD, LOST, Vigil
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
    vigil = Vigil()
    ours = {
        process: Node(
            package="hexapod_control",
            executable=process.executable,
            arguments=list(process.nodes) if process.executable == "nodes" else [],
            ros_arguments=graph.arguments,
            additional_env=child_environment(process) | discovery | vigil.environment,
            output="screen",
            sigterm_timeout=str(SIT_LIMIT + GRACE),
            on_exit=partial(_after, process, vigil),
        )
        for process in graph.processes
    }
    companions = [
        Node(
            package=node.package,
            executable=node.executable.name,
            ros_arguments=node.arguments,
            additional_env=discovery,
        )
        for node in graph.companions
    ]
    vigils = [_later(LOOK_PERIOD, _look, vigil, ours[p], ours) for p in ours if p.has_servos]
    return [*ours.values(), *companions, *vigils]


def _later(seconds: float, function: Any, *arguments: Any) -> Any:
    action = OpaqueFunction(function=function, args=arguments)
    return TimerAction(period=seconds, actions=[action], cancel_on_shutdown=False)


def _look(context: Any, vigil: Vigil, servos: Any, ours: dict[Process, Any]) -> list[Any]:
    """A servo node that hangs is left until the stop, since it may wake and hold the robot."""
    if news := vigil.look():
        get_logger("hexapod").error(news)
    if vigil.hopeless and (context.is_shutdown or servos.return_code is not None):
        kill_all = _later(LAST_GRACE, _kill, [*ours.values()])
        return [*_kill(context, [servos]), kill_all, _later(0.0, _give_up)]
    if context.is_shutdown and not vigil.expects_beats:
        return _see_off(context, ours, GRACE)
    return [_later(LOOK_PERIOD, _look, vigil, servos, ours)]


def _see_off(context: Any, ours: dict[Process, Any], grace: float) -> list[Any]:
    """Otherwise a process that hangs would be given as long as a robot may take to sit."""
    left = {
        p: node for p, node in ours.items() if node.process_details and node.return_code is None
    }
    if not any(process.essential for process in left):
        grace -= LOOK_PERIOD
    if grace <= 0.0:
        return _kill(context, [*left.values()])
    return [_later(LOOK_PERIOD, _see_off, left, grace)] if left else []


def _kill(_: Any, nodes: list[Any]) -> list[Any]:
    event = SignalProcess(signal_number="SIGKILL", process_matcher=lambda node: node in nodes)
    return [EmitEvent(event=event)]


def _give_up(_: Any) -> None:
    raise HexapodError(f"the servos node was lost; {LOST}")


def _after(process: Process, vigil: Vigil, event: Any, context: Any) -> list[Any]:
    if process.has_servos and vigil.expects_beats:
        return []  # `_look` ends the graph, once the other nodes have told of it
    if context.is_shutdown or not (process.essential or event.returncode == REFUSED):
        return []
    if event.returncode:
        raise HexapodError(f"{process.name} could not go on; its reason is above")
    return [Shutdown(reason=f"{process.name} has finished")]
